"""What the exports tell of a shipment's two stops."""

from engine.formats.columns.ends import end_of_note
from engine.model.plan import Route
from engine.model.problem import Order, Part

StopKey = str
"""An order's id, or for a shipment's pickup the id with a mark that no id can hold."""
_PICKUP_MARK = "\npickup"


def stop_key(order_id: str, part: Part | None) -> StopKey:
    return order_id + _PICKUP_MARK * (part == Part.PICKUP)


def split_key(key: StopKey) -> tuple[str, Part]:
    order_id = key.removesuffix(_PICKUP_MARK)
    return order_id, Part.DELIVERY if order_id == key else Part.PICKUP


def both_stops(order: Order) -> tuple[Order, ...]:
    """As it was ordered, however far it has come."""
    return tuple(map(order.at, Part)) if order.origin and not order.part else (order,)


def stop_name(stop: Order) -> str:
    """A pickup with no name of its own must not pass for a call on the recipient."""
    is_borrowed = stop.part == Part.PICKUP and stop.origin and not stop.origin.name
    return f"for {stop.name}" if is_borrowed and stop.name else stop.name


def notes(stop: Order) -> list[tuple[str, str]]:
    """Without those of the other stop, whose address would send the driver astray."""
    if stop.part is None:
        return list(stop.extra)
    return [note for note in stop.extra if end_of_note(note[0]) in (None, stop.part)]


def collected_in(route: Route) -> set[str]:
    return {stop.id for stop in route.stops if stop.part == Part.PICKUP}
