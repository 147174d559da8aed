"""A problem in PyVRP's terms, which are whole numbers, and its solution in ours."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pyvrp
from pyvrp.constants import MAX_VALUE

from engine.genetic.settings import Objective, SearchSettings
from engine.model.errors import InputError
from engine.model.leg_matrices import Matrix
from engine.model.plan import Assignment
from engine.model.problem import Kind, Order, Problem, Vehicle

# PyVRP's own reader multiplies by these for its roundings `round`, `dimacs` and `exact`.
_SCALES = (1, 10, 1000)
_NOISE = 1e-6
# PyVRP has no fleet objective. A vehicle priced at this many of the longest legs stands in for it.
_LEGS_A_VEHICLE = 20


class PeerModel:
    """Times are rounded against PyVRP's favour by under 0.001, so that its plans stay valid."""

    def __init__(self, problem: Problem, settings: SearchSettings) -> None:
        _refuse_unshared_rules(problem, settings)
        self._problem = problem
        self._kinds: dict[Vehicle, list[str]] = {}
        for vehicle in problem.vehicles:
            self._kinds.setdefault(replace(vehicle, id=""), []).append(vehicle.id)
        ends = (place for kind in self._kinds for place in (kind.start, kind.end) if place)
        self._depots = {place: index for index, place in enumerate(dict.fromkeys(ends))}
        places = [*self._depots, *(order.place for order in problem.orders)]
        legs = problem.travel.legs(places)
        duration = legs.duration * legs.duration_scale
        self._scale = _scale_for(problem, legs.distance, duration)
        distance = _whole(np.round(legs.distance * self._scale))
        price = self._up(settings.vehicle_cost)
        if settings.objective == Objective.FLEET:
            price += _LEGS_A_VEHICLE * int(distance[distance < MAX_VALUE].max())
        first_client = len(self._depots)
        self.data = pyvrp.ProblemData(
            [pyvrp.Location(place.x, place.y) for place in places],
            [self._client(order, at) for at, order in enumerate(problem.orders, first_client)],
            [pyvrp.Depot(index) for index in self._depots.values()],
            [self._vehicle_type(kind, len(ids), price) for kind, ids in self._kinds.items()],
            [distance],
            [_whole(np.ceil(duration * self._scale - _NOISE))],
        )

    def assignment(self, solution: pyvrp.Solution) -> Assignment:
        idle = [iter(ids) for ids in self._kinds.values()]
        orders = self._problem.orders
        return {
            next(idle[route.vehicle_type()]): (
                tuple(orders[visit.idx].id for visit in route if visit.is_client()),
            )
            for route in solution.routes()
        }

    def _client(self, order: Order, location: int) -> pyvrp.Client:
        amounts = [self._up(amount) for amount in order.demand]
        none = [0] * len(amounts)
        delivery, pickup = (amounts, none) if order.kind == Kind.DELIVERY else (none, amounts)
        ready, due = self._up(order.ready), self._down(order.due)
        service = self._up(order.service)
        return pyvrp.Client(location, delivery, pickup, service, min(ready, due), due)

    def _vehicle_type(self, kind: Vehicle, count: int, price: int) -> pyvrp.VehicleType:
        return pyvrp.VehicleType(
            count,
            [self._down(room) for room in kind.capacity],
            start_depot=self._depots[kind.start],
            end_depot=self._depots[kind.end or kind.start],
            fixed_cost=price + self._up(kind.fixed_cost),
            tw_early=self._up(kind.shift_start),
            tw_late=self._down(kind.shift_end),
        )

    def _up(self, number: float) -> int:
        return math.ceil(number * self._scale - _NOISE)

    def _down(self, number: float) -> int:
        return math.floor(min(number * self._scale + _NOISE, MAX_VALUE))


def _refuse_unshared_rules(problem: Problem, settings: SearchSettings) -> None:
    rules = {
        "skills or pins": any(order.skills or order.vehicle for order in problem.orders),
        "reloads": any(vehicle.reload is not None for vehicle in problem.vehicles),
        "routes with no end place": any(vehicle.end is None for vehicle in problem.vehicles),
        "--max-vehicles": settings.max_vehicles > 0,
    }
    for rule, is_used in rules.items():
        if is_used:
            raise InputError(f"the comparison does not cover {rule}")


def _scale_for(problem: Problem, *matrices: Matrix) -> int:
    """The least that loses nothing, else the finest."""
    figures = [(one.ready, one.due, one.service, *one.demand) for one in problem.orders]
    arrays = [np.array(figures), *matrices]
    return next((scale for scale in _SCALES if _all_whole(arrays, scale)), _SCALES[-1])


def _all_whole(arrays: Iterable[Matrix], scale: int) -> bool:
    scaled = (array[np.isfinite(array)] * scale for array in arrays)
    return all(np.abs(array - np.round(array)).max(initial=0) < _NOISE for array in scaled)


def _whole(matrix: Matrix) -> Any:
    """PyVRP declares an array type that no NumPy array has."""
    whole = np.minimum(matrix, MAX_VALUE).astype(np.int64)
    np.fill_diagonal(whole, 0)
    return whole
