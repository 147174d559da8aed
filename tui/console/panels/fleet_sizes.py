"""The trade between vehicles and distance, from which a fleet size is picked."""

from collections.abc import Mapping, Sequence
from functools import partial

from engine.dispatch.snapshot.types import Snapshot
from engine.model.units import show_distance
from tui.console.widgets.table import Cell, Column, Table

_ANY = 0


class FleetSizeTable(Table):
    """Keys are limits on the fleet, as text; "0" is no limit."""

    def __init__(self) -> None:
        columns = (
            Column("Vehicles", 9),
            Column("Distance", 10, grow=1, right=True),
            Column("Extra", 7, right=True),
        )
        super().__init__("Fleet size", columns)
        self.border_subtitle = "enter: use"

    def show_sizes(self, snapshot: Snapshot, limit: int) -> None:
        plan, known = snapshot.plan, dict(snapshot.progress.tradeoff)
        if plan.vehicles:
            known[plan.vehicles] = plan.distance
        # One size below those seen is offered too: the search tries it when asked to.
        sizes = {_ANY, limit, *known, max(min(known, default=1) - 1, _ANY)}
        keys = [str(size) for size in sorted(sizes, key=lambda size: (size != _ANY, -size))]
        self.show(keys, partial(_size_cells, snapshot, known, limit))


def _size_cells(
    snapshot: Snapshot, known: Mapping[int, float], limit: int, key: str
) -> Sequence[Cell]:
    size = int(key)
    name = [("● " if size == limit else "○ ", "accent"), (key if size else "any", "")]
    if size == _ANY:
        return name, "", ""
    if size not in known:
        return name, [("not found" if size == limit else "not tried", "dim")], ""
    least = min(known.values())
    extra = f"+{known[size] / least - 1:.1%}" if known[size] > least > 0 else "least"
    return name, show_distance(snapshot.problem, known[size]), [(extra, "dim")]
