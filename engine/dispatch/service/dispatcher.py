"""Runs a day on one thread. Others queue requests for it, and read its latest snapshot."""

import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from threading import Event, Lock, Thread
from typing import Any, Self

from engine.dispatch.inbox.request_file import RequestFile
from engine.dispatch.inbox.watcher import Inbox
from engine.dispatch.requests.types import Answer, FileReport, Request
from engine.dispatch.service.clock import Clock
from engine.dispatch.service.file_batch import answer_files
from engine.dispatch.service.osrm_fetcher import OsrmFetcher
from engine.dispatch.service.publisher import Publisher
from engine.dispatch.service.session import DaySession
from engine.dispatch.snapshot.event_log import Topic
from engine.dispatch.snapshot.types import Activity, CatchUp, Level, Snapshot
from engine.dispatch.snapshot.types import Event as LogEvent
from engine.dispatch.state.settings import DaySettings
from engine.dispatch.storage.database import JournalError
from engine.dispatch.storage.lock import FolderLock
from engine.genetic.settings import SearchSettings
from engine.model.errors import describe
from engine.model.plan import TOLERANCE
from engine.routing.warm_up import is_compiled, warm_up

WARM_UP_SECONDS = 3.0
"""Search that the first plan gets before any vehicle is committed to it."""
_SECONDS_A_TURN = 0.2
_SECONDS_TO_STOP = 0.5
_STOPPED = "the day has stopped"


@dataclass(frozen=True)
class _Queued:
    """One request, or inbox files by their claims, and the future that gets the answer."""

    requests: Sequence[Request]
    files: Mapping[str, RequestFile] = field(default_factory=dict)
    preview: bool = False
    future: Future[Any] = field(default_factory=Future)

    def refusal(self, reason: str) -> Answer | dict[str, FileReport]:
        """Files get no report, so they stay claimed and the inbox offers them again."""
        return {} if self.files else Answer(False, f"not applied: {reason}")


