"""A search that runs in the background while somebody watches and steers it."""

import math
from dataclasses import dataclass
from threading import Lock
from typing import NamedTuple

from engine.genetic.background import Background, SearchState
from engine.genetic.budget import Timer
from engine.genetic.progress import Progress
from engine.genetic.settings import SearchSettings
from engine.model.transport.method import Method
from engine.model.transport.plan import Solution
from engine.model.transport.table import TransportTable
from engine.transport.bound import lower_bound
from engine.transport.first_plan import first_plan
from engine.transport.network import balance
from engine.transport.search import TransportSearch
from engine.transport.solve import DEFAULT_BUDGET, solve_transport

MOST_POINTS = 400


class Point(NamedTuple):
    generation: int
    best: float
    mean: float


@dataclass(frozen=True)
class Status:
    state: SearchState
    progress: Progress
    solution: Solution
    curve: tuple[Point, ...]
    """From the first generation to the latest, ever more thinly."""
    changes: tuple[int, ...]
    """The generations at which the settings changed."""
    error: str


class LiveSearch:
    """Starts paused. `status` may be read from any thread; the rest belongs to the owner."""

    status: Status
    _changes: tuple[int, ...]

    def __init__(self, table: TransportTable, settings: SearchSettings) -> None:
        """Raises InputError if the table cannot be met."""
        self.table, self.settings = table, settings
        self._balanced = balance(table)
        self._start = first_plan(self._balanced)
        self.exact = solve_transport(table) if table.charges is None else None
        """The optimum of a table without charges. The search never sees it."""
        self._bound = -math.inf
        if not self.exact:
            self._bound = lower_bound(self._balanced.network, self._start, Timer(DEFAULT_BUDGET))
        self._publishing = Lock()
        self._begin()

    def resume(self) -> None:
        self._background.resume()
        self._publish()

    def pause(self) -> None:
        """Returns once the search stands still; this is also how to stop for good."""
        self._background.pause()
        self._publish()

    def restart(self) -> None:
        """Forgets all plans, and searches from the beginning."""
        self.pause()
        self._begin()
        self.resume()

    def configure(self, settings: SearchSettings) -> None:
        """A search with nothing left to find starts again, to show what the settings do."""
        self.settings = settings
        status = self.status
        if status.state == SearchState.RESTING and not status.solution.gap:
            self.restart()
        else:
            generation = self._search.progress.generation
            self._changes = (*self._changes[-MOST_POINTS:], generation)
            self._background.configure(settings)
            self._publish()

    def _begin(self) -> None:
        self._search = TransportSearch(self._balanced, self._start, self.settings, self._bound)
        self._background = Background(self._search, self._publish)
        self._points: list[Point] = []
        self._stride = 1
        self._changes = ()
        self._publish()

    def _publish(self) -> None:
        """Both the owner and the search's thread call this."""
        with self._publishing:
            self.status = self._next_status()

    def _next_status(self) -> Status:
        report = self._background.latest
        progress = report.progress
        latest = Point(progress.generation, progress.best, progress.mean)
        if self._points and self._points[-1].generation == latest.generation:
            self._points.pop()
        curve = (*self._points, latest)
        if latest.generation % self._stride == 0:
            self._points.append(latest)
        if len(self._points) > MOST_POINTS:
            self._points, self._stride = self._points[::2], 2 * self._stride
        bound = self.exact.bound if self.exact else self._bound
        summary = self._search.summary(progress)
        solution = Solution(report.best, Method.GENETIC, bound, progress.seconds, summary)
        return Status(report.state, progress, solution, curve, self._changes, report.error)
