"""The search's cost and speed over the whole day, for the charts."""

import time
from collections import deque

from engine.dispatch.snapshot.event_log import KEPT
from engine.dispatch.snapshot.types import ChartMarker, CostPoint
from engine.genetic.progress import Progress

_SECONDS_BETWEEN_POINTS = 0.5


class CostHistory:
    def __init__(self) -> None:
        self.points: deque[CostPoint] = deque(maxlen=KEPT)
        self.steps_per_second = 0.0
        self._opened = time.monotonic()
        self._speed_sample = (self._opened, 0)

    def sample(self, progress: Progress, searching: bool, marker: ChartMarker | None) -> None:
        """Adds a point, where there is something new to show."""
        now, (since, steps) = time.monotonic(), self._speed_sample
        if now - since >= 1 or not searching:
            self.steps_per_second = (progress.steps - steps) / (now - since) if searching else 0.0
            self._speed_sample = (now, progress.steps)
        point = CostPoint(
            now - self._opened, progress.generation, progress.best, progress.mean, marker
        )
        if self.points and not marker:
            last = self.points[-1]
            same = point.generation == last.generation and abs(point.best - last.best) < 1e-6
            if same or point.seconds - last.seconds < _SECONDS_BETWEEN_POINTS:
                return
        self.points.append(point)
