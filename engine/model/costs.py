"""A plan's hours and its cost, at the vehicles' own rates."""

from collections.abc import Iterable, Sequence
from heapq import merge
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

from engine.model.plan import Plan, Route, WaypointKind
from engine.model.problem import Problem, Vehicle
from engine.model.travel import Place


class Figures(NamedTuple):
    """Times are in the problem's unit: seconds, where it has clock times."""

    distance: float = 0.0
    working: float = 0.0
    """From the first set-off to the end of the last trip."""
    driving: float = 0.0
    breaks: float = 0.0
    waiting: float = 0.0
    """What is left of the working time beside driving, service, reloads and breaks."""
    cost: float = 0.0


def vehicle_figures(problem: Problem, vehicle: Vehicle, routes: Sequence[Route]) -> Figures:
    if not routes:
        return Figures()
    began = vehicle.shift_start if vehicle.underway or vehicle.worked is not None else None
    working = routes[-1].end - (routes[0].leaves if began is None else began)
    distance, driving = (
        sum(getattr(route, name) for route in routes) for name in ("distance", "driving")
    )
    breaks = sum(rest.finish - rest.start for route in routes for rest in route.breaks)
    service = sum(stop.finish - stop.start for route in routes for stop in route.stops)
    service += sum(visit.finish - visit.start for route in routes for visit in route.failed)
    reloads = (len(routes) - 1) * (vehicle.reload or 0.0)
    waiting = max(0.0, working - driving - breaks - service - reloads)
    cost = vehicle_cost(problem, vehicle, distance, working) + work_cost(problem, vehicle, routes)
    return Figures(distance, working, driving, breaks, waiting, cost)


def vehicle_cost(problem: Problem, vehicle: Vehicle, distance: float, working: float) -> float:
    """Of a vehicle that is in use."""
    cost = vehicle.cost_per_km * distance + (0.0 if vehicle.underway else vehicle.fixed_cost)
    return cost + rate * working if (rate := problem.time_rate(vehicle)) else cost


def work_cost(problem: Problem, vehicle: Vehicle, routes: Sequence[Route]) -> float:
    """Of its hours of driving and of service, and of legs that have a cost of their own."""
    cost = 0.0
    if rate := vehicle.cost_per_driving_hour / problem.hour:
        cost += rate * sum(route.driving for route in routes)
    if rate := vehicle.cost_per_service_hour / problem.hour:
        cost += rate * sum(stop.finish - stop.start for route in routes for stop in route.stops)
    if prices := problem.leg_costs.get(vehicle.profile):
        places = [vehicle.first_place]
        for route in routes:
            places += _places(problem, route)
            if not (route.waypoints and route.waypoints[-1].kind == WaypointKind.BREAKDOWN):
                places.append(vehicle.end if route is routes[-1] else vehicle.reload_place)
        cost += sum(prices.leg(*ends).distance for ends in pairwise(filter(None, places)))
    return cost


def _places(problem: Problem, route: Route) -> list[Place]:
    """Of its stops, and between them those where a report has put the vehicle."""
    stops = [(stop.finish, problem.order_at(stop).place) for stop in route.stops]
    failed = [(one.finish, one.place or problem.order_at(one).place) for one in route.failed]
    passed = [(waypoint.time, waypoint.place) for waypoint in route.waypoints]
    return [place for _, place in merge(stops, failed, passed, key=itemgetter(0))]


def figures_by_vehicle(problem: Problem, routes: Iterable[Route]) -> dict[str, Figures]:
    in_order = sorted(routes, key=lambda route: (route.vehicle, route.trip))
    return {
        name: vehicle_figures(problem, problem.vehicle_by_id[name], list(trips))
        for name, trips in groupby(in_order, key=lambda route: route.vehicle)
    }


def has_prices(problem: Problem) -> bool:
    """Otherwise a plan's cost is just its distance."""
    if problem.states_rates or any(vehicle.fixed_cost for vehicle in problem.vehicles):
        return True
    return any(order.prize is not None for order in problem.orders)


def total(figures: Iterable[Figures]) -> Figures:
    return Figures(*map(sum, zip(*figures, strict=True)))


def lost_prizes(problem: Problem, plan: Plan) -> float:
    return sum(problem.order_by_id[entry.id].prize or 0.0 for entry in plan.unplanned)


def plan_cost(problem: Problem, plan: Plan) -> float:
    """With the prizes of the orders that it leaves out."""
    prizes = lost_prizes(problem, plan)
    return total(figures_by_vehicle(problem, plan.routes).values()).cost + prizes
