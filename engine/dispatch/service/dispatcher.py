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

from engine.dispatch.drivers.contact import Contacts
from engine.dispatch.drivers.links import DriverLinks
from engine.dispatch.inbox.request_file import RequestFile
from engine.dispatch.inbox.watcher import Inbox
from engine.dispatch.planning.preview import preview_settings
from engine.dispatch.requests.types import Answer, FileReport, Request
from engine.dispatch.service.file_batch import answer_files
from engine.dispatch.service.osrm_fetcher import OsrmFetcher
from engine.dispatch.service.publisher import Publisher
from engine.dispatch.service.session import DaySession
from engine.dispatch.service.timekeeper import Timekeeper
from engine.dispatch.snapshot.event_log import Topic
from engine.dispatch.snapshot.types import Activity, CatchUp, Level, Snapshot, VehicleView
from engine.dispatch.snapshot.types import Event as LogEvent
from engine.dispatch.state.settings import DaySettings
from engine.dispatch.storage.database import JournalError
from engine.dispatch.storage.lock import FolderLock
from engine.formats.columns.vocabulary import ColumnMapping
from engine.formats.read_options import ReadOptions
from engine.formats.survey.read import survey_requests
from engine.formats.survey.survey import Survey
from engine.genetic.settings import Preset, SearchSettings
from engine.model.errors import InputError, describe
from engine.routing.warm_up import is_compiled, warm_up, warm_up_fast

WARM_UP_SECONDS = 3.0
"""Search that the first plan gets before any vehicle is committed to it."""
_SECONDS_A_TURN = 0.2
_SECONDS_TO_STOP = 0.5
_MOST_TAPS = 200
_LONGEST_GATHERING = 0.35
_GATHERING_PER_WORK = 8
"""After a batch of taps, the next gathers for this many times as long as that one took."""
_STOPPED = "the day has stopped"
_CLOCK_BEHIND = "the clock must catch up with the wall clock first, or be held"


@dataclass(frozen=True)
class _Queued:
    """One request, or inbox files by their claims, and the future that gets the answer."""

    requests: Sequence[Request]
    files: Mapping[str, RequestFile] = field(default_factory=dict)
    preview: bool = False
    future: Future[Any] = field(default_factory=Future)

    @property
    def is_tap(self) -> bool:
        return not (self.files or self.preview) and self.requests[0].is_from_driver

    def refusal(self, reason: str) -> Answer | dict[str, FileReport]:
        """Files get no report, so they stay claimed and the inbox offers them again."""
        return {} if self.files else Answer(False, f"not applied: {reason}", is_temporary=True)


