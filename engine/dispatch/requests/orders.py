"""Applies `add`, `cancel` and `update`. Each checks first, so that a refusal changes nothing."""

from dataclasses import replace

from engine.dispatch.requests.types import NO_PIN, Request
from engine.dispatch.state.day import Day, without
from engine.dispatch.state.progress import Entry, Status
from engine.formats.orders.orders import parse_order
from engine.model.errors import InputError
from engine.model.plan import TOLERANCE, Route
from engine.model.problem import MAX_ORDERS, Order


def add(day: Day, request: Request) -> str:
    order = request.order or parse_order(request.order_cells, day.frame)
    if order.vehicle is not None:
        day.vehicle(order.vehicle)
    entry = day.entries.get(order.id)
    if entry and entry.status in (Status.OPEN, Status.TAKEN):
        if replace(order, known=entry.order.known) == entry.order:
            return f"{label(order)} is already in the day"
        raise InputError(
            f"column id: order {order.id} is already in the day with other contents; "
            "use the action update to change it"
        )
    if entry is None and len(day.entries) >= MAX_ORDERS:
        raise InputError(f"a day holds at most {MAX_ORDERS:,} orders; start a new day")
    day.entries[order.id] = Entry(replace(order, known=max(order.known, day.now)))
    return f"added {label(order)}"


def cancel(day: Day, request: Request) -> str:
    entry = day.entry(request.need("id"))
    order = entry.order
    if entry.status == Status.CANCELLED:
        return f"{label(order)} is already cancelled"
    _refuse_taken(day, entry, "cancelled")
    note = ""
    if entry.status == Status.OPEN and entry.carrier is not None:
        day.tracks[entry.carrier] = day.tracks[entry.carrier].carrying(order.demand)
        note = f"; its goods stay on {vehicle_label(entry.carrier)} until it is back"
    elif holder := day.holders().get(order.id):
        note = f", which was on {vehicle_label(holder)}"
    day.withdraw([order.id])
    day.entries[order.id] = Entry(order, Status.CANCELLED)
    return f"cancelled {label(order)}{note}"


def update(day: Day, request: Request) -> str:
    entry = day.entry(request.need("id"))
    _refuse_taken(day, entry, "changed")
    if entry.status != Status.OPEN:
        raise InputError(f"{label(entry.order)} is {entry.status}; add it again instead")
    order = updated_order(day, request, entry.order)
    if order == entry.order:
        return f"{label(order)} is already as asked"
    if order.vehicle is not None and not day.in_service(day.vehicle(order.vehicle).id):
        raise InputError(f"column vehicle: {vehicle_label(order.vehicle)} does no more today")
    if entry.carrier is not None:
        same_goods = (order.kind, order.demand) == (entry.order.kind, entry.order.demand)
        if not (same_goods and day.vehicle(entry.carrier).may_serve(order)):
            raise InputError(
                f"{label(order)} is on board {vehicle_label(entry.carrier)}, so its goods and "
                "vehicle cannot change; cancel it and add it again"
            )
    holder = day.holders().get(order.id)
    lateness = day.lateness(holder) if holder else 0.0
    day.entries[order.id] = replace(entry, order=order)
    if holder is not None:
        day.reschedule([holder])
        stays = order.kind == entry.order.kind and day.vehicle(holder).may_serve(order)
        strained = _overloaded(day, holder, day.tracks[holder].planned)
        if not stays or strained or day.lateness(holder) > lateness + TOLERANCE:
            if entry.carrier is None:
                day.withdraw([order.id])
            else:
                _move_within_trip(day, holder, order.id)
    if order.vehicle == entry.order.vehicle:
        return f"updated {label(order)}"
    return f"{'pinned' if order.vehicle else 'freed'} {label(order)}"


def updated_order(day: Day, request: Request, order: Order) -> Order:
    cells = request.order_cells
    if cells.get("vehicle") == NO_PIN:
        del cells["vehicle"]
        order = replace(order, vehicle=None)
    return replace(parse_order(cells, day.frame, order), known=order.known)


def label(order: Order) -> str:
    return f"order {order.id} ({order.name})" if order.name else f"order {order.id}"


def vehicle_label(vehicle_id: str) -> str:
    return f"vehicle {vehicle_id}" if vehicle_id.isdigit() else vehicle_id


def _refuse_taken(day: Day, entry: Entry, verb: str) -> None:
    if entry.status == Status.TAKEN and entry.carrier is not None:
        pending = day.tracks[entry.carrier].pending
        deed = "has set off for" if pending and pending.id == entry.order.id else "has served"
        raise InputError(
            f"{label(entry.order)} cannot be {verb}: {vehicle_label(entry.carrier)} {deed} it"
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
    track = day.tracks[vehicle_id]
    first, *later = without(track.ahead, {order_id})
    choices = [
        ((*first[:index], order_id, *first[index:]), *later) for index in range(len(first) + 1)
    ]

    def harm(trips: tuple[tuple[str, ...], ...]) -> tuple[bool, float, float]:
        routes = day.timed(vehicle_id, trips)
        late = sum(stop.late for route in routes for stop in route.stops)
        return _overloaded(day, vehicle_id, routes), late, sum(route.distance for route in routes)

    day.put(vehicle_id, replace(track, ahead=min(choices, key=harm)))
