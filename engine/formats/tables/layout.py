"""Warns where the way a table is laid out or ends may mean other than what is read."""

from collections.abc import Sequence

from engine.formats.sheets.sheet import Line
from engine.formats.tables.header import Header
from engine.formats.tables.lines import at, tell_rows
from engine.model.text import Warn, quote

_ADDED_UP = ("demand", "capacity", "service", "from_service", "count", "fixed_cost")


def tell_layout(header: Header, warn: Warn) -> None:
    numbers = {line.number: line for line in header.lines} if header.sheet.merged else {}
    for name, column in header.read.items():
        title = quote(column.title.text)
        if column.index in header.sheet.hidden_columns:
            warn(f"{header.where}: the column {title} is hidden, and is read all the same")
        if name.startswith(_ADDED_UP):
            tops = [
                area.top
                for area in header.sheet.merged
                if area.left <= column.index <= area.right
                and area.top < area.bottom
                and area.top in numbers
                and at(numbers[area.top], column.index) != "0"
            ]
            cause = (
                f"{title} is merged with the rows below, and counts in full for each of them; if "
                "it is their total, give each row its share"
            )
            tell_rows(header.where, sorted(tops), cause, cause, warn)
    if header.lines and (cause := _doubtful_end(header, header.lines)):
        warn(f"{header.where}, row {header.lines[-1].number}: {cause}; is it cut short?")


def _doubtful_end(header: Header, lines: Sequence[Line]) -> str:
    *others, last = (len(line.cells) for line in lines)
    is_unended = lines[-1].number == header.sheet.unended
    width = len(header.columns)
    if header.sheet.delimiter and last < width:
        if is_unended:
            return "has fewer cells than the header, and no line break"
        if len(others) > 1 and width <= min(others):
            return "has fewer cells than the others"
    # A program writes requests as the day runs, and may have died in the last cell.
    if is_unended and header.recogniser.vocabulary.knows("action"):
        return "has no line break at its end"
    return ""
