"""Times as a driver reads them."""

from math import isfinite

from engine.formats.values.times import DAY
from engine.model.problem import Problem
from engine.model.units import show_time


def sheet_time(problem: Problem, time: float) -> str:
    """27:00 is 03:00+1, as in a timetable."""
    days = int((time + 1e-3) // DAY) if problem.clock_times and isfinite(time) else 0
    return (
        f"{show_time(problem, time - days * DAY)}+{days}" if days > 0 else show_time(problem, time)
    )
