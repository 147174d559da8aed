"""Travel that is measured among some places, and estimated to and from all others."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf, isnan
from typing import NamedTuple

import numpy as np

from engine.model.leg_matrices import Matrix
from engine.model.travel import CLOSED, EarthTravel, Leg, Legs, Place, PlaneTravel

# Routing engines write the largest signed or unsigned 32-bit number for "no way".
_CLOSED_FROM = 2**31 - 1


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


@dataclass(frozen=True, eq=False)
class MeasuredTravel:
    """Row i of both matrices is `places[i]`. A leg that is NaN is left to the estimate."""

    places: tuple[Place, ...]
    distance: Matrix
    duration: Matrix
    estimate: EarthTravel | PlaneTravel
    label: str
    server: str | None = None
    """The OSRM server that can measure further places."""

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

    def with_legs(self, new: NewLegs) -> "MeasuredTravel":
        earlier, size = new.inward.shape[1], len(self.places)
        grown = np.full((2, size + len(new.places), size + len(new.places)), np.nan)
        grown[0, :size, :size], grown[1, :size, :size] = self.distance, self.duration
        grown[:, :earlier, size:] = new.inward
        grown[:, size:, :earlier] = new.outward[:, :, :earlier]
        grown[:, size:, size:] = new.outward[:, :, earlier:]
        return replace(self, places=self.places + new.places, distance=grown[0], duration=grown[1])

    def leg(self, origin: Place, destination: Place) -> Leg:
        row, column = self._rows.get(origin), self._rows.get(destination)
        if row is not None and column is not None:
            leg = Leg(float(self.distance[row, column]), float(self.duration[row, column]))
            if not isnan(total := leg.distance + leg.duration):
                return leg if total < inf else CLOSED
        return self.estimate.leg(origin, destination)

    def legs(self, places: Sequence[Place]) -> Legs:
        if not self.places:
            return self.estimate.legs(places)
        rows = np.array([self._rows.get(place, -1) for place in places], dtype=np.intp)
        distance, duration = self.distance[np.ix_(rows, rows)], self.duration[np.ix_(rows, rows)]
        distance[rows < 0, :] = distance[:, rows < 0] = np.nan
        unknown = np.isnan(distance) | np.isnan(duration)
        if unknown.any():
            estimated = self.estimate.legs(places)
            distance[unknown] = estimated.distance[unknown]
            duration[unknown] = estimated.duration[unknown] * estimated.duration_scale
        closed = np.isinf(distance) | np.isinf(duration)
        distance[closed] = duration[closed] = inf
        return Legs(distance, duration)
