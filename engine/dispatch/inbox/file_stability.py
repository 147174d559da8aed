"""Tells when a file in the inbox is whole. No system says so, so several signs are weighed."""

import os
import signal
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from engine.dispatch.inbox.request_file import RequestFile


@dataclass(frozen=True)
class QuietPeriods:
    """Seconds for which a file must stay the same before it is taken."""

    whole: float = 0.5
    unended: float = 0.7
    """Its last line has no line break, and may be half a row."""
    growing: float = 2.0
    """It has been seen to grow in pieces."""
    unusable: float = 5.0
    """It is empty, has no rows or cannot be read; it will fail."""
    stuck: float = 30.0
    """After so long in the inbox, a file that is still being written lets later files pass."""


class FileVersion(NamedTuple):
    modified: int
    size: int
    inode: int

    @classmethod
    def of(cls, path: Path) -> "FileVersion":
        status = path.stat()
        return cls(status.st_mtime_ns, status.st_size, status.st_ino)


class WatchedFile:
    """A file that is being watched."""

    def __init__(self, version: FileVersion, now: float) -> None:
        self.version, self.since, self.first_seen = version, now, now
        self.content: RequestFile | None = None
        self.overtaken = self._growing = False

    def see(self, version: FileVersion, now: float, quiet_periods: QuietPeriods) -> None:
        if version != self.version:
            # A quick copy is seen to grow too, but only in its first moment.
            slow = now - self.first_seen > quiet_periods.whole / 5
            self._growing |= slow and self.version.size > 0
            self.version, self.since, self.content = version, now, None

    def wait(self, quiet_periods: QuietPeriods) -> float:
        if self.content is not None and not self.content.rows and not self.content.too_large:
            return quiet_periods.unusable
        if self._growing:
            return quiet_periods.growing
        return (
            quiet_periods.unended if self.content and self.content.unended else quiet_periods.whole
        )


def is_being_written(path: Path, idle_file: Path) -> bool:
    """Linux grants no read lease while a writer has the file open; Windows refuses the move.

    Some shares refuse every lease, which shows on a file there that nobody is writing.
    """
    return _lease_is_refused(path) and not _lease_is_refused(idle_file)


def _lease_is_refused(path: Path) -> bool:
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
            try:
                # A writer that comes now causes a signal, and the usual one would end us.
                fcntl.fcntl(descriptor, fcntl.F_SETSIG, signal.SIGURG)
                fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_RDLCK)
            except BlockingIOError:
                return True
            finally:
                os.close(descriptor)
    return False
