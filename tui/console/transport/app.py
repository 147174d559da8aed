"""The console of a transport table."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal, Vertical

from engine.transport.live import LiveSearch, Status
from tui.console.base_app import BASE_STYLES
from tui.console.keys.binding import key
from tui.console.panels.view_tabs import ViewTabs
from tui.console.transport.cells import Cells
from tui.console.transport.grid import CostGrid
from tui.console.transport.keys import TransportKeys
from tui.console.transport.lanes import LaneTable
from tui.console.transport.status import LEAST_GENERATIONS, curves, status_lines
from tui.console.widgets.chart import Chart
from tui.console.widgets.drawing import Drawing
from tui.console.widgets.key_bar import KeyBar
from tui.console.widgets.search_health import OperatorTable, health_lines
from tui.console.widgets.settings_panel import SettingsPanel
from tui.console.widgets.table import Table

VIEWS = ("Overview", "Table", "Lanes", "Search")
_ROUTING_ONLY = ("objective", "vehicle_cost", "max_vehicles")
_FOOTER = ("step('preset', 1)", "pause_search", "restart", "switch_plan", "export")
_SECONDS_BETWEEN_FRAMES = 0.25
_LINES_ROUND_THE_SOURCES = 6


class TransportConsole(TransportKeys):
    """All views are one set of panels; the style sheet says which of them a view shows."""

    CSS_PATH = [BASE_STYLES, Path(__file__).with_name("transport.tcss")]  # noqa: RUF012
    BINDINGS: ClassVar[list[BindingType]] = [
        key(str(number), f"view('{name}')", name, name, "Views")
        for number, name in enumerate(VIEWS, start=1)
    ]

    def __init__(
        self,
        live: LiveSearch,
        inputs: Sequence[Path | None] = (),
        settings_path: Path | None = None,
        warnings: Sequence[str] = (),
    ) -> None:
        """The console starts the search; its caller pauses `live` after the run."""
        super().__init__(live, inputs, settings_path)
        self._warnings, self._cells = warnings, Cells(live.table)
        self.status, self._tabs = Drawing(id="status"), ViewTabs(VIEWS)
        self.grid, self.lanes = CostGrid(self._cells), LaneTable(self._cells)
        self.chart, self.health = Chart("Cost by generation"), Drawing("Search", id="health")
        self.operators, self.settings = OperatorTable(), SettingsPanel(hide=_ROUTING_ONLY)
        self.operators.can_focus = False
        counts = Horizontal(self.health, self.operators, id="counts")
        figures = Vertical(self.chart, counts, id="figures")
        self._below = Horizontal(self.lanes, figures, self.settings, id="below")
        self._stage = Vertical(self.grid, self._below, id="stage")
        self.shown: Status | None = None

    def compose(self) -> ComposeResult:
        yield from (self.status, self._tabs, self._stage, KeyBar(lambda: _FOOTER))

    def on_mount(self) -> None:
        self.action_view(VIEWS[0])
        self.call_after_refresh(self.live.resume)
        self.set_interval(_SECONDS_BETWEEN_FRAMES, self._tick)
        for warning in self._warnings:
            self.tell(warning, "warning")

    def redraw(self) -> None:
        """A panel that is out of sight has no size, and so draws nothing."""
        live = self.live
        status = self.shown = live.status
        solution, progress = self.solution, status.progress
        self._cells.take(solution.plan)
        self.status.draw(partial(status_lines, live.table, status, solution))
        self.grid.redraw()
        self.lanes.redraw()
        self._below.set_class(progress.generation >= LEAST_GENERATIONS, "with-curve")
        self.chart.plot(*curves(live.table, status))
        pace = progress.steps / progress.seconds if progress.seconds else 0.0
        self.health.draw(partial(health_lines, progress, live.settings.threads, pace))
        self.operators.show_tallies(progress.operators)
        self.settings.show(live.settings)

    def action_view(self, name: str) -> None:
        self._stage.set_classes(name.lower())
        self._tabs.show(name)
        # A small table leaves its spare room to the panels below it.
        needed = len(self.live.table.sources) + _LINES_ROUND_THE_SOURCES
        self.grid.styles.max_height = needed if name == "Overview" else None
        first = {"Lanes": self.lanes, "Search": self.settings.table}.get(name, self.grid)
        self.call_after_refresh(first.focus)
        self.redraw()

    def on_cost_grid_moved(self) -> None:
        self.lanes.select_lane(*self.grid.cursor)

    def on_table_moved(self, message: Table.Moved) -> None:
        if message.table is self.lanes and self.lanes.lane:
            self.grid.go_to(*self.lanes.lane)

    def on_table_chosen(self, message: Table.Chosen) -> None:
        if message.table is self.lanes and self.lanes.lane:
            self.grid.go_to(*self.lanes.lane)
            self.action_view("Table")

    def _tick(self) -> None:
        if self.live.status is not self.shown:
            self.redraw()
