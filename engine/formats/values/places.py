"""Places from the cells that hold their coordinates."""

import re

from engine.formats.values.cells import Cells, cell
from engine.formats.values.numbers import parse_number
from engine.model.errors import InputError
from engine.model.problem import Geometry
from engine.model.text import quote
from engine.model.travel import Place

_DEGREES = re.compile(r"([+-]?\d{1,3}(?:[.,]\d+)?) ?°? ?([NSEW]?)", re.ASCII)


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


def split_place(text: str, longitude_first: bool = False) -> tuple[str, str]:
    """Latitude and longitude from one cell."""
    bare = text.strip()
    if bare.upper().startswith("POINT"):
        bare, longitude_first = bare[5:], True
    bare = bare.strip("()[] ")
    for separator in (r"\s*;\s*", r",\s+", r"(?<=[NSEW])\s+", r"\s+", r","):
        if len(ends := re.split(separator, bare)) == 2:
            if ends[0].upper().endswith(("E", "W")) or ends[1].upper().endswith(("N", "S")):
                longitude_first = True
            return (ends[1], ends[0]) if longitude_first else (ends[0], ends[1])
    raise InputError(f"{quote(text)} is not a latitude and a longitude; write it like 52.09, 5.12")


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
