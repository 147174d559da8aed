"""Where a plan's times and distances come from, and which of its legs are only estimates."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from engine.maps.extract import CREDIT
from engine.model.plan import Plan, Route, WaypointKind
from engine.model.problem import Geometry, Problem, Vehicle
from engine.model.text import one_line
from engine.model.travel import EarthTravel, Place
from engine.travel.measured import MeasuredTravel
from engine.travel.roads import road_source

_MOST_NAMED = 5


class PlanLeg(NamedTuple):
    """An end is an order's id, or None for a depot or a reported position."""

    vehicle: str
    trip: int
    origin: str | None
    goal: str | None
    is_estimated: bool


class _Point(NamedTuple):
    order: str | None
    place: Place | None


def travel_label(problem: Problem) -> str:
    labels = (problem.travel_of(vehicle).label for vehicle in problem.vehicles)
    return "; ".join(dict.fromkeys(labels)) or problem.travel.label


def travel_note(problem: Problem, plan: Plan) -> str:
    """The label, with the exceptions to it."""
    legs = _legs_by_measure(problem, plan)
    if not (estimated := [leg for leg in legs if leg.is_estimated]):
        return travel_label(problem)
    named = [_leg_name(leg) for leg in estimated]
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED:] = [f"and {len(named) - _MOST_NAMED:,} more"]
    share = f"{len(estimated):,} of {len(legs):,} legs"
    return one_line(f"{travel_label(problem)}; estimated for {share}: {', '.join(named)}")


def _leg_name(leg: PlanLeg) -> str:
    if leg.origin and leg.goal:
        return f"{leg.origin} to {leg.goal}"
    if leg.origin or leg.goal:
        return f"to {leg.goal}" if leg.goal else f"from {leg.origin}"
    return f"one of vehicle {leg.vehicle}"


def credit(problem: Problem) -> str:
    """The line that OpenStreetMap's licence asks for; empty if none of its data is in the plan."""
    return CREDIT if road_source(problem) else ""


def dump_travel(problem: Problem, plan: Plan) -> dict[str, Any]:
    """The member `travel` of a plan's JSON. A plan in the plane has none."""
    if problem.geometry != Geometry.EARTH:
        return {}
    legs = _legs_by_measure(problem, plan)
    estimated = [
        {"vehicle": leg.vehicle, "trip": leg.trip, "from": leg.origin, "to": leg.goal}
        for leg in legs
        if leg.is_estimated
    ]
    is_all = isinstance(problem.travel, EarthTravel) or 0 < len(estimated) == len(legs)
    note: dict[str, Any] = {
        "source": travel_label(problem),
        "estimated": "all" if is_all else "some" if estimated else "none",
    }
    if estimated:
        note["estimated_legs"] = estimated
    if line := credit(problem):
        note["credit"] = line
    return {"travel": note}


def _legs_by_measure(problem: Problem, plan: Plan) -> list[PlanLeg]:
    """Empty where all legs are of one kind, which the label then tells."""
    if not isinstance(travel := problem.travel, MeasuredTravel):
        return []
    legs = []
    in_order = sorted(plan.routes, key=lambda route: (route.vehicle, route.trip))
    for name, routes in groupby(in_order, lambda route: route.vehicle):
        points = _points(problem, problem.vehicle_by_id[name], list(routes))
        for (_, origin), (trip, goal) in pairwise(points):
            if origin.place and goal.place and origin.place != goal.place:
                is_estimated = travel.is_estimated(origin.place, goal.place)
                legs.append(PlanLeg(name, trip, origin.order, goal.order, is_estimated))
    return legs


def _points(
    problem: Problem, vehicle: Vehicle, routes: Sequence[Route]
) -> Iterator[tuple[int, _Point]]:
    """Each with the trip on which it is reached."""
    yield routes[0].trip, _Point(None, vehicle.first_place)
    for route in routes:
        timed = [(point.time, _Point(None, point.place)) for point in route.waypoints]
        for visit in route.failed:
            place = visit.place or problem.order_at(visit).place
            timed.append((visit.finish, _Point(visit.id, place)))
        timed += [(s.finish, _Point(s.id, problem.order_at(s).place)) for s in route.stops]
        for _, point in sorted(timed, key=lambda entry: entry[0]):
            yield route.trip, point
        last = max(route.waypoints, key=lambda point: point.time, default=None)
        if not (last and last.kind == WaypointKind.BREAKDOWN and last.time >= route.end):
            goal = vehicle.end if route is routes[-1] else vehicle.reload_place
            yield route.trip, _Point(None, goal)
