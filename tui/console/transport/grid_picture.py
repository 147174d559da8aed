"""The part of the cost table that is in sight. Names, supplies and demands never scroll away."""

from collections.abc import Iterable, Iterator

from engine.model.transport.units import show_amount
from tui.console.text import Line, Span, fit, fit_line
from tui.console.transport.cells import Cells

Cursor = tuple[int, int]

_GAP = 2
_RULE: Span = (" │ ", "faint")
_FIXED_LINES = 3
"""The destinations, the demands, and the selected lane in words."""


class GridPicture:
    """A window of `rows` and `columns`, which follows the cursor."""

    def __init__(self, cells: Cells) -> None:
        self._cells, self._table = cells, cells.table
        self.rows, self.columns = range(1), range(1)
        self._name_width = max(len("demand"), cells.source_width)
        self._supply_width = cells.amount_width(self._table.supplies.max())
        self._body_width = 0

    @property
    def place(self) -> str:
        """Where the window stands; empty if the whole table is in sight."""
        sides = ("sources", "destinations"), (self.rows, self.columns), self._table.costs.shape
        return " · ".join(
            f"{noun} {shown.start + 1}-{shown.stop} of {count}"
            for noun, shown, count in zip(*sides, strict=True)
            if len(shown) < count
        )

    def shift(self, down: int, across: int) -> None:
        self.rows = range(self.rows.start + down, self.rows.stop + down)
        self.columns = range(self.columns.start + across, self.columns.stop + across)

    def cell_at(self, x: int, y: int) -> Cursor | None:
        edge = self._name_width + len(_RULE[0]) - _GAP
        for column in self.columns if 1 <= y <= len(self.rows) else ():
            edge += _GAP + self._cells.width(column)
            if x < edge:
                return self.rows[y - 1], column
        return None

    def lines(self, cursor: Cursor, width: int, height: int) -> list[Line]:
        table, plan = self._table, self._cells.plan
        margins = sum(1 + self._margin_width(title) for title in self._margins()) - 1
        self._follow_row(cursor[0], height - _FIXED_LINES - bool(plan.unmet))
        self._follow_column(cursor[1], width - self._name_width - 2 * len(_RULE[0]) - margins)

        names = [table.destinations[column] for column in self.columns]
        headings = ([_heading(name, name == table.destinations[cursor[1]])] for name in names)
        lines = [self._line(("", ""), headings, [(title, "dim") for title in self._margins()])]
        for row in self.rows:
            source = table.sources[row]
            ends = (show_amount(table.supplies[row]), ""), _rest(plan.unshipped.get(source))
            lanes = self._lanes(row, cursor)
            lines.append(self._line(_heading(source, row == cursor[0]), lanes, ends))
        demands = ([(show_amount(table.demands[column]), "")] for column in self.columns)
        lines.append(self._line(("demand", "dim"), demands))
        if plan.unmet:
            unmet = ([_rest(plan.unmet.get(name))] for name in names)
            lines.append(self._line(("unmet", "dim"), unmet))
        lines += [[]] * (height - len(lines) - 1)
        return [*lines, fit_line(self._cells.describe(*cursor), width)]

    def _margins(self) -> tuple[str, ...]:
        return ("supply", "unshipped") if self._cells.plan.unshipped else ("supply",)

    def _margin_width(self, title: str) -> int:
        return max(len(title), self._supply_width)

    def _line(self, name: Span, cells: Iterable[Line], ends: Iterable[Span] = ()) -> Line:
        body: list[Span] = []
        for column, cell in zip(self.columns, cells, strict=True):
            body += [(" " * _GAP, ""), *fit_line(cell, self._cells.width(column), right=True)]
        margins = [
            (fit(text, self._margin_width(title), right=True) + " ", tone)
            for (text, tone), title in zip(ends, self._margins(), strict=False)
        ]
        label = fit(name[0], self._name_width), name[1]
        return [label, _RULE, *fit_line(body[1:], self._body_width), _RULE, *margins]

    def _lanes(self, row: int, cursor: Cursor) -> Iterator[Line]:
        for column in self.columns:
            cell = self._cells.lane(row, column)
            if (row, column) == cursor:
                padded = fit_line(cell, self._cells.width(column), right=True)
                cell = [(text, f"{tone} text on-cursor") for text, tone in padded]
            yield cell

    def _follow_row(self, row: int, height: int) -> None:
        count = len(self._table.sources)
        height = max(1, min(height, count))
        top = max(0, row - height + 1, min(self.rows.start, row, count - height))
        self.rows = range(top, top + height)

    def _follow_column(self, column: int, width: int) -> None:
        count = len(self._table.destinations)

        def start_to_show(last: int) -> int:
            return last + 1 - self._fitting(range(last, -1, -1), width)

        left = max(start_to_show(column), min(self.columns.start, column, start_to_show(count - 1)))
        self.columns = range(left, left + self._fitting(range(left, count), width))
        # While there is more to scroll to, the supplies stay at the edge.
        needed = sum(_GAP + self._cells.width(shown) for shown in self.columns) - _GAP
        self._body_width = max(0, min(width, needed) if len(self.columns) == count else width)

    def _fitting(self, columns: range, width: int) -> int:
        """How many of the columns fit, and at least one."""
        room = width + _GAP
        for count, column in enumerate(columns):
            room -= _GAP + self._cells.width(column)
            if room < 0:
                return max(1, count)
        return len(columns)


def _heading(name: str, selected: bool) -> Span:
    return name, "bold accent" if selected else "bold"


def _rest(amount: float | None) -> Span:
    return ("", "") if amount is None else (show_amount(amount), "bold warn")
