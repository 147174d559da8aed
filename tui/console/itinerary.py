"""A vehicle's day as intervals of time, for the map and the timeline."""

from collections.abc import Iterable, Iterator
from enum import Enum, auto
from heapq import merge
from math import inf
from typing import NamedTuple

from engine.dispatch.snapshot.types import VehicleView
from engine.model.order import Part
from engine.model.plan import FailedVisit, Route, Stop, StopState
from engine.model.problem import Problem
from engine.model.travel import Place


class Phase(Enum):
    DRIVING = auto()
    RESTING = auto()
    SERVING = auto()
    COLLECTING = auto()
    DELIVERING = auto()
    ASSUMED = auto()
    REPORTED = auto()
    LATE = auto()
    FAILED = auto()
    BROKEN = auto()


_TO_COME = {None: Phase.SERVING, Part.PICKUP: Phase.COLLECTING, Part.DELIVERY: Phase.DELIVERING}


class Interval(NamedTuple):
    """Between two intervals the vehicle waits. A break may lie within a drive."""

    phase: Phase
    begin: float
    end: float
    origin: Place
    destination: Place


class Itineraries:
    """Works out a vehicle's intervals again only when its day has changed."""

    def __init__(self) -> None:
        self._known: dict[str, tuple[object, tuple[Interval, ...]]] = {}

    def of(self, problem: Problem, view: VehicleView) -> tuple[Interval, ...]:
        day = view.routes, view.vehicle, view.broke_down
        known, intervals = self._known.get(view.vehicle.id, (None, ()))
        if known != day:
            intervals = tuple(_intervals(problem, view))
        self._known[view.vehicle.id] = (day, intervals)
        return intervals


def visits(route: Route) -> Iterable[Stop | FailedVisit]:
    """The stops, with the failed visits in their places among them."""
    both: tuple[Iterable[Stop | FailedVisit], ...] = route.failed, route.stops
    return merge(*both, key=_turn) if route.failed else route.stops


def _turn(visit: Stop | FailedVisit) -> tuple[float, bool]:
    """A failed delivery follows its pickup, even if both were reported at the same moment."""
    return visit.finish, isinstance(visit, FailedVisit) and visit.part == Part.DELIVERY


def _phase(visit: Stop | FailedVisit) -> Phase:
    if isinstance(visit, FailedVisit):
        return Phase.FAILED
    if visit.state == StopState.SERVED and not visit.late:
        return Phase.REPORTED if visit.reported else Phase.ASSUMED
    return Phase.LATE if visit.late else _TO_COME[visit.part]


def _intervals(problem: Problem, view: VehicleView) -> Iterator[Interval]:
    vehicle = view.vehicle
    place, free, is_placed = vehicle.start, vehicle.shift_start, not vehicle.starts_anywhere

    def drive(goal: Place, arrive: float) -> Interval:
        duration = problem.leg(vehicle, place, goal).duration
        duration += sum(end - start for start, end in route.breaks if free <= start < arrive)
        begin = max(free, arrive - duration)
        return Interval(Phase.DRIVING, min(begin, arrive), arrive, place, goal)

    for route in view.routes:
        yield from (Interval(Phase.RESTING, *rest, place, place) for rest in route.breaks)
        for visit in visits(route):
            goal = problem.order_at(visit).place
            if isinstance(visit, FailedVisit):
                goal = visit.place or goal
            if is_placed and isinstance(visit, Stop):
                yield Interval(Phase.DRIVING, visit.set_off, visit.arrive, place, goal)
            elif is_placed:
                yield drive(goal, visit.start)
            yield Interval(_phase(visit), visit.start, visit.finish, goal, goal)
            place, free, is_placed = goal, visit.finish, True
        last = route is view.routes[-1]
        home = vehicle.end if last else vehicle.reload_place
        if last and view.broke_down is not None:
            home = view.position
        if is_placed and home is not None and home != place and route.end < inf:
            yield drive(home, route.end)
            place, free = home, route.end
    if view.broke_down is not None:
        yield Interval(Phase.BROKEN, view.broke_down, view.broke_down, place, place)
