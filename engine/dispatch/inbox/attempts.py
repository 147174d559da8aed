"""Counts how often the process has died while it worked on a file.

One crash proves nothing, since a kill or a power cut meets whatever file is in flight. So the files
of that moment are tried again one by one, and a file is given up only if it never gets through.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from enum import StrEnum
from pathlib import Path
from threading import Lock

from engine.dispatch.inbox.notes import Note

MAX_CRASHES = 5


class Step(StrEnum):
    READ = "read"
    APPLY = "applied"


class Attempts:
    def __init__(self, inbox: Path) -> None:
        self._note, self._lock, self._closed = Note(inbox, "attempts"), Lock(), False
        left = self._note.read()
        self._crashes: dict[str, int] = left.get("crashes", {})
        in_flight = left.get("in_flight", [])
        self.interrupted = Step(left["step"]) if in_flight else None
        """What the last run was doing when it died."""
        for key in in_flight:
            self._crashes[key] = self._crashes.get(key, 0) + (len(in_flight) == 1)

    def is_suspect(self, key: str) -> bool:
        return key in self._crashes

    def fault(self, step: Step, key: str) -> str:
        """Why the file is given up, if it is."""
        if (crashes := self._crashes.get(key, 0)) < MAX_CRASHES:
            return ""
        return f"routedesk ended abruptly {crashes} times in a row while this file was being {step}"

    @contextmanager
    def trying(self, step: Step, keys: Sequence[str]) -> Iterator[None]:
        self._write(step, keys)
        try:
            yield
            for key in keys:
                self._crashes.pop(key, None)
        finally:
            with suppress(OSError):
                self._write(step, ())

    def close(self) -> None:
        """A clean stop may not wait for a slow file, and that is no crash."""
        with suppress(OSError):
            self._write(Step.APPLY, ())
        self._closed = True

    def _write(self, step: Step, keys: Sequence[str]) -> None:
        with self._lock:
            if not self._closed:
                crashes = dict(self._crashes)
                self._note.write_quickly({"step": step, "in_flight": keys, "crashes": crashes})
