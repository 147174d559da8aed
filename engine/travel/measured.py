"""Travel that is measured among some places, and estimated to and from all others."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import inf, isnan
from threading import Lock
from typing import NamedTuple

import numpy as np

from engine.model.leg_matrices import Matrix
from engine.model.travel import CLOSED, EarthTravel, Leg, Legs, Place, PlaneTravel, Travel
from engine.travel.source import RoadSource

# Routing engines write the largest signed or unsigned 32-bit number for "no way".
_CLOSED_FROM = 2**31 - 1
_SPARE_PLACES = 128
_CLAIMING = Lock()


def mark_closed(entries: Matrix) -> Matrix:
    """Makes each entry infinite that is NaN or means "no way", in place."""
    entries[~(entries < _CLOSED_FROM)] = inf
    return entries


class NewLegs(NamedTuple):
    """The rows and columns of new places. Each array's first axis is distance, then duration."""

    places: tuple[Place, ...]
    outward: Matrix
    """2 x new x (earlier + new)."""
    inward: Matrix
    """2 x earlier x new."""
    off_road: tuple[Place, ...] = ()
    """The places that were found to be far from a road."""


class _Store:
    """Both matrices with spare rows and columns. A cell is written once, so travels that see
    more or fewer of the rows can share them."""

    def __init__(self, used: int) -> None:
        self.cells = np.empty((2, used + _SPARE_PLACES, used + _SPARE_PLACES))
        self._used = used

    def claim(self, first: int, end: int) -> bool:
        """False if these rows do not fit, or if a draft that was thrown away has taken them."""
        with _CLAIMING:
            free = first == self._used and end <= self.cells.shape[1]
            if free:
                self._used = end
            return free


@dataclass(frozen=True, eq=False)
class MeasuredTravel:
    """Row i of both matrices is `places[i]`. A leg that is NaN is left to the estimate."""

    places: tuple[Place, ...]
    distance: Matrix
    duration: Matrix
    estimate: EarthTravel | PlaneTravel
    label: str
    roads: RoadSource | None = None
    off_road: frozenset[Place] = frozenset()
    """Their legs are estimates, in part or in whole."""
    _store: _Store | None = field(default=None, repr=False)

    @cached_property
    def _rows(self) -> dict[Place, int]:
        return {place: row for row, place in enumerate(self.places)}

    @cached_property
    def _by_point(self) -> dict[tuple[float, float], Place]:
        return {(place.x, place.y): place for place in reversed(self.places)}

    def locate(self, place: Place) -> Place:
        """The measured place with these coordinates, if there is one."""
        return self._by_point.get((place.x, place.y), place)

    def unmeasured(self, places: Iterable[Place]) -> list[Place]:
        return [place for place in dict.fromkeys(places) if place not in self._rows]

    def is_estimated(self, origin: Place, destination: Place) -> bool:
        """Whether any part of the leg is."""
        if origin == destination:
            return False
        row, column = self._rows.get(origin), self._rows.get(destination)
        if row is None or column is None or not self.off_road.isdisjoint((origin, destination)):
            return True
        return isnan(self.distance[row, column] + self.duration[row, column])

    def with_legs(self, new: NewLegs) -> "MeasuredTravel":
        """Leaves this travel as it is, and shares its matrices where they have room to grow."""
        earlier, size = new.inward.shape[1], len(self.places)
        total, store = size + len(new.places), self._store
        if store is None or not store.claim(size, total):
            store = _Store(total)
            store.cells[0, :size, :size], store.cells[1, :size, :size] = (
                self.distance,
                self.duration,
            )
        grown = store.cells[:, :total, :total]
        grown[:, earlier:size, size:] = grown[:, size:, earlier:size] = np.nan
        grown[:, :earlier, size:] = new.inward
        grown[:, size:, :earlier] = new.outward[:, :, :earlier]
        grown[:, size:, size:] = new.outward[:, :, earlier:]
        return replace(
            self,
            places=self.places + new.places,
            distance=grown[0],
            duration=grown[1],
            off_road=self.off_road.union(new.off_road),
            _store=store,
        )

    def changed_since(self, earlier: Travel) -> Sequence[Place] | None:
        """The places that have been measured since, if this travel has grown from that one."""
        if earlier is self:
            return ()
        if not isinstance(earlier, MeasuredTravel) or self.estimate != earlier.estimate:
            return None
        shared, size = (
            self._store is not None and self._store is earlier._store,
            len(earlier.places),
        )
        return self.places[size:] if shared and size <= len(self.places) else None

    def leg(self, origin: Place, destination: Place) -> Leg:
        row, column = self._rows.get(origin), self._rows.get(destination)
        if row is not None and column is not None:
            leg = Leg(float(self.distance[row, column]), float(self.duration[row, column]))
            if not isnan(total := leg.distance + leg.duration):
                return leg if total < inf else CLOSED
        return self.estimate.leg(origin, destination)

    def legs(self, places: Sequence[Place]) -> Legs:
        return self.legs_between(places, places)

    def legs_between(self, origins: Sequence[Place], goals: Sequence[Place]) -> Legs:
        if not self.places:
            return self.estimate.legs_between(origins, goals)
        rows, columns = (
            np.array([self._rows.get(place, -1) for place in places], dtype=np.intp)
            for places in (origins, goals)
        )
        cells = np.ix_(rows, columns)
        distance, duration = self.distance[cells], self.duration[cells]
        distance[rows < 0, :] = distance[:, columns < 0] = np.nan
        unknown = np.isnan(distance) | np.isnan(duration)
        if unknown.any():
            estimated = self.estimate.legs_between(origins, goals)
            distance[unknown] = estimated.distance[unknown]
            duration[unknown] = estimated.duration[unknown] * estimated.duration_scale
        closed = np.isinf(distance) | np.isinf(duration)
        distance[closed] = duration[closed] = inf
        return Legs(distance, duration)
