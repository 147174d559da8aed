"""Runs a day on one thread. Others send it requests, and read its latest snapshot."""

from collections.abc import Callable, Mapping
from concurrent.futures import Future
from pathlib import Path
from threading import Thread
from typing import Self

from engine.dispatch.errands import Errand, InboxLink
from engine.dispatch.inbox.watcher import Inbox
from engine.dispatch.loop import Loop
from engine.dispatch.requests.types import Answer, Request
from engine.dispatch.snapshot.types import Event, Snapshot
from engine.dispatch.state.settings import DaySettings
from engine.genetic.settings import SearchSettings

_SECONDS_TO_STOP = 0.5


class Dispatcher:
    """Made by `engine.dispatch.service.open`. Every method may be called from any thread."""

    def __init__(
        self, loop: Loop, inbox: Inbox, columns: Mapping[str, str], inputs: tuple[Path, ...]
    ) -> None:
        self.inputs = inputs
        """The files that the day lives on, which an export must not overwrite."""
        self._loop, self._desk, self._inbox = loop, loop.desk, inbox
        self._link = InboxLink(loop.desk, columns, loop.send, loop.post)
        self._thread: Thread | None = None

    @property
    def snapshot(self) -> Snapshot:
        return self._loop.publisher.snapshot

    def start(self) -> None:
        if self._thread is None and not self._loop.stopping:
            self._thread = Thread(target=self._loop.run, name="day", daemon=True)
            self._thread.start()
            self._inbox.start(self._link)

    def stop(self, seconds: float | None = _SECONDS_TO_STOP) -> None:
        """Work that takes longer than `seconds` is left to end, or to be redone on resuming."""
        self._loop.stop()
        if self._thread is None:
            self._loop.close()
        else:
            self._thread.join(seconds)
        self._inbox.stop(seconds and seconds / 2)

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop(None)

    def listen(self, listener: Callable[[Event], None]) -> None:
        """Call before `start`. Gets every event so far and to come, on the day's thread."""
        for event in self._desk.logbook.events:
            listener(event)
        self._desk.logbook.listener = listener

    def submit(self, request: Request) -> Future[Answer]:
        """Answered once it is in the journal and in the snapshot."""
        return self._loop.send(Errand([request], lambda: self._desk.apply([request])[0], _refusal))

    def preview(self, request: Request) -> Future[Answer]:
        """The answer that the request would get. Nothing changes."""
        return self._loop.send(Errand([request], lambda: self._desk.preview(request), _refusal))

    def configure_search(self, settings: SearchSettings) -> None:
        self._loop.post(lambda: self._desk.configure_search(settings))

    def configure_day(self, settings: DaySettings) -> None:
        self._loop.post(lambda: self._desk.configure_day(settings))

    def pause_search(self, paused: bool) -> None:
        """Requests are still planned while it is paused. Going on also ends a failure."""
        self._loop.post(lambda: self._desk.pause_search(paused))

    def set_pace(self, pace: float) -> None:
        self._loop.post(lambda: self._loop.clock.set_pace(pace))

    def hold(self, held: bool) -> None:
        self._loop.post(lambda: self._loop.clock.hold(held))

    def announce(self, text: str) -> None:
        self._loop.post(lambda: self._desk.log(text))


def _refusal(reason: str) -> Answer:
    return Answer(False, f"not applied: {reason}")
