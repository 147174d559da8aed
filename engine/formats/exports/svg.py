"""Fits places into a picture, in true proportions."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from engine.model.problem import Geometry
from engine.model.travel import EARTH_RADIUS_KM, Place

_MARGIN = 28
_BADGE_WIDTH = 19
_FARTHEST_RING = 4
_MOST_BADGES_MOVED = 150
_KM_A_DEGREE = math.radians(EARTH_RADIUS_KM)

Point = tuple[float, float]


class Frame:
    """North is up. On the earth, a degree of longitude is as long as in the picture's middle."""

    def __init__(self, places: Sequence[Place], geometry: Geometry, width: int, height: int):
        self.width, self.height = width, height
        self._on_earth = geometry == Geometry.EARTH
        self._first = places[0]
        south, north = min(place.y for place in places), max(place.y for place in places)
        self._east_unit = math.cos(math.radians((south + north) / 2)) if self._on_earth else 1.0
        easts = [self._east(place) for place in places]
        self._middle = (min(easts) + max(easts)) / 2, (south + north) / 2
        extent = max(
            (max(easts) - min(easts)) / (width - 2 * _MARGIN),
            (north - south) / (height - 2 * _MARGIN),
        )
        self._scale = 1 / extent if extent > 1e-12 else 1e4

    def point(self, place: Place) -> Point:
        across = self.width / 2 + (self._east(place) - self._middle[0]) * self._scale
        down = self.height / 2 - (place.y - self._middle[1]) * self._scale
        return round(across, 1), round(down, 1)

    def line(self, places: Sequence[Place]) -> str:
        return " ".join(f"{x},{y}" for (x, y), _ in groupby(map(self.point, places)))

    def bounds(self) -> tuple[float, float, float, float]:
        """The picture's western, southern, eastern and northern edge."""
        east, north = self._middle
        across, up = self.width / 2 / self._scale, self.height / 2 / self._scale
        left, right = (
            self._first.x + (east + side) / self._east_unit for side in (-across, across)
        )
        return left, north - up, right, north + up

    def badges(self, places: Sequence[Place], taken: Sequence[Place] = ()) -> list[Point]:
        """Where each place's number stands: on it, or at the nearest spot that covers no other."""
        if len(places) > _MOST_BADGES_MOVED:  # There would be no room to move them to.
            return [self.point(place) for place in places]
        spots = [self.point(place) for place in taken]
        for point in map(self.point, places):
            free = (
                spot
                for spot in self._spots_around(point)
                if all(math.dist(spot, other) >= _BADGE_WIDTH for other in spots)
            )
            spots.append(next(free, point))
        return spots[len(taken) :]

    def _spots_around(self, point: Point) -> Iterator[Point]:
        yield point
        edge = _BADGE_WIDTH / 2
        for ring in range(1, _FARTHEST_RING + 1):
            for step in range(12 * ring):
                angle, radius = math.tau * step / (12 * ring), (ring + 0.1) * _BADGE_WIDTH
                x, y = point[0] + radius * math.cos(angle), point[1] + radius * math.sin(angle)
                if edge < x < self.width - edge and edge < y < self.height - edge:
                    yield round(x, 1), round(y, 1)

    def scale_bar(self) -> tuple[float, str]:
        """A round distance of up to a fifth of the width: its length as drawn, and its label."""
        scale = self._scale / _KM_A_DEGREE if self._on_earth else self._scale
        room = self.width / 5 / scale
        power = 10.0 ** math.floor(math.log10(room))
        length = max((step * power for step in (2, 5) if step * power <= room), default=power)
        return round(length * scale, 1), f"{length:g}{' km' if self._on_earth else ''}"

    def _east(self, place: Place) -> float:
        offset = place.x - self._first.x
        if self._on_earth:
            offset = (offset + 180) % 360 - 180  # A day may straddle the date line.
        return offset * self._east_unit
