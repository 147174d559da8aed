"""How a file's columns are read: in full for `columns`, and in brief for the other commands."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_problem
from engine.formats.tables.header import ColumnError, Header
from engine.formats.tables.summary import open_columns, remedy, summary
from engine.model.problem import Problem
from engine.model.text import counted, one_line, quote
from tui.cli.printing.output import note, print_table, say, warn

_LONGEST = 28


def read_and_tell(file: Path, options: ReadOptions, *, only_doubts: bool = False) -> Problem:
    """Reads a problem, and says on stderr what was read as what."""
    headers: list[Header] = []
    try:
        problem = read_problem(file, options, warn, headers.append)
    except ColumnError as error:
        raise ColumnError(f"{error}\n{remedy(file, options.fleet)}") from None
    lines = [remedy(file, options.fleet)] * bool(open_columns(headers))
    for line in lines if only_doubts else summary(headers, file, options.fleet):
        note(one_line(line))
    return problem


def print_survey(survey: dict[str, Any], settings: Path) -> None:
    for table in survey["tables"]:
        numbered = ", numbered from 1 for want of ids" * table["row_numbers_as_ids"]
        rows = counted(table["rows"], "row")
        say(one_line(f"{table['source']}: {table['kind']}, {rows}{numbered}"))
        lines = [line for column in table["columns"] for line in _rows(column)]
        print_table([("Column", "Read as", "Cells"), *lines], indent=2)
        say()
    _section("Rows left out, and other warnings:", survey["warnings"])
    unused = [f"{entry['field']} = {quote(entry['header'])}" for entry in survey["unused_settings"]]
    _section(f"[columns] in {settings} names headers that no table here has:", unused)
    _section(
        f"To settle what is open, put this in {settings}. It keeps the columns as notes;\n"
        "to give one a field, take it out of notes and use a line from the comments.",
        survey["settings"],
    )
    say(f"It cannot be read as it is:\n{survey['error']}" if survey["error"] else survey["outcome"])


def _section(title: str, lines: Sequence[str]) -> None:
    if lines:
        say("\n".join([title, *(f"  {one_line(line)}" for line in lines), ""]))


def _rows(column: dict[str, Any]) -> Iterator[tuple[str, str, str]]:
    state = column["field"] or ("note" if column["state"] == "note" else f"! {column['state']}")
    yield _short(column["header"], 40), state, " | ".join(map(_cell, column["samples"]))
    faults = [sample["fault"] for sample in column["samples"] if sample["fault"]]
    for remark in filter(None, [column["explanation"], *faults[:1]]):
        yield "", "", f"({remark})"


def _cell(sample: dict[str, str]) -> str:
    typed, understood = sample["typed"], "?" if sample["fault"] else sample["understood"]
    return _short(typed) + (f" -> {_short(understood, 40)}" * (understood not in ("", typed)))


def _short(text: str, most: int = _LONGEST) -> str:
    return text if len(text) <= most else f"{text[: most - 3]}..."
