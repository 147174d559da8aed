"""What the day's clock showed some real seconds ago."""

import time
from bisect import bisect_right
from collections import deque
from collections.abc import Callable

from engine.dispatch.snapshot.types import Snapshot

_READINGS_KEPT = 100_000


class DayTimes:
    """A simulated clock can be held or change its pace, so its readings are kept."""

    def __init__(self, timer: Callable[[], float] = time.monotonic) -> None:
        self._timer = timer
        self._readings: deque[tuple[float, float]] = deque(maxlen=_READINGS_KEPT)

    def note(self, snapshot: Snapshot) -> None:
        if not self._readings or self._readings[-1][1] != snapshot.now:
            self._readings.append((self._timer(), snapshot.now))

    def ago(self, snapshot: Snapshot, seconds: float) -> float:
        clock = snapshot.clock
        if clock.live:
            return max(0.0, snapshot.now - seconds)
        self.note(snapshot)
        then = self._timer() - seconds
        if earlier := bisect_right(self._readings, then, key=lambda reading: reading[0]):
            return self._readings[earlier - 1][1]
        return self._readings[0][1]  # A simulated clock stands while the day is closed.
