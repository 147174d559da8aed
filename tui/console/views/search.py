"""View 5: how the search is doing, and its settings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.message import Message

from engine.dispatch.snapshot.types import ChartMarker, CostPoint, Snapshot
from tui.console.figures import chart_points, objective_name
from tui.console.panels.fleet_sizes import FleetSizeTable
from tui.console.views.view import View
from tui.console.widgets import chart
from tui.console.widgets.drawing import Drawing
from tui.console.widgets.search_health import OperatorTable, health_lines
from tui.console.widgets.settings_panel import SettingsPanel
from tui.console.widgets.table import Table

_MARKS = {
    ChartMarker.REPLAN: ("R", "re-plan", "new"),
    ChartMarker.SETTINGS: ("S", "setting", "warn"),
}
_SECONDS_OF_A_REST = 2.0


def _flat_while_resting(history: Sequence[CostPoint]) -> Iterator[CostPoint]:
    """No points are taken while the search rests; a slope across the gap would be made up."""
    yield from history[:1]
    for before, point in pairwise(history):
        if point.seconds - before.seconds > _SECONDS_OF_A_REST:
            yield replace(before, seconds=point.seconds - _SECONDS_OF_A_REST / 10)
        yield point


class SearchView(View):
    HELP_TITLE = "Search"
    KEYS = ("pause_search", "save_settings", "hold")

    @dataclass
    class FleetPicked(Message):
        vehicles: int

    def __init__(self) -> None:
        super().__init__()
        self.chart, self.health = (
            chart.Chart("Cost", unit="s"),
            Drawing("Search", id="health"),
        )
        self.operators, self.sizes = OperatorTable(), FleetSizeTable()
        self.operators.can_focus = False
        self.settings = SettingsPanel(hide=("seed",))

    def compose(self) -> ComposeResult:
        yield Vertical(self.chart, Horizontal(self.health, self.operators), id="figures")
        yield Vertical(self.settings, self.sizes, id="controls")

    def show(self, snapshot: Snapshot, vehicle: str | None) -> None:
        history = chart_points(snapshot)
        points = list(_flat_while_resting(history))
        seconds = [point.seconds for point in points]
        curves = [
            chart.Curve("best", seconds, [point.best for point in points]),
            chart.Curve("mean", seconds, [point.mean for point in points], "dim"),
        ]
        marks = [chart.Mark(point.seconds, *_MARKS[point.mark]) for point in history if point.mark]
        if self.chart.border_title != (title := objective_name(snapshot)):
            self.chart.border_title = title
        self.chart.plot(curves, marks)
        progress, threads = snapshot.progress, snapshot.search_settings.threads
        self.health.draw(partial(health_lines, progress, threads, snapshot.steps_per_second))
        self.operators.show_tallies(progress.operators)
        self.sizes.show_sizes(snapshot, snapshot.search_settings.max_vehicles)
        self.settings.show(snapshot.search_settings, snapshot.day_settings)

    def on_table_chosen(self, message: Table.Chosen) -> None:
        if message.table is self.sizes:
            self.post_message(self.FleetPicked(int(message.key)))
