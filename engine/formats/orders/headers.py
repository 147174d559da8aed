"""What the columns of an orders table and of its fleet mean, decided together."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.formats.columns import amounts
from engine.formats.columns.amounts import Dimension
from engine.formats.columns.column import Column, Sureness
from engine.formats.columns.doubts import doubt_shared
from engine.formats.columns.vocabulary import FLEET, ORDERS
from engine.formats.orders.addresses import map_of
from engine.formats.orders.fleet import MAX_DIMENSIONS, capacity_flags
from engine.formats.read_options import ReadOptions
from engine.formats.sheets.read import read_sheets
from engine.formats.sheets.sheet import Sheet
from engine.formats.tables.header import Header, read_header
from engine.formats.tables.selection import selected_rows
from engine.formats.tables.sheet_choice import fleet_sheet, orders_sheet
from engine.formats.tables.table import Row, read_rows
from engine.model.errors import InputError
from engine.model.problem import Problem
from engine.model.text import Warn

_TIMES = ("ready", "due", "window", "shift", "shift_start", "shift_end")
_AS_DEGREES = {"x": ("lon", "longitude"), "y": ("lat", "latitude")}
_AXIS = re.compile(r"(end_|from_)?[xy]")
_DEGREES = re.compile(r"-?(1[0-7]\d|\d\d?)[.,]\d+")


class DayHeaders(NamedTuple):
    orders: Header
    fleet: Header | None
    dimensions: list[Dimension]


def read_headers(
    sheets: Sequence[Sheet], file: str, options: ReadOptions, warn: Warn
) -> DayHeaders:
    """Raises for no column: each has its state, and `Header.tell` acts on that."""
    has_map = options.map is not None
    sheet = orders_sheet(sheets, file, options.columns, warn, has_map)
    fleet = _fleet_header([other for other in sheets if other is not sheet], file, options, warn)
    ids = _vehicle_ids(fleet, options)
    orders = read_header(sheet, file, ORDERS.with_map(has_map), options.columns, warn, ids)
    _read_degrees_as_such([orders, fleet] if fleet else [orders], options)
    capacities = fleet.amounts if fleet else []
    dimensions = amounts.fleet_dimensions(capacities, orders.amounts, capacity_flags(options))
    if len(dimensions) > MAX_DIMENSIONS:
        raise InputError(f"the fleet has more than the limit of {MAX_DIMENSIONS} capacities")
    dimensions = amounts.pair(orders.columns, dimensions, "demand")
    if fleet:
        doubt_shared(orders.columns, fleet.columns)
    _doubt_unoffered_skills(orders, fleet)
    for header in filter(None, (orders, fleet)):
        header.recogniser.judge_the_rest(header.columns)
    return DayHeaders(orders, fleet, dimensions)


def read_fleet_rows(problem: Problem, options: ReadOptions, warn: Warn) -> list[Row]:
    """The rows of --fleet, for a problem that has been read before."""
    options = replace(options, map=map_of(problem) or options.map)
    if (header := _fleet_header([], "", options, warn)) is None:
        return []
    amounts.pair(header.columns, amounts.dimensions_of(problem), "capacity")
    header.recogniser.judge_the_rest(header.columns)
    header.tell(warn)
    return selected_rows(read_rows(header, problem.clock_times, warn), problem.date, warn).rows


def _fleet_header(
    sheets: Sequence[Sheet], file: str, options: ReadOptions, warn: Warn
) -> Header | None:
    sheet = fleet_sheet(sheets, options.columns)
    if options.fleet is not None:
        sheets, file = read_sheets(options.fleet, warn), options.fleet.name
        if not any(sheet.rows for sheet in sheets):
            raise InputError("the file is empty; a fleet table needs a header and rows", file=file)
        sheet = fleet_sheet(sheets, options.columns) or sheets[0]
    vocabulary = FLEET.with_map(options.map is not None)
    return read_header(sheet, file, vocabulary, options.columns, warn) if sheet else None


def _read_degrees_as_such(headers: list[Header], options: ReadOptions) -> None:
    """A map program calls the longitude X. Clock times show that no plane is meant."""
    read = [column for header in headers for column in header.read.values()]
    times = (column for column in read if column.field.removeprefix("from_") in _TIMES)
    has_clock = ":" in (options.shift or "") or any(":" in "".join(c.cells[:20]) for c in times)
    axes = [column for column in read if _AXIS.fullmatch(column.field)]
    if not has_clock or headers[0].has("lat") or not headers[0].has("x", "y"):
        return
    if all(_DEGREES.fullmatch(text) for column in axes for text in column.cells[:50]):
        for column in axes:
            axis, name = _AS_DEGREES[column.field[-1]]
            column.field = column.field[:-1] + axis
            column.remark = f"is read as the {name}, since the times are clock times"


def _doubt_unoffered_skills(orders: Header, fleet: Header | None) -> None:
    """`Requirements` may hold remarks, and as skills those would leave their orders unserved."""
    needed, offered = orders.read.get("skills"), fleet.read.get("skills") if fleet else None
    if needed is None or needed.sureness != Sureness.GUESS or not needed.cells:
        return
    if offered is None or _words(needed).isdisjoint(_words(offered)):
        needed.doubt("could be the column skills, but no vehicle offers any of them")


def _words(column: Column) -> set[str]:
    return set(re.findall(r"\w+", " ".join(set(column.cells)).casefold()))


def _vehicle_ids(fleet: Header | None, options: ReadOptions) -> set[str]:
    if fleet and (column := fleet.read.get("id")):
        return set(column.cells)
    count = len(fleet.lines) if fleet else options.vehicles or 0
    return {str(number) for number in range(1, count + 1)}
