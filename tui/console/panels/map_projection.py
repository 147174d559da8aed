"""Which part of the world the map shows, and where a place falls on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.model.problem import Geometry, Problem
from engine.model.travel import Place
from tui.console.widgets.braille import Floats

_MARGIN_DOTS = 6
# A place is far off at this many times the distance within which most places lie.
_FAR_OFF, _MOST_PLACES = 5.0, 0.9
_LEAST_PLACES_TO_JUDGE = 5


@dataclass(frozen=True)
class Viewpoint:
    """`east` and `north` are the centre's offset, in spans of the whole map."""

    zoom: float = 1.0
    east: float = 0.0
    north: float = 0.0


class Projection:
    """From places to dots. On the earth, degrees of longitude shrink towards the poles."""

    def __init__(self, problem: Problem, viewpoint: Viewpoint, width: int, height: int) -> None:
        places = all_places(problem)
        self._wraps = problem.geometry == Geometry.EARTH
        self._meridian = places[0].x if places else 0.0
        points = self._unwrapped(_coordinates(places or [Place()]))
        far = _far_off(points)
        self.far_off = [places[at] for at in np.flatnonzero(far)]
        """Left outside the whole map, which they would shrink to a few cells."""
        low, high = points[~far].min(axis=0), points[~far].max(axis=0)
        middle = (low + high) / 2
        squeeze = max(math.cos(math.radians(middle[1])), 0.01) if self._wraps else 1.0
        dots = np.array([2 * width - 1, 4 * height - 1])
        extent = np.maximum((high - low) * (squeeze, 1), 1e-9)
        self._room = np.maximum(dots - _MARGIN_DOTS, 1)
        whole = float((self._room / extent).min())
        self.span_in_dots = float(extent.max()) * whole * viewpoint.zoom
        self._scale = np.array([squeeze, -1]) * whole * viewpoint.zoom
        shift = np.array([-viewpoint.east, viewpoint.north]) * self.span_in_dots
        self._origin = dots / 2 + shift
        self._middle = middle

    def dots(self, places: Sequence[Place]) -> Floats:
        return self.project(_coordinates(places))

    def project(self, coordinates: Floats) -> Floats:
        """The dots of rows (x, y)."""
        return np.asarray(
            (self._unwrapped(coordinates) - self._middle) * self._scale + self._origin
        )

    def bounds(self, width: int, height: int) -> list[float]:
        """The western, southern, eastern and northern edge of a picture of so many dots."""
        corners = (np.array([[0, height], [width, 0]]) - self._origin) / self._scale + self._middle
        corners[:, 0] += self._meridian if self._wraps else 0.0
        return list(corners.ravel().tolist())

    def framing(self, places: Sequence[Place]) -> Viewpoint:
        """Asked of the whole map: the viewpoint from which the places fill it."""
        dots = self.dots(places)
        low, high = dots.min(axis=0), dots.max(axis=0)
        east, south = ((low + high) / 2 - self._origin) / self.span_in_dots
        zoom = (self._room / np.maximum(high - low, 1e-9)).min()
        return Viewpoint(float(zoom), float(east), -float(south))

    def _unwrapped(self, coordinates: Floats) -> Floats:
        points = coordinates.copy()
        if self._wraps:
            points[:, 0] = (points[:, 0] - self._meridian + 180) % 360 - 180
        return points


def _coordinates(places: Sequence[Place]) -> Floats:
    return np.array([[at.x for at in places], [at.y for at in places]], dtype=float).T


def all_places(problem: Problem) -> list[Place]:
    origins = [order.origin.place for order in problem.orders if order.origin]
    return [*(order.place for order in problem.orders), *origins, *depots(problem)]


def depots(problem: Problem) -> set[Place]:
    return {at for vehicle in problem.vehicles for at in (vehicle.first_place, vehicle.end) if at}


def _far_off(points: Floats) -> NDArray[np.bool_]:
    reach = np.abs(points - np.median(points, axis=0)).max(axis=1)
    usual = np.sort(reach)[int(_MOST_PLACES * (len(reach) - 1))]
    can_judge = len(points) >= _LEAST_PLACES_TO_JUDGE and usual > 0
    return np.asarray(reach > (_FAR_OFF * usual if can_judge else np.inf))
