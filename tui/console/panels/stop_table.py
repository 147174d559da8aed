"""One vehicle's day in sequence: its stops, breaks, failed visits, returns and breakdown."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from textual.content import Content

from engine.dispatch.snapshot.types import OrderView, Snapshot, VehicleView
from engine.model.order import Part
from engine.model.plan import FailedVisit, Rest, Route, Stop, StopState, with_breaks
from engine.model.units import show_duration, show_time
from tui.console import labels
from tui.console.itinerary import visits
from tui.console.panels.timeline_bars import RESTING
from tui.console.panels.vehicle_table import name_width
from tui.console.stops import row_key, stop_view
from tui.console.text import Span, plain
from tui.console.widgets.table import Cell, Column, Table

_NO_STOP = "\0"
"""Starts the key of a row that is not a stop; no order's id can."""
_BREAKDOWN = f"{_NO_STOP}breakdown"
_BLANK: Span = ("", "")


class _Row(NamedTuple):
    sign: Span
    title: Span
    window: Span = _BLANK
    time: Span = _BLANK
    leave: Span = _BLANK
    load: Span = _BLANK
    note: Span = _BLANK
    part: Span = _BLANK


class _Entry(NamedTuple):
    key: str
    order: str | None
    row: Callable[[], _Row]
    """Called only for the rows in sight."""
    part: Part | None = None


class StopTable(Table):
    """Follows the vehicle's next stop until the user takes the table over."""

    def __init__(self) -> None:
        super().__init__("Stops", (), empty="No stops")
        self._vehicle: str | None = None
        self._entries: dict[str, _Entry] = {}
        self._following = True
        self._foot = ""

    @property
    def order(self) -> str | None:
        entry = self._entries.get(self.selected or "")
        return entry.order if entry else None

    @property
    def part(self) -> Part | None:
        entry = self._entries.get(self.selected or "")
        return entry.part if entry else None

    def show_stops(self, snapshot: Snapshot, view: VehicleView | None) -> None:
        entries = {entry.key: entry for entry in _entries(snapshot, view)} if view else {}
        routes = view.routes if view else ()
        loads = [labels.amounts(stop.load) for route in routes for stop in route.stops]
        orders = (snapshot.orders[stop.id].order for route in routes for stop in route.stops)
        self._entries, has_parts = entries, any(entry.part for entry in entries.values())
        self.columns = (
            Column("", 2),
            Column("Order", 12, grow=1 + 3 * has_parts, most=40),
            Column("Stop", len(Part.DELIVERY) * has_parts, spare=3),
            Column("Window", labels.window_width(orders)),
            Column("Time", 6, right=True),
            Column("Leave", 6, right=True, spare=4),
            Column("Load", name_width(loads, 4, 16), right=True, spare=2),
            Column("Note", 14, grow=1, spare=1),
        )
        keys = list(entries)
        self.show(keys, lambda key: _cells(entries[key].row()))
        if (name := view.vehicle.id if view else None) != self._vehicle:
            self._vehicle, self._following = name, True
            self.border_title = Content(f"Stops of {plain(name)}" if name else "Stops")
        if view and self._following and keys:
            present = _BREAKDOWN if _BREAKDOWN in entries else keys[-1]
            # The last visits stay in sight above the next one, where there is room.
            ahead = self.page - (2 if self.page < 8 else 3)
            stop = view.next_stop
            self.select(row_key(stop.id, stop.part) if stop else present, ahead=ahead)
        self._show_note()

    def on_table_moved(self) -> None:
        self._show_note()

    def on_focus(self) -> None:
        self._following = False

    def on_mouse_scroll_down(self) -> None:
        self._following = False

    on_mouse_scroll_up = on_scroll_to = on_scroll_up = on_scroll_down = on_mouse_scroll_down

    def _show_note(self) -> None:
        """The selected row's note stands in the frame, as a narrow table has no room for it."""
        entry = self._entries.get(self.selected or "")
        texts = (entry.part, entry.row().note[0]) if entry else ()
        if (note := plain(" · ".join(filter(None, texts)))) != self._foot:
            self._foot, self.border_subtitle = note, Content(note) if note else None


