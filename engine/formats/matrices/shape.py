"""Tells a travel matrix from other tables."""

from engine.formats.matrices.entries import is_entry
from engine.formats.sheets.sheet import Sheet

_ROWS_TRIED = 5


def is_matrix(sheet: Sheet) -> bool:
    """A square of numbers with zeros on its diagonal, with or without heads."""
    rows = [line.cells for line in sheet.rows]
    for top, left in ((0, 0), (1, 1), (1, 0)):
        grid = [row[left:] for row in rows[top : top + _ROWS_TRIED]]
        if len(grid) > 1 and all(len(row) == len(rows) - top for row in grid):
            zeros = all(not row[at].strip("0.,:-") for at, row in enumerate(grid))
            if zeros and all(is_entry(text) for row in grid for text in row if text):
                return True
    return False
