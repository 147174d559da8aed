"""The table of vehicles."""

from collections.abc import Sequence
from functools import partial
from math import inf

from rich.cells import cell_len

from engine.dispatch.snapshot.types import Snapshot, VehicleView
from engine.dispatch.state.settings import Tracking
from engine.model.units import show_distance, show_time
from tui.console import labels
from tui.console.text import Line, Span, meter, plain
from tui.console.widgets.table import Cell, Column, Table


def name_width(names: Sequence[str], least: int, most: int) -> int:
    return max(least, min(most, max((cell_len(plain(name)) for name in names), default=0)))


class VehicleTable(Table):
    def __init__(self) -> None:
        super().__init__("Vehicles", (), empty="No vehicles yet")

    def show_fleet(self, snapshot: Snapshot) -> None:
        fleet = labels.busy_first(snapshot)
        digits = len(str(max((view.stops for view in snapshot.vehicles), default=0)))
        by_report = snapshot.day_settings.progress == Tracking.REPORTED
        any_failed = any(route.failed for route in snapshot.plan.routes)
        self.columns = (
            Column("Vehicle", name_width(list(fleet), 5, 14) + 2),
            Column("State", 9),
            Column("Next stop", 14, grow=4, most=30, spare=3),
            Column("At", 6, right=True),
            Column(labels.REPORTED, digits, right=True),
            Column(labels.ASSUMED, digits, right=True),
            Column(labels.FAILED, int(any_failed), right=True, spare=2),
            Column("Open", 4, right=True, spare=1),
            Column("Heard", 5, right=True, spare=4 if by_report else 8),
            Column("Load", 9, grow=1, spare=6),
            Column("Distance", 9, right=True, spare=7),
            Column("Back", 6, right=True, spare=5),
        )
        tones = labels.vehicle_tones(snapshot)

        def cells(key: str) -> Sequence[Cell]:
            view = fleet[key]
            rest = _figures(snapshot, view, tones[key]) if labels.is_used(view) else []
            first = [labels.vehicle_name(snapshot, view, tones[key]), [labels.vehicle_state(view)]]
            return [*first, *(rest or [""] * (len(self.columns) - len(first)))]

        self.show(list(fleet), cells)


def _figures(snapshot: Snapshot, view: VehicleView, tone: str) -> Sequence[Cell]:
    problem, reported = snapshot.problem, labels.reported_stops(view)
    is_back = view.end is not None and view.broke_down is None
    back = labels.time(problem, view.end or 0.0) if is_back else ""
    return (
        *_next_stop(snapshot, view),
        _count(reported, "good"),
        _count(view.served - reported, "dim"),
        _count(sum(len(route.failed) for route in view.routes), "bold bad"),
        _count(view.stops - view.served, ""),
        "" if view.last_heard is None else show_time(problem, view.last_heard),
        partial(_load, view, tone),
        show_distance(problem, view.distance),
        [_flagged(back, late=is_back and bool(view.overtime))],
    )


def _next_stop(snapshot: Snapshot, view: VehicleView) -> tuple[Cell, Cell]:
    """Its name and time; for a broken vehicle, what it holds and when it stopped."""
    problem, stop = snapshot.problem, view.next_stop
    if view.broke_down is not None:
        stranded = len(labels.goods_without_a_stop(snapshot, view))
        text = f"{stranded} stranded" if stranded else labels.whereabouts(snapshot, view)
        return [(text, "bad")], [(show_time(problem, view.broke_down), "bad")]
    if stop is None:
        return "", ""
    order = problem.order_by_id[stop.id]
    return order.name or order.id, [_flagged(labels.stop_time(problem, stop), late=bool(stop.late))]


def _count(number: int, tone: str) -> Line:
    return [(str(number), tone) if number else ("·", "faint")]


def _flagged(time: str, *, late: bool) -> Span:
    return (f"!{time.removeprefix(labels.ABOUT)}", "bold warn") if late else (time, "")


def _load(view: VehicleView, tone: str, width: int) -> Line:
    """The fullest dimension."""
    pairs = zip(view.load, view.vehicle.capacity, strict=False)
    share = max((held / room for held, room in pairs if 0 < room < inf), default=0.0)
    return [*meter(share, width - 5, tone), (f"{share:5.0%}", "dim")]
