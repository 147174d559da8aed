"""What stands in each cell of the cost table, and how wide each column must be."""

from enum import StrEnum
from functools import cached_property

from rich.cells import cell_len

from engine.model.transport.plan import TransportPlan
from engine.model.transport.table import CLOSED, TransportTable
from engine.model.transport.units import show_amount
from tui.console.text import Line, plain

_LONGEST_NAME = 14
_IN_USE = "•"


class Figure(StrEnum):
    """What the cells show. One number in a cell is all that can be read at a glance."""

    AMOUNT = "Amounts shipped"
    COST = "Unit costs"
    CHARGE = "Fixed charges"


class Cells:
    """Only the columns that come into sight are ever measured."""

    def __init__(self, table: TransportTable) -> None:
        self.table, self.figure = table, Figure.AMOUNT
        self.plan = TransportPlan((), {}, {})
        self.amounts: dict[tuple[int, int], float] = {}
        """By row and column, in the table's order."""
        self._row_of = {name: row for row, name in enumerate(table.sources)}
        self._column_of = {name: column for column, name in enumerate(table.destinations)}
        self._widths: dict[int, int] = {}

    def take(self, plan: TransportPlan) -> None:
        if plan is not self.plan:
            self.plan = plan
            self.amounts = {
                (self._row_of[flow.source], self._column_of[flow.destination]): flow.amount
                for flow in plan.flows
            }

    def next_figure(self) -> None:
        figures = [f for f in Figure if f != Figure.CHARGE or self.table.charges is not None]
        self.figure = figures[(figures.index(self.figure) + 1) % len(figures)]

    @cached_property
    def source_width(self) -> int:
        return max(map(_name_width, self.table.sources))

    def width(self, column: int) -> int:
        """Leaves room for any figure, so that the columns always hold still."""
        if column not in self._widths:
            table = self.table
            prices = {*table.costs[:, column].tolist()} - {CLOSED}
            if table.charges is not None:
                prices |= {*table.charges[:, column].tolist()} - {CLOSED}
            self._widths[column] = max(
                len(_IN_USE) + max((len(show_amount(price)) for price in prices), default=0),
                self.amount_width(table.demands[column]),
                _name_width(table.destinations[column]),
            )
        return self._widths[column]

    def amount_width(self, largest: float) -> int:
        return len(show_amount(int(largest))) + self._decimals_width

    def lane(self, row: int, column: int) -> Line:
        table, amount = self.table, self.amounts.get((row, column))
        if table.costs[row, column] == CLOSED:
            return [("-", "dim")]
        if self.figure == Figure.AMOUNT:
            return [("·", "dim") if amount is None else (show_amount(amount), "bold good")]
        prices = table.charges if self.figure == Figure.CHARGE else None
        price = show_amount(float((table.costs if prices is None else prices)[row, column]))
        return [(price, "dim") if amount is None else (_IN_USE + price, "bold good")]

    def describe(self, row: int, column: int) -> Line:
        table, amount = self.table, self.amounts.get((row, column))
        names = f"{plain(table.sources[row])} → {plain(table.destinations[column])}  ", "bold"
        cost = table.costs[row, column]
        if cost == CLOSED:
            return [names, ("closed", "dim")]
        charge = 0.0 if table.charges is None else table.charges[row, column]
        terms = f"{show_amount(cost)} a unit" + f" + {show_amount(charge)} fixed" * bool(charge)
        if amount is None:
            return [names, (f"not used; {terms}", "dim")]
        total = show_amount(amount * cost + charge)
        return [names, (f"{show_amount(amount)} × {terms} = {total}", "")]

    @cached_property
    def _decimals_width(self) -> int:
        texts = map(show_amount, [*self.table.supplies, *self.table.demands])
        return max(len(text) - len(text.partition(".")[0]) for text in texts)


def _name_width(name: str) -> int:
    return min(cell_len(plain(name)), _LONGEST_NAME)