class Dispatcher:
    """Made by `open_day`. Its public methods may be called from any thread."""

    def __init__(
        self,
        session: DaySession,
        clock: Clock,
        inbox: Inbox,
        lock: FolderLock,
        inputs: tuple[Path, ...],
    ) -> None:
        self.inputs = inputs
        """The files that the day lives on, which an export must not overwrite."""
        self._session, self._clock, self._inbox, self._lock = session, clock, inbox, lock
        self._publisher = Publisher(session, clock, inbox.folder, lock.folder)
        self._wake, self._queue_lock = Event(), Lock()
        self._queue: deque[_Queued] = deque()
        self._commands: deque[Callable[[], None]] = deque()
        self._osrm = OsrmFetcher(self._wake.set)
        self._loading: Activity | None = Activity.STARTING if is_compiled() else Activity.COMPILING
        self._thread: Thread | None = None
        self._warm_at: float | None = None
        self._stopping = self._over = False
        self._internal_errors: dict[str, str] = {}
        self._publish()

    @property
    def snapshot(self) -> Snapshot:
        return self._publisher.snapshot

    @property
    def journal_loss(self) -> str:
        """What has happened to the journal, if it no longer holds the day."""
        return self._session.journal.database.loss

    def submit(self, request: Request) -> Future[Answer]:
        """Answered once it is in the journal and in the snapshot."""
        return self._enqueue(_Queued([request]))

    def preview(self, request: Request) -> Future[Answer]:
        """The answer that the request would get. Nothing changes."""
        return self._enqueue(_Queued([request], preview=True))

    def submit_files(self, files: Mapping[str, RequestFile]) -> Future[Mapping[str, FileReport]]:
        requests = [request for file in files.values() for request in file.requests]
        return self._enqueue(_Queued(requests, files))

    def _enqueue(self, queued: _Queued) -> Future[Any]:
        with self._queue_lock:
            if self._stopping:
                queued.future.set_result(queued.refusal(_STOPPED))
            else:
                self._queue.append(queued)
        self._wake.set()
        return queued.future

    def _answer(self, queued: _Queued) -> None:
        """A request's whole way from the queue: apply, re-plan, journal, publish, answer."""
        session = self._session
        try:
            result: object
            if queued.files:
                result = answer_files(session, queued.files)
            else:
                outcome = session.apply(queued.requests, queued.preview)
                if not queued.preview:
                    session.record(outcome)
                result = outcome.answers[0]
            self._lift_alert("request")
        except Exception as error:
            result = queued.refusal(self._raise_alert(error, "request"))
        with self._guarded("publishing"):
            self._publish()
            self._publisher.write_plan_file(at_once=True)
        queued.future.set_result(result)

    def configure_search(self, settings: SearchSettings) -> None:
        self._post(self._session.configure_search, settings)

    def configure_day(self, settings: DaySettings) -> None:
        self._post(self._session.configure_day, settings)

    def pause_search(self, paused: bool) -> None:
        """Requests are still planned while it is paused. Going on also ends a failure."""
        self._post(self._session.pause_search, paused)

    def set_pace(self, pace: float) -> None:
        self._post(self._clock.set_pace, pace)

    def hold(self, held: bool) -> None:
        self._post(self._clock.hold, held)

    def catch_up(self, answer: CatchUp) -> None:
        """Answers `snapshot.clock.question`. Without a question it does nothing."""
        self._post(self._clock.catch_up, answer)

    def announce(self, text: str) -> None:
        self._post(self._session.log, text)

    def _post(self, command: Callable[[Any], None], argument: object) -> None:
        self._commands.append(partial(command, argument))
        self._wake.set()

    def listen(self, listener: Callable[[LogEvent], None]) -> None:
        """Call before `start`. Gets every event so far and to come, on the day's thread."""
        self._session.event_log.listen(listener)

    def start(self) -> None:
        if self._thread is None and not self._stopping:
            self._thread = Thread(target=self._run, name="day", daemon=True)
            self._thread.start()
            self._inbox.start(self.submit_files)

    def stop(self, seconds: float | None = _SECONDS_TO_STOP) -> None:
        """Work that takes longer than `seconds` is left to end, or to be redone on resuming."""
        with self._queue_lock:
            self._stopping = True
        self._wake.set()
        if self._thread is None:
            self._close()
        else:
            self._thread.join(seconds)
        self._inbox.stop(seconds and seconds / 2)

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop(None)

    def _run(self) -> None:
        Thread(target=self._load_kernels, name="compile", daemon=True).start()
        try:
            while not self._stopping:
                self._wake.clear()
                self._turn()
                self._wake.wait(_SECONDS_A_TURN)
            with self._guarded("stopping"):
                self._session.search.stop()
                self._session.journal.database.check()
                self._publisher.write_plan_file(at_once=True)
        finally:
            self._close()

    def _close(self) -> None:
        while self._queue:
            queued = self._queue.popleft()
            if queued.future.set_running_or_notify_cancel():
                queued.future.set_result(queued.refusal(_STOPPED))
        self._session.journal.close()
        self._lock.release()

    def _load_kernels(self) -> None:
        with suppress(Exception):  # The first plan meets the same fault, and shows it as an alert.
            warm_up()
        self._loading = None
        self._wake.set()

    def _turn(self) -> None:
        session, waiting = self._session, False
        while self._commands:
            with self._guarded("request"):
                self._commands.popleft()()
        with self._guarded("journal"):
            session.tend_journal()
        if self._loading is None:
            with self._guarded("planning"):
                self._keep_planning()
        if session.searching:
            with self._guarded("clock"):
                if self._queue:
                    waiting = self._osrm.fetch_missing(session.day, self._queue[0].requests)
                self._move_clock()
            if self._queue and not waiting:
                queued = self._queue.popleft()
                if queued.future.set_running_or_notify_cancel():
                    self._answer(queued)
                self._wake.set()
                return
        with self._guarded("publishing"):
            self._publish()
            if not self._queue:  # A waiting request will outdate the file anyway.
                self._publisher.write_plan_file(at_once=False)

    def _keep_planning(self) -> None:
        session = self._session
        if not session.searching:
            session.replan()
            self._warm_at = None if session.day.begun else time.monotonic() + WARM_UP_SECONDS
        if fetched := self._osrm.collect(session.day):
            session.add_legs(*fetched)
        session.take_better_plan()

    def _move_clock(self) -> None:
        session, clock = self._session, self._clock
        if self._warm_at is not None:
            if session.activity == Activity.SEARCHING and time.monotonic() < self._warm_at:
                return
            self._warm_at = None
        if clock.held:
            return
        wanted, event = clock.read(session.day.now), session.next_event
        # Just past the end, since a stop is committed only once its time has gone by.
        end = max(session.day.end, event.time if event else 0.0) + TOLERANCE
        over = event is None and session.day.now >= end
        if wanted > end and not clock.live:
            wanted = end
            clock.stall()
        session.advance(wanted)
        if session.day.now < wanted:
            self._wake.set()
        if over and not self._over and session.day.begun:
            session.log("the day is over: every shift and trip has ended")
        self._over = over

    def _publish(self) -> None:
        session, error = self._session, self._session.search.error
        failure = error and f"the search has failed, and the plan stands: {error}"
        session.alert(Topic.SEARCH, failure)
        session.alert(Topic.OSRM, self._osrm.fault)
        session.show_inbox(self._inbox.state)
        while self._inbox.warnings:
            session.log(self._inbox.warnings.popleft(), Level.WARNING)
        self._inbox.accept(session.searching and Topic.JOURNAL not in session.event_log.alerts)
        activity = session.activity if session.searching else self._loading or Activity.STARTING
        warming = not session.searching or self._warm_at is not None
        self._publisher.publish(activity, warming=warming and not self._clock.held)

    @contextmanager
    def _guarded(self, step: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self._raise_alert(error, step)
        else:
            self._lift_alert(step)

    def _raise_alert(self, error: Exception, step: str) -> str:
        """Whatever fails becomes an alert; the day stands as the journal has it."""
        session = self._session
        self._clock.stall()
        if isinstance(error, JournalError):
            end = "it is put back" if self.journal_loss else "it can be"
            session.alert(Topic.JOURNAL, f"{error}; the day stands still until {end}")
            return str(error)
        cause = f"internal error: {describe(error)}"
        self._internal_errors[step] = f"{cause}; the last good plan stands"
        self._show_internal_error()
        if not self._stopping:
            session.search.resume(None)  # The step may have paused it.
        return cause

    def _lift_alert(self, step: str) -> None:
        """An internal error counts as gone once the step that met it has worked."""
        if self._internal_errors.pop(step, None):
            self._show_internal_error()

    def _show_internal_error(self) -> None:
        self._session.alert(Topic.DAY, next(iter(self._internal_errors.values()), ""))
