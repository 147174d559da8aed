"""Applies `add`, `cancel` and `update`. Each checks first, so that a refusal changes nothing."""

from dataclasses import replace

from engine.dispatch.requests.types import Request
from engine.dispatch.state.day import Day, without
from engine.dispatch.state.labels import order_label, vehicle_label
from engine.dispatch.state.progress import OrderRecord, Status
from engine.formats.orders.orders import parse_order
from engine.model.errors import InputError
from engine.model.plan import TOLERANCE, Route
from engine.model.problem import MAX_ORDERS, Order


def add(day: Day, request: Request) -> str:
    order = request.order or parse_order(request.order_cells, day.base_problem)
    if order.vehicle is not None:
        day.vehicle(order.vehicle)
    record = day.orders.get(order.id)
    if record and record.status in (Status.OPEN, Status.TAKEN):
        if replace(order, known=record.order.known) == record.order:
            return f"{order_label(order)} is already in the day"
        raise InputError(
            f"order {order.id} is already in the day with other contents; "
            "use the action update to change it",
            column="id",
        )
    if record is None and len(day.orders) >= MAX_ORDERS:
        raise InputError(f"a day holds at most {MAX_ORDERS:,} orders; start a new day")
    day.orders[order.id] = OrderRecord(replace(order, known=max(order.known, day.now)))
    return f"added {order_label(order)}"


def cancel(day: Day, request: Request) -> str:
    record = day.record(request.need("id"))
    order = record.order
    if record.status == Status.CANCELLED:
        return f"{order_label(order)} is already cancelled"
    _refuse_taken(day, record, "cancelled")
    note = ""
    if record.status == Status.OPEN and record.carrier is not None:
        day.progress[record.carrier] = day.progress[record.carrier].carrying(order.demand)
        note = f"; its goods stay on {vehicle_label(record.carrier)} until it is back"
    elif holder := day.holders().get(order.id):
        note = f", which was on {vehicle_label(holder)}"
    day.withdraw([order.id])
    day.orders[order.id] = OrderRecord(order, Status.CANCELLED)
    return f"cancelled {order_label(order)}{note}"


def update(day: Day, request: Request) -> str:
    record = day.record(request.need("id"))
    _refuse_taken(day, record, "changed")
    if record.status != Status.OPEN:
        raise InputError(f"{order_label(record.order)} is {record.status}; add it again instead")
    order = updated_order(day, request, record.order)
    if order == record.order:
        return f"{order_label(order)} is already as asked"
    if order.vehicle is not None and not day.in_service(day.vehicle(order.vehicle).id):
        raise InputError(f"{vehicle_label(order.vehicle)} does no more today", column="vehicle")
    if record.carrier is not None:
        same_goods = (order.kind, order.demand) == (record.order.kind, record.order.demand)
        if not (same_goods and day.vehicle(record.carrier).may_serve(order)):
            raise InputError(
                f"{order_label(order)} is on board {vehicle_label(record.carrier)}, "
                "so its goods and "
                "vehicle cannot change; cancel it and add it again"
            )
    holder = day.holders().get(order.id)
    lateness = day.lateness(holder) if holder else 0.0
    day.orders[order.id] = replace(record, order=order)
    if holder is not None:
        day.reschedule([holder])
        stays = order.kind == record.order.kind and day.vehicle(holder).may_serve(order)
        strained = _overloaded(day, holder, day.progress[holder].planned)
        if not stays or strained or day.lateness(holder) > lateness + TOLERANCE:
            if record.carrier is None:
                day.withdraw([order.id])
            else:
                _move_within_trip(day, holder, order.id)
    if order.vehicle == record.order.vehicle:
        return f"updated {order_label(order)}"
    return f"{'pinned' if order.vehicle else 'freed'} {order_label(order)}"


def updated_order(day: Day, request: Request, order: Order) -> Order:
    return replace(parse_order(request.order_cells, day.base_problem, order), known=order.known)


def _refuse_taken(day: Day, record: OrderRecord, verb: str) -> None:
    if record.status == Status.TAKEN and record.carrier is not None:
        pending = day.progress[record.carrier].pending
        deed = "has set off for" if pending and pending.id == record.order.id else "has served"
        raise InputError(
            f"{order_label(record.order)} cannot be {verb}: "
            f"{vehicle_label(record.carrier)} {deed} it"
        )


def _overloaded(day: Day, vehicle_id: str, routes: tuple[Route, ...]) -> bool:
    capacity = day.vehicle(vehicle_id).capacity
    loads = [stop.load for route in routes for stop in route.stops]
    loads += [day.load_before(route.stops[0]) for route in routes if route.stops]
    return any(
        held > room + TOLERANCE for load in loads for held, room in zip(load, capacity, strict=True)
    )


def _move_within_trip(day: Day, vehicle_id: str, order_id: str) -> None:
    """Goods on board must be delivered by this trip: at the place that is least late."""
    progress = day.progress[vehicle_id]
    first, *later = without(progress.ahead, {order_id})
    choices = [
        ((*first[:index], order_id, *first[index:]), *later) for index in range(len(first) + 1)
    ]

    def harm(trips: tuple[tuple[str, ...], ...]) -> tuple[bool, float, float]:
        routes = day.timed(vehicle_id, trips)
        late = sum(stop.late for route in routes for stop in route.stops)
        return _overloaded(day, vehicle_id, routes), late, sum(route.distance for route in routes)

    day.put(vehicle_id, replace(progress, ahead=min(choices, key=harm)))
