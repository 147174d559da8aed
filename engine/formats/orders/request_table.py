"""A table of requests for a running day. Rows stand alone, so a bad one spoils no other."""

from collections.abc import Container, Mapping
from dataclasses import replace
from pathlib import Path

from engine.formats.sheets.read import read_sheets
from engine.formats.sheets.sheet import Line, Sheet
from engine.formats.tables.columns import (
    ACTION_WORDS,
    FLEET,
    REQUESTS,
    VEHICLE_REQUESTS,
    Vocabulary,
    word_key,
)
from engine.formats.tables.dates import resolve_dates
from engine.formats.tables.header import HeaderReader
from engine.formats.tables.sheet_choice import orders_sheet
from engine.formats.tables.table import Row, Table, read_table
from engine.model.problem import Problem
from engine.model.text import Warn, ignore, quote

_ONLY_ORDERS_HAVE = ("demand", "kind", "service", "priority")
_ONLY_VEHICLES_HAVE = ("capacity", "shift_", "reload", "fixed_cost", "returns", "end_")
_ALSO_NOTES = frozenset(("add", "hold", "next", "failed", "position", "vehicle", "машина"))
"""Actions that could as well be the words of a remark."""


def read_requests(
    path: Path, problem: Problem, columns: Mapping[str, str] | None = None, warn: Warn = ignore
) -> list[Row]:
    """An error about the whole file has its name in `file`, and all the rest in `cause`."""
    file, columns, sheets = path.name, columns or {}, read_sheets(path, warn)
    vocabulary = REQUESTS.with_dimensions(problem.dimensions)
    sheet, warnings = orders_sheet(sheets, file, columns, warn), list[str]()
    table = _read_without(sheet, (), file, vocabulary, columns, warnings.append)
    vehicles = {row.number for row in table.rows if row.cells.get("action") == "vehicle"}
    tables = [table]
    if vehicles:  # They have the fleet's columns, so each kind of row is read without the other.
        others = {row.number for row in table.rows} - vehicles
        tables = [
            _read_without(sheet, vehicles, file, vocabulary, columns, warn),
            _read_without(sheet, others, file, VEHICLE_REQUESTS, columns, warn),
        ]
    else:
        _refuse_fleet(table, columns)
        for text in warnings:
            warn(text)
    if any(table.header.titles) and not (table.has("id") or table.has("action")):
        raise table.missing("id or action")
    if not table.has("action"):
        _refuse_hidden_actions(table)
    dated = resolve_dates(tables, problem.date) if problem.clock_times else None
    if dated and dated.text != problem.date:
        cause = "the date cannot be read" if problem.date else "the day has no date"
        warn(f"{file}: {cause}, so {dated.text} is taken to be today")
    return sorted((row for part in tables for row in part.rows), key=lambda row: row.number)


def _read_without(
    sheet: Sheet,
    skipped: Container[int],
    file: str,
    vocabulary: Vocabulary,
    columns: Mapping[str, str],
    warn: Warn,
) -> Table:
    lines = [line for line in sheet.rows if line.number not in skipped]
    return _with_plain_actions(
        read_table(replace(sheet, rows=lines), file, vocabulary, columns, warn)
    )


def _with_plain_actions(table: Table) -> Table:
    for row in table.rows:
        if word := row.cells.get("action"):
            row.cells["action"] = ACTION_WORDS.get(word_key(word), word)
    return table


def _refuse_fleet(table: Table, columns: Mapping[str, str]) -> None:
    """A vehicle's row has an id and a place, and so would pass for an order."""
    adds = [row.cells for row in table.rows if row.cells.get("action", "add") == "add"]
    filled = {name for cells in adds for name in cells}
    if any(name.startswith(_ONLY_ORDERS_HAVE) for name in filled & table.header.ours.keys()):
        return
    reader = HeaderReader(FLEET, FLEET.own_part(columns))
    for title in table.header.titles:
        names = reader.names(Sheet("", [Line(0, [title])]), surely=True)
        is_filled = any(name.casefold().startswith(title.casefold()) for name in filled)
        if is_filled and any(name.startswith(_ONLY_VEHICLES_HAVE) for name in names):
            raise table.where.error(
                f"the column {quote(title)} shows that these are vehicles, and not orders. To add "
                "or change them, give the table a column action that says vehicle"
            )


def _refuse_hidden_actions(table: Table) -> None:
    """Under a header that we do not know, a cancellation would be taken for a new order."""
    for title in set(table.header.titles) - table.header.ours.keys():
        words = {row.cells[title].lower() for row in table.rows if title in row.cells}
        if words and words <= ACTION_WORDS.keys() and not words <= _ALSO_NOTES:
            raise table.where.error(f"the column {quote(title)} holds actions; rename it to action")
