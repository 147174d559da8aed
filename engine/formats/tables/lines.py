"""Reads a line's cell, and names lines in a warning."""

from collections.abc import Sequence

from engine.formats.files.location import Location
from engine.formats.sheets.sheet import Line
from engine.model.text import Warn

ROWS_NAMED = 8


def tell_rows(where: Location, numbers: Sequence[int], one: str, many: str, warn: Warn) -> None:
    if len(numbers) == 1:
        warn(f"{where}, row {numbers[0]}: {one}")
    elif numbers:
        more = len(numbers) - ROWS_NAMED
        listed = ", ".join(map(str, numbers[:ROWS_NAMED])) + f" and {more:,} more" * (more > 0)
        warn(f"{where}, rows {listed}: {many}")


def at(line: Line, index: int) -> str:
    return line.cells[index] if index < len(line.cells) else ""
