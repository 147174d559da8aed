"""The list of lanes in use, followed by what stays unshipped or unmet."""

from collections.abc import Sequence

from engine.model.transport.plan import Flow, TransportPlan
from engine.model.transport.units import show_amount
from tui.console.transport.cells import Cells
from tui.console.widgets.table import Cell, Column, Table

_UNSHIPPED, _UNMET = "unshipped", "unmet"


class LaneTable(Table):
    """A key is "ROW COLUMN" for a lane, "unshipped NAME" or "unmet NAME"."""

    def __init__(self, cells: Cells) -> None:
        self._charged = cells.table.charges is not None
        amount = max(
            len("Amount"), cells.amount_width(max(*cells.table.supplies, *cells.table.demands))
        )
        columns = (
            Column("From", 9, grow=1),
            Column("To", 9, grow=1),
            Column("Amount", amount, right=True),
            Column("Unit cost", 9, grow=1, right=True, spare=1),
            *[Column("Charge", 6, grow=1, right=True, spare=2)] * self._charged,
            Column("Cost", 6, grow=1, right=True),
        )
        super().__init__("Lanes in use", columns, empty="Nothing is shipped")
        self._source = cells
        self._plan: TransportPlan | None = None
        self._place_of: dict[str, int] = {}

    @property
    def lane(self) -> tuple[int, int] | None:
        """The row and column of the selected lane."""
        if self.selected not in self._place_of:
            return None
        row, column = self.selected.split()
        return int(row), int(column)

    def select_lane(self, row: int, column: int) -> None:
        self.select(f"{row} {column}")

    def redraw(self) -> None:
        if (plan := self._source.plan) is self._plan:
            return
        self._plan, lanes = plan, self._source.amounts
        self._place_of = {f"{row} {column}": place for place, (row, column) in enumerate(lanes)}
        keys = [*self._place_of, *(f"{_UNSHIPPED} {name}" for name in plan.unshipped)]
        keys += [f"{_UNMET} {name}" for name in plan.unmet]
        self._widen(plan)
        self.show(keys, lambda key: self._row(plan, key))

    def _widen(self, plan: TransportPlan) -> None:
        """A name may be cut short, but never a number."""
        columns = list(self.columns)
        for place, numbers in enumerate(zip(*map(self._numbers, plan.flows), strict=True), start=2):
            needed = max(len(show_amount(number)) for number in set(numbers))
            columns[place] = columns[place]._replace(width=max(columns[place].width, needed))
        self.columns = columns

    def _numbers(self, flow: Flow) -> list[float]:
        return [flow.amount, flow.unit_cost, *[flow.charge] * self._charged, flow.cost]

    def _row(self, plan: TransportPlan, key: str) -> Sequence[Cell]:
        if key in self._place_of:
            flow = plan.flows[self._place_of[key]]
            return flow.source, flow.destination, *map(show_amount, self._numbers(flow))
        kind, name = key.split(" ", 1)
        word: Cell = [(kind, "warn")]
        ends = (name, word) if kind == _UNSHIPPED else (word, name)
        amount = (plan.unshipped if kind == _UNSHIPPED else plan.unmet)[name]
        return *ends, show_amount(amount), *[""] * (len(self.columns) - 3)
