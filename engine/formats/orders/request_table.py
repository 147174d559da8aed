"""A table of requests for a running day. Rows stand alone, so a bad one spoils no other."""

from collections.abc import Container
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from engine.formats.columns import amounts
from engine.formats.columns.column import State, Sureness
from engine.formats.columns.marks import marked, names_cancelling
from engine.formats.columns.recognise import Recogniser
from engine.formats.columns.vocabulary import (
    ACTION_WORDS,
    FLEET,
    KIND_WORDS,
    REQUESTS,
    VEHICLE_REQUESTS,
    ColumnMapping,
    Vocabulary,
)
from engine.formats.matrices.shape import is_matrix
from engine.formats.orders.addresses import map_of
from engine.formats.orders.problem import ShowColumns
from engine.formats.sheets.read import read_sheets
from engine.formats.sheets.sheet import Sheet
from engine.formats.tables.dates import resolve_dates
from engine.formats.tables.header import ColumnError, Header, read_header
from engine.formats.tables.lines import at
from engine.formats.tables.selection import reasons_to_leave_out
from engine.formats.tables.sheet_choice import orders_sheet
from engine.formats.tables.table import Row, Table, read_rows
from engine.formats.values.words import word_key
from engine.maps.addresses import open_addresses
from engine.model.errors import InputError
from engine.model.problem import Problem
from engine.model.text import Warn, ignore, quote

_ONLY_ORDERS_HAVE = ("demand", "kind", "service", "priority")
_ONLY_VEHICLES_HAVE = ("capacity", "shift_", "reload", "fixed_cost", "returns", "end_")
_RULES_OF_VEHICLES = ("cost_per_", "max_", "break_window", "speed_factor")
_ALSO_NOTES = frozenset(("add", "hold", "next", "position", "vehicle"))
"""Actions that could as well be the words of a remark."""


def read_requests(
    path: Path,
    problem: Problem,
    columns: ColumnMapping | None = None,
    warn: Warn = ignore,
    show: ShowColumns = lambda header: None,
    map_path: Path | None = None,
) -> list[Row]:
    """An error about the whole file has its name in `file`, and all the rest in `cause`.

    Addresses are looked up when their rows are applied, on the day's map unless another is named.
    """
    has_map = (map_path := map_path or map_of(problem)) is not None
    file, mapping = path.name, columns or {}
    sheet, warnings = (
        orders_sheet(read_sheets(path, warn), file, mapping, warn, has_map),
        list[str](),
    )
    requests = replace(REQUESTS, has_shipments=any(order.origin for order in problem.orders))
    requests, of_vehicles = requests.with_map(has_map), VEHICLE_REQUESTS.with_map(has_map)
    headers = [_header(sheet, (), requests, file, problem, mapping, warnings.append)]
    lines, action = headers[0].lines, headers[0].read.get("action")
    vehicles = {n.number for n in lines if action and _action(at(n, action.index)) == "vehicle"}
    if vehicles:  # They have the fleet's columns, so each kind of row is read without the other.
        others = {line.number for line in lines} - vehicles
        headers = [
            _header(sheet, vehicles, requests, file, problem, mapping, ignore),
            _header(sheet, others, of_vehicles, file, problem, mapping, ignore),
        ]
    for header in headers:
        show(header)
    _refuse_other_tables(headers[0], mapping)
    for text in warnings:
        warn(text)
    if map_path and any(header.addresses and not header.has("lat") for header in headers):
        with suppress(InputError):  # Only the rows that need the map are refused, in their turn.
            open_addresses(map_path)  # If it must be indexed first, the day does not wait for it.
    tables = [_rows(header, problem, warn) for header in headers]
    dated = resolve_dates(tables, problem.date) if problem.clock_times else None
    if dated and dated.text != problem.date:
        cause = "the date cannot be read" if problem.date else "the day has no date"
        warn(f"{file}: {cause}, so {dated.text} is taken to be today")
    return sorted((row for table in tables for row in table.rows), key=lambda row: row.number)


def lacks_action_and_place(header: Header) -> bool:
    """Its rows can then only bring back orders that the day has had."""
    places = (("lat", "lon"), ("x", "y"), ("location_index",))
    has_place = header.has_address or any(header.has(*place) for place in places)
    return not (header.has("action") or has_place)


def _header(
    sheet: Sheet,
    skipped: Container[int],
    vocabulary: Vocabulary,
    file: str,
    problem: Problem,
    mapping: ColumnMapping,
    warn: Warn,
) -> Header:
    sheet = replace(sheet, rows=[line for line in sheet.rows if line.number not in skipped])
    header = read_header(sheet, file, vocabulary, mapping, warn, problem.vehicle_by_id)
    amounts.pair(header.columns, amounts.dimensions_of(problem), vocabulary.amount)
    header.recogniser.judge_the_rest(header.columns)
    return header


def _rows(header: Header, problem: Problem, warn: Warn) -> Table:
    """A row that is not for this day is refused, so that its file's report tells of it."""
    header.tell(warn)
    table, rows = read_rows(header, problem.clock_times, warn), []
    left_out = reasons_to_leave_out(header, problem.date, warn) if header.kind == "requests" else {}
    for row in table.rows:
        if word := row.cells.get("action"):
            row.cells["action"] = _action(word)
        if header.has("part") and (part := KIND_WORDS.get(word_key(row.cells.get("part", "")))):
            row.cells["part"] = str(part)
        if row.cells.get("action", "add") == "add" and row.number in left_out:
            row = row._replace(error=InputError(f"it is not added: {left_out[row.number]}"))
        rows.append(row)
    return replace(table, rows=rows)


def _action(word: str) -> str:
    return ACTION_WORDS.get(word_key(word), word)


def _refuse_other_tables(header: Header, mapping: ColumnMapping) -> None:
    own = [column for column in header.columns if column.state != State.READ and column.cells]
    filled = [name for name, column in header.read.items() if column.cells]
    # A vehicle's row has an id and a place, and so would pass for an order.
    if not any(name.startswith(_ONLY_ORDERS_HAVE) for name in filled):
        fleet = Recogniser(FLEET, mapping)
        for column in own:
            fields = fleet.fields_of(column.title.text, True)
            if any(field.startswith(_ONLY_VEHICLES_HAVE + _RULES_OF_VEHICLES) for field in fields):
                raise header.where.error(
                    f"the column {quote(column.title.text)} shows that these are vehicles, and not "
                    "orders. To add or change them, give the table a column action that says "
                    "vehicle"
                )
    if header.has("action"):
        return
    if not (header.has("lat") or header.has("x")) and is_matrix(header.sheet):
        raise header.where.error(
            "this looks like a travel matrix, and not like requests. Give it as --matrix when the "
            "day is started"
        )
    if any(header.titles) and not header.has("id"):
        raise header.missing("id or action")
    # Under a header that we do not know, a cancellation would be taken for a new order.
    for column in own:
        title, words = quote(column.title.text), set(map(word_key, set(column.cells)))
        is_open = column.sureness != Sureness.MAPPED and marked(column) != frozenset()
        if is_open and names_cancelling(column.title):
            raise header.where.error(
                f"the column {title} speaks of cancelling, but without an action the orders would "
                "be added. Give the table a column action that says cancel or add",
                ColumnError,
            )
        actions = {ACTION_WORDS.get(word) for word in words - {"failed"}}
        if None not in actions and not actions <= _ALSO_NOTES:
            raise header.where.error(
                f"the column {title} holds actions; rename it to action", ColumnError
            )
