"""What each kind of report does to a vehicle's log.

`count` is the report's number among the vehicle's. With `strict`, a report that cannot be true is
refused; one that was accepted before is always applied again, as well as it can be.
"""

from collections.abc import Container
from dataclasses import replace
from math import inf

from engine.dispatch.state import log
from engine.dispatch.state.breaks import delayed_leg
from engine.dispatch.state.day import Day, flatten, without
from engine.dispatch.state.driving import return_entry, slid, stop_entry
from engine.dispatch.state.labels import order_label, short_list, vehicle_label
from engine.dispatch.state.order_record import Status
from engine.dispatch.state.progress import Call, EntryKind, LogEntry, Report, ReportKind
from engine.model.errors import InputError
from engine.model.problem import Geometry, Order, Part
from engine.model.travel import Place, great_circle
from engine.model.vehicle_schedule import lateness

FASTEST = 0.5
"""No leg is driven in less than this share of its estimated time."""
_SAME_PLACE_KM = 0.1
_VISITS = (EntryKind.STOP, EntryKind.FAILED)


def apply_report(day: Day, vehicle_id: str, report: Report, count: int, *, strict: bool) -> None:
    match report.kind:
        case ReportKind.DONE | ReportKind.FAIL:
            _visit(day, vehicle_id, report, count, strict)
        case ReportKind.DELAY:
            _delay(day, vehicle_id, report, count)
        case ReportKind.POSITION:
            _position(day, vehicle_id, report, count)
        case ReportKind.BREAKDOWN:
            _breakdown(day, vehicle_id, report, count)
        case ReportKind.REPAIR:
            _note(day, vehicle_id, EntryKind.REPAIR, report.time, count)


def _visit(day: Day, vehicle_id: str, report: Report, count: int, strict: bool) -> None:
    order, time = day.order_at(vehicle_id, report.order, report.part), report.time
    order = replace(order, place=report.place) if report.place else order
    progress = day.progress[vehicle_id]
    if broken := progress.broken:  # It served the stop at which it broke down.
        log.rewind(day, vehicle_id, len(progress.log) - 1)
    _forget_after(day, vehicle_id, time, count, {report.call, *report.calls_left})
    log.remove_stop(day, vehicle_id, report.call, count)
    _stay_on_the_road(day, vehicle_id, order, time)
    _fetch_goods(day, vehicle_id, report, count, strict)
    if report.part == Part.DELIVERY and not report.is_superseded:
        _collect_first(day, vehicle_id, order, time, count)
    entry = stop_entry(day, vehicle_id, order)
    if entry.distance == inf:
        if strict:
            name = vehicle_label(vehicle_id)
            raise InputError(f"{order_label(order)} cannot be reached from where {name} is")
        entry = replace(entry, distance=0.0, arrive=entry.set_off)
    progress, driving = day.progress[vehicle_id], entry.arrive - entry.set_off
    free = min(time, progress.log[-1].finish) if progress.log else 0.0
    start = max(free, time - day.service_time(vehicle_id, order))
    set_off = max(free, start - driving)
    if not day.picks_its_departure(vehicle_id):
        set_off = min(entry.set_off, set_off)
    log.depart(day, vehicle_id, set_off, count, entry.origin)
    record = day.orders[order.id]
    is_elsewhere = report.kind == ReportKind.FAIL and record.status in (Status.OPEN, Status.TAKEN)
    if report.part:  # A shipment that was taken to be unloaded has stayed on board.
        is_loaded = report.part == Part.PICKUP or order.id in day.progress[vehicle_id].goods
        if not (is_loaded or report.is_superseded):
            log.put_on_board(day, vehicle_id, order.id)
    elif strict or (record.carrier is None and not is_elsewhere):
        log.put_on_board(day, vehicle_id, order.id)
    kind = EntryKind.STOP if report.kind == ReportKind.DONE else EntryKind.FAILED
    arrive, late = min(set_off + driving, start), lateness(order, start)
    entry = replace(entry, kind=kind, set_off=set_off, arrive=arrive, start=start, finish=time)
    entry = replace(entry, known=min(order.known, set_off), late=late, reason=report.reason)
    log.append(day, vehicle_id, replace(entry, reports=count, reported=True))
    if strict and report.kind == ReportKind.FAIL:  # Later requests may change this, and stand.
        progress = day.progress[vehicle_id]
        day.progress[vehicle_id] = replace(progress, ahead=without(progress.ahead, {order.id}))
        day.orders[order.id] = replace(day.orders[order.id], status=Status.FAILED)
    if broken:
        _note(day, vehicle_id, EntryKind.BREAKDOWN, time, count)


