"""Turns the rest of a day into a static problem for the search."""

from collections.abc import Container, Mapping
from dataclasses import replace
from math import inf

from engine.dispatch.state.day import Day
from engine.model.problem import Order, Problem, Vehicle

_ON_BOARD = 2**40
"""Lifts goods on board above any priority that an order can be given."""


def remaining_problem(
    day: Day, promised: Mapping[str, str], max_vehicles: int = 0, *, relaxed: bool = True
) -> Problem:
    """`promised` maps the orders that were planned before this change to their vehicles.

    Where `relaxed`, what is planned late may stay as late as it is, so the present plan is valid.
    """
    late_starts = {
        stop.id: stop.start
        for progress in day.progress.values()
        for route in progress.planned
        for stop in route.stops
        if relaxed and 0 < stop.late < inf
    }
    orders = []
    for order in day.open_orders():
        priority = rank(day, order, promised)
        if priority != order.priority or order.id in late_starts:
            order = replace(order, priority=priority, due=late_starts.get(order.id, order.due))
        orders.append(order)
    holders = {
        order_id: vehicle_id
        for order_id, vehicle_id in promised.items()
        if day.settings.steadiness and is_on_the_road(day, vehicle_id)
    }
    return replace(
        day.base_problem,
        orders=tuple(orders),
        vehicles=tuple(_vehicle(day, name, relaxed) for name in _usable(day, max_vehicles)),
        holders={order.id: holders[order.id] for order in orders if order.id in holders},
        move_cost=day.settings.steadiness,
    )


def rank(day: Day, order: Order, promised: Container[str]) -> int:
    """Goods on board come first; then priority; among equals, what was promised."""
    if order.on_board:
        return _ON_BOARD
    return 2 * order.priority - (day.begun and order.id not in promised)


def is_on_the_road(day: Day, vehicle_id: str) -> bool:
    progress = day.progress[vehicle_id]
    return progress.underway and not progress.broken


def _vehicle(day: Day, vehicle_id: str, relaxed: bool) -> Vehicle:
    vehicle = day.vehicle_from_now(vehicle_id)
    if relaxed and 0 < day.overtime(vehicle_id) < inf:
        return replace(vehicle, shift_end=day.progress[vehicle_id].planned[-1].end)
    return vehicle


def _usable(day: Day, max_vehicles: int) -> list[str]:
    """The search does not count vehicles that are home again, so a cap leaves others out."""
    usable = [vehicle_id for vehicle_id in day.progress if day.in_service(vehicle_id)]
    used = [vehicle_id for vehicle_id, progress in day.progress.items() if progress.trips]
    all_out = all(is_on_the_road(day, vehicle_id) for vehicle_id in used)
    if not max_vehicles or (all_out and len(used) < max_vehicles):
        return usable
    fresh = [vehicle_id for vehicle_id in usable if not day.progress[vehicle_id].trips]
    fresh.sort(key=lambda vehicle_id: -sum(map(len, day.progress[vehicle_id].ahead)))
    spare = set(fresh[max(0, max_vehicles - len(used)) :])
    return [vehicle_id for vehicle_id in usable if vehicle_id not in spare]
