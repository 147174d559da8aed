"""Hears of changes in a folder. Events come early, twice or never, so they only hasten a scan."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Self

from watchdog.events import (
    FileCreatedEvent,
    FileModifiedEvent,
    FileMovedEvent,
    FileSystemEvent,
    FileSystemEventHandler,
)
from watchdog.observers import Observer


class FolderEvents(FileSystemEventHandler):
    def __init__(self, folder: Path, wake: Callable[[], None]) -> None:
        self._folder, self._wake = folder, wake
        self._observer = Observer()

    def __enter__(self) -> Self:
        self._observer.start()
        self.renew()
        return self

    def __exit__(self, *_: object) -> None:
        self._observer.stop()

    def renew(self) -> None:
        """A watch ends with its folder. Where the system gives none, timed scans do the work."""
        with suppress(OSError):
            self._observer.unschedule_all()
            kinds = [FileCreatedEvent, FileModifiedEvent, FileMovedEvent]
            self._observer.schedule(self, str(self._folder), event_filter=kinds)

    def on_any_event(self, event: FileSystemEvent) -> None:
        self._wake()
