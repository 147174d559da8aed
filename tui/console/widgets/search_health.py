"""How a genetic search is doing, and which of its operators help."""

from collections.abc import Mapping, Sequence
from functools import partial

from engine.genetic.progress import Progress, Tally
from tui.console.text import Line, fit, meter, short_number
from tui.console.widgets.table import Cell, Column, Table

_LABEL_WIDTH = 11
SEARCH_STATES = {
    "starting": ("◌ starting", "warn"),
    "compiling": ("◌ compiling", "bold warn"),
    "searching": ("● searching", "good"),
    "resting": ("○ resting", "dim"),
    "paused": ("‖ paused", "bold warn"),
    "failed": ("✗ search failed", "bold bad"),
}
"""The label and tone for each value of `Activity` and of `SearchState`."""


def health_lines(
    progress: Progress, threads: int, steps_per_second: float, width: int, height: int
) -> list[Line]:
    figures = {
        "Generation": f"{progress.generation:,}",
        "Steps/s": short_number(steps_per_second),
        "Stall": f"{progress.stall:,}",
        "Diversity": f"{progress.diversity:.0%}",
        "Population": f"{progress.population:,}",
        "Workers": str(threads),
    }
    return [
        [(fit(name, _LABEL_WIDTH), "dim"), (fit(value, width - _LABEL_WIDTH, right=True), "bold")]
        for name, value in figures.items()
    ]


class OperatorTable(Table):
    def __init__(self) -> None:
        columns = (
            Column("Operator", 10, grow=1, most=20),
            Column("Used", 6, right=True, spare=1),
            Column("Helped", 6, right=True),
            Column("Rate", 4, right=True),
            Column("", 10, grow=1, spare=2),
        )
        super().__init__("Operators", columns, empty="None used yet")

    def show_tallies(self, operators: Mapping[str, Tally]) -> None:
        def cells(name: str) -> Sequence[Cell]:
            used, helped = operators[name]
            rate = helped / max(used, 1)
            counts = short_number(used), short_number(helped)
            return name, *counts, f"{rate:.0%}", partial(meter, rate, tone="good")

        self.show(list(operators), cells)
