"""Which actions apply to an order, a vehicle and the day, in a dispatcher's words."""

from collections.abc import Iterator

from engine.dispatch.snapshot.types import (
    OrderState,
    OrderView,
    Snapshot,
    VehicleState,
    VehicleView,
)
from engine.dispatch.state.labels import vehicle_label
from engine.model.order import Part
from tui.console.stops import stop_view

Actions = Iterator[tuple[str, str]]
"""The name of an action of the app, and the words for it."""

_OPEN = (OrderState.PLANNED, OrderState.UNPLANNED)
_SET_ASIDE = (OrderState.CANCELLED, OrderState.STRANDED, OrderState.FAILED)


def order_actions(whole: OrderView, part: Part | None = None) -> Actions:
    """Times and reports are about one stop of a shipment, and the rest about all of it."""
    view, state = stop_view(whole, part), whole.state
    is_tied = bool(whole.order.origin and whole.carrier)
    it = f"the {view.order.part}" if view.order.part else "it"
    if state in _SET_ASIDE:
        yield (
            "add_again",
            "Bring it back into the plan" + ", as it was ordered" * (not whole.pickup),
        )
    if vehicle := whole.vehicle or whole.carrier:
        yield "go_to_vehicle", f"Show {vehicle_label(vehicle)} and its stops"
    if view.state in _OPEN and view.own_window:
        yield "hold_time", "Release the time that was quoted to the customer"
    elif view.state == OrderState.PLANNED and view.order.part != Part.PICKUP:
        yield "hold_time", "I have quoted this time to the customer: hold it"
    if state != OrderState.CANCELLED:
        visit = view.order.part or "visit"
        yield "mark_done", f"The driver has {'made' if view.order.part else 'served'} {it}"
        yield "mark_failed", f"Nobody home, or refused: the {visit} failed"
    if view.state in _OPEN and (view.order.part != Part.DELIVERY or is_tied):
        yield "serve_next", f"Serve {it} next"
    if state in _OPEN:
        yield "update_order", "Change its window, amount, address or notes"
        if not (whole.on_board or is_tied):
            yield "pin", "Move it to another vehicle, or pin it to this one"
        if whole.order.vehicle:
            yield "free", "Let any vehicle serve it again"
    if (state in _OPEN and not is_tied) or state in (OrderState.STRANDED, OrderState.FAILED):
        yield "cancel_order", "Cancel the order"
    if vehicle:
        yield "vehicle_menu", f"More for {vehicle_label(vehicle)}: delay, breakdown, sheet…"


def vehicle_actions(snapshot: Snapshot, view: VehicleView) -> Actions:
    if view.vehicle.id in snapshot.changed_vehicles:
        yield "told", "I have told the driver the new route"
    if view.state == VehicleState.BROKEN:
        yield "repaired", "It is repaired, or has a driver again: return it to work"
    else:
        yield "delay", "It runs late, or has made up time"
        yield "position", "It is not where the plan has it: give its position"
        yield "breakdown", "It has broken down"
        yield "absent", "Its driver is sick or absent"
    yield "details", "Show its hours, cost, breaks and limits"
    yield "export_sheet", "Write this driver's sheet"
    if snapshot.phones:
        yield "link", "Show the driver's link and QR code, or revoke it"
    yield "change_vehicle", "Change its hours, capacity or skills"
    yield "add_vehicle", "Add a spare vehicle like it"


def day_actions(snapshot: Snapshot) -> Actions:
    if snapshot.clock.question:
        yield "catch_up", "Answer the clock's question"
    yield "add_order", "Take a new order"
    yield "find", "Find an order"
    if snapshot.undo:
        yield "undo", f"Undo: {snapshot.undo}"
    yield "add_vehicle", "Add a spare vehicle"
    yield "export", "Write all drivers' sheets, or the plan in another format"
    yield "export_report", "Close the day: write the report"
    yield "export_leftovers", "Write the orders left over, for tomorrow"
    yield "open", "Open another day"
