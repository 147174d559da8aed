"""Distance and driving time between places. A closed leg is infinite in both.

Every command loads this module, so numpy is left to `leg_matrices` until it is needed.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple, Protocol

if TYPE_CHECKING:
    from engine.model.leg_matrices import Matrix

EARTH_RADIUS_KM = 6371.0088
DURATIONS_ONLY = "the given durations, also as distance"
"""The label of travel whose distances are seconds."""
# Lifts a leg that is whole on paper, such as 0.3 * 10, over the rounding step.
_ROUNDING_NUDGE = 1e-9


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

    distance: "Matrix"
    duration: "Matrix"
    duration_scale: float = 1.0
    symmetric: bool = False
    """Each leg is the same in both directions."""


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


_ROUNDING_STEPS = {
    Rounding.EXACT: (0, 0.0),
    Rounding.DIMACS: (10, _ROUNDING_NUDGE),
    Rounding.NEAREST: (1, 0.5 + _ROUNDING_NUDGE),
}
"""Into how many parts a unit is cut, and what is added before rounding down to a part."""


class _Formula(ABC):
    """Travel whose legs follow from the coordinates alone."""

    @abstractmethod
    def legs_between(self, origins: Sequence[Place], goals: Sequence[Place]) -> Legs: ...

    def legs(self, places: Sequence[Place]) -> Legs:
        return self.legs_between(places, places)

    def changed_since(self, earlier: object) -> Sequence[Place] | None:
        return () if earlier == self else None


@dataclass(frozen=True)
class PlaneTravel(_Formula):
    """Straight lines; a unit of distance takes a unit of time."""

    rounding: Rounding = Rounding.EXACT

    @property
    def label(self) -> str:
        return f"straight lines, {self.rounding} rounding"

    def leg(self, origin: Place, destination: Place) -> Leg:
        across, along = origin.x - destination.x, origin.y - destination.y
        length = math.sqrt(across * across + along * along)
        parts, lift = _ROUNDING_STEPS[self.rounding]
        if parts:
            length = math.floor(length * parts + lift) / parts
        return Leg(length, length)

    def legs_between(self, origins: Sequence[Place], goals: Sequence[Place]) -> Legs:
        from engine.model.leg_matrices import rounded_lines

        starts, ends = ([place[:2] for place in places] for places in (origins, goals))
        lengths = rounded_lines(starts, ends, *_ROUNDING_STEPS[self.rounding])
        return Legs(lengths, lengths, symmetric=True)


@dataclass(frozen=True)
class EarthTravel(_Formula):
    """Great circles stretched by a detour factor: kilometres and seconds, at `speed` km/h."""

    detour: float = 1.3
    speed: float = 30.0

    @property
    def label(self) -> str:
        return f"estimate: straight line x {self.detour:g} at {self.speed:g} km/h"

    def leg(self, origin: Place, destination: Place) -> Leg:
        distance = great_circle(origin, destination) * self.detour
        return Leg(distance, distance * (3600 / self.speed))

    def legs_between(self, origins: Sequence[Place], goals: Sequence[Place]) -> Legs:
        from engine.model.leg_matrices import arcs

        starts, ends = (list(map(_on_sphere, places)) for places in (origins, goals))
        distances = arcs(starts, ends, 2 * EARTH_RADIUS_KM * self.detour)
        return Legs(distances, distances, 3600 / self.speed, symmetric=True)


@dataclass(frozen=True, eq=False)
class MatrixTravel:
    """Legs given outright, looked up by each place's `row`."""

    distance: "Matrix"
    duration: "Matrix"
    label: str = "the given matrix"

    def leg(self, origin: Place, destination: Place) -> Leg:
        cell = (_row_of(origin), _row_of(destination))
        distance, duration = float(self.distance[cell]), float(self.duration[cell])
        return Leg(distance, duration) if distance + duration < math.inf else CLOSED

    def legs(self, places: Sequence[Place]) -> Legs:
        from engine.model.leg_matrices import selected

        return Legs(*selected(self.distance, self.duration, [_row_of(place) for place in places]))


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
