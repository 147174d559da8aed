"""How messages name orders, vehicles and lists of them."""

from collections.abc import Sequence

from engine.model.problem import Order, Part


def order_label(order: Order) -> str:
    return f"order {order.id} ({order.name})" if order.name else f"order {order.id}"


def stop_label(order: Order, part: Part | None) -> str:
    return f"the {part} of {order_label(order)}" if part else order_label(order)


def vehicle_label(vehicle_id: str) -> str:
    return f"vehicle {vehicle_id}" if vehicle_id.isdigit() else vehicle_id


def short_list(names: Sequence[str], limit: int = 6) -> str:
    more = f" and {len(names) - limit} more" if len(names) > limit else ""
    return ", ".join(names[:limit]) + more
