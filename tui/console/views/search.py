"""View 5: how the search is doing, and its settings."""

from dataclasses import dataclass
from functools import partial

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.message import Message

from engine.dispatch.snapshot import Mark, Snapshot
from tui.console.panels.fleet_sizes import FleetSizeTable
from tui.console.views.view import View
from tui.console.widgets import chart
from tui.console.widgets.drawing import Drawing
from tui.console.widgets.search_health import OperatorTable, health_lines
from tui.console.widgets.settings_panel import SettingsPanel
from tui.console.widgets.table import Table

_MARKS = {Mark.REPLAN: ("R", "re-plan", "new"), Mark.SETTINGS: ("S", "setting", "warn")}


class SearchView(View):
    HELP_TITLE = "Search"
    KEYS = ("pause_search", "save_settings", "hold")

    @dataclass
    class FleetPicked(Message):
        vehicles: int

    def __init__(self) -> None:
        super().__init__()
        self.chart, self.health = chart.Chart("Cost", unit="s"), Drawing("Search", id="health")
        self.operators, self.sizes = OperatorTable(), FleetSizeTable()
        self.operators.can_focus = False
        self.settings = SettingsPanel(hide=("seed",))

    def compose(self) -> ComposeResult:
        yield Vertical(self.chart, Horizontal(self.health, self.operators), id="figures")
        yield Vertical(self.settings, self.sizes, id="controls")

    def show(self, snapshot: Snapshot, vehicle: str | None) -> None:
        history = snapshot.history
        seconds = [point.seconds for point in history]
        curves = [
            chart.Curve("best", seconds, [point.best for point in history]),
            chart.Curve("mean", seconds, [point.mean for point in history], "dim"),
        ]
        marks = [chart.Mark(point.seconds, *_MARKS[point.mark]) for point in history if point.mark]
        self.chart.plot(curves, marks)
        progress, threads = snapshot.progress, snapshot.search_settings.threads
        self.health.draw(partial(health_lines, progress, threads, snapshot.steps_per_second))
        self.operators.show_tallies(progress.operators)
        self.sizes.show_sizes(snapshot, snapshot.search_settings.max_vehicles)
        self.settings.show(snapshot.search_settings, snapshot.day_settings)

    def on_table_chosen(self, message: Table.Chosen) -> None:
        if message.table is self.sizes:
            self.post_message(self.FleetPicked(int(message.key)))
