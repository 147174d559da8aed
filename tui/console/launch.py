"""Runs the console in the terminal, and stops the day whatever ends it."""

from pathlib import Path

from engine.dispatch.service.dispatcher import Dispatcher
from tui.console.app import DayConsole
from tui.console.day_app import Reopen


def run_console(dispatcher: Dispatcher, reopen: Reopen, settings_path: Path | None = None) -> None:
    """The dispatcher must not have been started."""
    console = DayConsole(dispatcher, reopen, settings_path)
    try:
        console.run_until_signal()
    finally:
        console.dispatcher.stop()
