"""Watches the drop folder on a thread of its own, and hands over each file once, whole."""

import os
import re
import time
from collections.abc import Callable, Collection, Mapping
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from pathlib import Path
from threading import Event, Thread
from typing import NamedTuple

from engine.dispatch.inbox.archive import InboxArchive
from engine.dispatch.inbox.file_stability import (
    FileVersion,
    QuietPeriods,
    WatchedFile,
    is_being_written,
)
from engine.dispatch.inbox.folder_events import FolderEvents
from engine.dispatch.inbox.request_file import RequestFile, read_request_file
from engine.dispatch.requests.types import FileReport
from engine.dispatch.storage.lock import FolderLock
from engine.model.errors import InputError, describe
from engine.model.problem import Problem

TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".json", ".jsonl", ".ndjson")
_PASSING = re.compile(r"^[.~]|^readme(\.\w+)?$|(\.(tmp|\w*part|partial|\w*download|swp)|~)$", re.I)
_SECONDS_BETWEEN_SCANS = 0.25
_SECONDS_BETWEEN_BUSY_SCANS = 0.04
_SECONDS_AFTER_A_FAULT = 0.5
_ROWS_IN_A_BATCH = 1000


class InboxState(NamedTuple):
    waiting: tuple[str, ...] = ()
    ignored: tuple[str, ...] = ()
    """Files that are no tables by their names, and are left alone."""
    fault: str = ""


SubmitFiles = Callable[[Mapping[str, RequestFile]], Future[Mapping[str, FileReport]]]
"""Takes files by their claims. One that gets no report is offered again."""


class Inbox:
    def __init__(
        self,
        lock: FolderLock,
        problem: Problem,
        columns: Mapping[str, str],
        input_files: Collection[Path],
        quiet_periods: QuietPeriods,
    ) -> None:
        """`problem` gives the units of the files. The day's `input_files` are no requests."""
        self.folder, self._lock, self._quiet_periods = lock.folder, lock, quiet_periods
        self.state = InboxState()
        self._read_file = partial(read_request_file, problem=problem, columns=columns)
        here = self.folder.resolve()
        self._input_names = {path.name for path in input_files if path.parent.resolve() == here}
        self._archive = InboxArchive(self.folder)
        self._watched: dict[str, WatchedFile] = {}
        self._read: dict[Path, RequestFile] = {}
        self._ignored: tuple[str, ...] = ()
        self._wake, self._stopping = Event(), Event()
        self._thread: Thread | None = None

    def start(self, submit: SubmitFiles) -> None:
        self._thread = Thread(target=self._run, args=(submit,), name="inbox", daemon=True)
        self._thread.start()

    def stop(self, seconds: float | None) -> None:
        self._stopping.set()
        self._wake.set()
        if self._thread is not None:
            self._thread.join(seconds)
        self._lock.release()

    def scan(self, submit: SubmitFiles, timer: Callable[[], float] = time.monotonic) -> InboxState:
        """One round: look, take the files that are whole, have them applied, archive them."""
        if not self.folder.is_dir():
            return InboxState(fault=f"the inbox {self.folder} is gone; waiting for it to return")
        fault = ""
        try:
            self._lock.acquire()
            self._look(timer())
            self._take(timer())
            self.state = self.state._replace(waiting=tuple(sorted(self._watched)))
            self._deliver(submit)
        except InputError as error:
            fault = str(error)
        except OSError as error:
            fault = f"the inbox {self.folder} cannot be used: {error.strerror}; its files are kept"
        except Exception as error:  # Watching goes on whatever breaks.
            fault = f"internal error in the inbox: {describe(error)}"
        return InboxState(tuple(sorted(self._watched)), self._ignored, fault)

    def _run(self, submit: SubmitFiles) -> None:
        with FolderEvents(self.folder, self._wake.set) as events:
            while not self._stopping.is_set():
                self._wake.clear()
                state = self.scan(submit)
                if self.state.fault and not state.fault:
                    events.renew()
                self.state = state
                if state.fault:
                    self._stopping.wait(_SECONDS_AFTER_A_FAULT)
                elif state.waiting:
                    self._stopping.wait(_SECONDS_BETWEEN_BUSY_SCANS)
                else:
                    self._wake.wait(_SECONDS_BETWEEN_SCANS)

    def _look(self, now: float) -> None:
        watched, ignored = {}, []
        with os.scandir(self.folder) as entries:
            names = [entry.name for entry in entries if entry.is_file()]
        for name in names:
            if _PASSING.search(name) or name in self._input_names:
                continue
            if not name.lower().endswith(TABLES):
                ignored.append(name)
                continue
            with suppress(FileNotFoundError):
                version = FileVersion.of(self.folder / name)
                watched[name] = self._watched.get(name) or WatchedFile(version, now)
                watched[name].see(version, now, self._quiet_periods)
        self._watched, self._ignored = watched, tuple(sorted(ignored))

    def _take(self, now: float) -> None:
        quiet_periods, rows = self._quiet_periods, 0
        for name, file in sorted(self._watched.items(), key=_oldest_first):
            path, quiet = self.folder / name, now - file.since
            if rows >= _ROWS_IN_A_BATCH or self._stopping.is_set():
                return
            if file.content is None and quiet >= quiet_periods.whole / 2:
                file.content = self._read_file(path)
            if file.content is None or quiet < file.wait(quiet_periods):
                if file.wait(quiet_periods) <= quiet_periods.unended:
                    return  # It is about to be ready, and later files may depend on it.
                continue
            if is_being_written(path, self._archive.idle_file()):
                continue
            try:
                taken = self._archive.claim(path)
            except FileNotFoundError:
                continue
            except PermissionError as error:
                if getattr(error, "winerror", None) == 32:  # Another program has it open.
                    continue
                raise
            del self._watched[name]
            rows += len(file.content.rows)
            if FileVersion.of(taken) == file.version:
                self._read[taken] = file.content

    def _deliver(self, submit: SubmitFiles) -> None:
        paths = self._archive.claimed()
        self._read = {path: self._read.get(path) or self._read_file(path) for path in paths}
        files = {path.parent.name: file for path, file in self._read.items()}
        reports = submit(files).result() if files else {}
        for path in paths:
            if path.parent.name in reports and not self._stopping.is_set():
                self._archive.archive(path, reports[path.parent.name])


def _oldest_first(item: tuple[str, WatchedFile]) -> tuple[int, str]:
    """Files of one instant go by name, with 9 before 10."""
    name, file = item
    return file.version.modified, re.sub(r"\d+", lambda digits: digits[0].zfill(20), name)
