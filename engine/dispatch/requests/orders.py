"""Applies the office's requests about orders: `add`, `cancel`, `update`, `next` and `hold`."""

from dataclasses import replace

from engine.dispatch.requests.handing_on import collected_anew
from engine.dispatch.requests.lookup import find_order, find_vehicle, signed_minutes, window_cells
from engine.dispatch.requests.replaced import losses
from engine.dispatch.requests.shipments import aimed_at_part, named_part
from engine.dispatch.requests.types import CLEAR, Applied, Request
from engine.dispatch.state.day import Day, flatten, without
from engine.dispatch.state.labels import order_label, stop_label, vehicle_label
from engine.dispatch.state.order_record import OrderRecord, Status
from engine.dispatch.state.progress import Call
from engine.dispatch.state.shipments import find_collection, without_first
from engine.formats.orders.orders import parse_order
from engine.model.errors import InputError
from engine.model.plan import TOLERANCE, Trip
from engine.model.problem import MAX_ORDERS, Kind, Order, Part
from engine.model.units import show_time

HOLD_MINUTES = 15
_PLACE_COLUMNS = ("x", "y", "lat", "lon", "location_index")


def add(day: Day, request: Request) -> Applied:
    record = day.orders.get(request.order_id)
    request = aimed_at_part(request, record)
    order = requested_order(day, request, record)
    record = day.orders.get(order.id)
    if record and record.status in (Status.OPEN, Status.TAKEN) and not day.is_stranded(record):
        if replace(order, known=record.order.known) in (record.order, record.as_ordered):
            return Applied(f"{order_label(order)} is already in the day")
        raise InputError(
            f"order {order.id} is already in the day with other contents; "
            "use the action update to change it",
            column="id",
        )
    if record is None and len(day.orders) >= MAX_ORDERS:
        raise InputError(f"a day holds at most {MAX_ORDERS:,} orders; start a new day")
    if order.vehicle is not None:
        _require_service(day, order.vehicle)
    notes = ["time has no effect on an add; give ready and due"] * ("time" in request.cells)
    if record and request.order is None and _gives_a_place(request):
        notes += losses(request, record.as_ordered, order)
    is_warning = bool(notes)
    if record and _can_stay_on_board(day, record, order):
        order = replace(order, known=record.order.known)
        day.orders[order.id] = OrderRecord(order, carrier=record.carrier)
        insert_on_board(day, order.id)
    elif record and (anew := collected_anew(day, record, order)):
        day.orders[order.id], is_warning = anew[0], True
        notes.append(anew[1])
    else:
        same_goods = record is not None and record.order.demand == order.demand
        available = record.available if record and same_goods else 0.0
        order = replace(order, known=max(order.known, day.now))
        day.orders[order.id] = OrderRecord(order, available=available)
        if record and record.carrier and order.kind == record.order.kind == Kind.DELIVERY:
            notes.append(f"it needs new goods: the first are on {vehicle_label(record.carrier)}")
            is_warning |= not day.is_stranded(record)
    text = f"added {order_label(order)}" + " again" * (record is not None)
    return Applied(text, notes, is_warning=is_warning)


def cancel(day: Day, request: Request) -> Applied:
    record = find_order(day, request)
    order = record.order
    if record.status == Status.CANCELLED:
        return Applied(f"{order_label(order)} is already cancelled")
    _refuse_taken(day, record, "cancelled")
    if record.status == Status.OPEN and not day.is_stranded(record):
        _refuse_collected(day, record, "cancelled")
    text, notes = f"cancelled {order_label(order)}", []
    if record.carrier is not None:
        notes.append(f"its goods stay on {vehicle_label(record.carrier)} until it is back")
    elif record.is_shipment and (collection := find_collection(day.progress, order.id)):
        notes.append(f"its goods stay where {vehicle_label(collection.vehicle)} unloads them")
    elif holder := day.holders().get(order.id):
        text += f", which was on {vehicle_label(holder)}"
    if is_adrift := record.before_handing_on is not None and not notes:
        where = order.stops[0].name
        notes.append(f"nobody now fetches its goods ({where}), and no sheet shows them")
    day.orders[order.id] = replace(record, status=Status.CANCELLED)
    day.withdraw([order.id])
    return Applied(text, notes, is_warning=is_adrift)


