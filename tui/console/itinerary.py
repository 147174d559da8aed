"""A vehicle's day as intervals of time, for the map and the timeline."""

from collections.abc import Iterator
from enum import Enum, auto
from math import inf
from typing import NamedTuple

from engine.dispatch.snapshot.types import VehicleState, VehicleView
from engine.model.plan import Route
from engine.model.problem import Problem
from engine.model.travel import Place


class Phase(Enum):
    DRIVING = auto()
    SERVING = auto()
    LATE = auto()


class Interval(NamedTuple):
    """Between two intervals the vehicle waits."""

    phase: Phase
    begin: float
    end: float
    origin: Place
    destination: Place


class Itineraries:
    """Works out a vehicle's intervals again only when its routes have changed."""

    def __init__(self) -> None:
        self._known: dict[str, tuple[tuple[Route, ...], tuple[Interval, ...]]] = {}

    def of(self, problem: Problem, view: VehicleView) -> tuple[Interval, ...]:
        routes, intervals = self._known.get(view.vehicle.id, ((), ()))
        if routes != view.routes:
            intervals = tuple(_intervals(problem, view))
        self._known[view.vehicle.id] = (view.routes, intervals)
        return intervals


def _intervals(problem: Problem, view: VehicleView) -> Iterator[Interval]:
    vehicle = view.vehicle
    place, free = vehicle.start, vehicle.shift_start
    for route in view.routes:
        for stop in route.stops:
            goal = problem.order_by_id[stop.id].place
            yield Interval(Phase.DRIVING, stop.set_off, stop.arrive, place, goal)
            phase = Phase.LATE if stop.late else Phase.SERVING
            yield Interval(phase, stop.start, stop.finish, goal, goal)
            place, free = goal, stop.finish
        last = route is view.routes[-1]
        home = vehicle.end if last else vehicle.reload_place
        if last and view.state == VehicleState.BROKEN:
            home = view.position
        if home is not None and home != place and route.end < inf:
            begin = max(free, route.end - problem.travel.leg(place, home).duration)
            yield Interval(Phase.DRIVING, begin, route.end, place, home)
            place, free = home, route.end
