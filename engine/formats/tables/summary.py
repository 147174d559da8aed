"""Says in a few lines what was read as what."""

import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path

from engine.formats.columns.column import Column, State
from engine.formats.tables.header import Header
from engine.model.text import quote

_NOTES_NAMED = 12


def summary(headers: Sequence[Header], path: Path, fleet: Path | None = None) -> list[str]:
    lines = [f"{header.where}: {line}" for header in headers for line in _lines(header)]
    return [*lines, remedy(path, fleet)] if open_columns(headers) else lines


def open_columns(headers: Sequence[Header]) -> list[Column]:
    columns = (column for header in headers for column in header.columns)
    return [column for column in columns if column.state in (State.DOUBTFUL, State.REFUSED)]


def remedy(path: Path, fleet: Path | None = None) -> str:
    arguments = [str(path), *(["--fleet", str(fleet)] if fleet else [])]
    return (
        f"To settle a column, see `routedesk columns {shlex.join(arguments)}`; then name its field "
        "under [columns] in the settings file, or list it there in notes = [...]"
    )


def title_of(column: Column) -> str:
    return column.title.text or f"column {column.index + 1}"


def unit_of(column: Column) -> str:
    if column.field.startswith(("demand", "capacity", "collect")):
        return column.unit.name if column.unit else ""
    return column.other_unit or column.time_unit


def has_row_numbers(header: Header) -> bool:
    return bool(header.lines) and not (
        header.has("id") or header.recogniser.vocabulary.knows("action")
    )


def _lines(header: Header) -> Iterator[str]:
    read = [
        f"{quote(title_of(column))} as {field}" + f" ({unit_of(column)})" * bool(unit_of(column))
        for field, column in header.read.items()
        if column.title.text.lower().replace(" ", "_") != field
    ]
    if read:
        yield f"read {', '.join(read)}"
    if has_row_numbers(header):
        yield "there is no column of ids, so the rows are numbered from 1"
    if notes := [quote(title_of(c)) for c in header.columns if c.state == State.NOTE and c.cells]:
        more = len(notes) - _NOTES_NAMED
        named = ", ".join(notes[:_NOTES_NAMED]) + f" and {more} more" * (more > 0)
        yield f"notes, with no effect on the plan: {named}"
