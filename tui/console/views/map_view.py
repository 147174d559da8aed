"""View 2: the map, with a list of the vehicles as its key."""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from engine.dispatch.snapshot.types import Snapshot
from engine.travel.roads import road_source
from tui.console import labels
from tui.console.panels.map_picture import LEGEND, STRAIGHT
from tui.console.panels.route_map import RouteMap
from tui.console.views.view import VehicleSelected, View
from tui.console.widgets.legend import Legend
from tui.console.widgets.table import Cell, Column, Table


class MapView(View):
    HELP_TITLE = "Map"
    KEYS = ("hold", "delay", "breakdown")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("j", "next(1)", "Vehicle", key_display="j k", tooltip="Select another vehicle"),
        Binding("k", "next(-1)", show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.map, self.legend = RouteMap(can_focus=True), Legend(LEGEND)
        columns = (
            Column("Vehicle", 9, grow=1),
            Column("State", 9, spare=1),
            Column("Open", 4, right=True),
        )
        self.vehicles = Table("Vehicles", columns)

    def compose(self) -> ComposeResult:
        yield from (self.map, self.vehicles, self.legend)

    def show(self, snapshot: Snapshot, vehicle: str | None) -> None:
        fleet, tones = labels.busy_first(snapshot), labels.vehicle_tones(snapshot)

        def cells(key: str) -> Sequence[Cell]:
            view = fleet[key]
            stops = str(view.stops - view.served) if view.routes else ""
            return (
                labels.vehicle_name(snapshot, view, tones[key]),
                [labels.vehicle_state(view)],
                stops,
            )

        self.vehicles.show(list(fleet), cells)
        if vehicle != self.vehicles.selected:
            self.vehicles.select(vehicle)
        self.map.show(snapshot, vehicle)
        unused = labels.unused_signs(snapshot.problem)
        self.legend.hide(unused if road_source(snapshot.problem) else (*unused, STRAIGHT))

    def action_next(self, rows: int) -> None:
        self.vehicles.action_move(rows)

    def on_table_moved(self, message: Table.Moved) -> None:
        self.post_message(VehicleSelected(message.key))
