"""Leaves out what people put among a table's rows: comments, units, totals and hidden rows."""

import re
from collections.abc import Sequence
from math import isclose

from engine.formats.columns.recognise import Recogniser
from engine.formats.files.location import Location
from engine.formats.sheets.sheet import Line, Sheet
from engine.formats.values.words import fold
from engine.model.text import Warn

_TOTAL = re.compile(
    r"(.{1,40} )?((sub|grand)[ -]?)?(totals?|sum|(gesamt|zwischen)?summe|gesamt|totaux|sous-total"
    r"|suma|итого?|всего|подытог)\b.{0,40}"
)
_ONLY_TOTAL = re.compile(r"\W*((sub|grand)[ -]?)?(totals?|sum|summe|gesamt|итого|всего)\W*")
_NUMBER = re.compile(r"-?\d{1,15}([.,]\d+)?", re.ASCII)
_ROWS_NAMED = 8


def without_asides(
    sheet: Sheet,
    position: int,
    titles: list[str],
    recogniser: Recogniser,
    where: Location,
    warn: Warn,
) -> tuple[list[Line], list[str]]:
    """The lines below the header that hold data, and the titles with the units from below them."""
    header = sheet.rows[position].cells
    lines = [line for line in sheet.rows[position + 1 :] if not _is_comment(line, header)]
    fields = [next(iter(recogniser.fields_of(title)), "") for title in titles]
    place = next(
        (fields.index(name) for name in ("lat", "x", "coordinates") if name in fields), None
    )
    if not sheet.keyed and "action" not in fields:
        if len(lines) > 1 and _gives_units(lines[0], fields, place):
            units = lines.pop(0)
            warn(f"{where}, row {units.number}: is read as the units of the columns")
            titles = [
                f"{title} ({unit})" if (unit := at(units, index).strip("()[]")) and field else title
                for index, (title, field) in enumerate(zip(titles, fields, strict=True))
            ]
        totals = _totals(lines, fields, place)
        tell_rows(
            where, totals, "is a total, and is left out", "are totals, and are left out", warn
        )
        lines = [line for line in lines if line.number not in totals] if totals else lines
    if hidden := [line.number for line in lines if line.number in sheet.hidden]:
        remedy = "left out; unhide {} to plan {}"
        one, many = remedy.format("it", "it"), remedy.format("them", "them")
        tell_rows(where, hidden, f"is hidden, and is {one}", f"are hidden, and are {many}", warn)
        lines = [line for line in lines if line.number not in sheet.hidden]
    return lines, titles


def tell_rows(where: Location, numbers: Sequence[int], one: str, many: str, warn: Warn) -> None:
    if len(numbers) == 1:
        warn(f"{where}, row {numbers[0]}: {one}")
    elif numbers:
        more = len(numbers) - _ROWS_NAMED
        listed = ", ".join(map(str, numbers[:_ROWS_NAMED])) + f" and {more:,} more" * (more > 0)
        warn(f"{where}, rows {listed}: {many}")


def at(line: Line, index: int) -> str:
    return line.cells[index] if index < len(line.cells) else ""


def _is_comment(line: Line, titles: list[str]) -> bool:
    """Or the header again, at the top of a further page."""
    return line.cells == titles or (line.cells[0].startswith("# ") and not any(line.cells[2:]))


def _gives_units(line: Line, fields: list[str], place: int | None) -> bool:
    if "id" in fields and at(line, fields.index("id")):
        return False
    is_text = not any(character.isdigit() for character in "".join(line.cells).replace("m3", ""))
    return is_text and ("id" in fields or (place is not None and len(at(line, place)) < 12))


def _totals(lines: list[Line], fields: list[str], place: int | None) -> list[int]:
    """A customer may be called Total, but then has a place that is no sum."""
    found, since = list[int](), 0
    for index, line in enumerate(lines):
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
                    _ONLY_TOTAL.fullmatch(label) and len(rows) > 1 and _sums(line, rows, [place])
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
    return bool(numbers) and any(_sums(line, rows, numbers) for rows in (last_group, all_rows))


def _sums(line: Line, rows: list[Line], indexes: Sequence[int | None]) -> bool:
    def value(row: Line, index: int) -> float:
        text = at(row, index)
        return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else 0.0

    return bool(rows) and all(
        isclose(value(line, index), sum(value(row, index) for row in rows), abs_tol=0.006)
        for index in indexes
        if index is not None
    )
