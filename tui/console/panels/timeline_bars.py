"""A vehicle's day as a bar, and the ruler above the bars."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from engine.model.order import Part
from engine.model.problem import Problem
from engine.model.units import show_time
from tui.console import labels
from tui.console.itinerary import Interval, Phase
from tui.console.text import Line
from tui.console.widgets.chart import round_step

WAITING, DRIVING, SERVING, RESTING, LATE, NOW = "·", "━", "▇", "▒", "!", "│"
# The later in this table, the more it matters.
_SIGNS = {
    Phase.DRIVING: DRIVING,
    Phase.ASSUMED: labels.ASSUMED,
    Phase.REPORTED: labels.REPORTED,
    Phase.SERVING: SERVING,
    Phase.DELIVERING: labels.PART_SIGNS[Part.DELIVERY],
    Phase.COLLECTING: labels.PART_SIGNS[Part.PICKUP],
    Phase.RESTING: RESTING,
    Phase.LATE: LATE,
    Phase.FAILED: labels.FAILED,
    Phase.BROKEN: labels.BROKEN,
}
TONES = {
    RESTING: "text",
    labels.REPORTED: "bold good",
    LATE: "bold reverse warn",
    labels.FAILED: "bold reverse bad",
    labels.BROKEN: "bold reverse bad",
}
_CLOCK_STEPS = (60, 300, 600, 900, 1800, 3600, 7200, 10800, 21600)
_CELLS_FOR_A_TICK = 7


class TimeRange(NamedTuple):
    """The part of the day that is in sight."""

    begin: float
    end: float

    def column(self, time: float, width: int) -> int:
        """-1 or `width` for a time out of sight."""
        share = (time - self.begin) / (self.end - self.begin or 1)
        return math.floor(min(max(share * (width - 1) + 0.5, -1), width))


@lru_cache(maxsize=256)
def _signs(intervals: Sequence[Interval], period: TimeRange, width: int) -> str:
    """Where intervals share a cell, the one that matters most is shown."""
    cells = [" "] * (width + 2)

    def fill(begin: float, end: float, sign: str) -> None:
        first = period.column(begin, width) + 1
        after = max(period.column(end, width) + 1, first + 1)
        cells[first:after] = sign * (after - first)

    if intervals:
        fill(min(one.begin for one in intervals), max(one.end for one in intervals), WAITING)
    for phase, sign in _SIGNS.items():
        for interval in intervals:
            if interval.phase == phase:
                fill(interval.begin, interval.end, sign)
    return "".join(cells[1:-1])


def bar(
    intervals: Sequence[Interval], tone: str, period: TimeRange, now: float, width: int
) -> Line:
    signs, at = _signs(intervals, period, width), period.column(now, width)

    def spans(part: str, shade: str) -> Line:
        return [("".join(run), own or shade) for own, run in groupby(part, TONES.get)]

    line: Line = [(NOW, "bold text")] if 0 <= at < width else []
    if line and signs[at] in (labels.FAILED, labels.BROKEN):  # Just reported: do not hide it.
        line = spans(signs[at], tone)
    return [*spans(signs[: max(at, 0)], f"{tone} faded"), *line, *spans(signs[at + 1 :], tone)]


def ruler(problem: Problem, period: TimeRange, now: float, width: int) -> Line:
    least = (period.end - period.begin or 1) * _CELLS_FOR_A_TICK / width
    steps = _CLOCK_STEPS if problem.clock_times else ()
    step = next((step for step in steps if step >= least), round_step(least))
    at, present = period.column(now, width), f"{NOW}{show_time(problem, now)}"
    present = present[: width - at] if 0 <= at < width else ""
    text = ""
    for tick in range(math.ceil(period.begin / step), math.floor(period.end / step) + 1):
        column, label = period.column(tick * step, width), f"╷{show_time(problem, tick * step)}"
        covered = present and at - len(label) <= column <= at + len(present)
        if len(text) <= column <= width - len(label) and not covered:
            text = text.ljust(column) + label
    text, at = text.ljust(width), max(at, 0)
    return [(text[:at], "dim"), (present, "bold text"), (text[at + len(present) :], "dim")]
