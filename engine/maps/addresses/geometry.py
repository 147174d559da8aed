"""Distances, grid cells and polygons, over the few kilometres that addresses need."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import cos, floor, hypot, radians

import numpy as np
from numpy.typing import NDArray

Point = tuple[float, float]
"""Latitude and longitude."""
Cell = tuple[int, int]

_KM_A_DEGREE = 111.2


def km_between(a: Point, b: Point) -> float:
    return _KM_A_DEGREE * hypot(a[0] - b[0], (a[1] - b[1]) * cos(radians(a[0])))


class Grid:
    """Cells that are square at one latitude."""

    def __init__(self, km: float, lat: float) -> None:
        self._rows = _KM_A_DEGREE / km
        self._columns = self._rows * max(cos(radians(lat)), 0.01)

    def cell(self, lat: float, lon: float) -> Cell:
        return floor(lat * self._rows), floor(lon * self._columns)


def around(cell: Cell) -> list[Cell]:
    return [(cell[0] + down, cell[1] + right) for down in (0, -1, 1) for right in (0, -1, 1)]


def clusters(cells: Iterable[Cell], links: Iterable[tuple[Cell, Cell]]) -> dict[Cell, Cell]:
    """For each cell, one cell that stands for all those that touch it or are linked to it."""
    linked: dict[Cell, list[Cell]] = {cell: [] for cell in cells}
    for a, b in links:
        linked.setdefault(a, []).append(b)
        linked.setdefault(b, []).append(a)
    leader: dict[Cell, Cell] = {}
    for first in linked:
        waiting = [first]
        while waiting:
            if (cell := waiting.pop()) not in leader:
                leader[cell] = first
                waiting += [near for near in around(cell) if near in linked] + linked[cell]
    return leader


class PointCloud:
    """Points in order of latitude, so that a polygon's edge is tested only against its band."""

    def __init__(self, lats: Sequence[float], lons: Sequence[float]) -> None:
        self._order = np.argsort(lats)
        self._lats, self._lons = np.array(lats)[self._order], np.array(lons)[self._order]

    def inside(self, rings: list[list[Point]]) -> NDArray[np.intp]:
        corners = np.concatenate([np.array(ring) for ring in rings])
        (south, west), (north, east) = corners.min(axis=0), corners.max(axis=0)
        low, high = np.searchsorted(self._lats, (south, north))
        band = self._lons[low:high]
        boxed = low + np.flatnonzero((west <= band) & (band <= east))
        lats, lons = self._lats[boxed], self._lons[boxed]
        odd = np.zeros(len(boxed), dtype=bool)
        for ring in rings:
            rows = np.searchsorted(lats, [lat for lat, _ in ring]).tolist()
            for (a, b), ends in zip(pairwise(ring), pairwise(rows), strict=True):
                if ends[0] != ends[1]:
                    span = slice(min(ends), max(ends))
                    crossing = a[1] + (lats[span] - a[0]) * (b[1] - a[1]) / (b[0] - a[0])
                    odd[span] ^= lons[span] < crossing
        return np.asarray(self._order[boxed[odd]], dtype=np.intp)
