"""The table of vehicles, and the table of one vehicle's stops."""

from collections.abc import Mapping, Sequence
from functools import partial
from math import inf

from rich.cells import cell_len
from textual.content import Content

from engine.dispatch.snapshot.types import Snapshot, VehicleView
from engine.model.plan import StopState
from engine.model.units import show_distance, show_time
from tui.console import labels
from tui.console.text import Line, meter, plain
from tui.console.widgets.table import Cell, Column, Table

_TRIP_ROW = "\0"
"""Starts the key of a row that ends a trip; no order's id can."""


def name_width(names: Sequence[str], least: int, most: int) -> int:
    return max(least, min(most, max((cell_len(plain(name)) for name in names), default=0)))


class VehicleTable(Table):
    def __init__(self) -> None:
        super().__init__("Vehicles", (), empty="No vehicles yet")

    def show_fleet(self, snapshot: Snapshot) -> None:
        fleet = labels.busy_first(snapshot)
        self.columns = (
            Column("Vehicle", name_width(list(fleet), 5, 14) + 2),
            Column("State", 9),
            Column("Next stop", 14, grow=4, most=30),
            Column("At", 6, right=True, spare=2),
            Column("Load", 10, grow=1, spare=1),
            Column("Stops", 5, right=True),
            Column("", 8, grow=1, spare=3),
            Column("Distance", 9, right=True),
            Column("Back", 7, right=True),
        )
        tones = labels.vehicle_tones(snapshot)
        self.show(list(fleet), lambda key: _vehicle_cells(snapshot, fleet[key], tones[key]))


def _vehicle_cells(snapshot: Snapshot, view: VehicleView, tone: str) -> Sequence[Cell]:
    problem, stop = snapshot.problem, view.next_stop
    name = [("■ ", tone), (view.vehicle.id, "bold" if view.routes else "dim")]
    if not view.routes:
        return name, [labels.vehicle_state(view)], *[""] * 7
    order = problem.order_by_id[stop.id] if stop else None
    back = "" if view.end is None else show_time(problem, view.end)
    return (
        name,
        [labels.vehicle_state(view)],
        order.name or order.id if order else "",
        [_time(show_time(problem, stop.start), late=bool(stop.late))] if stop else "",
        partial(_load, view, tone),
        f"{view.served}/{view.stops}",
        partial(meter, view.served / max(view.stops, 1), tone="good"),
        show_distance(problem, view.distance),
        [_time(back, late=bool(view.overtime))],
    )


def _time(text: str, *, late: bool) -> tuple[str, str]:
    return (f"!{text}", "bold warn") if late else (text, "")


def _load(view: VehicleView, tone: str, width: int) -> Line:
    """The fullest dimension."""
    pairs = zip(view.load, view.vehicle.capacity, strict=False)
    share = max((held / room for held, room in pairs if 0 < room < inf), default=0.0)
    return [*meter(share, width - 5, tone), (f"{share:5.0%}", "dim")]


class StopTable(Table):
    """Follows the vehicle's next stop until the user takes the table over."""

    def __init__(self) -> None:
        columns = (
            Column("", 1),
            Column("Order", 11, grow=2, most=40),
            Column("Window", 11),
            Column("Arrive", 6, right=True),
            Column("Leave", 6, right=True, spare=2),
            Column("Load", 4, right=True),
            Column("Note", 14, grow=1, spare=1),
        )
        super().__init__("Stops", columns, empty="No stops")
        self._vehicle: str | None = None
        self._following = True

    @property
    def order(self) -> str | None:
        return None if (self.selected or "").startswith(_TRIP_ROW) else self.selected

    def show_stops(self, snapshot: Snapshot, view: VehicleView | None) -> None:
        routes = view.routes if view else ()
        keys, returns = [], {}
        loads = [labels.amounts(stop.load) for route in routes for stop in route.stops]
        load = Column("Load", name_width(loads, 4, 16), right=True)
        self.columns = [load if column.title == "Load" else column for column in self.columns]
        for route in routes:
            keys += [*(stop.id for stop in route.stops), f"{_TRIP_ROW}{route.trip}"]
            returns[keys[-1]] = (f"End of trip {route.trip}", route.end)
        self.show(keys, partial(_stop_cells, snapshot, returns))
        if view is None:
            return
        if view.vehicle.id != self._vehicle:
            self._vehicle, self._following = view.vehicle.id, True
            self.border_title = Content(f"Stops of {plain(view.vehicle.id)}")
        if self._following and keys:
            self.select(view.next_stop.id if view.next_stop else keys[-1], ahead=self.page - 2)

    def on_focus(self) -> None:
        self._following = False

    def on_mouse_scroll_up(self) -> None:
        self._following = False

    on_mouse_scroll_down = on_mouse_scroll_up


def _stop_cells(
    snapshot: Snapshot, returns: Mapping[str, tuple[str, float]], key: str
) -> Sequence[Cell]:
    problem = snapshot.problem
    if key in returns:
        text, time = returns[key]
        return [("⌂", "dim")], [(text, "dim")], "", [(show_time(problem, time), "dim")], "", "", ""
    view = snapshot.orders[key]
    assert view.stop is not None
    state, state_tone = labels.order_state(view)
    tone = "dim" if view.stop.state == StopState.SERVED else state_tone
    texts = (
        labels.order_title(view.order),
        labels.window(problem, view.order),
        show_time(problem, view.stop.arrive),
        show_time(problem, view.stop.finish),
        labels.amounts(view.stop.load),
    )
    note = labels.order_note(problem, view)
    return [(state[0], state_tone)], *([(text, tone)] for text in texts), [note]
