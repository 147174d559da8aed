"""The table of vehicles."""

from collections.abc import Sequence
from functools import partial
from math import inf
from typing import ClassVar

from rich.cells import cell_len
from textual.binding import Binding, BindingType

from engine.dispatch.snapshot.types import Snapshot, VehicleView
from engine.dispatch.state.settings import Tracking
from engine.model.costs import has_prices
from engine.model.problem import Problem
from engine.model.units import in_hours, show_distance, show_time
from tui.console import figures, labels
from tui.console.stops import stop_view
from tui.console.text import Line, Span, fit_line, line_width, meter, plain, short_number
from tui.console.widgets.table import Cell, Column, Table

_FRAME_CORNERS = 6


def name_width(names: Sequence[str], least: int, most: int) -> int:
    return max(least, min(most, max((cell_len(plain(name)) for name in names), default=0)))


class VehicleTable(Table):
    """It has two pages of columns, as a narrow terminal has no room for all at once."""

    HELP_TITLE = "Vehicles"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "right,left",
            "turn_page",
            "Hours",
            key_display="→",
            tooltip="Hours and costs, or back",
        )
    ]

    def __init__(self) -> None:
        super().__init__("Vehicles", (), empty="No vehicles yet")
        self._shows_hours = False
        self._snapshot: Snapshot | None = None
        self._totals, self._priced, self._revision = list[str](), False, -1

    def action_turn_page(self) -> None:
        self._shows_hours = not self._shows_hours
        if self._snapshot:
            self.show_fleet(self._snapshot)

    def on_resize(self) -> None:
        self._show_totals()

    def show_fleet(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        if snapshot.revision != self._revision:
            self._revision, self._totals = snapshot.revision, figures.day_totals(snapshot)
            self._priced = has_prices(snapshot.problem)
        self._show_totals()
        (self._show_hours if self._shows_hours else self._show_progress)(snapshot)

    def _show_totals(self) -> None:
        room = self.outer_size.width - _FRAME_CORNERS
        text = next((text for text in self._totals if len(text) <= room), None)
        if self.border_subtitle != text:
            self.border_subtitle = text

    def _show_hours(self, snapshot: Snapshot) -> None:
        fleet, tones = labels.busy_first(snapshot), labels.vehicle_tones(snapshot)
        self.columns = (
            Column("Vehicle", name_width(list(fleet), 5, 14) + 2),
            Column("Hours", 5, right=True),
            Column("Wait", 5, right=True),
            Column("Cost", 6, right=True),
            Column("Distance", 9, right=True, spare=2),
            Column("Stops", 5, right=True, spare=3),
            Column("Limit", 9, grow=1, spare=1),
        )

        def cells(key: str) -> Sequence[Cell]:
            view, problem = fleet[key], snapshot.problem
            name = labels.vehicle_name(snapshot, view, tones[key])
            if not view.routes:
                return [name, *[""] * (len(self.columns) - 1)]
            sizes = show_distance(problem, view.distance), str(view.stops)
            return [name, *_hours_and_cost(problem, view), *sizes, partial(_limits, problem, view)]

        self.show(list(fleet), cells)

    def _show_progress(self, snapshot: Snapshot) -> None:
        fleet = labels.busy_first(snapshot)
        digits = len(str(max((view.stops for view in snapshot.vehicles), default=0)))
        by_report = snapshot.day_settings.progress == Tracking.REPORTED
        any_failed = any(route.failed for route in snapshot.plan.routes)
        self.columns = (
            Column("Vehicle", name_width(list(fleet), 5, 14) + 2),
            Column("State", 9),
            *[Column("Phone", 7, right=True)] * bool(snapshot.phones),
            Column("Next stop", 14, grow=4, most=30, spare=3),
            Column("At", 6, right=True),
            Column(labels.REPORTED, digits, right=True),
            Column(labels.ASSUMED, digits, right=True),
            Column(labels.FAILED, int(any_failed), right=True, spare=2),
            Column("Open", 4, right=True, spare=1),
            Column("Heard", 5, right=True, spare=4 if by_report else 11),
            Column("Load", 9, grow=1, spare=10),
            Column("Distance", 9, right=True, spare=9),
            Column("Back", 6, right=True, spare=5),
            Column("Hours", 5, right=True, spare=6),
            Column("Wait", 5, right=True, spare=8),
            Column("Cost", 6 * self._priced, right=True, spare=7),
        )
        tones = labels.vehicle_tones(snapshot)

        def cells(key: str) -> Sequence[Cell]:
            view = fleet[key]
            rest = _figures(snapshot, view, tones[key]) if labels.is_used(view) else []
            first = [labels.vehicle_name(snapshot, view, tones[key]), [labels.vehicle_state(view)]]
            if snapshot.phones:
                first.append(_phone(snapshot, view))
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
        *_hours_and_cost(problem, view),
    )


def _phone(snapshot: Snapshot, view: VehicleView) -> Line:
    """When its page was last heard from, after a sign for whether the route is acknowledged."""
    if (phone := snapshot.phones.get(view.vehicle.id)) is None:
        return [("·", "faint")]
    sign = (labels.REPORTED, "good") if phone.has_seen else ("?", "bold warn")
    return [sign, (f" {show_time(snapshot.problem, phone.heard)}", "")]


def _hours_and_cost(problem: Problem, view: VehicleView) -> list[Cell]:
    own, decimals = figures.of_vehicle(problem, view), int(problem.clock_times)
    hours, wait = (f"{in_hours(problem, time):.{decimals}f}" for time in (own.working, own.waiting))
    cost = f"{own.cost:,.0f}" if own.cost < 1e5 else short_number(own.cost)
    return [[_flagged(hours, late=bool(view.over_limits or view.break_late))], wait, cost]


def _limits(problem: Problem, view: VehicleView, width: int) -> Line:
    """The nearest, and as many others as fit."""
    spans: list[Span] = []
    for name, share, _ in sorted(figures.limits(problem, view), key=lambda limit: -limit.share):
        passed = round(share, 6) > 1
        figure = "  " * bool(spans) + "!" * passed + f"{share:.0%}"
        entry = [(figure, "bold warn" * passed), (f" {name}", "dim")]
        if spans and line_width([*spans, *entry]) > width:
            break
        spans += entry
    return fit_line(spans, width)


def _next_stop(snapshot: Snapshot, view: VehicleView) -> tuple[Cell, Cell]:
    """Its name and time; for a broken vehicle, what it holds and when it stopped."""
    problem, stop = snapshot.problem, view.next_stop
    if view.broke_down is not None:
        stranded = len(labels.goods_without_a_stop(snapshot, view))
        text = f"{stranded} stranded" if stranded else labels.whereabouts(snapshot, view)
        return [(text, "bad")], [(show_time(problem, view.broke_down), "bad")]
    if stop is None:
        return "", ""
    order = stop_view(snapshot.orders[stop.id], stop.part).order
    name = labels.marked(order, order.name or order.id)
    return name, [_flagged(labels.stop_time(problem, stop), late=bool(stop.late))]


def _count(number: int, tone: str) -> Line:
    return [(str(number), tone) if number else ("·", "faint")]


def _flagged(time: str, *, late: bool) -> Span:
    return (f"!{time.removeprefix(labels.ABOUT)}", "bold warn") if late else (time, "")


def _load(view: VehicleView, tone: str, width: int) -> Line:
    """The fullest dimension."""
    pairs = zip(view.load, view.vehicle.capacity, strict=False)
    share = max((held / room for held, room in pairs if 0 < room < inf), default=0.0)
    return [*meter(share, width - 5, tone), (f"{share:5.0%}", "dim")]
