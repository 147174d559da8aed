"""A shipment's two stops, each seen as an order of its own, and the keys of their rows."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from engine.dispatch.snapshot.types import OrderState, OrderView
from engine.model.order import Part
from engine.model.plan import StopState
from engine.model.problem import Problem

_PICKUP_KEY = "\0pickup"
"""No order's id can hold this."""


def has_shipments(problem: Problem) -> bool:
    return any(order.origin for order in problem.orders)


def parts(view: OrderView) -> tuple[Part | None, ...]:
    """A shipment that was on board before the day began has no pickup to show."""
    if view.order.origin is None:
        return (None,)
    if view.pickup or not (view.order.on_board or view.on_board):
        return Part.PICKUP, Part.DELIVERY
    return (Part.DELIVERY,)


def stop_view(view: OrderView, part: Part | None) -> OrderView:
    """With that stop's own place, window, time and state. Other orders stay as they are."""
    if (origin := view.order.origin) is None:
        return view
    order, is_pickup = view.order.at(part), part == Part.PICKUP
    stop = view.pickup if is_pickup else view.stop
    state = OrderState(stop.state) if stop else view.state
    if is_pickup and order.name and not origin.name:  # It is the name of the place of delivery.
        order = replace(order, name=f"for {order.name}")
    if is_pickup and stop and stop.state == StopState.SERVED:
        return OrderView(order, state, view.vehicle or view.carrier, stop, carrier=view.carrier)
    is_uncollected = not view.on_board and not (
        view.pickup and view.pickup.state == StopState.SERVED
    )
    has_set_off = view.carrier or (view.pickup and view.pickup.state != StopState.PLANNED)
    is_first = is_pickup != bool(has_set_off or view.order.on_board)
    return replace(
        view,
        order=order,
        state=state,
        stop=stop,
        pickup=None,
        is_next=view.is_next and is_first,
        failure=view.failure if is_pickup or not is_uncollected else "",
        own_window=None if is_pickup else view.own_window,
    )


def stop_views(views: Iterable[OrderView]) -> Iterator[OrderView]:
    return (stop_view(view, part) for view in views for part in parts(view))


def row_key(order_id: str, part: Part | None) -> str:
    return order_id + _PICKUP_KEY * (part == Part.PICKUP)


def of_row(key: str) -> tuple[str, Part]:
    """The order's id, and the stop that is meant if it is a shipment."""
    order_id = key.removesuffix(_PICKUP_KEY)
    return order_id, Part.DELIVERY if order_id == key else Part.PICKUP
