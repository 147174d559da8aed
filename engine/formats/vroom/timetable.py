"""A route's times as VROOM states them.

The route ends as soon as it can, and starts as late as that allows. From then on the vehicle
never waits before it drives, where our own plans set off just in time for each stop.
"""

from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

from engine.model.plan import TOLERANCE, Route
from engine.model.problem import Amounts, Break, Order, Problem, Vehicle, Window
from engine.model.timing import first_start
from engine.model.vehicle_schedule import load_at_start


class Visit(NamedTuple):
    """A stop, a break or the end, and the way there from the visit before."""

    what: Order | Break | None
    windows: Sequence[Window]
    load: Amounts
    """After it."""
    setup: float = 0.0
    service: float = 0.0
    drive: float = 0.0
    """The whole leg's, given with the first visit on it. A break may leave a part for later."""
    distance: float = 0.0


class Timed(NamedTuple):
    visit: Visit
    arrive: float
    start: float
    distance: float
    """Since the start of the route."""


def timetable(problem: Problem, route: Route) -> tuple[float, Amounts, list[Timed]]:
    """When it leaves and with what load, and all that follows."""
    vehicle = problem.vehicle_by_id[route.vehicle]
    orders = [problem.order_at(stop, vehicle) for stop in route.stops]
    load = load_at_start(vehicle, orders, first_trip=True)
    legs = list(_legs(problem, vehicle, route, load))
    visits = [visit for leg in legs for visit in leg]
    ends = list(_forward(visits, vehicle.shift_start))[-1].start
    leaves = max(vehicle.shift_start, _latest_departure(legs, ends))
    return leaves, load, list(_forward(visits, leaves))


def _legs(problem: Problem, vehicle: Vehicle, route: Route, load: Amounts) -> Iterator[list[Visit]]:
    """For each leg, the breaks on it and then its goal."""
    owed, place = list(zip(vehicle.breaks, route.breaks, strict=True)), vehicle.first_place
    for stop in (*route.stops, None):
        order = stop and problem.order_at(stop, vehicle)
        on_leg = []
        while owed and (stop is None or _comes_first(*owed[0], stop.start, load)):
            one, _ = owed.pop(0)
            on_leg.append(Visit(one, one.time_windows, load, service=one.duration))
        if stop and order:
            setup = 0.0 if place == order.place else order.setup
            on_leg.append(Visit(order, order.time_windows, load := stop.load, setup, order.service))
        else:
            on_leg.append(Visit(None, ((-inf, inf),), load))
        goal = order.place if order else vehicle.end
        leg, place = problem.leg(vehicle, place, goal), goal
        yield [on_leg[0]._replace(drive=leg.duration, distance=leg.distance), *on_leg[1:]]


def _comes_first(one: Break, rest: Window, start: float, load: Amounts) -> bool:
    """Where neither takes any time, only the load tells a break's side of a stop."""
    is_light = all(held <= most + TOLERANCE for held, most in zip(load, one.max_load, strict=False))
    return rest[1] <= start + TOLERANCE and is_light


def _forward(visits: Sequence[Visit], time: float) -> Iterator[Timed]:
    """A break is taken as soon as it may be, and the vehicle drives on until then."""
    to_drive = to_go = distance = 0.0
    for visit in visits:
        to_drive, to_go = to_drive + visit.drive, to_go + visit.distance
        if isinstance(visit.what, Break):
            start = first_start(visit.windows, time)
            driven = min(to_drive, start - time)
            gone = to_go * driven / to_drive if to_drive else 0.0
        else:
            driven, gone = to_drive, to_go
            start = first_start(visit.windows, time + driven)
        to_drive, to_go, distance = to_drive - driven, to_go - gone, distance + gone
        yield Timed(visit, time + driven, start, distance)
        time = start + visit.setup + visit.service


def _latest_departure(legs: Sequence[Sequence[Visit]], time: float) -> float:
    """Backwards from the end. The time that a break's window leaves after it is driven."""
    for *breaks, goal in reversed(legs):
        time = _last_start(goal.windows, time - goal.setup - goal.service)
        to_drive = (breaks[0] if breaks else goal).drive
        for visit in reversed(breaks):
            start = _last_start(visit.windows, time - visit.service)
            time, to_drive = start, max(0.0, to_drive - (time - visit.service - start))
        time -= to_drive
    return time


def _last_start(windows: Sequence[Window], limit: float) -> float:
    return max(
        (min(due, limit) for ready, due in windows if ready <= limit + TOLERANCE), default=-inf
    )
