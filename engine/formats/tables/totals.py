"""Tells the rows of totals and subtotals."""

import re
from collections.abc import Sequence
from math import isclose

from engine.formats.files.location import Location
from engine.formats.sheets.sheet import Line
from engine.formats.tables.lines import at, tell_rows
from engine.formats.values.words import fold
from engine.model.text import Warn

_TOTAL = re.compile(
    r"(.{1,40} )?((sub|grand)[ -]?)?(totals?|sum|(gesamt|zwischen)?summe|gesamt|totaux|sous-total"
    r"|suma|итого?|всего|подытог)\b.{0,40}"
)
_ONLY_TOTAL = re.compile(r"\W*((sub|grand)[ -]?)?(totals?|sum|summe|gesamt|итого|всего)\W*")
_NUMBER = re.compile(r"-?\d{1,15}([.,]\d+)?", re.ASCII)


def is_total_label(text: str) -> bool:
    return bool(_TOTAL.fullmatch(fold(text)))


def is_only_total(text: str) -> bool:
    return bool(_ONLY_TOTAL.fullmatch(fold(text)))


def tell_totals(where: Location, numbers: Sequence[int], warn: Warn) -> None:
    tell_rows(where, numbers, "is a total, and is left out", "are totals, and are left out", warn)


def find_totals(lines: list[Line], fields: list[str], place: int | None) -> list[int]:
    """A customer may be called Total, but then has a place that is no sum."""
    found, since = list[int](), 0
    streets = [index for index, field in enumerate(fields) if field in ("address", "street")]
    for index, line in enumerate(lines):
        if any((text := at(line, street)) and not is_only_total(text) for street in streets):
            continue
        is_placed = place is not None and at(line, place)[-1:].isdigit() and index < len(lines) - 1
        if is_placed or not index:
            continue
        label = fold(next(filter(None, line.cells)))
        has_place = (
            place is not None
            and bool(at(line, place))
            and not _TOTAL.fullmatch(fold(at(line, place)))
        )
        if _TOTAL.fullmatch(label):
            rows = [other for other in lines[:index] if other.number not in found]
            if has_place:
                is_total = (
                    _ONLY_TOTAL.fullmatch(label) and len(rows) > 1 and sums(line, rows, [place])
                )
            elif place is not None or _ONLY_TOTAL.fullmatch(label):
                is_total = True
            else:
                is_total = _adds_up(line, rows, lines[since:index])
        else:
            is_unnamed = "id" not in fields or not at(line, fields.index("id"))
            is_bare = is_unnamed and not has_place and (place is not None or "id" in fields)
            rows = (
                [other for other in lines[:index] if other.number not in found] if is_bare else []
            )
            is_total = is_bare and _adds_up(line, rows, lines[since:index])
        if is_total:
            found.append(line.number)
            since = index + 1
    return found


def _adds_up(line: Line, all_rows: list[Line], last_group: list[Line]) -> bool:
    numbers = [index for index, text in enumerate(line.cells) if _NUMBER.fullmatch(text)]
    return bool(numbers) and any(sums(line, rows, numbers) for rows in (last_group, all_rows))


def sums(line: Line, rows: list[Line], indexes: Sequence[int | None]) -> bool:
    def value(row: Line, index: int) -> float:
        text = at(row, index)
        return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else 0.0

    return bool(rows) and all(
        isclose(value(line, index), sum(value(row, index) for row in rows), abs_tol=0.006)
        for index in indexes
        if index is not None
    )