def update(day: Day, request: Request) -> Applied:
    record = _open_order(day, request, "changed")
    request = aimed_at_part(request, record)
    order = requested_order(day, request, record)
    if order == record.order:
        return Applied(f"{order_label(order)} is already as asked")
    if order.vehicle not in (None, record.order.vehicle):
        _require_service(day, order.vehicle or "")
    if record.carrier is not None and not _can_stay_on_board(day, record, order):
        _refuse_collected(day, record, "given another pickup, amount or vehicle")
        raise InputError(
            f"{order_label(order)} is on board {vehicle_label(record.carrier)}, so its goods and "
            "vehicle cannot change; cancel it and add it again"
        )
    same_window = not window_cells(request)
    notes = ["its time is no longer held"] * (not same_window and record.own_window is not None)
    if not same_window:
        record = replace(record, own_window=None, before_retry=None)
    if order.origin != record.order.origin:
        record = replace(record, pickup_before_retry=())
    change(day, replace(record, order=order))
    if replace(order, name=record.order.name, extra=record.order.extra) == record.order:
        return Applied(f"changed only the name or notes of {order_label(order)}")
    if order.vehicle == record.order.vehicle:
        return Applied(f"updated {order_label(order)}", notes)
    return Applied(f"{'pinned' if order.vehicle else 'freed'} {order_label(order)}", notes)


def hold(day: Day, request: Request) -> Applied:
    """Narrows the window to the planned time, give or take some minutes; `-` lifts that."""
    record = _open_order(day, request, "held")
    own, text = record.as_ordered, request.cells.get("minutes", str(HOLD_MINUTES))
    if named_part(request, record) == Part.PICKUP:
        raise InputError("only a delivery's time is held; update from_window", column="part")
    if text == CLEAR:
        if record.own_window is None:
            return Applied(f"no time is held for {order_label(own)}")
        change(day, replace(record, order=own, own_window=None))
        return Applied(f"released the time of {order_label(own)}")
    if (holder := day.holders().get(own.id)) is None:
        raise InputError(f"{order_label(own)} is unplanned, so it has no time to hold")
    stops = [stop for route in day.progress[holder].planned for stop in route.stops]
    start, slack = [s.start for s in stops if s.id == own.id][-1], abs(signed_minutes(day, text))
    opens, closes = max(own.time_windows, key=lambda window: (window[0] <= start, window))
    ready = max(opens, start - slack)
    due = start + slack if start > closes + TOLERANCE else min(closes, start + slack)
    change(day, record.held((ready, due)))
    window = " and ".join(show_time(day.base_problem, time) for time in (ready, due))
    return Applied(
        f"held the time of {stop_label(own, own.stops[-1].part)}", [f"it stays between {window}"]
    )


def serve_next(day: Day, request: Request) -> Applied:
    record = _open_order(day, request, "served next")
    order, named = record.order, request.cells.get("vehicle")
    vehicle_id = find_vehicle(day, named) if named else record.carrier or order.vehicle
    if (vehicle_id := vehicle_id or day.holders().get(order.id)) is None:
        raise InputError(f"{order_label(order)} is unplanned, so name a vehicle", column="vehicle")
    _require_service(day, vehicle_id)
    progress, name = day.progress[vehicle_id], vehicle_label(vehicle_id)
    if named_part(request, record) not in (None, record.next_part):
        raise InputError(f"the next stop of {order_label(order)} is its {record.next_part}")
    if progress.next == order.id:
        return Applied(f"{order_label(order)} is already next")
    cause = ""
    if record.carrier not in (None, vehicle_id):
        cause = f"it is on board {vehicle_label(record.carrier or '')}"
    elif not day.vehicle(vehicle_id).may_serve(record.as_loaded):
        cause = "it is pinned to another vehicle, or needs a skill that this one lacks"
    elif order.is_loaded_first and record.carrier is None:
        cause = "it has left without the goods" if progress.underway else ""
        ready = max(day.goods_ready(record), order.release)
        cause = cause or "its goods are not at the depot yet" * (ready > day.now)
    if not cause:
        day.orders[order.id] = replace(record, status=Status.OPEN)
        day.withdraw([order.id])
        first, *later = day.progress[vehicle_id].ahead or ((),)
        if record.next_part == Part.PICKUP:  # The delivery keeps its place, if it has one here.
            is_here = order.id in flatten(progress.ahead[:1])
            first = without_first(progress.ahead, order.id)[0] if is_here else (order.id, *first)
        day.progress[vehicle_id] = replace(day.progress[vehicle_id], next=order.id)
        day.give(vehicle_id, ((order.id, *first), *later))
        is_loaded = progress.underway or record.is_shipment
        alone = day.timed(vehicle_id, ((order.id, *(first if is_loaded else ())),))[0]
        first_stop = replace(alone, stops=alone.stops[:1])
        if record.carrier is None and day.is_overloaded(vehicle_id, [first_stop]):
            cause = "there is no room for it"
        elif alone.stops[0].arrive == float("inf"):
            cause = "the leg to it is closed"
    if cause:
        raise InputError(f"{name} cannot serve {order_label(order)} next: {cause}")
    return Applied(f"put {stop_label(order, record.next_part)} next")


