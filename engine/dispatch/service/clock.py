"""Tells what time it should be in the plan. The day follows, as fast as it can record."""

import time
from collections.abc import Callable
from datetime import datetime
from math import inf

from engine.dispatch.snapshot.types import CatchUp, ClockQuestion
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
        midnight: datetime | None = None,
        timer: Callable[[], float] = time.monotonic,
    ) -> None:
        """With `midnight`, the start of the day's date, it follows the wall clock."""
        self.pace, self.held = (1.0 if midnight else pace), held
        self._midnight, self._timer = midnight, timer
        self._anchor: tuple[float, float] | None = None
        self.question: ClockQuestion | None = None
        self.answer: CatchUp | None = None

    def catch_up(self, answer: CatchUp) -> None:
        self.answer = answer if self.question else None

    @property
    def live(self) -> bool:
        return self._midnight is not None

    def read(self, now: float) -> float:
        """Never before `now`, the day's own time, even if the wall clock is set back."""
        if self.held:
            return now
        if self._midnight is not None:
            return max(now, wall_time(self._midnight))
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
        self.pace, self._midnight = pace or self.pace, None
        self.hold(self.held or not pace)


def wall_time(midnight: datetime) -> float:
    """Seconds as a wall clock shows them, so that 14:00 is 14:00 on a day when clocks change."""
    return (datetime.now() - midnight).total_seconds()


def check_pace(pace: float) -> None:
    if not 0 <= pace < inf:
        raise InputError(f"the pace must be a number from 0 up, not {pace:g}")


def default_pace(problem: Problem, length: float) -> float:
    """A minute a second; for plain numbers, a day in about five minutes."""
    if problem.clock_times:
        return _MINUTE_A_SECOND
    return float(f"{length / _REAL_SECONDS_A_DAY:.1g}") if 0 < length < inf else 1.0
