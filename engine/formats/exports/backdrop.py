"""The streets under the routes of a page, as SVG paths of a bounded size."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.formats.exports.svg import Frame
from engine.maps.streets import Box, Streets

_POINTS_A_PIXEL = 2
_MOST_SEGMENTS_A_MAP = 20_000
_MOST_SEGMENTS_A_PAGE = 150_000
_MOST_INK = 0.12
"""Pixels of street for each pixel of a map. With more, they merge into a grey area."""


class StreetPath(NamedTuple):
    rank: int
    commands: str
    scale: float = 1 / _POINTS_A_PIXEL


class Backdrop:
    def __init__(self, streets: Streets, maps: int) -> None:
        self._streets = streets
        self._segments_a_map = min(_MOST_SEGMENTS_A_MAP, _MOST_SEGMENTS_A_PAGE // maps)

    def paths(self, frame: Frame) -> list[StreetPath]:
        """As many ranks as there is room for, with the main streets last, to lie on top."""
        box = Box(*frame.bounds())
        size = np.array([frame.width, frame.height]) * _POINTS_A_PIXEL
        corner, scale = (box.west, box.north), size / (box.east - box.west, box.south - box.north)
        paths, count, ink = list[StreetPath](), 0, 0.0
        for rank, segments in enumerate(self._streets.within(box)):
            ends = np.rint((segments.reshape(-1, 2, 2) - corner) * scale).astype(np.int64)
            ends = ends[(ends[:, 0] != ends[:, 1]).any(axis=1)]
            count += len(ends)
            ink += np.hypot(*(ends[:, 1] - ends[:, 0]).T).sum() / _POINTS_A_PIXEL
            if count > self._segments_a_map or ink > _MOST_INK * frame.width * frame.height:
                break
            if len(ends):
                paths.insert(0, StreetPath(rank, _commands(ends)))
        return paths


def _commands(ends: NDArray[np.int64]) -> str:
    commands, pen = [], None
    for start, end in ends.tolist():
        move = " " if start == pen else f"M{start[0]} {start[1]}l"
        commands.append(f"{move}{end[0] - start[0]} {end[1] - start[1]}")
        pen = end
    return "".join(commands)