def _collect_first(day: Day, vehicle_id: str, delivery: Order, time: float, count: int) -> None:
    """A visit to a shipment's receiver shows that its pickup was made before."""
    if day.progress[vehicle_id].stop(Call(delivery.id, is_pickup=True)):
        return
    pickup = day.order_at(vehicle_id, delivery.id, Part.PICKUP)
    entry, entries = stop_entry(day, vehicle_id, pickup), day.progress[vehicle_id].log
    if entry.distance == inf:
        entry = replace(entry, distance=0.0, arrive=entry.set_off, start=time, finish=time)
    onward = day.driving_time(vehicle_id, pickup.place, delivery.place) + delivery.service
    free = min(time, day.free(vehicle_id)) if entries else 0.0
    free = (
        free
        if entries
        else min(entry.set_off, max(0.0, time - (entry.finish - entry.set_off) - onward))
    )
    ends = max(free, min(entry.finish, time - onward))
    if ends < entry.finish:  # It was quicker than the estimate, so the time is shared out.
        needed = entry.finish - entry.set_off
        set_off = max(free, ends - needed)
        pace = min(1.0, (time - set_off) / (needed + onward)) if 0 < needed + onward < inf else 0.0
        times = (entry.arrive, entry.start, entry.finish)
        arrive, start, finish = (min(time, set_off + pace * (t - entry.set_off)) for t in times)
        entry = replace(entry, set_off=set_off, arrive=arrive, start=start, finish=finish)
    known, late = min(entry.known, entry.set_off), lateness(pickup, entry.start)
    log.append(day, vehicle_id, replace(entry, known=known, late=late, reports=count))


def _forget_after(
    day: Day, vehicle_id: str, time: float, count: int, unserved: Container[Call] = ()
) -> None:
    """Takes off the log what was assumed to end after `time`, and all from an unserved stop on."""
    entries = day.progress[vehicle_id].log
    keep = len(entries) - day.awaits_report(vehicle_id)
    for index in range(len(entries) - 1, -1, -1):
        entry = entries[index]
        if entry.reported and entry.kind in _VISITS:
            break
        if not entry.reported and (entry.finish > time or entry.call in unserved):
            keep = index
    for entry in log.rewind(day, vehicle_id, keep):
        if entry.reported:
            place, free = day.place(vehicle_id), day.free(vehicle_id)
            log.append(day, vehicle_id, log.start_from(day, vehicle_id, entry, place, free, count))


def _stay_on_the_road(day: Day, vehicle_id: str, order: Order, time: float) -> None:
    """Takes back a return to the depot, where the visit shows that it was only assumed."""
    entries = day.progress[vehicle_id].log
    while entries and entries[-1].kind == EntryKind.BREAK:
        entries = entries[:-1]
    if entries and entries[-1].kind == EntryKind.RETURN:
        earliest = entries[-1].finish + day.driving_time(vehicle_id, entries[-1].goal, order.place)
        is_next = order.id in flatten(day.progress[vehicle_id].ahead[:1])
        too_soon = earliest + order.setup + order.service > time and not is_next
        has_goods = order.part == Part.DELIVERY and order.id in entries[-1].goods
        if too_soon or has_goods or not day.in_service(vehicle_id):
            log.rewind(day, vehicle_id, len(entries) - 1)


def _fetch_goods(day: Day, vehicle_id: str, report: Report, count: int, strict: bool) -> None:
    """A delivery that the present trip cannot have carried shows that it has been to the depot."""
    progress, record = day.progress[vehicle_id], day.orders[report.order]
    order = record.order
    if not order.is_loaded_first or not progress.underway or order.id in progress.goods:
        return
    is_later = order.id in flatten(progress.ahead[1:])
    if record.carrier is not None or not (is_later or order.known > progress.trip[0].set_off):
        return
    left = [name for name in flatten(progress.ahead[:1]) if name in progress.goods]
    if strict and left:
        raise InputError(
            f"{order_label(order)} needs a further trip, and {vehicle_label(vehicle_id)} still has "
            f"{short_list(left)} on board; report those first, with done or fail and their times"
        )
    can_reload = day.vehicle(vehicle_id).reload is not None
    entry = return_entry(day, vehicle_id, goes_again=True) if can_reload else None
    if entry is not None and entry.set_off <= report.time:
        back, out = (
            entry.arrive - entry.set_off,
            day.driving_time(vehicle_id, entry.goal, order.place),
        )
        time_left = report.time - entry.set_off
        if time_left >= FASTEST * (back + out) or not strict:
            needed = entry.finish - entry.set_off + out + order.setup + order.service
            pace = min(1.0, time_left / needed) if 0 < needed < inf else 0.0
            arrive = entry.set_off + pace * back
            finish = entry.set_off + pace * (entry.finish - entry.set_off)
            entry = replace(entry, arrive=arrive, start=arrive, finish=finish, reports=count)
            log.append(day, vehicle_id, entry)
            return
    if strict:
        name = vehicle_label(vehicle_id)
        raise InputError(f"{order_label(order)} cannot have been served: {name} has not loaded it")


