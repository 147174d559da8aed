"""Hours, costs and limits, of a vehicle and of the whole day, as the console words them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import inf
from typing import NamedTuple

from engine.dispatch.snapshot.types import CostPoint, Snapshot, VehicleView
from engine.formats.exports import summary
from engine.formats.exports.wording import rest_span
from engine.genetic.settings import Objective
from engine.model.costs import Figures, has_prices, lost_prizes, vehicle_figures
from engine.model.problem import Problem
from engine.model.units import (
    show_cost,
    show_distance,
    show_duration,
    show_hours,
    show_number,
    show_time,
)
from engine.routing.objective import Prices
from tui.console.labels import amounts


class Limit(NamedTuple):
    name: str
    share: float
    """Of the limit, that the whole day uses."""
    text: str


def of_vehicle(problem: Problem, view: VehicleView) -> Figures:
    return vehicle_figures(problem, view.vehicle, view.routes)


def limits(problem: Problem, view: VehicleView) -> Iterator[Limit]:
    vehicle, figures, hours = view.vehicle, of_vehicle(problem, view), partial(show_hours, problem)
    for name, used, most, show in (
        ("hours", figures.working, vehicle.max_duration, hours),
        ("driving", figures.driving, vehicle.max_driving, hours),
        ("distance", figures.distance, vehicle.max_distance, partial(show_distance, problem)),
        ("stops", view.stops, vehicle.max_stops, show_number),
    ):
        if most < inf:
            yield Limit(name, used / most if most else 1.0, f"{show(used)} of {show(most)}")


def vehicle_details(problem: Problem, view: VehicleView) -> str:
    vehicle, figures, hours = view.vehicle, of_vehicle(problem, view), partial(show_hours, problem)
    time, rests = partial(show_time, problem), [r for route in view.routes for r in route.breaks]
    hourly = problem.time_rate(vehicle) * (3600 if problem.clock_times else 1)
    rates = f"{vehicle.cost_per_km:g} a km, {hourly:g} an hour, {vehicle.fixed_cost:g} fixed"
    work = {"driving": vehicle.cost_per_driving_hour, "service": vehicle.cost_per_service_hour}
    rates += "".join(f", {rate:g} an hour of {name}" for name, rate in work.items() if rate)
    rates += ", and each leg's own cost" * (vehicle.profile in problem.leg_costs)
    rows = [
        ("Shift", f"{time(vehicle.shift_start)} to {time(vehicle.shift_end)}"),
        ("Distance", show_distance(problem, figures.distance)),
        ("Working", hours(figures.working)),
        ("  driving", hours(figures.driving)),
        ("  waiting", hours(figures.waiting)),
        ("Cost", f"{show_cost(figures.cost)}, at {rates}"),
    ]
    if vehicle.starts_anywhere:
        rows.append(("Start", "at its first stop"))
    if vehicle.speed_factor != 1:
        rows.append(("Speed factor", show_number(vehicle.speed_factor)))
    for rule in vehicle.breaks:
        starts = " or ".join(f"{time(ready)} to {time(due)}" for ready, due in rule.time_windows)
        text = f"{show_duration(problem, rule.duration)}, starting from {starts}"
        load = f", with at most {amounts(rule.max_load)} on board" if rule.max_load else ""
        rows.append(("Break rule", text + load))
    if vehicle.breaks:
        rows.append(("Breaks", ", ".join(rest_span(problem, r) for r in rests) or "none needed"))
    if view.break_late:
        rows.append(("! Break is late", f"by {show_duration(problem, view.break_late)}"))
    rows += [
        (f"Limit on {one.name}", f"{one.text}, {one.share:.0%}") for one in limits(problem, view)
    ]
    lines = (f"{label:<19}{text}" for label, text in rows)
    return "\n".join(["For its whole day, driven and planned.", "", *lines])


def day_totals(snapshot: Snapshot) -> list[str]:
    """The longer wording first."""
    problem, plan = snapshot.problem, snapshot.plan
    if not plan.routes:
        return []
    figures = summary.plan_figures(problem, plan)
    cost, priced = figures.cost + lost_prizes(problem, plan), has_prices(problem)
    working, waiting = (show_hours(problem, time) for time in (figures.working, figures.waiting))
    return [
        f"in all {summary.hours(problem, figures)}" + f" · cost {show_cost(cost)}" * priced,
        f"{working}, wait {waiting}" + f", cost {cost:,.0f}" * priced,
    ]


def objective_name(snapshot: Snapshot) -> str:
    """What the figures of the search count, and what else the search weighs."""
    problem, settings = snapshot.problem, snapshot.search_settings
    name = "Cost" if _goes_by_cost(snapshot) else "Distance"
    fleet_first = settings.objective == Objective.FLEET
    return name + ", fleet first" * fleet_first + ", balanced" * (problem.policy.balance > 0)


def chart_points(snapshot: Snapshot) -> tuple[CostPoint, ...]:
    """They end at the plan on screen: the history alone is sampled, and so lags behind it."""
    if not snapshot.history:
        return ()
    plan, last = snapshot.plan, snapshot.history[-1]
    best = (plan.cost or 0.0) if _goes_by_cost(snapshot) else plan.distance
    return (*snapshot.history[:-1], replace(last, best=best, mean=best + last.mean - last.best))


def chart_figure(snapshot: Snapshot, figure: float) -> str:
    """Rounded as in the table of vehicles, or in the status bar."""
    return show_cost(figure) if _goes_by_cost(snapshot) else f"{figure:,.1f}"


def _goes_by_cost(snapshot: Snapshot) -> bool:
    return Prices(snapshot.problem, snapshot.search_settings).uses_rates
