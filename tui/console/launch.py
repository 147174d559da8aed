"""Runs the console in the terminal, and stops the day whatever ends it."""

import asyncio
import signal
from pathlib import Path

from engine.dispatch.dispatcher import Dispatcher
from tui.console.app import DayConsole
from tui.console.day_app import Reopen


def run_console(dispatcher: Dispatcher, reopen: Reopen, settings_path: Path | None = None) -> None:
    """The dispatcher must not have been started."""
    console = DayConsole(dispatcher, reopen, settings_path)
    try:
        asyncio.run(_run_until_signal(console))
    finally:
        console.dispatcher.stop()
    if console.return_code:
        raise SystemExit(console.return_code)


async def _run_until_signal(console: DayConsole) -> None:
    loop = asyncio.get_running_loop()
    names = ("SIGTERM", "SIGINT", "SIGHUP")
    handlers = {
        number: signal.signal(number, lambda *_: loop.call_soon_threadsafe(console.exit))
        for number in (getattr(signal, name) for name in names if hasattr(signal, name))
    }
    try:
        await console.run_async()
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
