"""View 3: a bar for each vehicle over the day."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal

from engine.dispatch.snapshot.types import Snapshot
from engine.model.order import Part
from tui.console import labels
from tui.console.itinerary import Itineraries
from tui.console.panels import timeline_bars as bars
from tui.console.panels.route_map import RouteMap
from tui.console.panels.stop_table import StopTable
from tui.console.panels.vehicle_table import name_width
from tui.console.views.view import VehicleSelected, View
from tui.console.widgets.legend import Legend
from tui.console.widgets.table import Cell, Column, Table

_MOST_ZOOM = 32
_FRAME_AND_HEADING = 3
_LEAST_ROWS_FOR_STOPS = 5
_WIDTH_FOR_A_MAP, _ROWS_FOR_A_MAP = 140, 16
_LEGEND = (
    (bars.DRIVING, "accent", "drive"),
    (bars.WAITING, "accent", "wait"),
    (bars.SERVING, "accent", "stop"),
    *((sign, "accent", part) for part, sign in labels.PART_SIGNS.items()),
    (bars.RESTING, bars.TONES[bars.RESTING], "break"),
    (labels.REPORTED, bars.TONES[labels.REPORTED], "reported"),
    (labels.ASSUMED, "accent faded", "assumed"),
    (bars.LATE, bars.TONES[bars.LATE], "late"),
    (labels.FAILED, bars.TONES[labels.FAILED], "failed"),
    (labels.BROKEN, bars.TONES[labels.BROKEN], "broken"),
    (bars.NOW, "bold", "now"),
)


class Timeline(View):
    HELP_TITLE = "Timeline"
    KEYS = ("delay", "breakdown", "hold", "pace(1)", "pace(-1)")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("plus,equals_sign", "zoom(2)", "Zoom in", tooltip="Show less of the day"),
        Binding("minus", "zoom(0.5)", "Out", tooltip="Show more of the day"),
        Binding("left", "pan(-1)", "Pan", key_display="← →", tooltip="Pan", priority=True),
        Binding("right", "pan(1)", show=False, priority=True),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.table = Table("Timeline", [Column("Vehicle", 7)], empty="No vehicles yet")
        self.stops, self.map = StopTable(), RouteMap(can_focus=False)
        self._details = Horizontal(self.stops, self.map)
        self.legend, self.period = Legend(_LEGEND), bars.TimeRange(0, 1)
        self._itineraries = Itineraries()
        self._zoom = 1.0
        self._centre: float | None = None

    def compose(self) -> ComposeResult:
        yield from (self.table, self.legend, self._details)

    @property
    def order(self) -> str | None:
        return self.stops.order if self._details.display else None

    @property
    def part(self) -> Part | None:
        return self.stops.part if self._details.display else None

    def show(self, snapshot: Snapshot, vehicle: str | None) -> None:
        problem, now = snapshot.problem, snapshot.now
        fleet, tones = labels.busy_first(snapshot), labels.vehicle_tones(snapshot)
        period = self.period = self._in_sight(snapshot)
        self.legend.hide(labels.unused_signs(problem))

        def cells(key: str) -> Sequence[Cell]:
            view, intervals = fleet[key], self._itineraries.of(problem, fleet[key])
            name = labels.vehicle_name(snapshot, view, tones[key])
            bar = partial(bars.bar, intervals, tones[key], period, now)
            return name, [labels.vehicle_state(view)], bar

        self.table.columns = (
            Column("Vehicle", name_width(list(fleet), 5, 14) + 2),
            Column("State", 9, spare=1),
            Column("", 50, grow=1, ruler=partial(bars.ruler, problem, period, now)),
        )
        self.table.show(list(fleet), cells)
        if vehicle != self.table.selected:
            self.table.select(vehicle)
        # The selected vehicle's stops, and a map, take the rows that the bars leave over.
        rows = len(fleet) + _FRAME_AND_HEADING
        spare = self.room.height - 1 - rows
        self._details.display = spare >= _LEAST_ROWS_FOR_STOPS
        self.table.styles.height = rows if self._details.display else "1fr"
        if self._details.display:
            self.stops.show_stops(snapshot, fleet.get(vehicle or ""))
            self.map.display = self.room.width >= _WIDTH_FOR_A_MAP and spare >= _ROWS_FOR_A_MAP
            if self.map.display:
                self.map.show(snapshot, vehicle)

    def action_zoom(self, factor: float) -> None:
        self._zoom = min(max(self._zoom * factor, 1), _MOST_ZOOM)
        if self._zoom == 1:
            self._centre = None
        self.post_message(VehicleSelected())

    def action_pan(self, direction: int) -> None:
        if self._zoom > 1:
            begin, end = self.period
            self._centre = (begin + end) / 2 + direction * (end - begin) / 4
            self.post_message(VehicleSelected())

    def on_table_moved(self, message: Table.Moved) -> None:
        if message.table is self.table:
            self.post_message(VehicleSelected(message.key))

    def _in_sight(self, snapshot: Snapshot) -> bars.TimeRange:
        """Zoomed in, it follows the clock until the user pans."""
        clock = snapshot.clock
        length = (clock.end - clock.start) / self._zoom
        begin = snapshot.now - length / 4 if self._centre is None else self._centre - length / 2
        begin = max(clock.start, min(begin, clock.end - length))
        return bars.TimeRange(begin, begin + length)
