"""Starts a day in a folder, or resumes the one that is there."""

import hashlib
import json
from contextlib import ExitStack, closing
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

from engine.dispatch.inbox.other_days import DayIdentity
from engine.dispatch.inbox.watcher import Inbox
from engine.dispatch.scenario import Scenario, make_scenario
from engine.dispatch.service.clock import Clock, default_pace, wall_time
from engine.dispatch.service.dispatcher import Dispatcher
from engine.dispatch.service.options import DayOptions
from engine.dispatch.service.session import DaySession
from engine.dispatch.snapshot.types import Level
from engine.dispatch.state.day import Day
from engine.dispatch.state.settings import DaySettings
from engine.dispatch.storage.day_folder import (
    day_files,
    default_folder,
    fingerprint_of,
    keep_old_day,
    read_header,
    require_day,
)
from engine.dispatch.storage.journal import DayHeader, Journal
from engine.dispatch.storage.lock import FolderLock
from engine.dispatch.storage.problem_json import problem_to_json
from engine.formats.read_problem import read_problem
from engine.model.errors import InputError
from engine.model.problem import Problem

_ANSWERS_RECALLED = 50


class _Source(NamedTuple):
    name: str
    fingerprint: str | None = None
    """None resumes whatever day is there."""
    files: tuple[Path, ...] = ()
    scenario: Scenario | None = None
    """Where there is none, a new day is read from the first file."""


def open_day(path: Path, options: DayOptions, replacing: Dispatcher | None = None) -> Dispatcher:
    """`path` is a problem file, or a day's folder. `replacing` is stopped only on success."""
    if path.is_dir():
        require_day(path)
        if options.new:
            raise InputError(f"{path} is a day's folder; --new needs the problem file")
        return _open(_Source(str(path), files=(path,)), replace(options, folder=path), replacing)
    files = tuple(file for file in (path, options.read.fleet, options.read.matrix) if file)
    source = _Source(str(path), fingerprint_of(files, options.read, options.scenario_key), files)
    folder = options.folder or default_folder(path.stem)
    return _open(source, replace(options, folder=folder), replacing)


def start_day(
    given: Problem | Scenario, options: DayOptions, files: tuple[Path, ...] = ()
) -> Dispatcher:
    """The same for a problem that has been read, from these files if from any."""
    scenario = given if isinstance(given, Scenario) else _scenario(given, options)
    name = scenario.problem.name
    content = json.dumps([problem_to_json(scenario.problem), options.scenario_key])
    source = _Source(name, hashlib.sha256(content.encode()).hexdigest(), files, scenario)
    return _open(source, replace(options, folder=options.folder or default_folder(name)))


def _open(source: _Source, options: DayOptions, replacing: Dispatcher | None = None) -> Dispatcher:
    folder, warnings = options.folder or Path(), list[str]()
    if folder.resolve() == options.inbox.resolve():
        raise InputError(f"{folder} cannot be both the day's folder and its inbox")
    day_lock = FolderLock(folder, "day", "--day")
    inbox_lock = FolderLock(options.inbox, "inbox", "--inbox")
    ours = [replacing.snapshot.folder, replacing.snapshot.inbox] if replacing else []
    held = {path.resolve() for path in ours}
    free = [lock for lock in (day_lock, inbox_lock) if lock.folder.resolve() not in held]
    with ExitStack() as undo:
        undo.callback(day_lock.release)
        undo.callback(inbox_lock.release)
        if day_lock in free and folder.exists():
            day_lock.acquire()
        # Read before any folder is made, so that a bad file leaves nothing behind.
        kept = None if options.new else _kept_header(folder, source)
        header = kept or _new_header(source, options, warnings)
        if options.live and not header.scenario.problem.clock_times:
            raise InputError(f"--live needs clock times, and {source.name} has plain numbers")
        for lock in free:
            lock.acquire()
        if replacing is not None:
            replacing.stop(None)
        day_lock.acquire()
        inbox_lock.acquire()
        earlier = None if kept else keep_old_day(folder)
        journal = undo.enter_context(closing(Journal(folder)))
        if kept:
            journal.verify()
        else:
            journal.begin(header)
        midnight = datetime.fromisoformat(header.date) if options.live else None
        session = _session(journal, header, options, midnight)
        for text in warnings:
            session.log(text, Level.WARNING)
        if earlier:
            session.log(f"the day that was here is kept in {earlier}")
        problem = session.day.base_problem
        pace = default_pace(problem, session.day.end - header.scenario.start)
        clock = Clock(options.pace or pace, held=options.pace == 0, midnight=midnight)
        inputs = (*source.files, *day_files(folder))
        identity = DayIdentity(journal.day_id, folder)
        inbox = Inbox(
            inbox_lock, identity, problem, options.read.columns, inputs, options.quiet_periods
        )
        dispatcher = Dispatcher(session, clock, inbox, day_lock, inputs)
        undo.pop_all()
    return dispatcher


def _kept_header(folder: Path, source: _Source) -> DayHeader | None:
    header = read_header(folder)
    if header and source.fingerprint not in (None, header.fingerprint):
        raise InputError(
            f"{folder} holds a day that was started on {header.date} from another problem than "
            f"{source.name}, or with other options.\nGo on with it by `routedesk run {folder}`, "
            "start afresh and keep it with --new, or name another folder with --day."
        )
    return header


def _new_header(source: _Source, options: DayOptions, warnings: list[str]) -> DayHeader:
    scenario = source.scenario or _scenario(
        read_problem(source.files[0], options.read, warnings.append), options
    )
    sources = [path.resolve() for path in source.files]
    return DayHeader(scenario, source.fingerprint or "", date.today().isoformat(), sources)


def _scenario(problem: Problem, options: DayOptions) -> Scenario:
    return make_scenario(problem, options.dynamic, options.cancel, options.search.seed)


def _session(
    journal: Journal, header: DayHeader, options: DayOptions, midnight: datetime | None
) -> DaySession:
    scenario = header.scenario
    saved = journal.load(scenario)
    if saved is None:
        now = wall_time(midnight) if midnight else scenario.start
        day = Day(scenario.opening, DaySettings.for_problem(scenario.opening), now)
    else:
        day = saved.copy()
    day.use_server(options.read.osrm)
    session = DaySession(day, scenario, journal, options.search, planned=saved is not None)
    session.configure_day(day.settings.changed(options.day))
    if saved is not None:
        for time, answer in journal.last_answers(_ANSWERS_RECALLED):
            session.event_log.add_answer(time, answer)
        session.log(f"resumed the day of {header.date}; --new starts afresh")
    return session
