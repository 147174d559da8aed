"""The day's thread: each turn it moves the clock, does its errands and publishes."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from threading import Event, Lock, Thread
from typing import Any

from engine.dispatch.errands import Errand, Result
from engine.dispatch.planning.apply import describe
from engine.dispatch.service.clock import Clock
from engine.dispatch.service.osrm_fetcher import Surveyor
from engine.dispatch.service.publisher import Publisher
from engine.dispatch.service.session import Desk
from engine.dispatch.snapshot.types import Activity
from engine.dispatch.storage.journal import JournalError
from engine.dispatch.storage.lock import FolderLock
from engine.model.plan import TOLERANCE
from engine.routing.warm_up import is_compiled, warm_up

WARM_UP_SECONDS = 3.0
"""Search that the first plan gets before any vehicle is committed to it."""
_SECONDS_A_TURN = 0.2
_STOPPED = "the day has stopped"


class Loop:
    def __init__(self, desk: Desk, clock: Clock, publisher: Publisher, lock: FolderLock) -> None:
        self.desk, self.clock, self.publisher, self._lock = desk, clock, publisher, lock
        self.stopping = False
        self._wake, self._door = Event(), Lock()
        self._posted: deque[Callable[[], None]] = deque()
        self._errands: deque[Errand[Any]] = deque()
        self._surveyor = Surveyor(self._wake.set)
        self._loading: Activity | None = Activity.STARTING if is_compiled() else Activity.COMPILING
        self._warm_at: float | None = None
        self._over = False
        self._publish()

    def post(self, change: Callable[[], None]) -> None:
        self._posted.append(change)
        self._wake.set()

    def send(self, errand: Errand[Result]) -> Future[Result]:
        with self._door:
            if self.stopping:
                errand.future.set_result(errand.refusal(_STOPPED))
            else:
                self._errands.append(errand)
        self._wake.set()
        return errand.future

    def stop(self) -> None:
        with self._door:
            self.stopping = True
        self._wake.set()

    def run(self) -> None:
        Thread(target=self._load_kernels, name="compile", daemon=True).start()
        try:
            while not self.stopping:
                self._wake.clear()
                self._turn()
                self._wake.wait(_SECONDS_A_TURN)
            with self._guarded():
                self.desk.searcher.stop()
                self.publisher.write_plan_file(at_once=True)
        finally:
            self.close()

    def close(self) -> None:
        while self._errands:
            errand = self._errands.popleft()
            if errand.future.set_running_or_notify_cancel():
                errand.future.set_result(errand.refusal(_STOPPED))
        self.desk.journal.close()
        self._lock.release()

    def _load_kernels(self) -> None:
        with suppress(Exception):  # The first plan meets the same fault, and shows it as an alert.
            warm_up()
        self._loading = None
        self._wake.set()

    def _turn(self) -> None:
        desk = self.desk
        while self._posted:
            with self._guarded():
                self._posted.popleft()()
        if self._loading is None:
            with self._guarded():
                self._keep_planning()
        finished = self._do_errand() if desk.searching else None
        if desk.searching and not finished:
            with self._guarded():
                self._move_clock()
        with self._guarded():
            self._publish()
            if finished or not self._errands:  # A waiting request will outdate the file anyway.
                self.publisher.write_plan_file(at_once=finished is not None)
        if finished:
            errand, result = finished
            errand.future.set_result(result)
            self._wake.set()

    def _keep_planning(self) -> None:
        desk = self.desk
        if not desk.searching:
            desk.replan()
            self._warm_at = None if desk.day.begun else time.monotonic() + WARM_UP_SECONDS
        if fetched := self._surveyor.collect(desk.day):
            desk.add_legs(*fetched)
        desk.retry_journal()
        desk.take_better_plan()
        desk.searcher.sample(desk.day)

    def _do_errand(self) -> tuple[Errand[Any], Any] | None:
        if not self._errands:
            return None
        errand, outcome = self._errands[0], []
        with self._guarded():
            if self._surveyor.is_worth_waiting(self.desk.day, errand.requests):
                return None
            self._move_clock()
        if not self._errands.popleft().future.set_running_or_notify_cancel():
            return None
        with self._guarded() as faults:
            outcome.append(errand.work())
        return errand, outcome[0] if outcome else errand.refusal(faults[0])

    def _move_clock(self) -> None:
        desk, clock = self.desk, self.clock
        if self._warm_at is not None:
            if desk.searcher.activity == Activity.SEARCHING and time.monotonic() < self._warm_at:
                return
            self._warm_at = None
        if clock.held:
            return
        wanted, cue = clock.read(desk.day.now), desk.next_cue
        # Just past the end, since a stop is committed only once its time has gone by.
        end = max(desk.day.end, cue.time if cue else 0.0) + TOLERANCE
        over = cue is None and desk.day.now >= end
        if wanted > end and not clock.live:
            wanted = end
            clock.stall()
        desk.advance(wanted)
        if desk.day.now < wanted:
            self._wake.set()
        if over and not self._over and desk.day.begun:
            desk.log("the day is over: every shift and trip has ended")
        self._over = over

    def _publish(self) -> None:
        desk = self.desk
        error = desk.searcher.error
        desk.alert("the search", error and f"the search has failed, and the plan stands: {error}")
        desk.alert("the OSRM server", self._surveyor.fault)
        activity = desk.searcher.activity if desk.searching else self._loading or Activity.STARTING
        warming = not desk.searching or self._warm_at is not None
        self.publisher.publish(activity, warming=warming and not self.clock.held)

    @contextmanager
    def _guarded(self) -> Iterator[list[str]]:
        """Whatever fails becomes an alert; the day stands as the journal has it."""
        faults: list[str] = []
        try:
            yield faults
        except JournalError as error:
            faults.append(str(error))
            self.desk.alert("the journal", f"{error}; the day stands still until it can be")
        except Exception as error:
            faults.append(f"internal error: {describe(error)}")
            self.desk.alert("the day", f"{faults[0]}; the last good plan stands")
        if faults:
            self.clock.stall()
