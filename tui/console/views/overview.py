"""View 1: the whole day at a glance."""

from textual.app import ComposeResult

from engine.dispatch.snapshot.types import Snapshot
from engine.model.order import Part
from tui.console.panels.convergence import Convergence
from tui.console.panels.event_log import EventLog
from tui.console.panels.route_map import RouteMap
from tui.console.panels.stop_table import StopTable
from tui.console.panels.vehicle_table import VehicleTable
from tui.console.views.view import VehicleSelected, View
from tui.console.widgets.table import Table

_WIDE, _TALL = 140, 28


class Overview(View):
    HELP_TITLE = "Overview"
    KEYS = ("add_order", "delay", "breakdown", "hold", "pace(1)", "pace(-1)", "export", "open")
    STOP_KEYS = ("add_order", "cancel_order", "mark_done", "pin", "free", "update_order", "hold")

    def __init__(self) -> None:
        super().__init__()
        self.vehicles, self.stops, self.events = VehicleTable(), StopTable(), EventLog()
        self.convergence, self.map = Convergence(), RouteMap(can_focus=False)
        self._grid = ""

    def compose(self) -> ComposeResult:
        yield from (self.vehicles, self.convergence, self.map, self.stops, self.events)

    @property
    def keys(self) -> tuple[str, ...]:
        return self.STOP_KEYS if self.stops.has_focus else self.KEYS

    @property
    def order(self) -> str | None:
        return self.stops.order

    @property
    def part(self) -> Part | None:
        return self.stops.part

    def show(self, snapshot: Snapshot, vehicle: str | None) -> None:
        self._arrange(len(snapshot.problem.vehicles))
        self.vehicles.show_fleet(snapshot)
        if vehicle != self.vehicles.selected:
            self.vehicles.select(vehicle)
        chosen = (view for view in snapshot.vehicles if view.vehicle.id == vehicle)
        self.stops.show_stops(snapshot, next(chosen, None))
        if not self.has_class("low"):
            self.convergence.show(snapshot)
        self.events.show(snapshot)
        if self.has_class("roomy"):
            self.map.show(snapshot, vehicle)

    def on_table_moved(self, message: Table.Moved) -> None:
        if message.table is self.vehicles:
            self.post_message(VehicleSelected(message.key))

    def on_table_chosen(self, message: Table.Chosen) -> None:
        if message.table is self.vehicles:
            self.stops.focus()

    def _arrange(self, fleet: int) -> None:
        """The vehicles take the rows they need, up to about half, or stand beside the stops."""
        width, height = self.room
        roomy = width >= _WIDE and height >= _TALL
        self.set_class(roomy, "roomy")
        self.set_class(height < _TALL, "low")
        if height < _TALL:
            grid = f"1fr {max(4, min(height // 3, height - fleet - 3))}"
        elif roomy:
            rows = max(7, min(fleet + 3, height // 2))
            grid = f"6 {rows - 6} 1fr {max(8, height // 4)}"
        else:
            grid = f"{max(4, min(fleet + 3, height // 2))} 1fr {max(4, height // 5)}"
        if grid != self._grid:
            self._grid = self.styles.grid_rows = grid
            self.refresh(layout=True)
