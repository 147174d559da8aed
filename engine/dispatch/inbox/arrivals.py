"""The files that wait in the inbox, in the order in which they arrived."""

import os
import re
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from engine.dispatch.inbox.file_stability import FileVersion, QuietPeriods, WatchedFile
from engine.dispatch.inbox.notes import Note

TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".json", ".jsonl", ".ndjson")
_PASSING = re.compile(r"^[.~]|^readme(\.\w+)?$|(\.(tmp|\w*part|partial|\w*download|swp)|~)$", re.I)


class Arrivals:
    """A file keeps the place at which it was first seen, while it grows and over a restart."""

    def __init__(self, folder: Path, skipped: Collection[str], quiet_periods: QuietPeriods) -> None:
        self.waiting: dict[str, WatchedFile] = {}
        self.ignored: tuple[str, ...] = ()
        self._folder, self._skipped, self._quiet_periods = folder, skipped, quiet_periods
        self._note = Note(folder, "queue")
        self._noted = self._note.read()

    def look(self, now: float) -> None:
        versions = self._list()
        if new := versions.keys() - self.waiting.keys():
            # A listing can miss a file that arrives during it, and yet show a later one.
            newest = max(_age(name, versions[name]) for name in new)
            versions = {
                name: version
                for name, version in self._list().items()
                if name in versions or _age(name, version) < newest
            }
        seen = [name for name in self.waiting if name in versions]
        noted = [
            name
            for name, inode in self._noted.items()
            if name in versions and versions[name].inode == inode
        ]
        rest = sorted(versions.keys() - {*seen}, key=lambda name: _age(name, versions[name]))
        self.waiting = {
            name: self.waiting.get(name) or WatchedFile(versions[name], now)
            for name in (*seen, *noted, *rest)
        }
        for name, file in self.waiting.items():
            file.see(versions[name], now, self._quiet_periods)
        inodes = {name: file.version.inode for name, file in self.waiting.items()}
        if inodes != self._noted:
            self._note.write(inodes)
            self._noted = inodes

    def _list(self) -> dict[str, FileVersion]:
        versions, ignored = {}, []
        with os.scandir(self._folder) as entries:
            names = [entry.name for entry in entries if entry.is_file()]
        for name in names:
            if _PASSING.search(name) or name in self._skipped:
                continue
            if not name.lower().endswith(TABLES):
                ignored.append(name)
                continue
            with suppress(FileNotFoundError):
                versions[name] = FileVersion.of(self._folder / name)
        self.ignored = tuple(sorted(ignored))
        return versions


def _age(name: str, version: FileVersion) -> tuple[int, str]:
    """Files of one instant go by name, with 9 before 10."""
    return version.modified, re.sub(r"\d+", lambda digits: digits[0].zfill(20), name)