def requested_order(day: Day, request: Request, record: OrderRecord | None) -> Order:
    """What an `add` or `update` asks for. An `add` that gives no place brings an order back."""
    cells, problem = request.order_cells, day.base_problem
    if request.order is not None:
        return request.order
    if cells.get("vehicle", CLEAR) != CLEAR:
        cells["vehicle"] = find_vehicle(day, cells["vehicle"])
    if record is None or (request.action == "add" and _gives_a_place(request)):
        return parse_order(cells, problem)
    base = record.as_ordered if window_cells(request) else record.order
    if request.action == "add":
        base = record.as_ordered
        if base.vehicle is not None and not day.in_service(base.vehicle):
            base = replace(base, vehicle=None)
    return replace(parse_order(cells, problem, base), known=base.known)


def change(day: Day, record: OrderRecord) -> None:
    """Replaces an open order's record. It keeps its place in the plan unless that does harm."""
    order, earlier = record.order, day.orders[record.order.id].order
    holder = day.holders().get(order.id)
    lateness = day.lateness(holder) if holder else 0.0
    day.orders[order.id] = replace(record, status=Status.OPEN)
    is_same_kind = (order.kind, order.has_two_stops) == (earlier.kind, earlier.has_two_stops)
    if holder is not None:
        day.reschedule([holder])
        stays = is_same_kind and day.vehicle(holder).may_serve(order)
        strained = day.is_overloaded(holder)
        if stays and not strained and day.lateness(holder) <= lateness + TOLERANCE:
            return
    if record.carrier is None:
        day.withdraw([order.id])
    else:
        insert_on_board(day, order.id)


def insert_on_board(day: Day, order_id: str) -> None:
    """Goods on board must be delivered by this trip: at the place that is least late."""
    vehicle_id = day.orders[order_id].carrier or ""
    if not day.in_service(vehicle_id):
        return
    first, *later = without(day.progress[vehicle_id].ahead, {order_id}) or ((),)
    choices = [
        ((*first[:index], order_id, *first[index:]), *later) for index in range(len(first) + 1)
    ]

    def harm(trips: tuple[Trip, ...]) -> tuple[bool, float, float]:
        routes = day.timed(vehicle_id, trips)
        late = sum(stop.late for route in routes for stop in route.stops)
        distance = sum(route.distance for route in routes)
        return day.is_overloaded(vehicle_id, routes), late, distance

    day.give(vehicle_id, min(choices, key=harm))


def _gives_a_place(request: Request) -> bool:
    return not request.cells.keys().isdisjoint(_PLACE_COLUMNS)


def _open_order(day: Day, request: Request, verb: str) -> OrderRecord:
    record = find_order(day, request)
    _refuse_taken(day, record, verb)
    if record.status in (Status.CANCELLED, Status.FAILED) or day.is_stranded(record):
        state = "stranded" if day.is_stranded(record) else record.status
        verb = "has" if state == Status.FAILED else "is"
        raise InputError(
            f"{order_label(record.order)} {verb} {state}; add it again by its id first"
        )
    return record


def _can_stay_on_board(day: Day, record: OrderRecord, order: Order) -> bool:
    if record.carrier is None or not day.in_service(record.carrier):
        return False
    same_goods = (order.kind, order.demand) == (record.order.kind, record.order.demand)
    same_goods &= order.origin == record.order.origin
    same_goods &= order.release <= record.order.release
    return same_goods and day.vehicle(record.carrier).may_serve(order)


def _require_service(day: Day, vehicle_id: str) -> None:
    if not day.in_service(vehicle_id):
        state = "is out of service" if day.progress[vehicle_id].broken else "does no more today"
        raise InputError(f"{vehicle_label(vehicle_id)} {state}", column="vehicle")


def _refuse_collected(day: Day, record: OrderRecord, verb: str) -> None:
    order = record.order
    if not record.is_shipment or not (collection := find_collection(day.progress, order.id)):
        return
    if day.pending(collection.vehicle) is collection.pickup:
        deed = "has set off to collect it; to call that off, report its pickup with fail"
    elif collection.pickup.reported:
        deed = "has collected it; update where it goes, or report its delivery with fail"
    else:
        deed = "has collected it, going by the plan; if it has not, report its pickup with fail"
    name = vehicle_label(collection.vehicle)
    raise InputError(f"{order_label(order)} cannot be {verb}: {name} {deed}")


def _refuse_taken(day: Day, record: OrderRecord, verb: str) -> None:
    if record.status == Status.TAKEN and record.carrier is not None:
        order, pending = record.order, day.pending(record.carrier)
        report = day.progress[record.carrier].visit_report(Call(order.id))
        if pending and pending.order == order.id:
            deed = "has set off for it; to call that off, report it with fail"
        elif report and report.kind == "done":
            deed = "has served it"
        else:
            deed = "has served it, going by the plan; if it has not, report it with fail"
        name = vehicle_label(record.carrier)
        raise InputError(f"{order_label(order)} cannot be {verb}: {name} {deed}")
