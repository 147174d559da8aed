"""A travel matrix as a grid of cells, with or without ids along its top and left."""

import re
from typing import NamedTuple

import numpy as np

from engine.formats.files.location import Location
from engine.formats.files.row_errors import Faults
from engine.formats.matrices.entries import is_entry, matrix_row
from engine.formats.sheets.sheet import Line, Sheet
from engine.formats.tables.row_cells import plain_id
from engine.formats.values.numbers import decimal_marks, with_decimal_mark
from engine.model.errors import InputError
from engine.model.leg_matrices import Matrix
from engine.model.text import quote

WITHOUT_IDS = "Without ids, its rows are the fleet's places and then the orders"

_DISTANCE_WORDS = re.compile(r"dist|km\b|kilomet|км\b|расстоян", re.IGNORECASE)


class MatrixSheet(NamedTuple):
    ids: list[str] | None
    entries: Matrix
    is_distance: bool
    """Its name or its corner cell says so; else it holds times."""


def read_matrix_sheet(sheet: Sheet, file: str, size: int) -> MatrixSheet:
    """`size` is what a matrix without ids must have."""
    where = sheet.location(file)
    below_title = next((i for i, line in enumerate(sheet.rows) if any(line.cells[1:])), 0)
    lines = sheet.rows[below_title:]
    corner, *heads = lines[0].cells
    ids = None
    if not (corner[:1].isdigit() and all(map(is_entry, heads))):
        lines = _in_order_of(heads, lines[1:], where)
        ids = [plain_id(line.cells[0]) for line in lines]
        lines, size = [Line(number, cells[1:]) for number, cells in lines], len(ids)
    elif len(lines) != size:
        raise InputError(
            f"{where} has {len(lines)} rows; {size} x {size} is expected. {WITHOUT_IDS}"
        )
    commas = decimal_marks(text for _, cells in lines for text in cells if "," in text) == {","}
    faults, rows = Faults(), []
    for number, cells in lines:
        with faults.at(f"{where}, row {number}"):
            if len(cells) < size or any(cells[size:]):
                raise InputError(f"has {len(cells)} entries; {size} x {size} is expected")
            texts = cells[:size]
            rows.append(matrix_row([with_decimal_mark(t, ",") for t in texts] if commas else texts))
    faults.refuse()
    entries = np.array(rows).reshape(size, size)
    np.fill_diagonal(entries, 0.0)
    return MatrixSheet(ids, entries, bool(_DISTANCE_WORDS.search(f"{sheet.name} {corner}")))


def _in_order_of(heads: list[str], lines: list[Line], where: Location) -> list[Line]:
    """The rows, in the order of the columns."""
    while heads and not heads[-1]:
        heads.pop()
    across = [plain_id(head) for head in heads]
    down = [plain_id(line.cells[0]) for line in lines]
    if set(across) != set(down):
        across, down = ([key.casefold() for key in keys] for keys in (across, down))
    by_id = dict(zip(down, lines, strict=True))
    lone = sorted(set(across) ^ set(down))
    if lone or len(by_id) != len(down) or len(across) != len(down):
        cause = f"{quote(lone[0])} stands in one of them only" if lone else "an id stands twice"
        raise where.error(f"the first row and the first column must list the same ids, but {cause}")
    return [by_id[key] for key in across]
