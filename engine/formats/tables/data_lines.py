"""The rows below a header that hold data, without what people put among them."""

import re
from math import isclose

from engine.formats.files.location import Location
from engine.formats.sheets.sheet import Line, Sheet
from engine.formats.tables.columns import word_key
from engine.formats.tables.header import Header
from engine.model.text import Warn

_TOTALS = ("total", "totals", "sum", "grandtotal", "итого", "всего")
_NUMBER = re.compile(r"-?\d{1,15}([.,]\d+)?", re.ASCII)


def data_lines(sheet: Sheet, header: Header, where: Location, warn: Warn) -> list[Line]:
    """A row of units below the header is noted in `header.units`."""
    titles = sheet.rows[header.position].cells
    lines = [line for line in sheet.rows[header.position + 1 :] if not _is_aside(line, titles)]
    place = header.ours.get("lat", header.ours.get("x"))
    if place is not None and not sheet.keyed:
        if len(lines) > 1 and _gives_units(lines[0], header, place):
            units = lines.pop(0)
            warn(f"{where}, row {units.number}: is read as the units of the columns")
            for column, index in header.ours.items():
                header.units[column] = word_key(_at(units, index)) or header.units[column]
        if len(lines) > 1 and _ends_in_total(lines, place):
            warn(f"{where}, row {lines.pop().number}: is a total, and is left out")
    widths = [len(line.cells) for line in lines]
    if sheet.delimiter and len(widths) > 2 and widths[-1] < len(titles) <= min(widths[:-1]):
        warn(f"{where}, row {lines[-1].number}: has fewer cells than the others; is it cut short?")
    return lines


def _is_aside(line: Line, titles: list[str]) -> bool:
    """A comment, or the header again at the top of a further page."""
    first = line.cells[0]
    return line.cells == titles or (first.startswith("# ") and not any(line.cells[2:]))


def _gives_units(line: Line, header: Header, place: int) -> bool:
    named = any(_at(line, header.ours[key]) for key in ("id", "action") if key in header.ours)
    return not named and not any(map(_NUMBER.fullmatch, line.cells)) and bool(_at(line, place))


def _ends_in_total(lines: list[Line], place: int) -> bool:
    """A customer may be called Total, but then has a place that is no sum."""
    if word_key(next(filter(None, lines[-1].cells))) not in _TOTALS:
        return False
    texts = [_at(line, place) for line in lines]
    *numbers, last = (float(t.replace(",", ".")) if _NUMBER.fullmatch(t) else 0.0 for t in texts)
    return not texts[-1] or (len(numbers) > 1 and isclose(last, sum(numbers)))


def _at(line: Line, index: int) -> str:
    return line.cells[index] if index < len(line.cells) else ""
