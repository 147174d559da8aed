"""`routedesk run`: a day in the console or without a screen, and the demo day."""

import os
import signal
import sys
import threading
import time
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from engine.formats.read_options import ReadOptions
from engine.formats.settings_file import read_settings
from engine.model.errors import InputError
from tui.cli.commands.transport import Fixed, open_console
from tui.cli.options.day import Cancel, DayFlags, Progress, day_flag
from tui.cli.options.problem import ProblemFlags
from tui.cli.options.search import SearchFlags, SettingsPath
from tui.cli.printing.output import note

if TYPE_CHECKING:
    from engine.dispatch.service.dispatcher import Dispatcher
    from engine.dispatch.service.options import DayOptions
    from engine.formats.survey.survey import Survey
    from tui.web.server import DriverServer

_DEMO_NAME, _DEMO_DYNAMIC, _DEMO_CANCEL = "Demo day", 0.25, 0.03
_IN_THE_EXAMPLES = frozenset(map(str, range(1001, 1011)))
"""The example request files name these orders, so they must be there from the start."""


def run(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="A problem file, a transport table, or the folder of a day."
        ),
    ],
    reading: ProblemFlags,
    search: SearchFlags,
    rules: DayFlags,
    headless: Annotated[
        bool, day_flag("--headless", None, "No screen: log to stderr until stopped by a signal.")
    ] = False,
    inbox: Annotated[
        Path, day_flag("--inbox", "DIR", "The folder to watch for request files.", "inbox")
    ] = Path("inbox"),
    day: Annotated[
        Path | None, day_flag("--day", "DIR", "Holds the journal and plan.json.", "days/NAME")
    ] = None,
    new: Annotated[bool, day_flag("--new", None, "Start afresh, and keep the old day.")] = False,
    pace: Annotated[
        float | None,
        day_flag(
            "--pace",
            "N",
            "How much of the plan's time passes in a real second; 0 holds the clock.",
            "60 for clock times",
        ),
    ] = None,
    live: Annotated[bool, day_flag("--live", None, "Follow the wall clock.")] = False,
    catch_up: Annotated[
        bool,
        day_flag("--catch-up", None, "Count the stops that a live clock has missed as served."),
    ] = False,
    serve: Annotated[
        str | None,
        day_flag(
            "--serve",
            "[HOST:]PORT",
            "Serve the drivers' pages; on loopback unless a host is named.",
        ),
    ] = None,
    public_url: Annotated[
        str | None, day_flag("--public-url", "URL", "The address to put in the drivers' links.")
    ] = None,
    progress: Progress = None,
    dynamic: Annotated[
        float | None,
        day_flag("--dynamic", "SHARE", "Let this share of the orders appear during the day."),
    ] = None,
    cancel: Cancel = 0.0,
    fixed: Fixed = None,
    settings: SettingsPath = None,
) -> None:
    """Run a day in the console, watching the inbox. The same command resumes the day."""
    from engine.dispatch.service.first_reading import UnsettledColumnsError
    from engine.dispatch.service.open import open_day
    from engine.dispatch.service.options import DayOptions
    from engine.formats.transport.read import is_transport_table

    settings_file = read_settings(settings)
    chosen = search.settings(settings_file)
    if public_url is not None and serve is None:
        raise InputError("--public-url is the address of the drivers' pages, so it needs --serve")
    if file.is_file() and is_transport_table(file):
        if serve is not None:
            raise InputError(f"--serve is for a day of routes, and {file} is a transport table")
        if headless:
            raise InputError(f"{file} is a transport table; use routedesk transport {file}")
        _require_terminal("routedesk transport")
        open_console(file, chosen, fixed, settings_file.path)
        return
    if fixed is not None:
        raise InputError(f"--fixed is for transport tables, and {file} is not one")
    options = DayOptions(
        read=reading.options(settings_file),
        search=chosen,
        day=rules.changes(settings_file, progress),
        inbox=inbox,
        folder=day,
        pace=pace,
        live=live,
        dynamic=dynamic,
        cancel=cancel,
        new=new,
        catch_up=catch_up,
        unattended=headless,
        ask_about_columns=not headless and sys.stdin.isatty(),
    )
    with ExitStack() as stack:
        server = None
        if serve is not None:
            from tui.web.server import DriverServer

            server = stack.enter_context(DriverServer(serve, public_url))
        try:
            dispatcher = open_day(file, options)
        except UnsettledColumnsError as question:
            dispatcher = _settle_and_open(question.survey, options, settings_file.path)
        if server:
            server.serve(dispatcher)
        if headless:
            _run_headless(dispatcher)
        else:
            _run_console(dispatcher, options, settings_file.path, server)


