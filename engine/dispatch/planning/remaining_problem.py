"""Turns the rest of a day into a static problem for the search."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from math import inf

from engine.dispatch.state.day import Day
from engine.dispatch.state.limits import allowing_routes
from engine.dispatch.state.progress import EntryKind
from engine.model.plan import TOLERANCE, Route, Stop, Trip
from engine.model.problem import Amounts, Order, Problem, Vehicle
from engine.model.vehicle_schedule import allowing

_ON_BOARD = 2**40
"""Lifts goods on board above any priority that an order can be given."""


def remaining_problem(
    day: Day,
    promised: Mapping[str, str],
    max_vehicles: int = 0,
    *,
    relaxed: bool = True,
    only: Container[str] | None = None,
    by_cost: bool = True,
) -> Problem:
    """`promised` maps the orders that were planned before this change to their vehicles.

    Where `relaxed`, what is planned late may stay as late as it is, so the present plan is valid.
    The same goes for limits. `only` leaves all other vehicles out.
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
                orders[stop.id] = _due_at(orders[stop.id], stop)
        if relaxed and 0 < day.overtime(vehicle_id) < inf:
            vehicle = replace(vehicle, shift_end=progress.planned[-1].end)
        if relaxed and stops and progress.planned[-1].end < inf:
            if heavy := day.heavy_breaks(vehicle_id):
                breaks = (b._replace(max_load=()) if b in heavy else b for b in vehicle.breaks)
                vehicle = replace(vehicle, breaks=tuple(breaks))
            vehicle = allowing_routes(vehicle, progress.planned)
        if progress.next in orders and stops[0].start < inf:
            vehicle = _with_first_stop(vehicle, progress.planned[0], orders)
        if by_cost and (idle := idle_cost(day, vehicle)):
            vehicle = replace(vehicle, fixed_cost=idle)
        if vehicle.underway:
            vehicle = _without_overload(vehicle, day.on_board(vehicle_id)[0], orders)
            vehicle = _with_room_to_collect(vehicle, progress.ahead[:1], orders)
        vehicles.append(vehicle)
    holders = steady_holders(day, promised)
    return replace(
        day.base_problem,
        orders=tuple(orders.values()),
        vehicles=tuple(vehicles),
        holders={order_id: holders[order_id] for order_id in orders if order_id in holders},
        move_cost=day.settings.steadiness,
        start={},
    )


def rank(day: Day, order: Order, promised: Container[str]) -> int:
    """Goods on board come first; then priority; among equals, what was promised."""
    if order.on_board:
        return _ON_BOARD
    if day.base_problem.sums_priorities:  # All the promises together weigh less than one point.
        points = order.priority * (2 * len(day.orders) + 1)
        return points + (order.id in promised) if day.begun else order.priority
    return 2 * order.priority - (day.begun and order.id not in promised)


def steady_holders(day: Day, promised: Mapping[str, str]) -> dict[str, str]:
    """The orders that it costs something to give to another vehicle."""
    if not (day.settings.steadiness and day.is_steady):
        return {}
    working = {name for name in day.progress if day.in_service(name)}
    return {order_id: name for order_id, name in promised.items() if name in working}


def idle_cost(day: Day, from_now: Vehicle) -> float:
    """A vehicle that is home is paid for the time since, if it leaves again."""
    progress, rate = day.progress[from_now.id], day.base_problem.time_rate(from_now)
    if not (rate and progress.has_left) or progress.underway:
        return 0.0
    back = next(entry for entry in progress.log[::-1] if entry.kind == EntryKind.RETURN)
    return rate * (from_now.shift_start - back.start)


def _due_at(order: Order, stop: Stop) -> Order:
    """With the last window of that stop ending at its start."""
    windows = allowing(order.at(stop.part).time_windows, start := stop.start)
    return order.with_windows(
        [(ready, min(due, start)) for ready, due in windows if ready <= start], stop.part
    )


def _with_first_stop(vehicle: Vehicle, route: Route, orders: dict[str, Order]) -> Vehicle:
    """Leaves the vehicle no time for anything before the stop that the operator put next."""
    stop = route.stops[0]
    order = _due_at(orders[stop.id], stop)
    orders[stop.id] = replace(order, vehicle=vehicle.id, priority=_ON_BOARD, prize=None)
    waited = route.leaves - vehicle.shift_start
    worked = None if vehicle.worked is None else vehicle.worked + waited
    return replace(vehicle, shift_start=route.leaves, worked=worked)


def _with_room_to_collect(
    vehicle: Vehicle, trips: Sequence[Trip], orders: dict[str, Order]
) -> Vehicle:
    """Where what is to be taken back no longer fits, the goods must still be delivered.

    In that dimension the vehicle then counts as full for the rest of its trip.
    """
    loaded = [orders[name] for trip in trips for name in trip if name in orders]
    loaded = [order for order in loaded if order.on_board]
    if not any(order.collect for order in loaded):
        return vehicle
    load = list(vehicle.load)
    for index, room in enumerate(vehicle.capacity):
        changes = (sum(o.collect[index : index + 1]) - o.demand[index] for o in loaded)
        at_first = load[index] + sum(order.demand[index] for order in loaded)
        if max(accumulate(changes, initial=at_first)) > room + TOLERANCE:
            load[index] = room
            loaded = [
                replace(o, demand=_zeroed(o.demand, index), collect=_zeroed(o.collect, index))
                for o in loaded
            ]
    orders.update((order.id, order) for order in loaded)
    return replace(vehicle, load=tuple(load))


def _zeroed(amounts: Amounts, dimension: int) -> Amounts:
    return tuple(0.0 if index == dimension else amount for index, amount in enumerate(amounts))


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
