"""The orders of a day that were neither served nor cancelled, as tomorrow's orders table."""

from dataclasses import replace
from pathlib import Path

from engine.dispatch.scenario import Scenario
from engine.dispatch.state.day import Day
from engine.dispatch.state.labels import short_list
from engine.dispatch.state.order_record import OrderRecord
from engine.dispatch.state.plan import day_plan
from engine.dispatch.storage.day_folder import day_files, load_day
from engine.formats.exports.orders_table import check_orders_target, order_rows, write_orders
from engine.formats.exports.shipments import notes
from engine.formats.orders.addresses import map_of, names_an_address
from engine.formats.sheets.write import csv_text
from engine.formats.values.cells import FROM
from engine.maps.extract import CREDIT
from engine.model.plan import Plan, StopState
from engine.model.problem import Order, Part, Problem
from engine.model.text import Warn, counted, ignore
from engine.model.travel import MatrixTravel


def write_leftovers(folder: Path, *paths: Path, warn: Warn = ignore) -> int:
    """Writes them as .csv or .xlsx, and tells how many they are."""
    own_files = day_files(folder)
    for path in paths:
        check_orders_target(path, own_files)
    problem = leftovers(*load_day(folder), warn)
    for path in paths:
        write_orders(path, problem)
    return len(problem.orders)


def leftovers_text(folder: Path, warn: Warn = ignore) -> str:
    return csv_text(order_rows(leftovers(*load_day(folder), warn)))


def left_over(plan: Plan) -> list[str]:
    stops = (stop for route in plan.routes for stop in route.stops)
    ahead = [stop.id for stop in stops if stop.state != StopState.SERVED]
    return list(dict.fromkeys(ahead + [entry.id for entry in plan.unplanned]))


def leftovers(day: Day, scenario: Scenario, warn: Warn = ignore) -> Problem:
    """The day's problem with only those orders, free of all that held for today alone."""
    plan = day_plan(day)
    left = set(left_over(plan))
    records = [record for name, record in day.orders.items() if name in left]
    orders = [_for_tomorrow(record, scenario.problem, warn) for record in records]
    if collected := dict.fromkeys(name for name in _collected(plan) if name in left):
        orders = [_from_the_depot(one) if one.id in collected else one for one in orders]
        warn(
            f"the table leaves out the pickup of {counted(len(collected), 'shipment')} already "
            f"collected or assumed to be, whose goods must then be at the depot: "
            f"{short_list(list(collected), 8)}"
        )
    _warn_of_doubts(day, scenario, plan, warn)
    if map_of(day.base_problem) and any(map(_has_address, orders)):
        # A column for it would be read back as a note of each order.
        warn(f'if you pass on coordinates that were looked up, add the credit "{CREDIT}"')
    return replace(day.base_problem, orders=tuple(orders))


def _has_address(order: Order) -> bool:
    return any(names_an_address(dict(order.extra), prefix) for prefix in ("", FROM))


def _collected(plan: Plan) -> list[str]:
    """The shipments whose pickup is served, and is not to be made again."""
    pickups = [stop for route in plan.routes for stop in route.stops if stop.part == Part.PICKUP]
    ahead = {stop.id for stop in pickups if stop.state != StopState.SERVED}
    return [stop.id for stop in pickups if stop.id not in ahead]


def _from_the_depot(shipment: Order) -> Order:
    return replace(shipment, origin=None, extra=tuple(notes(shipment.at(Part.DELIVERY))))


def _for_tomorrow(record: OrderRecord, morning: Problem, warn: Warn) -> Order:
    order = record.as_ordered
    if record.before_retry:
        order = order.with_windows(record.windows_before_retry or [record.before_retry])
    if record.pickup_before_retry and order.origin:
        order = order.with_windows(record.pickup_before_retry, Part.PICKUP)
    pin = None if order.on_board else order.vehicle
    if pin is not None and pin not in morning.vehicle_by_id:
        warn(f"order {order.id} is no longer pinned to {pin}, which is not in the fleet's file")
        pin = None
    return replace(order, vehicle=pin, on_board=False, known=0.0)


def _warn_of_doubts(day: Day, scenario: Scenario, plan: Plan, warn: Warn) -> None:
    stops = [stop for route in plan.routes for stop in route.stops]
    served = (stop for stop in stops if stop.state == StopState.SERVED)
    if assumed := [s.id + f" ({s.part})" * bool(s.part) for s in served if not s.reported]:
        warn(
            f"the table leaves out {counted(len(assumed), 'stop')} that nobody reported, "
            f"only assumed served: {short_list(assumed, 8)}"
        )
    if ahead := sum(stop.state != StopState.SERVED for stop in stops):
        warn(f"the day is not over: the table holds {counted(ahead, 'stop')} still planned today")
    if unknown := [order.id for order in scenario.problem.orders if order.id not in day.orders]:
        warn(
            f"the table leaves out {counted(len(unknown), 'order')} that the day has not yet "
            f"received: {short_list(unknown, 8)}"
        )
    if isinstance(day.base_problem.travel, MatrixTravel):
        warn("this day's travel is a matrix, which the table does not hold")
