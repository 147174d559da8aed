"""How the search is doing, which operators help, and what each fleet size costs."""

from collections.abc import Mapping, Sequence
from functools import partial

from engine.dispatch.snapshot import Snapshot
from engine.model.units import show_distance
from tui.console.text import Line, fit, meter, short_number
from tui.console.widgets.table import Cell, Column, Table

_ANY = 0
_LABEL_WIDTH = 11


def health_lines(snapshot: Snapshot, width: int, height: int) -> list[Line]:
    progress, settings = snapshot.progress, snapshot.search_settings
    figures = {
        "Generation": f"{progress.generation:,}",
        "Steps/s": short_number(snapshot.steps_per_second),
        "Stall": f"{progress.stall:,}",
        "Diversity": f"{progress.diversity:.0%}",
        "Population": f"{progress.population:,}",
        "Workers": str(settings.threads),
    }
    return [
        [(fit(name, _LABEL_WIDTH), "dim"), (fit(value, width - _LABEL_WIDTH, right=True), "bold")]
        for name, value in figures.items()
    ]


class OperatorTable(Table):
    def __init__(self) -> None:
        columns = (
            Column("Operator", 10, grow=1),
            Column("Used", 6, right=True, spare=1),
            Column("Helped", 6, right=True),
            Column("Rate", 4, right=True),
            Column("", 10, grow=1, spare=2),
        )
        super().__init__("Operators", columns, empty="None used yet")

    def show_tallies(self, snapshot: Snapshot) -> None:
        operators = snapshot.progress.operators

        def cells(name: str) -> Sequence[Cell]:
            used, helped = operators[name]
            rate = helped / max(used, 1)
            counts = short_number(used), short_number(helped)
            return name, *counts, f"{rate:.0%}", partial(meter, rate, tone="good")

        self.show(list(operators), cells)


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
        known = snapshot.progress.tradeoff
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