def _cells(row: _Row) -> Sequence[Cell]:
    sign, title, *others, part = row
    return [[span] for span in (sign, title, part, *others)]


def _entries(snapshot: Snapshot, view: VehicleView) -> Iterator[_Entry]:
    for route in view.routes:
        for number, visit in enumerate(with_breaks(visits(route), route.breaks)):
            if isinstance(visit, Rest):
                key = f"{_NO_STOP}break {route.trip} {route.breaks.index(visit)}"
                yield _Entry(key, None, partial(_break, snapshot, visit))
                continue
            order = stop_view(snapshot.orders[visit.id], visit.part)
            if isinstance(visit, Stop):
                key, row = row_key(visit.id, visit.part), partial(_stop, snapshot, order, visit)
            else:
                key = f"{_NO_STOP}failed {route.trip} {number}"
                row = partial(_failed_visit, snapshot, order, visit)
            yield _Entry(key, visit.id, row, visit.part)
        if view.broke_down is None or route is not view.routes[-1] or route.end < view.broke_down:
            yield _Entry(f"{_NO_STOP}{route.trip}", None, partial(_end_of_trip, snapshot, route))
    if view.broke_down is not None:
        yield _Entry(_BREAKDOWN, None, partial(_breakdown, snapshot, view, view.broke_down))
    for order in labels.goods_without_a_stop(snapshot, view):
        goods = stop_view(order, Part.DELIVERY)
        name = goods.order.id
        yield _Entry(name, name, partial(_goods, snapshot, goods), goods.order.part)


def _stop(snapshot: Snapshot, view: OrderView, stop: Stop) -> _Row:
    problem = snapshot.problem
    state, state_tone = labels.order_state(view)
    tone = "dim" if stop.state == StopState.SERVED and not stop.late else state_tone
    return _Row(
        (state.split()[0], state_tone),
        (_title(view), tone),
        (labels.short_window(problem, view), tone),
        (labels.stop_time(problem, stop), tone),
        (labels.time(problem, stop.finish, reported=stop.reported), tone),
        (labels.amounts(stop.load), tone),
        labels.order_note(problem, view),
        (stop.part or "", tone),
    )


def _failed_visit(snapshot: Snapshot, view: OrderView, visit: FailedVisit) -> _Row:
    time = show_time(snapshot.problem, visit.finish), "bad"
    return _Row(
        (labels.FAILED, "bold bad"),
        (_title(view), "bad"),
        (visit.reason or "failed", "bad"),
        time,
        time,
        note=(labels.failure(visit.reason), "bad"),
        part=(visit.part or "", "bad"),
    )


def _title(view: OrderView) -> str:
    return labels.marked(view.order, labels.order_title(view.order))


def _break(snapshot: Snapshot, rest: Rest) -> _Row:
    problem, tone = snapshot.problem, "dim" if rest.finish <= snapshot.now else ""
    start, finish = ((labels.time(problem, time), tone) for time in rest)
    length = show_duration(problem, rest.finish - rest.start)
    note = f"break until {show_time(problem, rest.finish)}", "dim"
    return _Row((RESTING, tone), ("Break", tone), (length, tone), start, finish, note=note)


def _end_of_trip(snapshot: Snapshot, route: Route) -> _Row:
    time = labels.time(snapshot.problem, route.end), "dim"
    return _Row(("⌂", "dim"), (f"End of trip {route.trip}", "dim"), time=time)


def _breakdown(snapshot: Snapshot, view: VehicleView, time: float) -> _Row:
    return _Row(
        (labels.BROKEN, "bold bad"),
        ("Absent" if view.is_absent else "Broke down", "bold bad"),
        ("never left" if view.is_absent else f"load {labels.amounts(view.load)}", "bad"),
        (show_time(snapshot.problem, time), "bold bad"),
        note=(labels.whereabouts(snapshot, view), "bad"),
    )


def _goods(snapshot: Snapshot, view: OrderView) -> _Row:
    state, tone = labels.order_state(view)
    return _Row(
        (state[0], tone),
        (_title(view), "bad"),
        ("on board", "bad"),
        load=(labels.amounts(view.order.demand), "bad"),
        note=labels.order_note(snapshot.problem, view),
        part=(view.order.part or "", "bad"),
    )
