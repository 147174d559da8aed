"""Watches the drop folder on a thread of its own, and hands over each file once, whole."""

import os
import re
import time
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from pathlib import Path
from threading import Event, Thread
from typing import NamedTuple, Protocol

from engine.dispatch.inbox.archive import Shelves
from engine.dispatch.inbox.file_stability import Arrival, Patience, Stamp, is_being_written
from engine.dispatch.inbox.folder_events import FolderEvents
from engine.dispatch.inbox.request_file import RequestFile
from engine.dispatch.planning.apply import describe
from engine.dispatch.requests.types import Receipt
from engine.dispatch.storage.lock import FolderLock
from engine.model.errors import InputError

TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".json", ".jsonl", ".ndjson")
_PASSING = re.compile(r"^[.~]|^readme(\.\w+)?$|(\.(tmp|\w*part|partial|\w*download|swp)|~)$", re.I)
_SECONDS_BETWEEN_SCANS = 0.25
_SECONDS_BETWEEN_BUSY_SCANS = 0.04
_SECONDS_AFTER_A_FAULT = 0.5
_ROWS_IN_A_BATCH = 1000


class InboxState(NamedTuple):
    waiting: tuple[str, ...] = ()
    strays: tuple[str, ...] = ()
    """Files that are no tables by their names, and are left alone."""
    fault: str = ""


class Receiver(Protocol):
    def read_file(self, path: Path) -> RequestFile: ...

    def apply_files(self, files: Mapping[str, RequestFile]) -> Mapping[str, Receipt] | None:
        """None where they cannot be applied now; they are offered again."""

    def show_inbox(self, state: InboxState) -> None: ...


class Inbox:
    def __init__(self, lock: FolderLock, spared: Collection[Path], patience: Patience) -> None:
        """`spared` are files that are not requests, wherever they lie: the day's inputs."""
        self.folder, self._lock, self._patience = lock.folder, lock, patience
        self._spared = {path.name for path in spared if _same(path.parent, self.folder)}
        self._shelves = Shelves(self.folder)
        self._arrivals: dict[str, Arrival] = {}
        self._read: dict[Path, RequestFile] = {}
        self._strays: tuple[str, ...] = ()
        self._wake, self._stopping = Event(), Event()
        self._thread: Thread | None = None

    def start(self, receiver: Receiver) -> None:
        self._thread = Thread(target=self._run, args=(receiver,), name="inbox", daemon=True)
        self._thread.start()

    def stop(self, seconds: float | None) -> None:
        self._stopping.set()
        self._wake.set()
        if self._thread is not None:
            self._thread.join(seconds)
        self._lock.release()

    def scan(self, receiver: Receiver, timer: Callable[[], float] = time.monotonic) -> InboxState:
        """One round: look, take the files that are whole, have them applied, put them away."""
        if not self.folder.is_dir():
            return InboxState(fault=f"the inbox {self.folder} is gone; waiting for it to return")
        fault = ""
        try:
            self._lock.acquire()
            self._look(timer())
            self._take(receiver, timer())
            self._deliver(receiver)
        except InputError as error:
            fault = str(error)
        except OSError as error:
            fault = f"the inbox {self.folder} cannot be used: {error.strerror}; its files are kept"
        except Exception as error:  # Watching goes on whatever breaks.
            fault = f"internal error in the inbox: {describe(error)}"
        return InboxState(tuple(sorted(self._arrivals)), self._strays, fault)

    def _run(self, receiver: Receiver) -> None:
        shown = InboxState()
        with FolderEvents(self.folder, self._wake.set) as events:
            while not self._stopping.is_set():
                self._wake.clear()
                if (state := self.scan(receiver)) != shown:
                    receiver.show_inbox(state)
                    if shown.fault and not state.fault:
                        events.renew()
                    shown = state
                if state.fault:
                    self._stopping.wait(_SECONDS_AFTER_A_FAULT)
                elif state.waiting:
                    self._stopping.wait(_SECONDS_BETWEEN_BUSY_SCANS)
                else:
                    self._wake.wait(_SECONDS_BETWEEN_SCANS)

    def _look(self, now: float) -> None:
        arrivals, strays = {}, []
        with os.scandir(self.folder) as entries:
            names = [entry.name for entry in entries if entry.is_file()]
        for name in names:
            if _PASSING.search(name) or name in self._spared:
                continue
            if not name.lower().endswith(TABLES):
                strays.append(name)
                continue
            with suppress(FileNotFoundError):
                stamp = Stamp.of(self.folder / name)
                arrivals[name] = self._arrivals.get(name) or Arrival(stamp, now)
                arrivals[name].see(stamp, now, self._patience)
        self._arrivals, self._strays = arrivals, tuple(sorted(strays))

    def _take(self, receiver: Receiver, now: float) -> None:
        patience, rows = self._patience, 0
        for name, arrival in sorted(self._arrivals.items(), key=_oldest_first):
            path, quiet = self.folder / name, now - arrival.since
            if rows >= _ROWS_IN_A_BATCH or self._stopping.is_set():
                return
            if arrival.content is None and quiet >= patience.whole / 2:
                arrival.content = receiver.read_file(path)
            if arrival.content is None or quiet < arrival.wait(patience):
                if arrival.wait(patience) <= patience.unended:
                    return  # It is about to be ready, and later files may depend on it.
                continue
            if is_being_written(path, self._shelves.idle_file()):
                continue
            try:
                taken = self._shelves.claim(path)
            except FileNotFoundError:
                continue
            except PermissionError as error:
                if getattr(error, "winerror", None) == 32:  # Another program has it open.
                    continue
                raise
            del self._arrivals[name]
            rows += len(arrival.content.rows)
            if Stamp.of(taken) == arrival.stamp:
                self._read[taken] = arrival.content

    def _deliver(self, receiver: Receiver) -> None:
        paths = self._shelves.claimed()
        self._read = {path: self._read.get(path) or receiver.read_file(path) for path in paths}
        files = {path.parent.name: file for path, file in self._read.items()}
        if files and (receipts := receiver.apply_files(files)) is not None:
            for path in paths:
                if not self._stopping.is_set():
                    self._shelves.put_away(path, receipts[path.parent.name])


def _oldest_first(item: tuple[str, Arrival]) -> tuple[int, str]:
    """Files of one instant go by name, with 9 before 10."""
    name, arrival = item
    return arrival.stamp.modified, re.sub(r"\d+", lambda digits: digits[0].zfill(20), name)


def _same(one: Path, other: Path) -> bool:
    return one.resolve() == other.resolve()
