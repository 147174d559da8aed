"""Distance and driving time between places. A closed leg is infinite in both."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]

EARTH_RADIUS_KM = 6371.0088
# Lifts a leg that is whole on paper, such as 0.3 * 10, over the rounding step.
_ROUNDING_NUDGE = 1e-9
_CELLS_PER_BLOCK = 32_768


class Place(NamedTuple):
    """On the earth, x is longitude and y latitude. `row` points into an explicit matrix."""

    x: float = 0.0
    y: float = 0.0
    row: int | None = None


class Leg(NamedTuple):
    distance: float
    duration: float


class Legs(NamedTuple):
    """All legs among some places. The driving time is `duration[a, b] * duration_scale`.

    Where time follows from distance, both are one array: at 10,000 places each takes 800 MB.
    """

    distance: Matrix
    duration: Matrix
    duration_scale: float = 1.0
    symmetric: bool = False


class Travel(Protocol):
    @property
    def label(self) -> str:
        """A few words that tell a reader where the figures come from."""

    def leg(self, origin: Place, destination: Place) -> Leg: ...

    def legs(self, places: Sequence[Place]) -> Legs: ...


class Rounding(StrEnum):
    EXACT = "exact"
    DIMACS = "dimacs"
    NEAREST = "nearest"


@dataclass(frozen=True)
class PlaneTravel:
    """Straight lines; a unit of distance takes a unit of time."""

    rounding: Rounding = Rounding.EXACT

    @property
    def label(self) -> str:
        return f"straight lines, {self.rounding} rounding"

    def leg(self, origin: Place, destination: Place) -> Leg:
        across, along = origin.x - destination.x, origin.y - destination.y
        length = math.sqrt(across * across + along * along)
        if self.rounding == Rounding.DIMACS:
            length = math.floor(length * 10 + _ROUNDING_NUDGE) / 10
        elif self.rounding == Rounding.NEAREST:
            length = float(math.floor(length + 0.5 + _ROUNDING_NUDGE))
        return Leg(length, length)

    def legs(self, places: Sequence[Place]) -> Legs:
        points = np.array([(place.x, place.y) for place in places], dtype=np.float64)
        lengths = _straight_lines(points.reshape(-1, 2), self._round_in_place)
        return Legs(lengths, lengths, symmetric=True)

    def _round_in_place(self, lengths: Matrix) -> None:
        if self.rounding == Rounding.DIMACS:
            lengths *= 10
            lengths += _ROUNDING_NUDGE
            np.floor(lengths, out=lengths)
            lengths /= 10
        elif self.rounding == Rounding.NEAREST:
            lengths += 0.5 + _ROUNDING_NUDGE
            np.floor(lengths, out=lengths)


@dataclass(frozen=True)
class EarthTravel:
    """Great circles stretched by a detour factor: kilometres and seconds, at `speed` km/h."""

    detour: float = 1.3
    speed: float = 30.0

    @property
    def label(self) -> str:
        return f"estimate: straight line x {self.detour:g} at {self.speed:g} km/h"

    def leg(self, origin: Place, destination: Place) -> Leg:
        distance = great_circle(origin, destination) * self.detour
        return Leg(distance, distance * (3600 / self.speed))

    def legs(self, places: Sequence[Place]) -> Legs:
        points = np.array([_on_sphere(place) for place in places], dtype=np.float64)
        distances = _straight_lines(points.reshape(-1, 3), self._bend_in_place)
        return Legs(distances, distances, 3600 / self.speed, symmetric=True)

    def _bend_in_place(self, chords: Matrix) -> None:
        np.minimum(chords, 1.0, out=chords)
        np.arcsin(chords, out=chords)
        chords *= 2 * EARTH_RADIUS_KM * self.detour


@dataclass(frozen=True, eq=False)
class MatrixTravel:
    """Legs given outright, looked up by each place's `row`."""

    distance: Matrix
    duration: Matrix
    label: str = "the given matrix"

    def leg(self, origin: Place, destination: Place) -> Leg:
        cell = (_row_of(origin), _row_of(destination))
        distance, duration = float(self.distance[cell]), float(self.duration[cell])
        return Leg(distance, duration) if distance + duration < math.inf else CLOSED

    def legs(self, places: Sequence[Place]) -> Legs:
        rows = np.array([_row_of(place) for place in places], dtype=np.intp)
        distance = self.distance[np.ix_(rows, rows)].astype(np.float64, copy=False)
        if self.duration is self.distance:
            return Legs(distance, distance)
        duration = self.duration[np.ix_(rows, rows)].astype(np.float64, copy=False)
        closed = np.isinf(distance) | np.isinf(duration)
        distance[closed] = duration[closed] = math.inf
        return Legs(distance, duration)


CLOSED = Leg(math.inf, math.inf)


def great_circle(origin: Place, destination: Place) -> float:
    """Kilometres between two places on the earth."""
    chord = math.dist(_on_sphere(origin), _on_sphere(destination))
    return 2 * EARTH_RADIUS_KM * math.asin(min(chord, 1.0))


def _on_sphere(place: Place) -> tuple[float, float, float]:
    """The place on a sphere of diameter 1, where a chord is the sine of half its angle."""
    longitude, latitude = math.radians(place.x), math.radians(place.y)
    ring = math.cos(latitude) / 2
    return ring * math.cos(longitude), ring * math.sin(longitude), math.sin(latitude) / 2


def _row_of(place: Place) -> int:
    if place.row is None:
        raise ValueError(f"{place} has no row in the travel matrix")
    return place.row


def _straight_lines(points: Matrix, finish: Callable[[Matrix], None]) -> Matrix:
    """All distances among the points, in blocks of rows that stay in the processor's cache."""
    count = len(points)
    lengths = np.zeros((count, count))
    axes = np.ascontiguousarray(points.T)
    step = max(1, _CELLS_PER_BLOCK // max(count, 1))
    for first in range(0, count, step):
        block = lengths[first : first + step]
        for axis in axes:
            gaps = axis[first : first + step, None] - axis
            gaps *= gaps
            block += gaps
        np.sqrt(block, out=block)
        finish(block)
    return lengths
