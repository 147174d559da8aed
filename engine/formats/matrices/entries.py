"""The entries of a travel matrix, in whichever file they stand."""

import re
from collections.abc import Callable, Sequence
from math import inf

import numpy as np

from engine.formats.files.location import errors_at
from engine.formats.values.numbers import parse_amount
from engine.model.errors import InputError
from engine.model.leg_matrices import Matrix
from engine.model.text import counted
from engine.travel.measured import mark_closed

_CLOSED_WORDS = {"", "-", "null", "none", "inf", "infinity", "nan", "n/a", "#n/a"}
# Not -1, which some tools write for "no way".
_LEAST_NOISE = -0.9
_ELAPSED = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?")


def matrix_row(
    cells: Sequence[object], name: Callable[[int], str] = lambda index: f"entry {index + 1}"
) -> Matrix:
    """The entries as numbers, a closed leg being infinite. `name` tells where one stands."""
    try:
        row = np.array(cells, dtype=np.float64)
        if row.ndim != 1 or (row < 0).any():
            raise ValueError
    except (ValueError, TypeError, OverflowError):
        row = np.array([_entry(cell, name(index)) for index, cell in enumerate(cells)])
    return mark_closed(row)


def square_matrix(
    rows: object, field: str, size: int | None = None, *, is_osrm: bool = False
) -> Matrix:
    """A matrix from a list of lists, as JSON holds it. `is_osrm`: in seconds or metres."""
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        raise InputError(f"{field} must be a list of rows, each a list of numbers")
    size = len(rows) if size is None else size
    expected = f"{size} x {size} is expected"
    if len(rows) != size:
        raise InputError(f"{field} has {counted(len(rows), 'row')}; {expected}")
    for number, row in enumerate(rows, 1):
        if len(row) != size:
            raise InputError(
                f"{field}, row {number}: has {counted(len(row), 'figure')}; {expected}"
            )
    matrix = np.empty((size, size))
    for index, row in enumerate(rows):
        with errors_at(f"{field}, row {index + 1}"):
            matrix[index] = matrix_row(_without_snapping_noise(row) if is_osrm else row)
    np.fill_diagonal(matrix, 0.0)
    return matrix


def _without_snapping_noise(row: list[object]) -> list[object]:
    """Where two places lie on one road, OSRM may give a figure just below zero."""
    return [0.0 if type(cell) is float and _LEAST_NOISE <= cell < 0 else cell for cell in row]


def elapsed_seconds(text: str, counts_minutes: bool) -> float | None:
    """Of `h:mm` or `h:mm:ss`; with `counts_minutes`, the first is `m:ss`."""
    if not (found := _ELAPSED.fullmatch(text)):
        return None
    seconds = int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3] or 0)
    return seconds / 60 if counts_minutes and not found[3] else seconds


def is_entry(text: str) -> bool:
    return text.lower() in _CLOSED_WORDS or text.lstrip("+-.")[:1].isdigit()


def _entry(cell: object, name: str) -> float:
    text = str(cell).strip()
    try:
        return inf if text.lower() in _CLOSED_WORDS else parse_amount(text)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
