"""Turns the rest of a day into a static problem for the search."""

from collections.abc import Container, Mapping
from dataclasses import replace
from math import inf

from engine.dispatch.state.day import Day
from engine.model.plan import Stop
from engine.model.problem import Amounts, Order, Problem, Vehicle

_ON_BOARD = 2**40
"""Lifts goods on board above any priority that an order can be given."""


def remaining_problem(
    day: Day,
    promised: Mapping[str, str],
    max_vehicles: int = 0,
    *,
    relaxed: bool = True,
    only: Container[str] | None = None,
) -> Problem:
    """`promised` maps the orders that were planned before this change to their vehicles.

    Where `relaxed`, what is planned late may stay as late as it is, so the present plan is valid.
    `only` leaves all other vehicles out.
    """
    orders = {order.id: order for order in day.open_orders()}
    for order in list(orders.values()):
        if (priority := rank(day, order, promised)) != order.priority:
            orders[order.id] = replace(order, priority=priority)
    vehicles = []
    for vehicle_id in _usable(day, max_vehicles):
        if only is not None and vehicle_id not in only:
            continue
        progress, vehicle = day.progress[vehicle_id], day.vehicle_from_now(vehicle_id)
        stops = [stop for route in progress.planned for stop in route.stops]
        for stop in stops:
            if relaxed and 0 < stop.late < inf and stop.id in orders:
                orders[stop.id] = replace(orders[stop.id], due=stop.start)
        if relaxed and 0 < day.overtime(vehicle_id) < inf:
            vehicle = replace(vehicle, shift_end=progress.planned[-1].end)
        if progress.next in orders and stops[0].start < inf:
            vehicle = _with_first_stop(vehicle, stops[0], orders)
        if vehicle.underway:
            vehicle = _without_overload(vehicle, day.on_board(vehicle_id)[0], orders)
        vehicles.append(vehicle)
    holders = steady_holders(day, promised)
    return replace(
        day.base_problem,
        orders=tuple(orders.values()),
        vehicles=tuple(vehicles),
        holders={order_id: holders[order_id] for order_id in orders if order_id in holders},
        move_cost=day.settings.steadiness,
    )


def rank(day: Day, order: Order, promised: Container[str]) -> int:
    """Goods on board come first; then priority; among equals, what was promised."""
    if order.on_board:
        return _ON_BOARD
    return 2 * order.priority - (day.begun and order.id not in promised)


def steady_holders(day: Day, promised: Mapping[str, str]) -> dict[str, str]:
    """The orders that it costs something to give to another vehicle."""
    if not (day.settings.steadiness and day.is_steady):
        return {}
    working = {name for name in day.progress if day.in_service(name)}
    return {order_id: name for order_id, name in promised.items() if name in working}


def _with_first_stop(vehicle: Vehicle, stop: Stop, orders: dict[str, Order]) -> Vehicle:
    """Leaves the vehicle no time for anything before the stop that the operator put next."""
    order = orders[stop.id]
    orders[stop.id] = replace(order, vehicle=vehicle.id, due=stop.start, priority=_ON_BOARD)
    return replace(vehicle, shift_start=stop.set_off)


def _without_overload(vehicle: Vehicle, goods: Amounts, orders: dict[str, Order]) -> Vehicle:
    """A report can overload a vehicle, and its goods must still be delivered.

    Each of them is made smaller by the excess, so that no stop seems to free more than it does.
    """
    rooms = zip(goods, vehicle.load, vehicle.capacity, strict=True)
    excess = [max(0.0, loaded + other - room) for loaded, other, room in rooms]
    if not any(excess):
        return vehicle
    left = list(vehicle.capacity)
    for order in list(orders.values()):
        if order.on_board and order.vehicle == vehicle.id:
            pairs = zip(order.demand, excess, strict=True)
            demand = [max(0.0, amount - over) for amount, over in pairs]
            demand = [min(amount, room) for amount, room in zip(demand, left, strict=True)]
            left = [room - amount for room, amount in zip(left, demand, strict=True)]
            orders[order.id] = replace(order, demand=tuple(demand))
    loads = zip(excess, left, vehicle.load, strict=True)
    return replace(vehicle, load=tuple(full if over else load for over, full, load in loads))


def _usable(day: Day, max_vehicles: int) -> list[str]:
    """The search does not count vehicles that are home again, so a cap leaves others out."""
    usable = [vehicle_id for vehicle_id in day.progress if day.in_service(vehicle_id)]
    used = [progress for progress in day.progress.values() if progress.has_left]
    all_out = all(progress.underway and not progress.broken for progress in used)
    if not max_vehicles or (all_out and len(used) < max_vehicles):
        return usable
    fresh = [vehicle_id for vehicle_id in usable if not day.progress[vehicle_id].has_left]
    fresh.sort(key=lambda vehicle_id: -sum(map(len, day.progress[vehicle_id].ahead)))
    spare = set(fresh[max(0, max_vehicles - len(used)) :])
    return [vehicle_id for vehicle_id in usable if vehicle_id not in spare]
