"""The words, signs and tones for the states of things. No state is told by colour alone."""

from math import isinf

from engine.dispatch.snapshot.types import (
    OrderState,
    OrderView,
    Snapshot,
    VehicleState,
    VehicleView,
)
from engine.model.problem import Amounts, Order, Problem
from engine.model.units import show_duration, show_number, show_time
from tui.console.text import Span
from tui.console.theme import vehicle_tone

_ORDER_STATES = {
    OrderState.PLANNED: ("○ planned", ""),
    OrderState.COMMITTED: ("→ committed", "accent"),
    OrderState.SERVED: ("✓ served", "dim"),
    OrderState.UNPLANNED: ("✗ unplanned", "bold bad"),
    OrderState.FAILED: ("✗ failed", "bold bad"),
    OrderState.STRANDED: ("✗ stranded", "bold bad"),
    OrderState.CANCELLED: ("– cancelled", "dim"),
}
_VEHICLE_TONES = {
    VehicleState.IDLE: "dim",
    VehicleState.FINISHED: "dim",
    VehicleState.DRIVING: "accent",
    VehicleState.SERVING: "good",
    VehicleState.SILENT: "warn",
    VehicleState.BROKEN: "bold bad",
}


def is_closed(view: OrderView) -> bool:
    return view.state in (OrderState.SERVED, OrderState.CANCELLED)


def is_left_out(view: OrderView) -> bool:
    return view.state in (OrderState.UNPLANNED, OrderState.STRANDED, OrderState.FAILED)


def order_state(view: OrderView) -> Span:
    if view.late and not is_closed(view):
        return "! late", "bold warn"
    if view.new and view.state == OrderState.PLANNED:
        return "+ new", "bold new"
    return _ORDER_STATES[view.state]


def order_note(problem: Problem, view: OrderView) -> Span:
    """What is wrong with the order, or else what is special about it."""
    if view.reason:
        return view.reason, "bad"
    if view.late:
        return f"{show_duration(problem, view.late)} late", "dim" if is_closed(view) else "warn"
    if view.order.vehicle and not is_closed(view):
        return f"pinned to {view.order.vehicle}", "accent"
    return "on board" if view.on_board and not is_closed(view) else "", "dim"


def order_title(order: Order) -> str:
    return f"{order.id} {order.name}".rstrip()


def window(problem: Problem, order: Order) -> str:
    if isinf(order.due):
        return f"from {show_time(problem, order.ready)}" if order.ready else "any time"
    return f"{show_time(problem, order.ready)}–{show_time(problem, order.due)}"


def amounts(values: Amounts) -> str:
    return "/".join(map(show_number, values))


def vehicle_state(view: VehicleView) -> Span:
    return view.state, _VEHICLE_TONES.get(view.state, "")


def vehicle_tones(snapshot: Snapshot) -> dict[str, str]:
    return {vehicle.id: vehicle_tone(at) for at, vehicle in enumerate(snapshot.problem.vehicles)}


def busy_first(snapshot: Snapshot) -> dict[str, VehicleView]:
    """The fleet by id, in its own sequence but with the unused vehicles last."""
    views = sorted(snapshot.vehicles, key=lambda view: not view.routes)
    return {view.vehicle.id: view for view in views}
