"""How messages name orders, vehicles and lists of them."""

from collections.abc import Sequence

from engine.model.problem import Order


def order_label(order: Order) -> str:
    return f"order {order.id} ({order.name})" if order.name else f"order {order.id}"


def vehicle_label(vehicle_id: str) -> str:
    return f"vehicle {vehicle_id}" if vehicle_id.isdigit() else vehicle_id


def short_list(names: Sequence[str], limit: int = 6) -> str:
    more = f" and {len(names) - limit} more" if len(names) > limit else ""
    return ", ".join(names[:limit]) + more
