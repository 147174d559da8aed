"""The short ways in which people type a time or a place, as the cells of a request."""

import re
from collections.abc import Mapping

from engine.model.errors import InputError
from engine.model.problem import Problem

_TIMES = ("time", "ready", "due", "shift_start", "shift_end")
_SHORT_TIME = re.compile(r"(\d{1,2}?)(?:[. ]?(\d\d))?")
_PAIRS = {"lat": "lon", "x": "y"}
# A comma between digits is a decimal mark, unless the numbers have decimal points.
_PAIR = re.compile(
    r"(.*?\d[^\d,;]*?)(?:\s*;\s*|\s*,\s+|\s+|,(?=[-−+]))([-−+]?\d.*)|(.*\..*),(.*\..*)"
)


def typed_cells(problem: Problem, values: Mapping[str, str]) -> dict[str, str]:
    """`1400` becomes `14:00`, and `52.48, -1.91` in the first coordinate fills both."""
    cells = dict(values)
    for name in _TIMES if problem.clock_times else ():
        if found := _SHORT_TIME.fullmatch(cells.get(name, "")):
            cells[name] = f"{found[1]}:{found[2] or '00'}"
    for first, second in _PAIRS.items():
        if found := _PAIR.fullmatch(cells.get(first, "").strip("()[] ")):
            one, other = (part.strip() for part in found.groups() if part)
            if cells.get(second, "") not in ("", other):
                raise InputError("is also given in the field above; clear one", column=second)
            cells[first], cells[second] = one, other
    return cells
