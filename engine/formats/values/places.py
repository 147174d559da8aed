"""Places from the cells that hold their coordinates."""

import re
from contextlib import suppress
from functools import partial

from engine.formats.values.cells import Cells, cell
from engine.formats.values.degrees import parse_degrees, tidy_degrees
from engine.formats.values.numbers import parse_number
from engine.model.errors import InputError
from engine.model.problem import Geometry
from engine.model.text import quote
from engine.model.travel import Place

_LONGEST = 300
_TWO_DECIMALS = re.compile(r"(-?\d+\.\d+), ?(-?\d+\.\d+)")
_IN_LINK = re.compile(r"(?:^GEO:|^HTTP.*?(?:[?&](?:Q|LL|QUERY)=|/@))(-?[\d.]+)(?:,|%2C)(-?[\d.]+)")
_LABEL = re.compile(r'"?\b(?:(LAT|BREIT|ШИР)|LON|LNG|LÄNG|ДОЛГ)[^\W\d]*"?\.? ?[:=]? ?')
# In the order in which they are tried. The last is no mark at all, as in 52.5N1.9W.
_BREAKS = [re.compile(mark) for mark in (r"[;/|]", r", ", r" ", r",", r"(?<=[NSEW])|(?=[NSEW])")]


def axes(geometry: Geometry, prefix: str = "") -> tuple[str, str]:
    """The columns that hold a place's x and y."""
    x, y = ("lon", "lat") if geometry == Geometry.EARTH else ("x", "y")
    return prefix + x, prefix + y


def place_cells(
    cells: Cells, geometry: Geometry, prefix: str = "", kept: Place | None = None
) -> Place | None:
    """`kept` stands in for whichever coordinates the row leaves out."""
    columns = axes(geometry, prefix)
    parse_x, parse_y = _ON_EARTH if geometry == Geometry.EARTH else (parse_number, parse_number)
    x, y = cell(cells, columns[0], parse_x, None), cell(cells, columns[1], parse_y, None)
    if x is None and y is None:
        return kept
    if kept is not None:
        x, y = kept.x if x is None else x, kept.y if y is None else y
    if x is None or y is None:
        raise InputError("is empty; a place needs both", column=columns[x is not None])
    if geometry == Geometry.EARTH:
        check_on_earth(x, y, columns)
    return kept if kept is not None and (x, y) == kept[:2] else Place(x, y)


def place_error(columns: str, cause: str) -> InputError:
    """Its `column` names both coordinates, as in "lat and lon"."""
    error = InputError(cause, column=columns)
    error.args = (f"columns {columns}: {cause}",)
    return error


def split_place(text: str, longitude_first: bool = False) -> tuple[str, str]:
    """Latitude and longitude from one cell."""
    if plain := _TWO_DECIMALS.fullmatch(text):  # By far the most usual form, so it is quick.
        return (plain[2], plain[1]) if longitude_first else (plain[1], plain[2])
    bare = tidy_degrees(text[:_LONGEST])
    if link := _IN_LINK.match(bare):
        return link[1], link[2]
    if bare.startswith("POINT"):
        bare, longitude_first = bare[5:], True
    if label := _LABEL.search(bare):
        bare, longitude_first = _LABEL.sub("", bare), not label[1]
    bare = bare.strip("()[]{} ")
    for mark in _BREAKS if len(text) < _LONGEST else ():
        splits = {(bare[: m.start()].strip(), bare[m.end() :].strip()) for m in mark.finditer(bare)}
        readings = {ends: axis for ends in splits if (axis := _first_axis(*ends)) is not None}
        if len(readings) == 1:
            [((one, other), axis)] = readings.items()
            is_turned = axis == "lon" if axis else longitude_first
            return (other, one) if is_turned else (one, other)
    if re.search(r"(?<![A-Z])O(?![A-Z])", bare) and any(map(str.isdigit, bare)):
        raise InputError(f"{quote(text)} may be east (Ost) or west (ouest, oeste); write E or W")
    raise InputError(f"{quote(text)} is not a latitude and a longitude; write it like 52.09, 5.12")


def check_on_earth(lon: float, lat: float, columns: tuple[str, str]) -> None:
    if abs(lat) > 90:
        hint = "; are latitude and longitude swapped?" if abs(lon) <= 90 and abs(lat) <= 180 else ""
        raise InputError(f"{lat:.10g} is not from -90 to 90{hint}", column=columns[1])
    if abs(lon) > 180:
        raise InputError(f"{lon:.10g} is not from -180 to 180", column=columns[0])


def _first_axis(one: str, other: str) -> str | None:
    """What letters say of the first of two coordinates, if anything; None if they are no pair."""
    with suppress(InputError):
        first, second = parse_degrees(one).axis, parse_degrees(other).axis
        if {first, second} in ({""}, {"lat", "lon"}):
            return first
        # One letter is enough, unless 52 30.6 N could be a single coordinate.
        if first != second and not one.lstrip("NSEW ").isdigit():
            return first or ("lat" if second == "lon" else "lon")
    return None


def _coordinate(axis: str, text: str) -> float:
    degrees = parse_degrees(text)
    if degrees.axis not in ("", axis):
        stated = "latitude" if degrees.axis == "lat" else "longitude"
        raise InputError(f"{quote(text)} is a {stated}; are latitude and longitude swapped?")
    return degrees.value


_ON_EARTH = partial(_coordinate, "lon"), partial(_coordinate, "lat")
