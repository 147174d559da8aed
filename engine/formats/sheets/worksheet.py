"""Gathers a worksheet's cells, whatever the workbook's format, and holds them to the limits."""

from bisect import bisect_left, bisect_right
from collections import Counter
from dataclasses import dataclass

from engine.formats.sheets.sheet import MAX_TABLE_BYTES, Area, Line, Sheet, refuse_many_cells
from engine.model.errors import InputError

DAMAGED = "the workbook is damaged or cut short; save it again"
LAST_COLUMN = 16_384


@dataclass
class Expansion:
    """What all sheets of a workbook have expanded to so far."""

    cells: int = 0
    characters: int = 0

    def add(self, cells: int, characters: int = 0) -> None:
        self.cells += cells
        self.characters += characters
        refuse_many_cells(0, self.cells)
        if self.characters > 2 * MAX_TABLE_BYTES:
            raise InputError(
                f"the cells hold more than the limit of {2 * MAX_TABLE_BYTES:,} characters; "
                "leave out what is not needed"
            )


class Worksheet:
    """Rows count from 1 and columns from 0, as in a `Sheet`."""

    def __init__(self, name: str, expansion: Expansion) -> None:
        self.merged: list[Area] = []
        self.hidden_rows: list[range] = []
        self.hidden_columns: list[range] = []
        self.struck = Counter[int]()
        """By row, how many of its filled cells are struck through."""
        self._name, self._expansion = name, expansion
        self._rows: dict[int, dict[int, str]] = {}
        self._height = self._width = 0

    def add_row(self, number: int, cells: dict[int, str], repeats: int = 1) -> None:
        """`cells` are the filled ones. The table reaches from A1 to the farthest of them."""
        if not cells:
            return
        height, width = max(self._height, number + repeats - 1), max(self._width, max(cells) + 1)
        try:
            refuse_many_cells(height, 0)
            self._expansion.add(height * width - self._height * self._width)
        except InputError as error:
            raise InputError(f"{error}, or clear what lies outside it (row {height:,})") from None
        self._expansion.add(0, repeats * sum(map(len, cells.values())))
        self._height, self._width = height, width
        for row in range(number, number + repeats):
            self._rows.setdefault(row, {}).update(cells)

    def sheet(self) -> Sheet:
        numbers = sorted(self._rows)
        struck = {
            row for row, count in self.struck.items() if count >= len(self._rows.get(row, ()))
        }
        merged, captions = self._spread_merged(numbers)
        lines = []
        for number in numbers:
            cells = [""] * self._width
            for column, text in self._rows[number].items():
                cells[column] = text
            lines.append(Line(number, cells))
        return Sheet(
            self._name,
            lines,
            hidden=_covered(self.hidden_rows, self._height + 1),
            hidden_columns=_covered(self.hidden_columns, self._width),
            merged=tuple(merged),
            captions=tuple(captions),
            struck=frozenset(struck),
            partly_struck=frozenset(self.struck.keys() - struck),
        )

    def _spread_merged(self, numbers: list[int]) -> tuple[list[Area], list[Area]]:
        """A range gives its value only to rows and columns that hold something of their own.

        The others are there for the layout, and would repeat an order or a column.
        """
        used = sorted(set[int]().union(*self._rows.values())) if self.merged else []
        lone = {number for number, cells in self._rows.items() if len(cells) == 1}
        spread, captions, work = [], [], Expansion()
        for area in self.merged:
            text = self._rows.get(area.top, {}).get(area.left)
            is_title = area.top in lone and area.right > area.left
            if text and is_title:
                captions.append(area)
            if not text or is_title:
                continue
            rows = numbers[bisect_left(numbers, area.top) : bisect_right(numbers, area.bottom)]
            columns = used[bisect_left(used, area.left) : bisect_right(used, area.right)]
            work.add(len(rows) * len(columns))
            self._expansion.add(0, len(rows) * len(columns) * len(text))
            for row in rows:
                self._rows[row].update(dict.fromkeys(columns, text))
            if rows and columns:
                spread.append(Area(rows[0], columns[0], rows[-1], columns[-1]))
        return spread, captions


def _covered(spans: list[range], end: int) -> frozenset[int]:
    covered, reached = set[int](), 0
    for span in sorted(spans, key=lambda span: span.start):
        covered.update(range(max(span.start, reached), min(span.stop, end)))
        reached = max(reached, span.stop)
    return frozenset(covered)
