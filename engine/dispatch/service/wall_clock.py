"""The real time, as seconds since the midnight that starts a day."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, date, datetime, tzinfo
from functools import cached_property
from typing import NamedTuple

from engine.formats.values.times import DAY, HOUR, MINUTE

_DAYS_SEARCHED = 3


@dataclass(frozen=True)
class WallClock:
    timer: Callable[[], float] = time.time
    zone: tzinfo | None = None
    """None is the machine's own."""

    def local(self, instant: float) -> datetime:
        return datetime.fromtimestamp(instant, self.zone).replace(tzinfo=None)

    def today(self) -> date:
        return self.local(self.timer()).date()

    def offset(self, instant: float) -> float:
        return self.local(instant).replace(tzinfo=UTC).timestamp() - instant


class ClockChange(NamedTuple):
    """A change to or from summer time."""

    instant: float
    at: float
    """The day's time just before it."""
    by: float
    """Above zero when the clocks go forward."""


@dataclass(frozen=True)
class DayTime:
    """Reads as a clock on the wall does, so that 14:00 is 14:00 on a day when clocks change."""

    wall: WallClock
    date: str
    epoch: float | None = None
    """Time 0, where the day's times are instants. They know no zone and no change."""

    def read(self) -> float:
        """Below zero before the date. It stands still while an hour is repeated."""
        instant = self.wall.timer()
        if self.epoch is not None:
            return instant - self.epoch
        shown, change = self._shown(instant), self.change
        return max(shown, change.at) if change and instant >= change.instant else shown

    @cached_property
    def change(self) -> ClockChange | None:
        if self.epoch is not None:
            return None
        wall = self.wall
        midnight = datetime.fromisoformat(self.date).replace(tzinfo=wall.zone).timestamp()
        first = int(midnight) - HOUR
        before = wall.offset(first)
        for instant in range(first, first + _DAYS_SEARCHED * DAY, 15 * MINUTE):
            if by := wall.offset(instant) - before:
                return ClockChange(instant, self._shown(instant) - by, by)
        return None

    def _shown(self, instant: float) -> float:
        return (self.wall.local(instant) - datetime.fromisoformat(self.date)).total_seconds()
