"""The streets of an extract as bare segments, to draw faintly under the routes."""

from array import array
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.maps.cache import cached_folder
from engine.maps.extract import Extract
from engine.maps.progress import report

Segments = NDArray[np.float64]
"""A row (longitude, latitude, longitude, latitude) for each."""

RANKS = (
    ("motorway", "trunk", "primary"),
    ("secondary", "motorway_link", "trunk_link", "primary_link"),
    ("tertiary", "secondary_link", "tertiary_link"),
    ("unclassified", "residential", "living_street", "pedestrian"),
)
"""Values of the `highway` tag, from the main streets down."""
MOST_SEGMENTS = 2_000_000
"""They take 32 MB. A map that has more loses its lowest ranks."""

_VERSION = 1
_LEAST_STEP_DEGREES = 0.0001


class Box(NamedTuple):
    """A view, in degrees. It may reach across the date line."""

    west: float
    south: float
    east: float
    north: float


class Streets:
    def __init__(self, ranks: list[NDArray[np.float32]]) -> None:
        self._ranks = ranks

    def within(self, box: Box) -> Iterator[Segments]:
        """Rank after rank, cut to the box. A picture takes as many ranks as it has room for."""
        middle = (box.west + box.east) / 2
        for rank in self._ranks:
            first, second = rank[:, 1], rank[:, 3]
            near = (np.maximum(first, second) >= box.south) & (
                np.minimum(first, second) <= box.north
            )
            segments = rank[near].astype(np.float64)
            segments[:, ::2] -= 360 * np.rint((segments[:, :1] - middle) / 360)
            yield _cut(segments, box)


def open_streets(map_path: Path) -> Streets:
    """The first call for a map reads all of it."""
    extract = Extract.open(map_path)
    return _load(cached_folder(extract, "streets", _VERSION, lambda into: _build(extract, into)))


@lru_cache(maxsize=2)
def _load(folder: Path) -> Streets:
    return Streets([np.load(folder / f"{rank}.npy") for rank in range(len(RANKS))])


def _build(extract: Extract, folder: Path) -> None:
    report(f"Reading the streets of {extract.path.name}")
    ranks, kept = [array("f") for _ in RANKS], len(RANKS)
    for rank, segment in _segments(extract):
        if rank < kept:
            ranks[rank].extend(segment)
            if sum(map(len, ranks)) > 4 * MOST_SEGMENTS:
                kept -= 1
                del ranks[kept][:]
    for rank, numbers in enumerate(ranks):
        np.save(folder / f"{rank}.npy", np.array(numbers, np.float32).reshape(-1, 4))


def _segments(extract: Extract) -> Iterator[tuple[int, tuple[float, ...]]]:
    import osmium

    rank_of = {highway: rank for rank, names in enumerate(RANKS) for highway in names}
    ways = (
        osmium.FileProcessor(extract.file(), osmium.osm.NODE | osmium.osm.WAY)
        .with_locations()
        .with_filter(osmium.filter.EntityFilter(osmium.osm.WAY))
        .with_filter(osmium.filter.TagFilter(*(("highway", name) for name in rank_of)))
    )
    for way in ways:
        assert isinstance(way, osmium.osm.Way)
        rank, last, start = rank_of[way.tags["highway"]], len(way.nodes) - 1, None
        for index, node in enumerate(way.nodes):
            if not (location := node.location).valid():  # It lies outside the extract.
                start = None
                continue
            x, y = location.lon, location.lat
            if start is not None:
                if index < last and abs(x - start[0]) + abs(y - start[1]) < _LEAST_STEP_DEGREES:
                    continue
                yield rank, (*start, x, y)
            start = x, y


def _cut(segments: Segments, box: Box) -> Segments:
    start, step = segments[:, :2], segments[:, 2:] - segments[:, :2]
    divisor = np.where(step == 0, 1e-15, step)
    at_low, at_high = (box[:2] - start) / divisor, (box[2:] - start) / divisor
    enter = np.minimum(at_low, at_high).max(axis=1, initial=0.0)[:, None]
    leave = np.maximum(at_low, at_high).min(axis=1, initial=1.0)[:, None]
    return np.hstack([start + step * enter, start + step * leave]).compress(
        (enter < leave)[:, 0], 0
    )
