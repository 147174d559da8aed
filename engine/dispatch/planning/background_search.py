"""The search that goes on between requests, and its figures over the whole day."""

import time
from collections import deque
from dataclasses import replace

from engine.dispatch.planning.replan import Attempt, Means, improved
from engine.dispatch.snapshot.event_log import KEPT
from engine.dispatch.snapshot.types import Activity, CostPoint, Mark
from engine.dispatch.state.day import Day
from engine.genetic.background import Background, SearchState
from engine.genetic.progress import Progress, Tally
from engine.genetic.settings import SearchSettings
from engine.model.plan import Assignment

_SECONDS_BEFORE_RENEWAL = 3.0
_SECONDS_BETWEEN_POINTS = 0.5


class Searcher:
    def __init__(self, settings: SearchSettings) -> None:
        self.settings, self.paused = settings, False
        self.history: deque[CostPoint] = deque(maxlen=KEPT)
        self.steps_per_second = 0.0
        self._attempt: Attempt | None = None
        self._background: Background[Assignment] | None = None
        self._error = ""
        self._earlier = Progress()
        self._weighed: Assignment | None = None
        self._outdated = False
        self._opened = self._followed = time.monotonic()
        self._speed_sample = (self._opened, 0)

    @property
    def error(self) -> str:
        return self._error or (self._background.latest.error if self._background else "")

    @property
    def activity(self) -> Activity:
        if self.error:
            return Activity.FAILED
        if self.paused or self._background is None:
            return Activity.PAUSED
        resting = self._background.latest.state == SearchState.RESTING
        return Activity.RESTING if resting else Activity.SEARCHING

    @property
    def needs_renewal(self) -> bool:
        """The day has moved on so far that the search finds plans that cannot be driven."""
        aged = time.monotonic() - self._followed > _SECONDS_BEFORE_RENEWAL
        return self._outdated and aged and not self.paused and not self.error

    def hand_over(self, day: Day) -> Means:
        """Stops searching, so that a re-plan has the cores and can start from the plans here."""
        self.stop()
        usable = self._attempt is not None and not self.error
        return Means(self.settings, self._attempt.starts(day) if self._attempt and usable else ())

    def follow(self, attempt: Attempt | None, error: str = "") -> None:
        """Searches on: from a new attempt, or with None from the present one."""
        self._error = error or (self._error if attempt is None else "")
        if attempt is not None:
            self._earlier = self._totals()
            self._attempt, self._background = attempt, Background(attempt.search)
            self._weighed, self._outdated = self._background.latest.best, False
            self._followed = time.monotonic()
        if self._background and not self.paused and not self.error:
            self._background.resume()

    def stop(self) -> None:
        if self._background and self._background.latest.state == SearchState.SEARCHING:
            self._background.pause()

    def offer(self, day: Day) -> Day | None:
        """The day with the search's best plan, if that is new, can be driven and is better."""
        if self._attempt is None or self._background is None or self._error:
            return None
        best = self._background.latest.best
        if best is self._weighed:
            return None
        self._weighed = best
        better = improved(day, self._attempt.rebased(day, best), self.settings)
        if better is None and day.committed_distance != self._attempt.committed_distance:
            self._outdated = True
        return better

    def progress(self, day: Day) -> Progress:
        if self._attempt is None:
            return Progress()
        totals, attempt = self._totals(), self._attempt
        return replace(
            totals,
            best=day.distance,
            mean=day.distance + max(0.0, totals.mean - totals.best),
            tradeoff={
                vehicles + attempt.vehicles_done: distance + attempt.committed_distance
                for vehicles, distance in totals.tradeoff.items()
            },
        )

    def sample(self, day: Day, mark: Mark | None = None) -> None:
        """Adds a point to the curve of costs, where there is something new to show."""
        now, progress = time.monotonic(), self.progress(day)
        searching = self.activity == Activity.SEARCHING
        since, steps = self._speed_sample
        if now - since >= 1 or not searching:
            self.steps_per_second = (progress.steps - steps) / (now - since) if searching else 0.0
            self._speed_sample = (now, progress.steps)
        point = CostPoint(
            now - self._opened, progress.generation, progress.best, progress.mean, mark
        )
        if self.history and not mark:
            last = self.history[-1]
            same = point.generation == last.generation and abs(point.best - last.best) < 1e-6
            if same or point.seconds - last.seconds < _SECONDS_BETWEEN_POINTS:
                return
        self.history.append(point)

    def _totals(self) -> Progress:
        if self._background is None:
            return self._earlier
        earlier, latest = self._earlier, self._background.latest.progress
        operators = dict(earlier.operators)
        for name, tally in latest.operators.items():
            used, helped = operators.get(name, Tally())
            operators[name] = Tally(used + tally.used, helped + tally.helped)
        return replace(
            latest,
            generation=earlier.generation + latest.generation,
            steps=earlier.steps + latest.steps,
            seconds=earlier.seconds + latest.seconds,
            improvements=earlier.improvements + latest.improvements,
            operators=operators,
        )
