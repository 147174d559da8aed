"""A travel matrix as a grid of cells, with or without ids along its top and left."""

from collections import Counter
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from engine.formats.files.location import Location, errors_at
from engine.formats.files.row_errors import Faults
from engine.formats.matrices.entries import is_entry, matrix_row
from engine.formats.matrices.units import MatrixUnit, matrix_unit
from engine.formats.sheets.sheet import Line, Sheet
from engine.formats.tables.row_cells import plain_id
from engine.formats.values.numbers import decimal_marks, with_decimal_mark
from engine.model.errors import InputError
from engine.model.leg_matrices import Matrix
from engine.model.text import Warn, counted, quote

WITHOUT_IDS = "Without ids, its rows are the fleet's places and then the orders"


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
    if not (top[0][:1].isdigit() and all(map(is_entry, top[1:]))):
        heads = {plain_id(head).casefold() for head in top[1:]}
        # A footnote has no figures, and no column.
        lines = [n for n in lines[1:] if any(n.cells[1:]) or n.cells[0].casefold() in heads]
        columns = _columns_of_figures(top, lines, where, warn)
        lines = _in_order_of([top[column] for column in columns], lines, where)
        ids, corner = [plain_id(line.cells[0]) for line in lines], top[0]
    elif len(lines) == size:
        columns = list(range(size))
    else:
        raise InputError(
            f"{where} has {counted(len(lines), 'row')}; {size} x {size} is expected. {WITHOUT_IDS}"
        )
    labels = [corner, *(line.cells[0] for line in sheet.rows[:below_title]), sheet.name]
    with errors_at(where):
        unit = matrix_unit(labels, PurePath(file).stem, lambda text: warn(f"{where}: {text}"))
    return MatrixSheet(ids, _entries(lines, columns, ids, where), unit)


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
