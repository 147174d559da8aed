"""A travel matrix as a grid of cells, with or without ids along its top and left."""

import re
from collections import Counter
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from engine.formats.files.location import Location, errors_at
from engine.formats.files.row_errors import Faults
from engine.formats.matrices.entries import elapsed_seconds, is_entry, matrix_row
from engine.formats.matrices.units import MatrixUnit, matrix_unit, names_unit
from engine.formats.sheets.sheet import Line, Sheet
from engine.formats.tables.lines import at
from engine.formats.tables.row_cells import plain_id
from engine.formats.tables.totals import is_total_label, tell_totals
from engine.formats.values.numbers import decimal_marks, with_decimal_mark
from engine.model.errors import InputError
from engine.model.leg_matrices import Matrix
from engine.model.text import Warn, counted, ignore, quote

WITHOUT_IDS = (
    "Without ids, its rows are the fleet's places and then the orders, with any pickups last"
)
_MINUTES_AND_SECONDS = re.compile(r"(?<![:\w])(mm?|min):s", re.IGNORECASE)


class MatrixSheet(NamedTuple):
    ids: list[str] | None
    entries: Matrix
    unit: MatrixUnit


def read_matrix_sheet(sheet: Sheet, file: str, size: int, warn: Warn) -> MatrixSheet:
    """`size` is what a matrix without ids must have."""
    where = sheet.location(file)
    below_title = next((i for i, line in enumerate(sheet.rows) if any(line.cells[1:])), 0)
    lines = sheet.rows[below_title:]
    top, ids, corner = lines[0].cells, None, ""
    units: list[str] = []
    if not (top[0][:1].isdigit() and all(map(is_entry, top[1:]))):
        heads = {plain_id(head).casefold() for head in top[1:]}
        # A footnote has no figures, and no column.
        lines = [n for n in lines[1:] if any(n.cells[1:]) or n.cells[0].casefold() in heads]
        if lines and (units := _units_of(lines[0])):
            warn(f"{where}, row {lines.pop(0).number}: is read as the unit of the figures")
        totals = [n.number for n in lines if _is_total(n.cells[0], heads)]
        tell_totals(where, totals, warn)
        lines = [line for line in lines if line.number not in totals]
        columns = _columns_of_figures(top, lines, where, warn)
        lines = _without_totals_beyond(top, columns, lines)
        lines = _in_order_of([top[column] for column in columns], lines, where)
        ids, corner = [plain_id(line.cells[0]) for line in lines], top[0]
    elif len(lines) == size:
        columns = list(range(size))
    else:
        raise InputError(
            f"{where} has {counted(len(lines), 'row')}; {size} x {size} is expected. {WITHOUT_IDS}"
        )
    labels = [corner, *(line.cells[0] for line in sheet.rows[:below_title]), sheet.name]
    if units:
        labels.insert(0, " ".join(f"({unit.strip('()[]')})" for unit in units))
    is_elapsed = any(_has_elapsed(line, columns) for line in lines)
    with errors_at(where):
        tell = ignore if is_elapsed else lambda text: warn(f"{where}: {text}")
        unit = matrix_unit(labels, PurePath(file).stem, tell)
    if is_elapsed:
        lines = _without_colons(lines, unit, labels, where, warn)
    return MatrixSheet(ids, _entries(lines, columns, ids, where), unit)


def _units_of(line: Line) -> list[str]:
    """Those of a row that holds nothing else."""
    texts = list(dict.fromkeys(filter(None, line.cells[1:])))
    return texts if all(not is_entry(text) and names_unit(text) for text in texts) else []


def _without_totals_beyond(top: list[str], columns: list[int], lines: list[Line]) -> list[Line]:
    """They would pass for figures that a row has too many."""
    beyond = range(max(columns, default=0) + 1, len(top))
    if not (totals := {index for index in beyond if is_total_label(top[index])}):
        return lines
    return [
        Line(number, [text for index, text in enumerate(cells) if index not in totals])
        for number, cells in lines
    ]


def _has_elapsed(line: Line, columns: list[int]) -> bool:
    texts = (at(line, column) for column in columns) if ":" in "".join(line.cells) else ()
    return any(elapsed_seconds(text, False) is not None for text in texts)


