"""Adds entries to a vehicle's log and takes them off, keeping its orders and plan in step.

Nothing here times the plan anew: the caller does that once, with `Day.reschedule`.
"""

from collections.abc import Iterable
from dataclasses import replace
from math import dist, inf

from engine.dispatch.state.breaks import break_entry, with_breaks_taken
from engine.dispatch.state.day import Day, without
from engine.dispatch.state.order_record import BROUGHT_BACK, Status
from engine.dispatch.state.progress import Call, EntryKind, LogEntry
from engine.dispatch.state.shipments import without_first
from engine.model.plan import TOLERANCE, Rest, Trip
from engine.model.problem import Amounts, Kind, Part
from engine.model.travel import Place

_ON_THE_ROAD = (EntryKind.STOP, EntryKind.FAILED, EntryKind.RETURN)


def append(day: Day, vehicle_id: str, entry: LogEntry) -> None:
    """A vehicle at the depot leaves first, with the deliveries of its next trip."""
    if entry.kind in _ON_THE_ROAD or entry.origin != entry.goal:
        depart(day, vehicle_id, entry.set_off, entry.reports, entry.origin)
    progress = day.progress[vehicle_id]
    if entry.reported and progress.rested:
        entry = with_breaks_taken(day, vehicle_id, entry)
    ahead = progress.ahead
    if entry.kind == EntryKind.STOP and entry.part == Part.PICKUP:
        record = day.orders[entry.order] = replace(day.orders[entry.order], carrier=vehicle_id)
        entry, ahead = (
            replace(entry, goods={entry.order: record.order.demand}),
            _after_pickup(day, ahead, entry.order),
        )
        progress = replace(progress, next=None) if progress.next == entry.order else progress
    elif entry.kind == EntryKind.STOP:
        record, ahead = day.orders[entry.order], without(ahead, {entry.order})
        day.orders[entry.order] = replace(record, status=Status.TAKEN, carrier=vehicle_id)
    elif entry.kind == EntryKind.RETURN:
        entry = _unload(day, vehicle_id, entry)
        shipments = {
            name for name in entry.goods if name in day.orders and day.orders[name].is_shipment
        }
        first, second, *later = (*without(ahead, shipments), (), ())
        ahead = tuple(trip for trip in (first + second, *later) if trip)
    day.progress[vehicle_id] = replace(progress, log=(*progress.log, entry), ahead=ahead)
    if entry.kind in (EntryKind.STOP, EntryKind.FAILED):
        load = tuple(map(sum, zip(*day.on_board(vehicle_id), strict=True)))
        set_entry(day, vehicle_id, len(progress.log), replace(entry, load=load))


def _after_pickup(day: Day, ahead: tuple[Trip, ...], order_id: str) -> tuple[Trip, ...]:
    """The delivery keeps its place in the present trip, or else comes last in it."""
    if day.orders[order_id].status != Status.OPEN:
        return without(ahead, {order_id})
    if ahead and ahead[0].count(order_id) > 1:
        return without_first(ahead, order_id)
    first, *later = without(ahead, {order_id}) or ((),)
    return ((*first, order_id), *later)


def depart(day: Day, vehicle_id: str, time: float, reports: int, origin: Place) -> None:
    progress = day.progress[vehicle_id]
    if not progress.underway:
        day.keep_baseline(time)
        place = origin if day.starts_anywhere(vehicle_id) else day.place(vehicle_id)
        entry = replace(LogEntry.at(EntryKind.DEPART, place, time), reports=reports)
        ahead = tuple(trip for trip in progress.ahead if trip)
        day.progress[vehicle_id] = replace(progress, log=(*progress.log, entry), ahead=ahead)
        first = ahead[0] if ahead else ()
        put_on_board(day, vehicle_id, *(name for name in first if not day.orders[name].is_shipment))


def put_on_board(day: Day, vehicle_id: str, *order_ids: str) -> None:
    """Counts the deliveries among these orders as loaded for the trip under way."""
    progress = day.progress[vehicle_id]
    departure, goods = progress.trip[0], {}
    for order_id in order_ids:
        if (record := day.orders[order_id]).order.kind == Kind.DELIVERY:
            goods[order_id] = record.order.demand
            day.orders[order_id] = replace(record, carrier=vehicle_id)
    index = len(progress.log) - len(progress.trip)
    set_entry(day, vehicle_id, index, replace(departure, goods={**departure.goods, **goods}))


def rewind(day: Day, vehicle_id: str, keep: int) -> tuple[LogEntry, ...]:
    """Takes off all but the first entries. Their stops are open again, and next in the plan.

    Breaks that had begun are noted for the estimate that must follow, until it calls `settle`.
    """
    progress = day.progress[vehicle_id]
    log, ahead, rested = progress.log, progress.ahead, progress.rested
    rested += tuple(rest for rest in progress.breaks[len(rested) :] if rest.start < day.now)
    for entry in log[keep:][::-1]:
        if entry.kind == EntryKind.STOP and _reopen(day, vehicle_id, entry):
            first, *later = ahead or ((),)
            if entry.part == Part.PICKUP and entry.order not in first:
                first += (entry.order,) * (day.orders[entry.order].status == Status.OPEN)
            ahead = ((entry.order, *first), *later)
        elif entry.kind == EntryKind.RETURN:
            back_on_board = _load_again(day, vehicle_id, entry)
            ahead = (back_on_board, *without(ahead, back_on_board))
        elif entry.kind == EntryKind.DEPART:
            released = _release(day, vehicle_id, entry.goods, 0.0)
            ahead = without(ahead, {name for name in released if day.orders[name].is_shipment})
    day.progress[vehicle_id] = replace(progress, log=log[:keep], ahead=ahead, rested=rested)
    return log[keep:]


