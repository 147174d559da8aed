"""Where a request file goes: into `.taken/` while it is applied, then to `done/` or `failed/`.

The move into `.taken/` gives the file a name of its own, its claim. The journal records the claim
with the file's effects, so after a crash a file there is either applied or only archived.
"""

import secrets
import time
from contextlib import suppress
from itertools import count
from pathlib import Path

from engine.dispatch.inbox.request_file import report_text
from engine.dispatch.requests.types import FileReport
from engine.formats.files.atomic import replace_file

_LONGEST_STEM = 200


class InboxArchive:
    def __init__(self, inbox: Path) -> None:
        self._inbox, self._taken = inbox, inbox / ".taken"
        self._last_claim = 0

    def idle_file(self) -> Path:
        """A file on the inbox's file system that nobody has open."""
        path = self._inbox / ".routedesk.probe"
        if not path.exists():
            path.touch()
        return path

    def claim(self, path: Path) -> Path:
        self._last_claim = max(self._last_claim + 1, time.time_ns())
        self._taken.mkdir(exist_ok=True)
        folder = self._taken / f"{self._last_claim:020d}-{secrets.token_hex(4)}"
        folder.mkdir()
        try:
            return path.rename(folder / path.name)
        except OSError:
            folder.rmdir()
            raise

    def claimed(self) -> list[Path]:
        """Oldest claim first. A file's claim is the name of its folder."""
        return sorted(self._taken.glob("*/*"))

    def archive(self, path: Path, report: FileReport) -> None:
        folder = self._inbox / ("failed" if report.failed else "done")
        folder.mkdir(exist_ok=True)
        text = report_text(path.name, report).encode(errors="replace")
        stem = (
            path.stem if len(path.stem.encode(errors="replace")) < _LONGEST_STEM else path.stem[:50]
        )
        for number in count(1):
            target = folder / f"{stem}{f'-{number}' if number > 1 else ''}{path.suffix}"
            beside = folder / f"{target.name}.report.txt"
            # This very report, without its file, was left by a crash.
            if not target.exists() and (not beside.exists() or beside.read_bytes() == text):
                break
        replace_file(beside, text)
        path.rename(target)
        with suppress(OSError):
            path.parent.rmdir()
