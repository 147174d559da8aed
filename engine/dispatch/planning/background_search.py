"""The search that goes on between requests, and its figures over the whole day."""

import time
from dataclasses import replace

from engine.dispatch.planning.replan import AnchoredSearch, ReplanOptions, improved
from engine.dispatch.state.day import Day
from engine.genetic.background import Background, SearchState
from engine.genetic.progress import Progress, Tally
from engine.genetic.settings import SearchSettings
from engine.model.plan import Assignment

_SECONDS_BEFORE_RENEWAL = 3.0
_SECONDS_BETWEEN_HURRIED_OFFERS = 1.0


class BackgroundSearch:
    def __init__(self, settings: SearchSettings) -> None:
        self.settings, self.paused = settings, False
        self._anchored: AnchoredSearch | None = None
        self._background: Background[Assignment] | None = None
        self._error = ""
        self._earlier = Progress()
        self._weighed: Assignment | None = None
        self._outdated = False
        self._resumed = self._weighed_at = time.monotonic()

    @property
    def error(self) -> str:
        return self._error or (self._background.latest.error if self._background else "")

    @property
    def state(self) -> SearchState:
        if self.error:
            return SearchState.FAILED
        if self.paused or self._background is None:
            return SearchState.PAUSED
        resting = self._background.latest.state == SearchState.RESTING
        return SearchState.RESTING if resting else SearchState.SEARCHING

    @property
    def needs_renewal(self) -> bool:
        """The day has moved on so far that the search finds plans that cannot be driven."""
        aged = time.monotonic() - self._resumed > _SECONDS_BEFORE_RENEWAL
        return self._outdated and aged and not self.paused and not self.error

    def pause(self, day: Day) -> ReplanOptions:
        """Stops searching, so that a re-plan has the cores and can start from the plans here."""
        self.stop()
        if self._anchored is None or self.error:
            return ReplanOptions(self.settings)
        return ReplanOptions(
            self.settings, self._anchored.starts(day), legs=self._anchored.search.legs
        )

    def resume(self, anchored: AnchoredSearch | None, error: str = "") -> None:
        """Searches on: from a new search, or with None from the present one."""
        self._error = error or (self._error if anchored is None else "")
        if anchored is not None:
            self._earlier = self._totals()
            self._anchored, self._background = anchored, Background(anchored.search)
            self._weighed, self._outdated = None, False
            self._resumed = time.monotonic()
        if not self._background or self.paused or self.error:
            return
        if anchored is not None or self._background.latest.state != SearchState.SEARCHING:
            self._background.resume()

    def stop(self) -> None:
        if self._background and self._background.latest.state == SearchState.SEARCHING:
            self._background.pause()

    def offer(self, day: Day, *, hurried: bool = False) -> Day | None:
        """The day with the search's best plan, if that is new, can be driven and is better.

        Weighing a large plan takes long, so it is done less often while a request is waiting.
        """
        if self._anchored is None or self._background is None or self._error:
            return None
        best = self._background.latest.best
        is_recent = time.monotonic() - self._weighed_at < _SECONDS_BETWEEN_HURRIED_OFFERS
        if best is self._weighed or (hurried and is_recent):
            return None
        self._weighed, self._weighed_at = best, time.monotonic()
        better = improved(day, self._anchored.rebased(day, best), self.settings)
        if better is None and day.committed_distance != self._anchored.committed_distance:
            self._outdated = True
        return better

    def progress(self, day: Day) -> Progress:
        if self._anchored is None:
            return Progress()
        totals, anchored = self._totals(), self._anchored
        return replace(
            totals,
            best=day.distance,
            mean=day.distance + max(0.0, totals.mean - totals.best),
            tradeoff={
                vehicles + anchored.vehicles_done: distance + anchored.committed_distance
                for vehicles, distance in totals.tradeoff.items()
            },
        )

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