def settle(day: Day, vehicle_id: str) -> None:
    """The log reaches the present again, so it holds all the breaks that are taken.

    Its loads are added up anew, since a stop in its middle may have gone.
    """
    progress, entries = day.progress[vehicle_id], []
    goods: dict[str, Amounts] = {}
    others = [(0.0,) * len(day.base_problem.dimensions)]
    for entry in progress.log:
        day.handle_goods(entry, goods, others)
        if entry.kind == EntryKind.STOP:
            load = tuple(map(sum, zip(*others, *goods.values(), strict=True)))
            if dist(load, entry.load or load) > TOLERANCE:
                entry = replace(entry, load=load)
        entries.append(entry)
    day.progress[vehicle_id] = replace(progress, log=tuple(entries), rested=())


def remove_stop(day: Day, vehicle_id: str, call: Call, reports: int) -> None:
    """Takes a stop out of the middle of the log, where it was wrongly assumed.

    The breaks around it are then on the next leg. A pickup takes its delivery with it.
    """
    if call.is_pickup:
        remove_stop(day, vehicle_id, Call(call.order), reports)
    entries, origin, rests = [], None, tuple[Rest, ...]()
    for entry in day.progress[vehicle_id].log:
        if entry.kind == EntryKind.STOP and entry.call == call:
            origin, rests = entry.origin, entry.rests
            _reopen(day, vehicle_id, entry)
        elif origin is None:
            entries.append(entry)
        elif entry.kind == EntryKind.BREAK:
            rests += entry.breaks
        elif entry.kind == EntryKind.WAIT:
            entries.append(replace(entry, origin=origin, goal=origin, reports=reports))
        else:
            entry, free = replace(entry, rests=rests + entry.rests), entries[-1].finish
            entries.append(start_from(day, vehicle_id, entry, origin, free, reports))
            origin = None
    if origin is not None:
        begun = (break_entry(origin, rest) for rest in rests if rest.start < day.now)
        entries += [replace(entry, reports=reports) for entry in begun]
    day.progress[vehicle_id] = replace(day.progress[vehicle_id], log=tuple(entries))


def start_from(
    day: Day, vehicle_id: str, entry: LogEntry, origin: Place, free: float, reports: int
) -> LogEntry:
    """The entry after another one than before, which ends at `origin` and at the time `free`."""
    leg = day.leg(vehicle_id, origin, entry.goal)
    if origin == entry.origin or leg.distance == inf:
        return replace(entry, origin=origin, reports=reports)
    driving = day.driving_time(vehicle_id, origin, entry.goal)
    paused = sum(finish - start for start, finish in entry.rests if start < entry.arrive)
    set_off = min(entry.set_off, max(free, entry.arrive - driving - paused))
    known = min(entry.known, set_off)
    return replace(
        entry, origin=origin, distance=leg.distance, set_off=set_off, known=known, reports=reports
    )


def set_entry(day: Day, vehicle_id: str, index: int, entry: LogEntry) -> None:
    progress = day.progress[vehicle_id]
    log = (*progress.log[:index], entry, *progress.log[index + 1 :])
    day.progress[vehicle_id] = replace(progress, log=log)


def _reopen(day: Day, vehicle_id: str, stop: LogEntry) -> bool:
    """False where a report has already given the order another state.

    A pickup is made again even then, since that report shows that the goods were on board.
    """
    record = day.orders[order_id := stop.order]
    if stop.part == Part.PICKUP:
        if record.carrier == vehicle_id:
            status = Status.OPEN if record.status == Status.RETURNING else record.status
            day.orders[order_id] = replace(record, status=status, carrier=None)
        return record.carrier == vehicle_id
    if (record.status, record.carrier) != (Status.TAKEN, vehicle_id):
        return False
    carrier = vehicle_id if record.order.kind == Kind.DELIVERY else None
    day.orders[order_id] = replace(record, status=Status.OPEN, carrier=carrier)
    return True


def _unload(day: Day, vehicle_id: str, entry: LogEntry) -> LogEntry:
    goods = day.progress[vehicle_id].goods
    left = _release(day, vehicle_id, goods, entry.arrive)
    return replace(entry, goods={order_id: goods[order_id] for order_id in left})


def _release(day: Day, vehicle_id: str, goods: Iterable[str], available: float) -> list[str]:
    """The trip's goods that are still on board are at the depot from this time."""
    left = []
    for order_id in goods:
        record = day.orders.get(order_id)
        if record and record.carrier == vehicle_id and record.status != Status.TAKEN:
            day.orders[order_id] = record.unloaded(available)
            left.append(order_id)
    return left


def _load_again(day: Day, vehicle_id: str, entry: LogEntry) -> tuple[str, ...]:
    """Goods that never reached the depot, unless another vehicle has left with new ones."""
    reopened = []
    for order_id, amounts in entry.goods.items():
        record = day.orders.get(order_id)
        if record is None or record.carrier is not None or record.order.demand != amounts:
            continue
        if record.is_shipment and not day.progress[vehicle_id].stop(Call(order_id, True)):
            continue  # It is to be collected anew.
        if (record.status, record.failure) == (Status.FAILED, BROUGHT_BACK):
            record = replace(record, status=Status.OPEN, failure="")
        if record.order.kind == Kind.DELIVERY and record.order.vehicle in (None, vehicle_id):
            day.orders[order_id] = replace(record, carrier=vehicle_id, available=0.0)
            reopened += [order_id] * (record.status == Status.OPEN)
    return tuple(reopened)
