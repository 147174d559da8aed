"""The `routedesk` command: finds the subcommand, and turns errors into messages."""

import gc
import os
import sys
from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import Annotated

import typer

from engine.maps.progress import listening
from engine.model.errors import InputError
from tui.cli import stopwatch
from tui.cli.options.groups import expand_groups
from tui.cli.printing.output import BAD_INPUT, INTERRUPTED, note, say
from tui.cli.printing.streams import tolerant

COMMANDS = (
    *("run", "solve", "columns", "locate", "check", "simulate", "transport"),
    *("export", "links", "report", "examples", "generate", "bench", "bench-console", "bench-day"),
)
"""Each is the function of that name, in the module of that name in `commands`."""
_ALLOCATIONS_BETWEEN_COLLECTIONS = 20_000
"""At Python's usual rate, the garbage collector walks the libraries over and over as they load."""


def main() -> None:
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    sys.stdout, sys.stderr = tolerant(sys.stdout), tolerant(sys.stderr)
    sys.exit(run_command(sys.argv[1:], since_launch=True))


def run_command(arguments: Sequence[str], *, since_launch: bool = False) -> int:
    """Runs one command line, and returns its exit code."""
    if not since_launch:
        stopwatch.restart()
    # Loading only the command that was named keeps the others' imports out of its time budget.
    named = [name for name in arguments[:1] if name in COMMANDS]
    needs_none = not arguments or arguments[0] == "--version"
    try:
        app = build_app([] if needs_none else named or COMMANDS)
        with listening(note):
            app(list(arguments), prog_name="routedesk")
    except SystemExit as end:
        return end.code if isinstance(end.code, int) else int(end.code is not None)
    except KeyboardInterrupt:
        return INTERRUPTED
    except InputError as error:
        note(f"error: {error}")
    except OSError as error:
        place = f"{os.fsdecode(error.filename)}: " if error.filename else ""
        note(f"error: {place}{error.strerror or error}")
    except MemoryError:
        note("error: this machine has too little memory for the problem; split it")
    return BAD_INPUT


def build_app(commands: Iterable[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["--help", "-h"]},
    )
    app.callback(invoke_without_command=True)(_routedesk)
    for name in commands:
        function = name.replace("-", "_")
        module = import_module(f"tui.cli.commands.{function}")
        app.command(name)(expand_groups(getattr(module, function)))
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        say(f"routedesk {version('routedesk')}")
        raise typer.Exit


def _routedesk(
    context: typer.Context,
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Plan a fleet's routes, and re-plan them as the day moves.

    With no command, opens the console on the demo day.
    """
    if context.invoked_subcommand is None:
        from tui.cli.commands.run import demo

        demo()
