"""What stands in each cell of the cost table, and how wide each column must be."""

from functools import cached_property

from rich.cells import cell_len

from engine.model.transport.plan import TransportPlan
from engine.model.transport.table import CLOSED, TransportTable
from engine.model.transport.units import show_amount
from tui.console.text import Line, plain

_LONGEST_NAME = 14


class Cells:
    """Only the columns that come into sight are ever measured."""

    def __init__(self, table: TransportTable) -> None:
        self.table = table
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

    @cached_property
    def source_width(self) -> int:
        return max(map(_name_width, self.table.sources))

    def width(self, column: int) -> int:
        """Leaves room for any amount, so that the columns hold still while the plan changes."""
        if column not in self._widths:
            table = self.table
            price = max(len(self._price(row, column)) for row in range(len(table.sources)))
            amount = self.amount_width(table.demands[column])
            self._widths[column] = max(amount + 1 + price, _name_width(table.destinations[column]))
        return self._widths[column]

    def amount_width(self, largest: float) -> int:
        return len(show_amount(int(largest))) + self._decimals_width

    def lane(self, row: int, column: int) -> Line:
        """`15×2` for a lane in use and `2` for an idle one; a charge is added as `+300`."""
        amount, price = self.amounts.get((row, column)), self._price(row, column)
        if amount is None:
            return [(price, "dim")]
        return [(f"{show_amount(amount)}×", "bold good"), (price, "good")]

    def describe(self, row: int, column: int) -> Line:
        table, amount = self.table, self.amounts.get((row, column))
        names = f"{plain(table.sources[row])} → {plain(table.destinations[column])}  ", "bold"
        cost = table.costs[row, column]
        if cost == CLOSED:
            return [names, ("closed", "dim")]
        charge = 0.0 if table.charges is None else table.charges[row, column]
        terms = f"{show_amount(cost)} a unit" + f" + {show_amount(charge)}" * bool(charge)
        if amount is None:
            return [names, (f"not used; {terms}", "dim")]
        total = show_amount(amount * cost + charge)
        return [names, (f"{show_amount(amount)} × {terms} = {total}", "")]

    @cached_property
    def _decimals_width(self) -> int:
        texts = map(show_amount, [*self.table.supplies, *self.table.demands])
        return max(len(text) - len(text.partition(".")[0]) for text in texts)

    def _price(self, row: int, column: int) -> str:
        cost, charges = float(self.table.costs[row, column]), self.table.charges
        if cost == CLOSED:
            return "-"
        if charges is None:
            return show_amount(cost)
        return f"{show_amount(cost)}+{show_amount(float(charges[row, column]))}"


def _name_width(name: str) -> int:
    return min(cell_len(plain(name)), _LONGEST_NAME)
