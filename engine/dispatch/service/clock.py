"""Tells what time it should be in the plan. The day follows, as fast as it can record."""

import time
from collections.abc import Callable
from math import inf

from engine.dispatch.service.wall_clock import DayTime
from engine.dispatch.snapshot.types import ClockQuestion
from engine.model.errors import InputError
from engine.model.problem import Problem

_MINUTE_A_SECOND = 60.0
_REAL_SECONDS_A_DAY = 300


class Clock:
    def __init__(
        self,
        pace: float,
        *,
        held: bool = False,
        real: DayTime | None = None,
        timer: Callable[[], float] = time.monotonic,
    ) -> None:
        """With `real`, it is live: it follows the wall clock."""
        self.pace, self.held = (1.0 if real else pace), held
        self.real, self._timer = real, timer
        self._anchor: tuple[float, float] | None = None
        self.question: ClockQuestion | None = None

    @property
    def live(self) -> bool:
        return self.real is not None

    def read(self, now: float) -> float:
        """Never before `now`, the day's own time, even if the wall clock is set back."""
        if self.held:
            return now
        if self.real is not None:
            return max(now, self.real.read())
        self._anchor = self._anchor or (self._timer(), now)
        real, planned = self._anchor
        return max(now, planned + self.pace * (self._timer() - real))

    def stall(self) -> None:
        """A simulated clock goes on from the day's time when it is next read."""
        self._anchor = None

    def hold(self, held: bool) -> None:
        self.held = held
        self.stall()

    def set_pace(self, pace: float) -> None:
        """A live clock keeps its pace, and can only be held."""
        if pace and not self.live:
            self.pace = pace
        self.hold(self.held or not pace)


def check_pace(pace: float) -> None:
    if not 0 <= pace < inf:
        raise InputError(f"the pace must be a number from 0 up, not {pace:g}")


def default_pace(problem: Problem, length: float) -> float:
    """A minute a second; for plain numbers, a day in about five minutes."""
    if problem.clock_times:
        return _MINUTE_A_SECOND
    return float(f"{length / _REAL_SECONDS_A_DAY:.1g}") if 0 < length < inf else 1.0
