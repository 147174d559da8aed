"""The travel matrices of one search, extended from those of the search before it."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np

from engine.model.leg_matrices import rearranged
from engine.model.travel import Legs, Place, Travel


@runtime_checkable
class Extendable(Protocol):
    """Travel that can work out single rows and columns. A given matrix has no need to: looking
    its legs up is as fast as copying them."""

    def legs_between(self, origins: Sequence[Place], goals: Sequence[Place]) -> Legs: ...

    def changed_since(self, earlier: Travel) -> Sequence[Place] | None:
        """The only places whose legs differ from those of `earlier`; None if any may."""


class LegTable(NamedTuple):
    """Row i of the matrices is `places[i]`. None is a place that lies at no distance from any.

    It is never changed, so a search may read it while a draft or a preview extends it.
    """

    travel: Travel
    places: Sequence[Place | None]
    matrices: Legs


def leg_table(
    travel: Travel, places: Sequence[Place | None], known: LegTable | None = None
) -> LegTable:
    """Copies the legs that `known` has, and works out a row and a column for each other place."""
    anywhere = next(place for place in places if place is not None)
    located = [place or anywhere for place in places]
    legs = None
    if known is not None and isinstance(travel, Extendable):
        legs = _extended(travel, located, known)
    legs = legs or travel.legs(located)
    distance = duration = np.ascontiguousarray(legs.distance, dtype=np.float64)
    if legs.duration is not legs.distance:
        duration = np.ascontiguousarray(legs.duration, dtype=np.float64)
    nowhere = [row for row, place in enumerate(places) if place is None]
    for matrix in (distance, duration):
        matrix[nowhere, :] = matrix[:, nowhere] = 0.0
    return LegTable(travel, places, legs._replace(distance=distance, duration=duration))


def _extended(travel: Extendable, places: Sequence[Place], known: LegTable) -> Legs | None:
    """None where too little is known to save any time."""
    if (changed := travel.changed_since(known.travel)) is None:
        return None
    valid, old = {place: row for row, place in enumerate(known.places)}, known.matrices
    valid |= dict.fromkeys(changed, -1)
    rows = np.array([valid.get(place, -1) for place in places], dtype=np.intp)
    new = np.flatnonzero(rows < 0)
    if 3 * len(new) > len(places):
        return None
    new_places = [places[row] for row in new.tolist()]
    outward = travel.legs_between(new_places, places)
    inward = None if old.symmetric else travel.legs_between(places, new_places)
    distance = duration = rearranged(old.distance, rows)
    distance[new] = outward.distance
    distance[:, new] = inward.distance if inward else outward.distance.T
    if old.duration is not old.distance:
        duration = rearranged(old.duration, rows)
        duration[new] = outward.duration
        duration[:, new] = inward.duration if inward else outward.duration.T
    return old._replace(distance=distance, duration=duration)
