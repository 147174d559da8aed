"""What the peers' models share: whole numbers, and the refusal of rules that they lack."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from engine.genetic.settings import SearchSettings
from engine.model.errors import InputError
from engine.model.leg_matrices import Matrix
from engine.model.problem import Problem

# PyVRP's own reader multiplies by these for its roundings `round`, `dimacs` and `exact`.
_SCALES = (1, 10, 1000)
_NOISE = 1e-6
LEGS_A_VEHICLE = 20
"""No peer has a fleet objective. A vehicle priced at this many of the longest legs stands in."""


class Scale(NamedTuple):
    """Figures are rounded against the peer's favour, so that its plans stay valid."""

    factor: int
    highest: int

    def up(self, number: float) -> int:
        return math.ceil(number * self.factor - _NOISE)

    def down(self, number: float) -> int:
        return math.floor(min(number * self.factor + _NOISE, self.highest))

    def window(self, ready: float, due: float) -> tuple[int, int]:
        return min(self.up(ready), self.down(due)), self.down(due)

    def distances(self, matrix: Matrix) -> Matrix:
        return self._whole(np.round(matrix * self.factor))

    def durations(self, matrix: Matrix) -> Matrix:
        return self._whole(np.ceil(matrix * self.factor - _NOISE))

    def _whole(self, matrix: Matrix) -> Matrix:
        whole = np.minimum(matrix, self.highest)
        np.fill_diagonal(whole, 0)
        return whole


def least_factor(problem: Problem, *matrices: Matrix) -> int:
    """The least that loses nothing, else the finest."""
    figures = [
        (one.ready, one.due, one.service, one.release, one.prize or 0.0, *one.demand)
        for order in problem.orders
        for one in order.stops
    ]
    arrays = [array[np.isfinite(array)] for array in (np.array(figures), *matrices)]

    def is_whole(array: Matrix) -> bool:
        return bool(np.abs(array - np.round(array)).max(initial=0) < _NOISE)

    fitting = (scale for scale in _SCALES if all(is_whole(array * scale) for array in arrays))
    return next(fitting, _SCALES[-1])


def refuse_unshared(problem: Problem, settings: SearchSettings, own: Mapping[str, bool]) -> None:
    """`own` names the further rules that one peer lacks, and whether the problem has each."""
    fleet, stops = problem.vehicles, [stop for order in problem.orders for stop in order.stops]
    rules = {
        "pins": any(stop.vehicle for stop in stops),
        "several windows": any(stop.windows for stop in stops),
        "setup times, or times by type": any(stop.setup or stop.by_type for stop in stops),
        "routes with no start or end": any(one.end is None or one.starts_anywhere for one in fleet),
        "breaks": any(one.breaks for one in fleet),
        "limits on stops or driving": any(
            min(one.max_stops, one.max_driving) < math.inf for one in fleet
        ),
        "travel that differs by vehicle": bool(problem.profiles or problem.leg_costs)
        or any(one.speed_factor != 1 for one in fleet),
        "costs of time": any(
            problem.time_rate(one) or one.cost_per_driving_hour or one.cost_per_service_hour
            for one in fleet
        ),
        "--max-vehicles": settings.max_vehicles > 0,
    }
    for rule, is_used in (*rules.items(), *own.items()):
        if is_used:
            raise InputError(f"the comparison does not cover {rule}")
