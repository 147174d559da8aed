"""The travel matrices of all profiles in use, one under another."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.model.leg_matrices import Matrix
from engine.model.leg_table import LegTable, leg_table
from engine.model.problem import Problem, Vehicle
from engine.model.travel import Place

NO_TOLLS = np.zeros((0, 0))


class Matrices(NamedTuple):
    """The first five are those of `layout.Instance`."""

    distance: Matrix
    distance_to: Matrix
    duration: Matrix
    duration_to: Matrix
    tolls: Matrix
    rows: list[int]
    """For each vehicle, where its profile begins."""
    duration_scales: list[float]
    first: LegTable
    """Of the first profile, by which neighbours are chosen."""


def stacked_matrices(
    problem: Problem,
    vehicles: Sequence[Vehicle],
    places: Sequence[Place | None],
    known: LegTable | None,
) -> Matrices:
    named = problem.profiles.keys() | problem.leg_costs.keys()
    own = [vehicle.profile if vehicle.profile in named else None for vehicle in vehicles]
    examples = dict(zip(own, vehicles, strict=True))
    tables = [leg_table(problem.travel_of(one), places, known) for one in examples.values()]
    sets = []
    for legs in (table.matrices for table in tables):
        distance_to = duration_to = legs.distance if legs.symmetric else legs.distance.T.copy()
        if legs.duration is not legs.distance:
            duration_to = legs.duration if legs.symmetric else legs.duration.T.copy()
        sets.append((legs.distance, distance_to, legs.duration, duration_to))
    distance, distance_to, duration, duration_to = (
        parts[0] if len(parts) == 1 else np.concatenate(parts) for parts in zip(*sets, strict=True)
    )
    tolls = NO_TOLLS
    if problem.leg_costs:
        tolls = np.zeros_like(distance)
        for block, vehicle in zip(np.split(tolls, len(tables)), examples.values(), strict=True):
            if prices := problem.leg_costs.get(vehicle.profile):
                block[:] = leg_table(prices, places).matrices.distance
    numbers = [list(examples).index(profile) for profile in own]
    return Matrices(
        distance,
        distance_to,
        duration,
        duration_to,
        tolls,
        rows=[number * len(places) for number in numbers],
        duration_scales=[tables[number].matrices.duration_scale for number in numbers],
        first=tables[0],
    )