def _delay(day: Day, vehicle_id: str, report: Report, count: int) -> None:
    """Whatever the vehicle was doing then takes that much longer."""
    entries, time = day.progress[vehicle_id].log, report.time
    if day.progress[vehicle_id].broken:
        return
    silent = day.awaits_report(vehicle_id)
    if not entries or (entries[-1].finish <= time and not silent):
        if report.delay > 0:
            entry = LogEntry.at(EntryKind.WAIT, day.place(vehicle_id), time)
            finish = max(day.free(vehicle_id), time) + report.delay
            log.append(day, vehicle_id, replace(entry, finish=finish, reports=count))
        return
    entry = slid(day, entries[-1], time) if silent else entries[-1]
    if entry.set_off > time:
        return
    if entry.start > time:
        entry = delayed_leg(day, vehicle_id, entry, time, report.delay)
    else:
        rested = (min(entry.finish, rest.finish) for rest in entry.breaks)  # None is cut short.
        entry = replace(entry, finish=max(time, entry.finish + report.delay, *rested))
    log.rewind(day, vehicle_id, len(entries) - 1)
    log.append(day, vehicle_id, replace(entry, reports=count))


def _position(day: Day, vehicle_id: str, report: Report, count: int) -> None:
    place, time = report.place, report.time
    assert place is not None
    progress = day.progress[vehicle_id]
    if broken := progress.broken:  # It has been towed.
        _note(day, vehicle_id, EntryKind.REPAIR, time, count)
    elif progress.log and _confirms(day, vehicle_id, progress.log[-1], place, time):
        log.set_entry(
            day, vehicle_id, len(progress.log) - 1, replace(progress.log[-1], reports=count)
        )
        return
    _forget_after(day, vehicle_id, time, count)
    entries = day.progress[vehicle_id].log
    keep = len(entries)
    for index in range(keep - 1, -1, -1):
        if _is_disproved(day, vehicle_id, entries[index], place, time):
            keep = index
        elif entries[index].kind != EntryKind.DEPART:  # It falls with the return before it.
            break
    log.rewind(day, vehicle_id, keep)
    origin, free = day.place(vehicle_id), min(day.free(vehicle_id), time)
    if day.starts_anywhere(vehicle_id):  # Its day begins there.
        log.depart(day, vehicle_id, free := time, count, origin := place)
    elif _is_near(day, origin, place):
        place = origin
    leg = day.leg(vehicle_id, origin, place) if place != origin else None
    distance = leg.distance if leg and leg.distance < inf else 0.0
    arrive = min(time, free + (day.driving_time(vehicle_id, origin, place) if leg else 0.0))
    entry = LogEntry(EntryKind.POSITION, origin, place, free, arrive, time, time, distance)
    log.append(day, vehicle_id, replace(entry, reports=count, reported=True))
    if broken:
        _note(day, vehicle_id, EntryKind.BREAKDOWN, time, count)


def _confirms(day: Day, vehicle_id: str, entry: LogEntry, place: Place, time: float) -> bool:
    """The vehicle is at the stop or depot where it was taken to be at work."""
    at_work = entry.finish > time or day.awaits_report(vehicle_id)
    return at_work and entry.arrive <= time and _is_near(day, entry.goal, place)


def _is_disproved(day: Day, vehicle_id: str, entry: LogEntry, place: Place, time: float) -> bool:
    """It was only assumed, and the vehicle cannot have come from there in time."""
    if entry.reported or entry.kind in (EntryKind.DEPART, EntryKind.WAIT):
        return False
    onward = day.driving_time(vehicle_id, entry.goal, place)
    return onward < inf and entry.finish + FASTEST * onward > time


def _is_near(day: Day, one: Place, other: Place) -> bool:
    if day.base_problem.geometry == Geometry.EARTH:
        return great_circle(one, other) < _SAME_PLACE_KM
    return one == other


def _breakdown(day: Day, vehicle_id: str, report: Report, count: int) -> None:
    """A service that has begun ends then. A leg ends where the vehicle had got to."""
    entries, time = day.progress[vehicle_id].log, report.time
    keep = len(entries)
    while keep and not entries[keep - 1].reported and entries[keep - 1].set_off >= time:
        keep -= 1
    log.rewind(day, vehicle_id, keep)
    last = entries[keep - 1] if keep else None
    if last is None or last.reported:
        _note(day, vehicle_id, EntryKind.BREAKDOWN, time, count)
    elif last.start > time or day.awaits_report(vehicle_id):
        log.rewind(day, vehicle_id, keep - 1)
        place, distance = last.place_at(time), last.share(time) * last.distance
        times = (last.set_off, time, time, time)
        entry = LogEntry(EntryKind.BREAKDOWN, last.origin, place, *times, distance)
        log.append(day, vehicle_id, replace(entry, reports=count, reported=True))
    else:
        if last.finish > time:
            log.set_entry(day, vehicle_id, keep - 1, replace(last, finish=time, reports=count))
        _note(day, vehicle_id, EntryKind.BREAKDOWN, time, count)


def _note(day: Day, vehicle_id: str, kind: EntryKind, time: float, count: int) -> None:
    """Something that happens where the log ends."""
    entry = LogEntry.at(kind, day.place(vehicle_id), time)
    log.append(day, vehicle_id, replace(entry, reports=count, reported=True))
