"""Where a request file goes: into `.taken/` while it is applied, then to `done/` or `failed/`.

The move into `.taken/` gives the file a name of its own, its claim, and says which day took it.
That day's journal records the claim with the file's effects, so after a crash a file there is
either applied or only archived.
"""

import os
import secrets
import time
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from engine.dispatch.inbox.request_file import report_text
from engine.dispatch.requests.types import FileReport
from engine.formats.files.atomic import replace_file

_LONGEST_STEM = 200


class Claim(NamedTuple):
    """A file in `.taken/KEY.DAY/`. Keys sort in the order in which the files were taken."""

    path: Path

    @property
    def key(self) -> str:
        return self.path.parent.stem

    @property
    def day_id(self) -> str:
        """Empty where the file was taken by a release that wrote none."""
        return self.path.parent.suffix.removeprefix(".")


class InboxArchive:
    def __init__(self, inbox: Path, day_id: str) -> None:
        self._inbox, self._taken, self._day_id = inbox, inbox / ".taken", day_id
        self._last_claim = 0

    def idle_file(self) -> Path:
        """A file on the inbox's file system that nobody has open."""
        path = self._inbox / ".routedesk.probe"
        if not path.exists():
            path.touch()
        return path

    def claim(self, path: Path) -> Claim:
        if not self._last_claim:  # The clock may have been set back since the last run.
            stamps = (claim.key.partition("-")[0] for claim in self.claimed())
            self._last_claim = max((int(stamp) for stamp in stamps if stamp.isdecimal()), default=0)
        self._last_claim = max(self._last_claim + 1, time.time_ns())
        self._taken.mkdir(exist_ok=True)
        folder = self._taken / f"{self._last_claim:020d}-{secrets.token_hex(4)}.{self._day_id}"
        folder.mkdir()
        try:
            return Claim(path.rename(folder / path.name))
        except OSError:
            folder.rmdir()
            raise

    def take_over(self, claim: Claim) -> None:
        claim.path.parent.rename(self._taken / f"{claim.key}.{self._day_id}")

    def claimed(self) -> list[Claim]:
        """Oldest first."""
        claims = []
        for folder in sorted(self._taken.glob("[0-9]*-*/")):
            # A file manager may leave a hidden file here, and no request file is hidden.
            if path := next(folder.glob("[!.]*"), None):
                claims.append(Claim(path))
            else:
                with suppress(OSError):
                    folder.rmdir()
        return claims

    def sync(self, claims: Iterable[Claim]) -> None:
        """Otherwise a power cut could put a file that was applied back into the inbox."""
        for folder in (*(claim.path.parent for claim in claims), self._taken, self._inbox):
            _sync_folder(folder)

    def archive(self, claim: Claim, report: FileReport) -> None:
        path, folder = claim.path, self._inbox / ("failed" if report.failed else "done")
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
        path.rename(target)  # If a power cut undoes this, the file is only archived again.
        with suppress(OSError):
            path.parent.rmdir()


def _sync_folder(folder: Path) -> None:
    with suppress(OSError):  # Windows and some shares cannot sync a folder.
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
