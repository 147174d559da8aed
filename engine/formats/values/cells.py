"""The values that orders, fleets and requests hold, in the units of a problem."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from math import inf
from typing import TypeVar

from engine.formats.files.location import Location
from engine.formats.values.numbers import parse_amount, parse_number
from engine.formats.values.times import DAY, EPOCH_FROM, parse_clock, parse_minutes
from engine.model.errors import InputError
from engine.model.problem import Geometry, Problem
from engine.model.text import clean_text, quote
from engine.model.travel import Place

Cells = Mapping[str, str]
"""A row's filled cells: by our name for the column, or else by the user's own header."""
Value = TypeVar("Value")

NOTHING = frozenset(("-", "–", "—", "null", "none"))
"""Words that say of an optional cell that it has no value."""

_ANY_TIME = frozenset(("any", "anytime", "any time"))
_DEGREES = re.compile(r"([+-]?\d{1,3}(?:[.,]\d+)?) ?°? ?([NSEW]?)", re.ASCII)
_SKILL_BREAKS = re.compile(r"[;,|\n]")
_RANGE_BREAK = re.compile(r"\s+(?:-|to|до)\s+|\s*(?:[–—]|\.\.)\s*")


def cell(
    cells: Cells,
    column: str,
    parse: Callable[[str], Value],
    empty: Value,
    kept: Value | None = None,
) -> Value:
    """An absent cell gives `kept`, if there is such an earlier value; `-` always gives `empty`."""
    if not (text := cells.get(column)):
        return empty if kept is None else kept
    if text.lower() in NOTHING:
        return empty
    try:
        return parse(text)
    except InputError as error:
        raise InputError(error, column=column) from None


def parse_time_in_shift(text: str, problem: Problem) -> float:
    """A time in the small hours of a night shift belongs to the next day."""
    time = parse_time(text, clock_times=problem.clock_times)
    first, last = shift_bounds(problem)
    return time + DAY if problem.clock_times and time < first and time + DAY <= last else time


def parse_time(text: str, *, clock_times: bool) -> float:
    if clock_times:
        return parse_clock(text).seconds
    if ":" in text:
        raise InputError(
            f"{quote(text)} is a clock time, and with x and y times are plain numbers; "
            "for clock times give lat and lon"
        )
    return parse_amount(text)


def parse_duration(text: str, *, clock_times: bool) -> float:
    return parse_minutes(text) if clock_times else parse_amount(text)


def time_cell(cells: Cells, column: str, clock_times: bool, empty: float, kept: float) -> float:
    def parse(text: str) -> float:
        return empty if text.lower() in _ANY_TIME else parse_time(text, clock_times=clock_times)

    return cell(cells, column, parse, empty, kept)


def shift_bounds(problem: Problem) -> tuple[float, float]:
    """The first start and the last stated end of a shift."""
    ends = (vehicle.shift_end for vehicle in problem.vehicles if vehicle.shift_end < inf)
    starts = (vehicle.shift_start for vehicle in problem.vehicles)
    return min(starts, default=0.0), max(ends, default=0.0)


def refuse_mixed_clocks(problem: Problem, file: str) -> None:
    """Every order would be out of reach, and the user would not learn why."""
    shifts = [(v.shift_start, v.shift_end, f"shift of vehicle {v.id}") for v in problem.vehicles]
    windows = [(o.ready, o.due, f"window of order {o.id}") for o in problem.orders]
    epoch = next((name for start, _, name in shifts + windows if start >= EPOCH_FROM), None)
    small = next((name for _, end, name in shifts + windows if end < EPOCH_FROM), None)
    if epoch and small:
        raise Location(file).error(
            f"the {epoch} is in epoch seconds, and the {small} in seconds since midnight; "
            "count all times from the same moment"
        )


def split_range(text: str) -> tuple[str, str]:
    """The two ends of 08:00-17:00; either may be empty."""
    text = " ".join(text.split())
    ends = _RANGE_BREAK.split(text)
    if len(ends) == 1:
        ends = text.split("-")
    if len(ends) > 2:
        raise InputError(f"{quote(text)} holds several windows, and only one is supported")
    if len(ends) < 2:
        raise InputError(f"{quote(text)} is not a range; write it like 08:00-12:00")
    return ends[0].strip(), ends[1].strip()


def parse_skills(text: str) -> frozenset[str]:
    skills = _SKILL_BREAKS.split(unicodedata.normalize("NFKC", text).casefold())
    return frozenset(clean_text(skill).strip(" .") for skill in skills) - {""}


def axes(geometry: Geometry, prefix: str = "") -> tuple[str, str]:
    """The columns that hold a place's x and y."""
    x, y = ("lon", "lat") if geometry == Geometry.EARTH else ("x", "y")
    return prefix + x, prefix + y


def place_cells(
    cells: Cells, geometry: Geometry, prefix: str = "", kept: Place | None = None
) -> Place | None:
    """`kept` stands in for whichever coordinates the row leaves out."""
    columns = axes(geometry, prefix)
    parse = _parse_degrees if geometry == Geometry.EARTH else parse_number
    x, y = (cell(cells, column, parse, None) for column in columns)
    if x is None and y is None:
        return kept
    if kept is not None:
        x, y = kept.x if x is None else x, kept.y if y is None else y
    if x is None or y is None:
        raise InputError("is empty; a place needs both", column=columns[x is not None])
    if geometry == Geometry.EARTH:
        check_on_earth(x, y, columns)
    return kept if kept is not None and (x, y) == kept[:2] else Place(x, y)


def check_on_earth(lon: float, lat: float, columns: tuple[str, str]) -> None:
    if abs(lat) > 90:
        hint = "; are latitude and longitude swapped?" if abs(lon) <= 90 and abs(lat) <= 180 else ""
        raise InputError(f"{lat:.10g} is not from -90 to 90{hint}", column=columns[1])
    if abs(lon) > 180:
        raise InputError(f"{lon:.10g} is not from -180 to 180", column=columns[0])


def _parse_degrees(text: str) -> float:
    """In degrees a comma can only be a decimal mark."""
    if not (found := _DEGREES.fullmatch(text.replace("−", "-").upper())):
        return parse_number(text)
    degrees = float(found[1].replace(",", "."))
    return (-abs(degrees) if found[2] in ("S", "W") else degrees) + 0.0