def _settle_and_open(survey: "Survey", options: "DayOptions", settings_path: Path) -> "Dispatcher":
    from engine.dispatch.service.open import open_day
    from tui.console.settling import ColumnsConsole

    console = ColumnsConsole(survey, settings_path)
    console.run_until_signal()
    if (settled := console.settled) is None:
        raise survey.error or InputError(f"{survey.path}: cancelled, so the day was not started")
    dispatcher = open_day(
        survey.path, replace(options, read=settled.options, ask_about_columns=False)
    )
    if settled.notice:
        dispatcher.announce(settled.notice)
    return dispatcher


def demo() -> None:
    """The made-up city day, with orders still to come whenever it is opened."""
    from engine.dispatch.scenario import make_scenario
    from engine.dispatch.service.open import open_day, start_day
    from engine.dispatch.service.options import DayOptions
    from engine.dispatch.storage.day_folder import default_folder, has_orders_to_come
    from engine.formats.read_problem import read_problem
    from instances import demo_fleet, demo_orders

    _require_terminal("routedesk --help")
    settings_file = read_settings()
    plain = DayOptions(
        search=SearchFlags().settings(settings_file), day=DayFlags().simulated(settings_file)
    )
    folder, files = default_folder("demo"), (demo_orders(), demo_fleet())
    if has_orders_to_come(folder, _DEMO_NAME):
        dispatcher = open_day(folder, plain)
    else:
        problem = replace(read_problem(files[0], ReadOptions(fleet=files[1])), name=_DEMO_NAME)
        scenario = make_scenario(
            problem, _DEMO_DYNAMIC, _DEMO_CANCEL, plain.search.seed, _IN_THE_EXAMPLES
        )
        dispatcher = start_day(scenario, replace(plain, folder=folder, new=True), files)
    dispatcher.announce(
        f"this is a made-up day; drop a table into {plain.inbox}/ to change it "
        "(`routedesk examples` writes some)"
    )
    own = replace(
        plain, read=ProblemFlags().options(settings_file), day=DayFlags().changes(settings_file)
    )
    dispatcher.columns = own.read.columns
    _run_console(dispatcher, replace(own, ask_about_columns=True), settings_file.path)


def _require_terminal(alternative: str) -> None:
    if not sys.stdin.isatty():
        raise InputError(f"the console needs a terminal; without one, use {alternative}")


def _run_console(
    dispatcher: "Dispatcher",
    options: "DayOptions",
    settings_path: Path,
    server: "DriverServer | None" = None,
) -> None:
    from engine.dispatch.service.reopen import reopen
    from tui.console.app import DayConsole

    def open_another(
        path: Path, fleet: Path | None, running: "Dispatcher", settled: ReadOptions | None = None
    ) -> "Dispatcher":
        opened = reopen(options, path, fleet, running, settled)
        if server:
            server.serve(opened)
        return opened

    console = DayConsole(dispatcher, open_another, settings_path)
    try:
        _require_terminal("--headless")
        console.run_until_signal()
    finally:
        console.dispatcher.stop()  # Another day may have been opened.
    _exit_if_compiling()


def _run_headless(dispatcher: "Dispatcher") -> None:
    from engine.dispatch.snapshot.types import Activity, Event, Level
    from engine.formats.exports.summary import headline, plan_figures, waiting_advice
    from engine.model.text import one_line
    from engine.model.units import show_time

    def log(event: Event) -> None:
        level = "" if event.level == Level.INFO else f"{event.level}: "
        with suppress(OSError):  # The day goes on when nobody reads its log.
            note(one_line(f"{show_time(problem, event.time)} {level}{event.text}"))

    problem, signals = dispatcher.snapshot.problem, list[int]()
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number and not (name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN):
            signal.signal(number, lambda number, _: signals.append(number))
    folder, inbox = dispatcher.snapshot.folder, dispatcher.snapshot.inbox
    note(f"Watching {inbox}; the plan is kept in {folder / 'plan.json'}. Ctrl-C stops.")
    dispatcher.listen(log)
    dispatcher.start()
    told = summed_up = False
    while not signals:
        time.sleep(0.05)
        if not told and (told := dispatcher.snapshot.activity == Activity.COMPILING):
            dispatcher.announce("compiling the search for this machine; this happens once")
        if not summed_up and (summed_up := (snapshot := dispatcher.snapshot).has_searched):
            whole, plan = snapshot.problem, snapshot.plan
            dispatcher.announce(f"the plan so far: {headline(whole, plan)}")
            if advice := waiting_advice(whole, plan_figures(whole, plan)):
                dispatcher.announce(advice)
    dispatcher.stop()
    with suppress(OSError):
        if loss := dispatcher.journal_loss:
            note(one_line(f"Stopped. The day cannot be resumed as it was: {loss}."))
        else:
            note("Stopped. The same command resumes the day.")
    _exit_if_compiling()


def _exit_if_compiling() -> None:
    """The compiler cannot be interrupted, and the interpreter may crash if it ends around it."""
    if any(thread.name == "compile" for thread in threading.enumerate()):
        sys.stdout.flush()
        os._exit(0)
