"""A vehicle's day as spells of time, for the map and the timeline."""

from collections.abc import Iterator
from enum import Enum, auto
from math import inf
from typing import NamedTuple

from engine.dispatch.snapshot.types import VehicleState, VehicleView
from engine.model.plan import Route
from engine.model.problem import Problem
from engine.model.travel import Place


class Doing(Enum):
    DRIVING = auto()
    SERVING = auto()
    LATE = auto()


class Spell(NamedTuple):
    """Between two spells the vehicle waits."""

    doing: Doing
    begin: float
    end: float
    origin: Place
    destination: Place


class Itineraries:
    """Works out a vehicle's spells again only when its routes have changed."""

    def __init__(self) -> None:
        self._known: dict[str, tuple[tuple[Route, ...], tuple[Spell, ...]]] = {}

    def of(self, problem: Problem, view: VehicleView) -> tuple[Spell, ...]:
        routes, spells = self._known.get(view.vehicle.id, ((), ()))
        if routes != view.routes:
            spells = tuple(_spells(problem, view))
        self._known[view.vehicle.id] = (view.routes, spells)
        return spells


def _spells(problem: Problem, view: VehicleView) -> Iterator[Spell]:
    vehicle = view.vehicle
    place, free = vehicle.start, vehicle.shift_start
    for route in view.routes:
        for stop in route.stops:
            goal = problem.order_by_id[stop.id].place
            yield Spell(Doing.DRIVING, stop.set_off, stop.arrive, place, goal)
            doing = Doing.LATE if stop.late else Doing.SERVING
            yield Spell(doing, stop.start, stop.finish, goal, goal)
            place, free = goal, stop.finish
        last = route is view.routes[-1]
        home = vehicle.end if last else vehicle.reload_place
        if last and view.state == VehicleState.BROKEN:
            home = view.position
        if home is not None and home != place and route.end < inf:
            begin = max(free, route.end - problem.travel.leg(place, home).duration)
            yield Spell(Doing.DRIVING, begin, route.end, place, home)
            place, free = home, route.end
