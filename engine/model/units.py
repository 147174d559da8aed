"""A problem's numbers as people read them."""

from math import isinf

from engine.model.problem import Problem


def show_number(number: float) -> str:
    """At most two decimals, and none where the number is whole."""
    return "unlimited" if isinf(number) else f"{round(number, 2) + 0.0:.2f}".rstrip("0").rstrip(".")


def show_time(problem: Problem, time: float) -> str:
    """HH:MM for clock times, running on past 24:00 after midnight."""
    if isinf(time):
        return "any"
    if not problem.clock_times:
        return show_number(round(time, 1))
    hours, minutes = divmod(int((time + 1e-3) // 60), 60)
    return f"{hours:02d}:{minutes:02d}"


def show_duration(problem: Problem, duration: float) -> str:
    if not problem.clock_times or isinf(duration):
        return show_number(duration)
    # Rounded down like a time, so that a stop at 12:38 is 38 minutes after 12:00.
    return "under 1 min" if 0 < duration < 60 else f"{int((duration + 1e-3) / 60)} min"


def show_distance(problem: Problem, distance: float) -> str:
    return f"{distance:,.1f} km" if problem.counts_km else f"{distance:,.1f}"


def in_hours(problem: Problem, duration: float) -> float:
    """Without clock times, an hour is one plain unit."""
    return duration / 3600 if problem.clock_times else duration


def show_hours(problem: Problem, duration: float) -> str:
    return f"{in_hours(problem, duration):,.1f}{' h' * problem.clock_times}"


def show_cost(cost: float) -> str:
    return f"{cost:,.2f}"
