"""Cells that come one by one, from a form or a program, with no column to tell their meaning."""

from contextlib import suppress

from engine.formats.values.bare_times import typed_time
from engine.formats.values.cells import MOMENTS, Cells
from engine.formats.values.degrees import parse_degrees
from engine.formats.values.numbers import parse_number
from engine.formats.values.places import split_place
from engine.model.errors import InputError
from engine.model.problem import Problem

_PAIRS = {"lat": "lon", "x": "y", "end_lat": "end_lon", "end_x": "end_y"}
_PAIRS |= {"from_lat": "from_lon", "from_x": "from_y"}


def typed_cells(problem: Problem, values: Cells) -> dict[str, str]:
    """`1400` becomes `14:00`, and `52.48, -1.91` in the first coordinate fills both."""
    cells = dict(values)
    if problem.clock_times:
        cells |= {name: typed_time(cells[name]) for name in MOMENTS if name in cells}
    for first, second in _PAIRS.items():
        if cells.get(first) and (pair := _pair(cells[first], first.endswith("lat"))):
            if cells.get(second, "") not in ("", pair[1]):
                raise InputError(f"is also given in {first}; clear one", column=second)
            cells[first], cells[second] = pair
    return cells


def _pair(text: str, on_earth: bool) -> tuple[str, str] | None:
    try:
        (parse_degrees if on_earth else parse_number)(text)
    except InputError:
        with suppress(InputError):  # The coordinate's own reader will tell of it.
            return split_place(text)
    return None
