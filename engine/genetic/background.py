"""Runs a search on its own thread, under the control of another."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from threading import Event, Thread
from typing import Generic, Protocol, TypeVar

from engine.genetic.budget import Budget
from engine.genetic.progress import Listener, Progress
from engine.genetic.settings import SearchSettings
from engine.model.errors import describe

Best_co = TypeVar("Best_co", covariant=True)


class Evolution(Protocol[Best_co]):
    """A search that can be run, interrupted and run again."""

    @property
    def progress(self) -> Progress: ...

    def best(self) -> Best_co: ...

    def configure(self, settings: SearchSettings) -> None:
        """Takes new settings between two runs, keeping its plans."""

    def run(
        self, budget: Budget, listener: Listener | None = None, interrupt: Event | None = None
    ) -> None:
        """Calls the listener after each generation; returns soon after an interrupt."""


class SearchState(StrEnum):
    SEARCHING = "searching"
    PAUSED = "paused"
    RESTING = "resting"
    FAILED = "failed"


@dataclass(frozen=True)
class Report(Generic[Best_co]):
    state: SearchState
    progress: Progress
    best: Best_co
    error: str = ""


class Background(Generic[Best_co]):
    """Starts paused. `latest` may be read from any thread; the rest belongs to the owner."""

    def __init__(
        self, search: Evolution[Best_co], on_report: Callable[[], None] = lambda: None
    ) -> None:
        self.latest = Report(SearchState.PAUSED, search.progress, search.best())
        self._search, self._on_report = search, on_report
        self._interrupt = Event()
        self._thread: Thread | None = None

    def resume(self) -> None:
        """Searches on, also after a rest or a failure."""
        self.pause()
        self._interrupt = Event()
        self.latest = replace(self.latest, state=SearchState.SEARCHING, error="")
        self._thread = Thread(target=self._run, name="search", daemon=True)
        self._thread.start()

    def pause(self) -> None:
        """Returns once no thread touches the search; this is also how to stop for good."""
        if self._thread is not None:
            self._interrupt.set()
            self._thread.join()
            self._thread = None
        self.latest = replace(self.latest, state=SearchState.PAUSED)

    def configure(self, settings: SearchSettings) -> None:
        was_paused = self.latest.state == SearchState.PAUSED
        self.pause()
        self._search.configure(settings)
        self._publish(self._search.progress, SearchState.PAUSED)
        if not was_paused:
            self.resume()

    def _run(self) -> None:
        try:
            self._search.run(Budget(), self._publish, self._interrupt)
            state = SearchState.PAUSED if self._interrupt.is_set() else SearchState.RESTING
            self._publish(self._search.progress, state)
        except Exception as error:  # Whatever broke, the owner keeps the last good plan.
            self.latest = replace(self.latest, state=SearchState.FAILED, error=describe(error))
            self._on_report()

    def _publish(self, progress: Progress, state: SearchState = SearchState.SEARCHING) -> None:
        unchanged = progress.improvements == self.latest.progress.improvements
        best = self.latest.best if unchanged else self._search.best()
        self.latest = Report(state, progress, best)
        self._on_report()
