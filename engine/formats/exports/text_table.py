"""A titled table, and its columns aligned as plain text."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.formats.sheets.write import Cell, text_width
from engine.model.text import one_line


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    number_format: str = ","

    @property
    def numeric(self) -> list[bool]:
        columns = range(len(self.header))
        return [not any(isinstance(row[index], str) for row in self.rows) for index in columns]

    @property
    def texts(self) -> list[list[str]]:
        return [[_text(cell, self.number_format) for cell in row] for row in self.rows]

    def lines(self) -> list[str]:
        rows, numeric = [self.header, *self.texts], self.numeric
        widths = [max(map(text_width, column)) for column in zip(*rows, strict=True)]
        lines = [self.title]
        for row in rows:
            gaps = [" " * (most - text_width(text)) for text, most in zip(row, widths, strict=True)]
            cells = zip(row, gaps, numeric, strict=True)
            padded = (gap + text if right else text + gap for text, gap, right in cells)
            lines.append(f"  {'  '.join(padded)}".rstrip())
        return lines


def _text(cell: Cell, number_format: str) -> str:
    if cell is None:
        return "-"
    return one_line(cell) if isinstance(cell, str) else format(cell, number_format)