class Dispatcher:
    """Made by `open_day`. Its public methods may be called from any thread."""

    def __init__(
        self,
        session: DaySession,
        timekeeper: Timekeeper,
        inbox: Inbox,
        lock: FolderLock,
        inputs: tuple[Path, ...],
        first_requests: Sequence[Request] = (),
    ) -> None:
        """`first_requests` are applied as soon as the clock is right."""
        self._timekeeper, clock = timekeeper, timekeeper.clock
        self._first_requests = list(first_requests)
        self.ready = Event()
        """Set once the day has been planned and is at its clock's time, or has failed to be."""
        self.inputs = inputs
        """The files that the day lives on, which an export must not overwrite."""
        self._session, self._clock, self._inbox, self._lock = session, clock, inbox, lock
        self.links = DriverLinks(lock.folder, session.journal.day_id)
        self.contacts = Contacts(lambda: self.snapshot, self.mark_told)
        self._publisher = Publisher(session, clock, inbox.folder, lock.folder, self.contacts)
        self._wake, self._queue_lock = Event(), Lock()
        self._queue: deque[_Queued] = deque()
        self._commands: deque[Callable[[], None]] = deque()
        self._osrm = OsrmFetcher(self._wake.set)
        self._loading: Activity | None = Activity.STARTING if is_compiled() else Activity.COMPILING
        self._thread: Thread | None = None
        self._warm_at: float | None = None
        self._stopping = False
        self._gathering_until = 0.0
        self._internal_errors: dict[str, str] = {}
        self._publish()

    @property
    def snapshot(self) -> Snapshot:
        return self._publisher.snapshot

    @property
    def journal_loss(self) -> str:
        """What has happened to the journal, if it no longer holds the day."""
        return self._session.journal.database.loss

    @property
    def columns(self) -> ColumnMapping:
        """The user's word on the columns of request files. It may be changed as the day runs."""
        return self._inbox.columns

    @columns.setter
    def columns(self, columns: ColumnMapping) -> None:
        self._inbox.columns = columns

    def survey_requests(self, path: Path, options: ReadOptions) -> Survey:
        """How this day would read a request file."""
        return survey_requests(path, options, self._inbox.problem)

    def submit(self, request: Request) -> Future[Answer]:
        """Answered once it is in the journal and in the snapshot."""
        return self._enqueue(_Queued([request]))

    def preview(self, request: Request) -> Future[Answer]:
        """The answer that the request would get. Nothing changes."""
        return self._enqueue(_Queued([request], preview=True))

    def preview_settings(self, day: DaySettings, search: SearchSettings) -> Future[Answer]:
        """What these settings would do to the plan. Nothing changes."""
        future = Future[Answer]()

        def work_out(session: DaySession) -> None:
            try:
                future.set_result(preview_settings(session.day, day, search))
            except Exception as error:
                future.set_result(Answer(False, f"internal error: {describe(error)}"))

        self._post(work_out, self._session)
        return future

    def submit_files(self, files: Mapping[str, RequestFile]) -> Future[Mapping[str, FileReport]]:
        requests = [request for file in files.values() for request in file.requests]
        return self._enqueue(_Queued(requests, files))

    def _enqueue(self, queued: _Queued) -> Future[Any]:
        with self._queue_lock:
            if self._stopping:
                queued.future.set_result(queued.refusal(_STOPPED))
            else:
                self._queue.append(queued)
        if not queued.is_tap or time.monotonic() >= self._gathering_until:
            self._wake.set()
        return queued.future

    def _take_batch(self) -> list[_Queued]:
        """The next in the queue. Drivers' taps that follow one another go together."""
        batch = [self._queue.popleft()]
        while batch[0].is_tap and self._queue and self._queue[0].is_tap and len(batch) < _MOST_TAPS:
            batch.append(self._queue.popleft())
        return [queued for queued in batch if queued.future.set_running_or_notify_cancel()]

    def _is_gathering(self) -> bool:
        """Only taps wait, so that many of them leave the cores to the search."""
        with self._queue_lock:
            only_taps = all(queued.is_tap for queued in self._queue)
        return only_taps and time.monotonic() < self._gathering_until

    def _answer(self, batch: Sequence[_Queued]) -> None:
        """A request's whole way from the queue: apply, re-plan, journal, publish, answer."""
        first, session, began = batch[0], self._session, time.monotonic()
        if self._clock.question or (first.files and not self._timekeeper.takes_files):
            for queued in batch:
                queued.future.set_result(queued.refusal(_CLOCK_BEHIND))
            return
        try:
            results: Sequence[object]
            if first.files:
                results = [answer_files(session, first.files)]
            elif first.preview:
                results = session.apply(first.requests, preview=True).answers
            else:
                results = session.answer([queued.requests[0] for queued in batch])
            self._lift_alert("request")
        except Exception as error:
            results = [first.refusal(self._raise_alert(error, "request"))] * len(batch)
        with self._guarded("publishing"):
            self._publish()
            self._publisher.write_plan_file(at_once=not first.is_tap)
        if first.is_tap:
            pause = min(_LONGEST_GATHERING, _GATHERING_PER_WORK * (time.monotonic() - began))
            self._gathering_until = time.monotonic() + pause
        for queued, result in zip(batch, results, strict=True):
            queued.future.set_result(result)

    def configure_search(self, settings: SearchSettings) -> None:
        self._post(self._session.configure_search, settings)

    def configure_day(self, settings: DaySettings) -> None:
        self._post(self._session.configure_day, settings)

    def pause_search(self, paused: bool) -> None:
        """Requests are still planned while it is paused. Going on also ends a failure."""
        self._post(self._session.pause_search, paused)

    def set_pace(self, pace: float) -> None:
        self._post(self._timekeeper.set_pace, pace)

    def hold(self, held: bool) -> None:
        self._post(self._clock.hold, held)

    def catch_up(self, answer: CatchUp) -> Future[None]:
        """Answers `snapshot.clock.question`. Without a question it does nothing."""
        return self._call(partial(self._catch_up, answer))

    def advance(self, time: float) -> Future[None]:
        """Moves a held clock that is not live."""
        return self._call(partial(self._timekeeper.advance, time))

    def _call(self, command: Callable[[], None]) -> Future[None]:
        """Like `_post`, for a caller that waits for the effect in the snapshot, or the error."""
        future: Future[None] = Future()

        def run() -> None:
            try:
                command()
                self._publish()
                self._publisher.write_plan_file(at_once=True)
            except Exception as error:
                future.set_exception(error)
            else:
                future.set_result(None)

        with self._queue_lock:
            if self._stopping:
                future.set_exception(InputError(_STOPPED))
            else:
                self._commands.append(run)
        self._wake.set()
        return future

    def _catch_up(self, answer: CatchUp) -> None:
        with self._guarded("request"):  # A screen does not wait for the future.
            self._timekeeper.catch_up(answer)
            while self._session.searching and self._timekeeper.is_behind:
                self._timekeeper.move()
            self._timekeeper.look()

    def announce(self, text: str, level: Level = Level.INFO) -> None:
        self._post(partial(self._session.log, level=level), text)

    def mark_told(self, view: VehicleView) -> None:
        """The driver has been told the stops that this view shows."""
        stops = [stop.id for route in view.routes for stop in route.stops]
        self._post(partial(self._session.told.tell, view.vehicle.id), stops)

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
                began = time.monotonic()
                self._turn()
                if began < self._gathering_until:  # The taps that came meanwhile woke nobody.
                    self._wake.wait(max(0.0, self._gathering_until - time.monotonic()))
                else:
                    self._wake.wait(_SECONDS_A_TURN)
            self._run_commands()
            with self._guarded("stopping"):
                self._session.search.stop()
                self._session.journal.database.check()
                self._publisher.write_plan_file(at_once=True)
        finally:
            self._close()

    def _close(self) -> None:
        self.ready.set()
        while self._queue:
            queued = self._queue.popleft()
            if queued.future.set_running_or_notify_cancel():
                queued.future.set_result(queued.refusal(_STOPPED))
        self._session.journal.close()
        self._lock.release()

    def _load_kernels(self) -> None:
        """On a first start, the first plan does not wait for a preset that it does not use."""
        is_fast = self._session.search.settings.preset == Preset.FAST
        first = warm_up_fast if is_fast and self._loading == Activity.COMPILING else warm_up
        with suppress(Exception):  # The first plan meets the same fault, and shows it as an alert.
            first()
        self._loading = None
        self._wake.set()
        self.ready.wait()
        if not self._stopping:
            with suppress(Exception):
                warm_up()

    def _turn(self) -> None:
        session, waiting = self._session, False
        self._run_commands()
        with self._guarded("journal"):
            session.tend_journal()
        if is_loaded := self._loading is None:
            with self._guarded("planning"):
                self._keep_planning()
        if session.searching:
            with self._guarded("clock"):
                if self._queue:
                    waiting = self._osrm.fetch_missing(session.day, self._queue[0].requests)
                self._move_clock()
                waiting = waiting or self._timekeeper.is_behind
            while self._first_requests and not self._clock.question:
                self.submit(self._first_requests.pop(0))
            if self._queue and not waiting and not self._is_gathering():
                if batch := self._take_batch():
                    self._answer(batch)
                if not self._is_gathering():
                    self._wake.set()
                return
        with self._guarded("publishing"):
            self._publish()
            if not self._queue:  # A waiting request will outdate the file anyway.
                self._publisher.write_plan_file(at_once=False)
        if is_loaded and not waiting:
            self.ready.set()

    def _run_commands(self) -> None:
        while self._commands:
            with self._guarded("request"):
                self._commands.popleft()()
        with self._guarded("calendar"):
            self._timekeeper.look()
            self._timekeeper.remember()

    def _keep_planning(self) -> None:
        session = self._session
        if not session.searching:
            self._timekeeper.follow_stored_plan()
            session.replan()
            if self._timekeeper.warming or not session.day.begun:
                self._warm_at = time.monotonic() + WARM_UP_SECONDS
        if fetched := self._osrm.collect(session.day):
            session.add_legs(*fetched)
        if not self._clock.question:  # Drivers have followed the plan as it is.
            session.take_better_plan(hurried=bool(self._queue))

    def _move_clock(self) -> None:
        session = self._session
        if self._warm_at is not None:
            if session.activity == Activity.SEARCHING and time.monotonic() < self._warm_at:
                return
            self._warm_at, self._timekeeper.warming = None, False
            self._timekeeper.remember()
        if self._timekeeper.move():
            self._wake.set()

    def _publish(self) -> None:
        session, error = self._session, self._session.search.error
        failure = error and f"the search has failed, and the plan stands: {error}"
        session.alert(Topic.SEARCH, failure)
        session.alert(Topic.OSRM, self._osrm.fault)
        session.show_inbox(self._inbox.state)
        while self._inbox.warnings:
            session.log(self._inbox.warnings.popleft(), Level.WARNING)
        can_record = session.searching and Topic.JOURNAL not in session.event_log.alerts
        self._inbox.accept(can_record and self._timekeeper.takes_files)
        activity = session.activity if session.searching else self._loading or Activity.STARTING
        warming = not session.searching or self._warm_at is not None
        self._publisher.publish(activity, warming=warming and not self._clock.held)
        self._inbox.learn_shipments(self.snapshot.problem)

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
            until = "" if self.journal_loss else " until it can be"
            session.alert(Topic.JOURNAL, f"{error}; the day stands still{until}")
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
