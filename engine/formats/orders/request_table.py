"""A table of requests for a running day. Rows stand alone, so a bad one spoils no other."""

from collections.abc import Mapping
from pathlib import Path

from engine.formats.sheets.read import read_sheets
from engine.formats.tables.columns import ACTION_WORDS, REQUESTS, word_key
from engine.formats.tables.dates import resolve_dates
from engine.formats.tables.sheet_choice import orders_sheet
from engine.formats.tables.table import Row, Table, read_table
from engine.model.problem import Problem
from engine.model.text import Warn, ignore, quote


def read_requests(
    path: Path, problem: Problem, columns: Mapping[str, str] | None = None, warn: Warn = ignore
) -> list[Row]:
    """An error about the whole file has its name in `file`, and all the rest in `cause`."""
    file, columns, sheets = path.name, columns or {}, read_sheets(path, warn)
    vocabulary = REQUESTS.with_dimensions(problem.dimensions)
    table = read_table(orders_sheet(sheets, file, columns, warn), file, vocabulary, columns, warn)
    if any(table.header.titles) and not (table.has("id") or table.has("action")):
        raise table.missing("id or action")
    if not table.has("action"):
        _refuse_hidden_actions(table)
    if problem.clock_times and (date := resolve_dates([table])):
        warn(f"{file}: a running day has no date, so {date} is taken to be today")
    for row in table.rows:
        if word := row.cells.get("action"):
            row.cells["action"] = ACTION_WORDS.get(word_key(word), word)
    return table.rows


def _refuse_hidden_actions(table: Table) -> None:
    """Under a header that we do not know, a cancellation would be taken for a new order."""
    for title in set(table.header.titles) - table.header.ours.keys():
        words = {row.cells[title].lower() for row in table.rows if title in row.cells}
        if words and words <= ACTION_WORDS.keys() and words != {"add"}:
            raise table.where.error(f"the column {quote(title)} holds actions; rename it to action")
