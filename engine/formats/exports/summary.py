"""A plan in a line: its distance, hours and cost, and what is amiss."""

from engine.model.costs import Figures, figures_by_vehicle, has_prices, plan_cost, total
from engine.model.plan import Plan
from engine.model.problem import Kind, Problem
from engine.model.text import counted
from engine.model.units import show_cost, show_distance, show_hours

_MUCH_WAITING = 0.2
"""As a share of the working time."""


def headline(problem: Problem, plan: Plan) -> str:
    distance = show_distance(problem, plan.distance)
    stops = [stop for route in plan.routes for stop in route.stops]
    parts = [
        distance if problem.counts_km else f"distance {distance}",
        counted(plan.vehicles, "vehicle"),
        counted(len(stops), "stop"),
    ]
    declined = sum(entry.declined for entry in plan.unplanned)
    troubles = {
        "late": sum(stop.late > 0 for stop in stops),
        "unplanned": len(plan.unplanned) - declined,
        "optional left out": declined,
        "cancelled": len(plan.cancelled),
    }
    parts += [f"{count:,} {word}" for word, count in troubles.items() if count]
    clauses = [", ".join(parts)]
    if plan.routes:
        clauses.append(hours(problem, plan_figures(problem, plan)))
    if has_prices(problem):
        clauses.append(f"cost {show_cost(plan_cost(problem, plan))}")
    return "; ".join(clauses)


def plan_figures(problem: Problem, plan: Plan) -> Figures:
    return total(figures_by_vehicle(problem, plan.routes).values())


def hours(problem: Problem, figures: Figures) -> str:
    working, waiting = (show_hours(problem, time) for time in (figures.working, figures.waiting))
    return f"{'' if problem.clock_times else 'time '}{working}, of which {waiting} waiting"


def waiting_advice(problem: Problem, figures: Figures, remedy: str = "--hour-cost") -> str:
    """Empty unless much of the day is waiting that costs nothing. A benchmark's always does."""
    is_benchmark = problem.default_kind == Kind.PICKUP and not problem.clock_times
    if is_benchmark or figures.waiting <= _MUCH_WAITING * figures.working:
        return ""
    if any(map(problem.time_rate, problem.vehicles)):
        return ""
    share = figures.waiting / figures.working
    return f"{share:.0%} of the hours are waiting. To cut that, set {remedy}."
