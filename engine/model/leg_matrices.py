"""All legs among many places at once."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
Points = Sequence[Sequence[float]]

_CELLS_PER_BLOCK = 32_768


def rounded_lines(points: Points, parts: int, lift: float) -> Matrix:
    """Straight lines, lifted and rounded down to so many parts of a unit; exact with 0 parts."""

    def round_in_place(lengths: Matrix) -> None:
        if parts:
            lengths *= parts
            lengths += lift
            np.floor(lengths, out=lengths)
            lengths /= parts

    return _straight_lines(points, round_in_place)


def arcs(points: Points, diameter: float) -> Matrix:
    """Great circles among points that are given on a sphere of diameter 1."""

    def bend_in_place(chords: Matrix) -> None:
        np.minimum(chords, 1.0, out=chords)
        np.arcsin(chords, out=chords)
        chords *= diameter

    return _straight_lines(points, bend_in_place)


def selected(distance: Matrix, duration: Matrix, rows: Sequence[int]) -> tuple[Matrix, Matrix]:
    """The legs among these rows. One that is closed in either matrix is closed in both."""
    index = np.array(rows, dtype=np.intp)
    distances = distance[np.ix_(index, index)].astype(np.float64, copy=False)
    if duration is distance:
        return distances, distances
    durations = duration[np.ix_(index, index)].astype(np.float64, copy=False)
    closed = np.isinf(distances) | np.isinf(durations)
    distances[closed] = durations[closed] = np.inf
    return distances, durations


def _straight_lines(points: Points, finish: Callable[[Matrix], None]) -> Matrix:
    """All distances among the points, in blocks of rows that stay in the processor's cache."""
    count = len(points)
    lengths = np.zeros((count, count))
    axes = np.ascontiguousarray(np.array(points, dtype=np.float64).T)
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
