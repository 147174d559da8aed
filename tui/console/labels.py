"""The words, signs and tones for the states of things. No state is told by colour alone."""

from collections.abc import Iterable
from math import cos, isinf, radians

from engine.dispatch.snapshot.types import (
    OrderState,
    OrderView,
    Snapshot,
    VehicleState,
    VehicleView,
)
from engine.dispatch.state.labels import vehicle_label
from engine.formats.columns.ends import end_of_note
from engine.formats.values.priorities import write_priority
from engine.model.order import Part
from engine.model.plan import Stop
from engine.model.problem import Amounts, Geometry, Order, Problem
from engine.model.travel import Place
from engine.model.units import show_duration, show_number, show_time
from tui.console.stops import has_shipments, stop_views
from tui.console.text import Line, Span
from tui.console.theme import vehicle_tone

REPORTED, ASSUMED, FAILED, BROKEN, SILENT, CHANGED = "✓", "≈", "✗", "⊗", "?", "↻"
ABOUT = "~"
"""Stands before a time that no report confirms."""
PART_SIGNS = {Part.PICKUP: "▲", Part.DELIVERY: "▼"}

_ORDER_STATES = {
    OrderState.PLANNED: ("○ planned", ""),
    OrderState.COMMITTED: ("→ committed", "accent"),
    OrderState.SERVED: (f"{REPORTED} served", "good"),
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
    """Against the plan's will, and so not for its prize."""
    states = (OrderState.UNPLANNED, OrderState.STRANDED, OrderState.FAILED)
    return view.state in states and not view.declined


def is_assumed(view: OrderView) -> bool:
    """Only the clock says that it is served."""
    return view.state == OrderState.SERVED and not (view.stop and view.stop.reported)


def order_state(view: OrderView) -> Span:
    if view.state == OrderState.SERVED and view.late:
        return f"{ASSUMED if is_assumed(view) else REPORTED}! late", "warn"
    if view.declined:
        return "◇ optional", "dim"
    if is_assumed(view):
        return f"{ASSUMED} assumed", "dim"
    if view.late and not is_closed(view):
        return "! late", "bold warn"
    if view.state == OrderState.PLANNED:
        if view.is_next:
            return "» next", "bold accent"
        if view.own_window:
            return "= held", "accent"
        if view.new:
            return "+ new", "bold new"
    return _ORDER_STATES[view.state]


def order_note(problem: Problem, view: OrderView) -> Span:
    """What is wrong with the order, and then what is special about it."""
    late = f"{show_duration(problem, view.late)} late" if view.late else ""
    if late and not (view.stop and view.stop.reported):
        late += " by estimate"
    if is_closed(view):
        return late, "warn"
    cause = view.reason or (failure(view.failure) if view.failure else "")
    notes = [(cause, "dim" if view.declined else "bad")]
    notes += [(late, "warn"), ("put next" * view.is_next, "accent")]
    if view.own_window:
        notes.append((f"time held; own window {_span(problem, *view.own_window)}", "accent"))
    if view.order.vehicle:
        notes.append((f"pinned to {view.order.vehicle}", "accent"))
    is_loaded = view.on_board or not view.order.origin
    if view.carrier and is_loaded and view.state != OrderState.STRANDED:
        notes.append(
            ("on board" if view.stop else f"goods on {vehicle_label(view.carrier)}", "dim")
        )
    notes = [note for note in notes if note[0]]
    return "; ".join(text for text, _ in notes), notes[0][1] if notes else ""


def failure(reason: str) -> str:
    return f"failed: {reason}" if reason else "failed"


def order_vehicle(view: OrderView) -> str:
    """The vehicle that serves it, or else the one that has its goods."""
    return view.vehicle or view.carrier or ""


def time(problem: Problem, moment: float, *, reported: bool = False) -> str:
    return ABOUT * (not reported) + show_time(problem, moment)


def stop_time(problem: Problem, stop: Stop) -> str:
    """When it was reported done, or else when its service is reckoned to start."""
    return time(problem, stop.finish if stop.reported else stop.start, reported=stop.reported)


def order_title(order: Order) -> str:
    return f"{order.id} {order.name}".rstrip()


def part_label(part: Part | None) -> str:
    return f"{PART_SIGNS[part]} {part}" if part else ""


def unused_signs(problem: Problem) -> tuple[str, ...]:
    return () if has_shipments(problem) else tuple(PART_SIGNS.values())


def marked(order: Order, text: str) -> str:
    """After the sign of its stop, if the order is one of a shipment's two."""
    return f"{PART_SIGNS[order.part]} {text}" if order.part else text


def stop_title(order: Order) -> str:
    """For a sentence."""
    return f"the {order.part} of " * bool(order.part) + order_title(order)


def standing(problem: Problem, view: OrderView) -> str:
    """Of one stop: its state, who serves it when, and its window."""
    facts = [part_label(view.order.part), order_state(view)[0]]
    if view.vehicle and view.stop:
        facts.append(f"{vehicle_label(view.vehicle)} at {stop_time(problem, view.stop)}")
    return " · ".join(filter(None, [*facts, f"window {short_window(problem, view)}"]))


def job(problem: Problem, order: Order) -> str:
    facts = [
        f"{order.kind} of {amounts(order.demand)}",
        f"service {show_duration(problem, order.service)}",
    ]
    if order.part and (place := coordinates(problem, order.place)):
        facts[0] += f" at {place}"
    if any(order.collect):
        facts.insert(1, f"collect {amounts(order.collect)}")
    if order.setup:
        facts.append(f"setup {show_duration(problem, order.setup)}")
    if order.windows:
        facts.append(f"windows {window(problem, order)}")
    if order.part == Part.PICKUP:  # The rest is told with the delivery.
        return " · ".join(facts)
    if order.release:
        facts.append(f"goods released {show_time(problem, order.release)}")
    if order.prize is not None:
        facts.append(f"prize {show_number(order.prize)}")
    if order.priority:
        facts.append(f"priority {write_priority(order.priority)}")
    if order.skills:
        facts.append(f"needs {', '.join(sorted(order.skills))}")
    return " · ".join(facts)


def own_columns(order: Order) -> str:
    """Such as its address, phone and notes. Those for both stops stand with a delivery."""
    return " · ".join(
        f"{header}: {text}"
        for header, text in order.extra
        if not order.part or order.part == (end_of_note(header) or Part.DELIVERY)
    )


def stop_details(problem: Problem, order: Order) -> str:
    name = order.name if order.part == Part.PICKUP and order.origin and order.origin.name else ""
    return " · ".join(filter(None, (name, own_columns(order), job(problem, order))))


def window(problem: Problem, order: Order) -> str:
    return " or ".join(_span(problem, *one) for one in order.time_windows)


def short_window(problem: Problem, view: OrderView) -> str:
    """Of several, the one that its stop is in, or else the first, and a sign for the others."""
    windows, start = view.order.time_windows, view.stop.start if view.stop else 0.0
    chosen = max((one for one in windows if one[0] <= start), default=windows[0])
    return _span(problem, *chosen) + "+" * (len(windows) > 1)


def window_width(orders: Iterable[Order]) -> int:
    several = (order.windows or (order.origin and order.origin.windows[1:]) for order in orders)
    return len("08:00–10:00") + any(several)


def _span(problem: Problem, ready: float, due: float) -> str:
    if isinf(due):
        return f"from {show_time(problem, ready)}" if ready else "any time"
    return f"{show_time(problem, ready)}–{show_time(problem, due)}"


def amounts(values: Amounts) -> str:
    return "/".join(map(show_number, values))


def vehicle_state(view: VehicleView) -> Span:
    word = "on break" if view.state == VehicleState.RESTING else view.state
    return "absent" if view.is_absent else word, _VEHICLE_TONES.get(view.state, "")


def vehicle_name(snapshot: Snapshot, view: VehicleView, tone: str) -> Line:
    """After its colour, which takes the shape of the re-plan sign if its stops have changed."""
    name = view.vehicle.id
    sign = (CHANGED, f"bold reverse {tone}") if name in snapshot.changed_vehicles else ("■", tone)
    return [sign, (" ", ""), (name, "bold" if is_used(view) else "dim")]


def is_used(view: VehicleView) -> bool:
    return bool(view.routes) or view.broke_down is not None


def reported_stops(view: VehicleView) -> int:
    return sum(stop.reported for route in view.routes for stop in route.stops)


def goods_without_a_stop(snapshot: Snapshot, view: VehicleView) -> list[OrderView]:
    """The failed, stranded and unplanned orders that the vehicle still carries."""
    left_out = (snapshot.orders[entry.id] for entry in snapshot.plan.unplanned)
    return [order for order in left_out if order.carrier == view.vehicle.id]


def coordinates(problem: Problem, place: Place) -> str:
    if problem.geometry == Geometry.EARTH:
        return f"{place.y:.4f}, {place.x:.4f}"
    return f"{place.x:.1f}, {place.y:.1f}" if problem.geometry == Geometry.PLANE else ""


def whereabouts(snapshot: Snapshot, view: VehicleView) -> str:
    """Where a vehicle stands, by the nearest stop and in coordinates."""
    problem, here = snapshot.problem, view.position
    if view.vehicle.starts_anywhere and not view.routes and here == view.vehicle.start:
        return "before its first stop"
    if here in (view.vehicle.first_place, view.vehicle.end):
        return "at its depot"
    if problem.geometry == Geometry.NONE or not problem.orders:
        return "on the road"
    squeeze = cos(radians(here.y)) if problem.geometry == Geometry.EARTH else 1.0
    nearest = min(
        (each.order for each in stop_views(snapshot.orders.values())),
        key=lambda order: ((order.place.x - here.x) * squeeze) ** 2 + (order.place.y - here.y) ** 2,
    )
    name = stop_title(nearest) if nearest.part else nearest.name or nearest.id
    return f"{coordinates(problem, here)}, near {name}"


def vehicle_tones(snapshot: Snapshot) -> dict[str, str]:
    return {vehicle.id: vehicle_tone(at) for at, vehicle in enumerate(snapshot.problem.vehicles)}


def busy_first(snapshot: Snapshot) -> dict[str, VehicleView]:
    """The fleet by id, in its own sequence but with the unused vehicles last."""
    views = sorted(snapshot.vehicles, key=lambda view: not is_used(view))
    return {view.vehicle.id: view for view in views}