def _is_total(label: str, places: set[str]) -> bool:
    """A place that is called Total has both a row and a column."""
    return is_total_label(label) and plain_id(label).casefold() not in places


def _without_colons(
    lines: list[Line], unit: MatrixUnit, labels: list[str], where: Location, warn: Warn
) -> list[Line]:
    """Times such as 1:30 become figures in the matrix's unit."""
    if unit.is_distance:
        raise where.error("has times such as 1:30, but is labelled as distances; mend the label")
    counts_minutes = any(map(_MINUTES_AND_SECONDS.search, labels))
    if not counts_minutes:
        warn(
            f"{where}: a time such as 1:30 is read as hours and minutes; if not, write mm:ss "
            "in the corner cell"
        )
    has_commas = any("," in text for line in lines for text in line.cells[1:] if is_entry(text))

    def figure(text: str) -> str:
        seconds = elapsed_seconds(text, counts_minutes)
        plain = text if seconds is None else f"{seconds / unit.size:.12f}"
        return plain.replace(".", ",") if has_commas and seconds is not None else plain

    return [Line(number, list(map(figure, cells))) for number, cells in lines]


def _entries(
    lines: list[Line], columns: list[int], ids: list[str] | None, where: Location
) -> Matrix:
    def name(index: int) -> str:
        return f"column {columns[index] + 1}" + (f" ({quote(ids[index])})" if ids else "")

    size, width = len(columns), max(columns, default=0) + 1
    figures = [[cells[column] for column in columns if column < len(cells)] for _, cells in lines]
    commas = decimal_marks(text for texts in figures for text in texts if "," in text) == {","}
    faults, rows = Faults(), []
    for (number, cells), texts in zip(lines, figures, strict=True):
        with faults.at(f"{where}, row {number}"):
            surplus = sum(text[:1].isdigit() and text[-1].isdigit() for text in cells[width:])
            if len(texts) < size or (surplus and (ids is None or cells[width][:1].isdigit())):
                found = counted(len(texts) + surplus, "figure")
                raise InputError(f"has {found}; it needs {size}, one for each place")
            plain = [with_decimal_mark(text, ",") for text in texts] if commas else texts
            rows.append(matrix_row(plain, name))
    faults.refuse()
    entries = np.array(rows).reshape(size, size)
    np.fill_diagonal(entries, 0.0)
    return entries


def _columns_of_figures(
    top: list[str], lines: list[Line], where: Location, warn: Warn
) -> list[int]:
    """All but the first, and those that no row is named for and that hold remarks or nothing."""
    down = {plain_id(line.cells[0]).casefold() for line in lines}
    columns = []
    for column, head in enumerate(top[1:], 1):
        if _is_total(head, down):
            warn(f"{where}: the column {quote(head)} is a total, and is left out")
            continue
        if plain_id(head).casefold() not in down:
            texts = [cells[column] for _, cells in lines if any(cells[column : column + 1])]
            if not texts or not all(is_entry(text) and not text[-1].isalpha() for text in texts):
                if texts:
                    name = quote(head) if head else column + 1
                    warn(f"{where}: the column {name} is not a place, and has no effect")
                continue
            if not head:
                continue  # Each row that reaches so far is refused.
        columns.append(column)
    return columns


def _in_order_of(heads: list[str], lines: list[Line], where: Location) -> list[Line]:
    """The rows, in the order of the columns."""
    across = [plain_id(head) for head in heads]
    down = [plain_id(line.cells[0]) for line in lines]
    spelled = {key.casefold(): key for key in (*across, *down)}
    if set(across) != set(down):
        across, down = ([key.casefold() for key in keys] for keys in (across, down))
    for keys, others, has, lacks in (
        (across, down, "column", "row"),
        (down, across, "row", "column"),
    ):
        known = set(others)
        for key, count in Counter(keys).items():
            name = quote(spelled.get(key, key))
            if count > 1:
                raise where.error(f"{count} {has}s have the id {name}; keep one of them")
            if key not in known:
                raise where.error(f"{name} has a {has} but no {lacks}; each place needs both")
    by_id = dict(zip(down, lines, strict=True))
    return [by_id[key] for key in across]
