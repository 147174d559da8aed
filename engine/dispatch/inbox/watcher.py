"""Watches the drop folder on a thread of its own, and hands over each file once, whole."""

import time
from collections import deque
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from pathlib import Path
from threading import Event, Thread
from typing import NamedTuple

from engine.dispatch.inbox.arrivals import Arrivals
from engine.dispatch.inbox.delivery import Delivery, SubmitFiles
from engine.dispatch.inbox.file_stability import QuietPeriods, WatchedFile, is_being_written
from engine.dispatch.inbox.folder_events import FolderEvents
from engine.dispatch.inbox.other_days import DayIdentity
from engine.dispatch.inbox.request_file import RequestFile, read_request_file
from engine.dispatch.storage.lock import FolderLock
from engine.formats.columns.vocabulary import ColumnMapping
from engine.model.errors import InputError, describe
from engine.model.problem import Problem

_SECONDS_BETWEEN_SCANS = 0.25
_SECONDS_BETWEEN_BUSY_SCANS = 0.04
_SECONDS_AFTER_A_FAULT = 0.5
_ROWS_IN_A_BATCH = 1000


class InboxState(NamedTuple):
    waiting: tuple[str, ...] = ()
    ignored: tuple[str, ...] = ()
    """Files that are no tables by their names, and are left alone."""
    fault: str = ""


class Inbox:
    def __init__(
        self,
        lock: FolderLock,
        day: DayIdentity,
        problem: Problem,
        columns: ColumnMapping,
        input_files: Collection[Path],
        quiet_periods: QuietPeriods,
    ) -> None:
        """`problem` gives the units of the files. The day's `input_files` are no requests."""
        self.folder, self._lock, self._quiet_periods = lock.folder, lock, quiet_periods
        self.state = InboxState()
        self.warnings: deque[str] = deque()
        """For the day to take and log."""
        here = self.folder.resolve()
        input_names = {path.name for path in input_files if path.parent.resolve() == here}
        self._arrivals = Arrivals(self.folder, input_names, quiet_periods)
        self.problem, self.columns = problem, columns
        self._delivery = Delivery(self.folder, day, self._read, self.warnings.append)
        self._accepting = False
        self._wake, self._stopping = Event(), Event()
        self._thread: Thread | None = None

    def start(self, submit: SubmitFiles) -> None:
        self._thread = Thread(target=self._run, args=(submit,), name="inbox", daemon=True)
        self._thread.start()

    def accept(self, accepting: bool) -> None:
        """Files are left in the inbox, for any day to take, while this day cannot record them."""
        if accepting != self._accepting:
            self._accepting = accepting
            self._wake.set()

    def stop(self, seconds: float | None) -> None:
        self._stopping.set()
        self._wake.set()
        if self._thread is None:
            self._lock.release()
            return
        self._thread.join(seconds)
        if self._thread.is_alive():
            self._delivery.attempts.close()

    def scan(self, submit: SubmitFiles, timer: Callable[[], float] = time.monotonic) -> InboxState:
        """One round: look, take the files that are whole, have them applied, archive them."""
        if not self.folder.is_dir():
            return InboxState(fault=f"the inbox {self.folder} is gone; waiting for it to return")
        fault = ""
        try:
            self._lock.acquire()
            self._arrivals.look(timer())
            if self._accepting:
                self._delivery.settle_other_days()
                fault = self._take(timer())
                self.state = self.state._replace(waiting=tuple(self._arrivals.waiting))
                self._delivery.deliver(submit)
        except InputError as error:
            fault = str(error)
        except OSError as error:
            fault = f"the inbox {self.folder} cannot be used: {error.strerror}; its files are kept"
        except Exception as error:  # Watching goes on whatever breaks.
            fault = f"internal error in the inbox: {describe(error)}"
        return InboxState(tuple(self._arrivals.waiting), self._arrivals.ignored, fault)

    def learn_shipments(self, present: Problem) -> None:
        """Once the day has one, a header such as `Pickup lat` means a shipment's pickup."""
        was, now = (any(one.origin for one in each.orders) for each in (self.problem, present))
        if now and not was:
            self.problem = replace(self.problem, orders=present.orders)

    def _read(self, path: Path) -> RequestFile:
        return read_request_file(path, self.problem, self.columns)

    def _run(self, submit: SubmitFiles) -> None:
        busy_seconds = min(_SECONDS_BETWEEN_BUSY_SCANS, self._quiet_periods.whole)
        try:
            with FolderEvents(self.folder, self._wake.set) as events:
                while not self._stopping.is_set():
                    self._wake.clear()
                    state = self.scan(submit)
                    if self.state.fault and not state.fault:
                        events.renew()
                    self.state = state
                    if state.fault:
                        self._stopping.wait(_SECONDS_AFTER_A_FAULT)
                    elif state.waiting and self._accepting:
                        self._stopping.wait(busy_seconds)
                    else:
                        self._wake.wait(_SECONDS_BETWEEN_SCANS)
        finally:
            self._lock.release()

    def _take(self, now: float) -> str:
        """Claims files in order, and tells of one that cannot be moved."""
        rows, stuck, fault = 0, dict[str, WatchedFile](), ""
        for name, file in list(self._arrivals.waiting.items()):
            if rows >= _ROWS_IN_A_BATCH or self._stopping.is_set():
                break
            try:
                taken = self._claim_if_whole(self.folder / name, file, now)
            except FileNotFoundError:
                continue
            except PermissionError as error:
                taken = False
                if getattr(error, "winerror", None) != 32:  # Another program has it open.
                    fault = f"{self.folder / name} cannot be taken: {error.strerror}; it is kept"
            if taken:
                del self._arrivals.waiting[name]
                rows += len(file.content.rows) if file.content else 0
                self._warn_of_overtaking(stuck, name)
            elif now - file.first_seen < self._quiet_periods.stuck:
                break  # Later files may depend on it.
            else:
                stuck[name] = file
        return fault

    def _claim_if_whole(self, path: Path, file: WatchedFile, now: float) -> bool:
        quiet = now - file.since
        if file.content is None and quiet >= self._quiet_periods.whole / 2:
            file.content = self._delivery.read(path)
        if file.content is None or quiet < file.wait(self._quiet_periods):
            return False
        if is_being_written(path, self._delivery.archive.idle_file()):
            return False
        self._delivery.claim(path, file)
        return True

    def _warn_of_overtaking(self, stuck: Mapping[str, WatchedFile], later: str) -> None:
        for name, file in stuck.items():
            if not file.overtaken:
                file.overtaken = True
                self.warnings.append(
                    f"{name} still cannot be taken after {self._quiet_periods.stuck:g} s; "
                    f"{later} and later files go before it"
                )
