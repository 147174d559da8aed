"""All legs among many places at once."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
Points = Sequence[Sequence[float]]

_CELLS_PER_BLOCK = 32_768


def rounded_lines(origins: Points, goals: Points, parts: int, lift: float) -> Matrix:
    """Straight lines, lifted and rounded down to so many parts of a unit; exact with 0 parts."""

    def round_in_place(lengths: Matrix) -> None:
        if parts:
            lengths *= parts
            lengths += lift
            np.floor(lengths, out=lengths)
            lengths /= parts

    return _straight_lines(origins, goals, round_in_place)


def arcs(origins: Points, goals: Points, diameter: float) -> Matrix:
    """Great circles between points that are given on a sphere of diameter 1."""

    def bend_in_place(chords: Matrix) -> None:
        np.minimum(chords, 1.0, out=chords)
        np.arcsin(chords, out=chords)
        chords *= diameter

    return _straight_lines(origins, goals, bend_in_place)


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


def rearranged(matrix: Matrix, rows: NDArray[np.intp]) -> Matrix:
    """A new matrix of these rows and the same columns: `matrix[np.ix_(rows, rows)]`, but faster."""
    count = len(rows)
    # In steps of size, so that a slightly larger matrix fits the memory that the last one freed.
    result = np.empty((count + -count % 32) ** 2)[: count * count].reshape(count, count)
    step = max(1, _CELLS_PER_BLOCK // len(matrix))
    for first in range(0, count, step):
        block = slice(first, first + step)
        # Only where it need not check the indices does numpy write straight into `out`.
        matrix[rows[block]].take(rows, axis=1, out=result[block], mode="clip")
    return result


def _straight_lines(origins: Points, goals: Points, finish: Callable[[Matrix], None]) -> Matrix:
    """From each origin to each goal, in blocks of rows that stay in the processor's cache."""
    lengths = np.zeros((len(origins), len(goals)))
    axes = [np.array(points, dtype=np.float64).T.copy() for points in (origins, goals)]
    step = max(1, _CELLS_PER_BLOCK // max(len(goals), 1))
    for first in range(0, len(origins), step):
        block = lengths[first : first + step]
        for starts, ends in zip(*axes, strict=False):
            gaps = starts[first : first + step, None] - ends
            gaps *= gaps
            block += gaps
        np.sqrt(block, out=block)
        finish(block)
    return lengths
