"""Applies what drivers report: `done`, `fail`, `delay`, `position` and `breakdown`."""

from dataclasses import replace

from engine.dispatch.requests.contradictions import (
    doubts_about_position,
    doubts_about_visit,
    refuse_after_breakdown,
    refuse_before_failure,
)
from engine.dispatch.requests.lookup import (
    find_order,
    find_vehicle,
    reported_time,
    signed_minutes,
    window_cells,
)
from engine.dispatch.requests.orders import insert_on_board
from engine.dispatch.requests.shipments import last_visit, refuse_out_of_turn, reported_part
from engine.dispatch.requests.types import Applied, Request
from engine.dispatch.state import log
from engine.dispatch.state.day import Day, flatten
from engine.dispatch.state.estimate import add_report, estimate, set_reports
from engine.dispatch.state.labels import order_label, short_list, stop_label, vehicle_label
from engine.dispatch.state.order_record import OrderRecord, Status
from engine.dispatch.state.progress import Call, EntryKind, Report, ReportKind
from engine.dispatch.state.shipments import find_collection
from engine.formats.orders.orders import parse_order, parse_place
from engine.model.errors import InputError
from engine.model.plan import TOLERANCE
from engine.model.problem import Order, Part
from engine.model.text import clean_text
from engine.model.units import show_duration, show_time

_FOLLOWERS_KEPT = 5
"""A report notes this many of the stops after its own, of which one will still be there."""


def done(day: Day, request: Request) -> Applied:
    record = find_order(day, request)
    stated = reported_time(day, request)
    part, guesses = reported_part(day, request, record, stated)
    label = stop_label(record.order, part)
    teller, earlier = last_visit(day, record, part)
    vehicle_id = _visitor(day, request, record, teller, None if earlier else stated)
    if earlier and earlier.kind == ReportKind.FAIL and vehicle_id != teller:
        earlier = None
    elif earlier and earlier.kind == ReportKind.DONE:
        if vehicle_id == teller and stated in (None, earlier.time):
            return Applied(f"{label} is already reported done, at {_clock(day, earlier.time)}")
        stated = earlier.time if stated is None else stated
    elif earlier and (day.now if stated is None else stated) > earlier.time:
        earlier = None  # The failed attempt stands, and this is another.
    time = day.now if stated is None else stated
    if record.status == Status.CANCELLED:
        raise InputError(f"{order_label(record.order)} is cancelled; add it again by its id first")
    refuse_before_failure(day, record.order.at(part), time, earlier)
    report = Report(ReportKind.DONE, time, day.now, name := record.order.id, part=part)
    was_planned = name in flatten(day.progress[vehicle_id].itinerary)
    _report_visit(day, vehicle_id, report, teller, earlier)
    is_latest = part != Part.PICKUP or last_visit(day, record, Part.DELIVERY)[1] is None
    if is_latest and day.orders[name].status != Status.FAILED:
        day.orders[name] = replace(day.orders[name], failure="")
    if not was_planned and day.orders[name].status == Status.OPEN:
        insert_on_board(day, name)
    text = f"{vehicle_label(vehicle_id)} served {label} at {_clock(day, time)}"
    doubts = doubts_about_visit(day, vehicle_id, record, report, is_timed=stated is not None)
    doubts += guesses
    return Applied(text, _correction(day, teller, earlier) + doubts, vehicle_id, bool(doubts))


def fail(day: Day, request: Request) -> Applied:
    record = find_order(day, request)
    order, stated = record.order, reported_time(day, request)
    if record.status == Status.CANCELLED:
        raise InputError(f"{order_label(order)} is cancelled")
    part, guesses = reported_part(day, request, record, stated)
    teller, earlier = last_visit(day, record, part)
    is_taken = record.carrier is not None if part == Part.PICKUP else record.status == Status.TAKEN
    is_another_try = earlier and earlier.kind == ReportKind.FAIL and is_taken
    if earlier and is_another_try and (stated is None or stated > earlier.time):
        earlier = None
    named = request.cells.get("vehicle")
    vehicle_id = (
        teller if teller and earlier and not named else _visitor(day, request, record, None, stated)
    )
    if earlier and earlier.kind == ReportKind.FAIL and vehicle_id != teller:
        earlier = None
    time = stated if stated is not None else earlier.time if earlier else day.now
    reason = clean_text(request.cells.get("reason", earlier.reason if earlier else ""))
    retry, label = _retry(day, request, record, part), stop_label(order, part)
    report = Report(ReportKind.FAIL, time, day.now, order.id, reason=reason, part=part)
    if earlier and (earlier.kind, earlier.time, earlier.reason) == (report.kind, time, reason):
        is_as_asked = retry is None or (retry == order and record.status != Status.FAILED)
        if vehicle_id == teller and is_as_asked:
            return Applied(f"{label} is already reported failed")
    _report_visit(day, vehicle_id, report, teller, earlier)
    doubts = doubts_about_visit(day, vehicle_id, record, report, is_timed=stated is not None)
    doubts += guesses
    is_turned_back = (
        bool(retry) and part == Part.DELIVERY and _keep_goods(day, vehicle_id, order.id)
    )
    record = replace(day.orders[order.id], failure=reason or "no reason was given")
    notes = _correction(day, teller, earlier) + doubts
    if retry is None:
        day.orders[order.id] = record
        notes.append("it is unplanned until it is added again")
    elif part == Part.DELIVERY and record.carrier is None:
        day.orders[order.id] = replace(record.tried_again(retry), status=Status.FAILED)
        notes.append(
            "its goods have been unloaded since; add it again to have them collected there"
        )
    else:
        day.orders[order.id] = record.tried_again(retry, part)
        if record.carrier is not None:
            insert_on_board(day, order.id)
        if is_turned_back:
            estimate(day, vehicle_id)
    if record.carrier is not None:
        notes.append(f"its goods stay on {vehicle_label(record.carrier)}")
    text = f"{vehicle_label(vehicle_id)} could not serve {label} at "
    return Applied(text + _clock(day, time) + (reason and f" ({reason})"), notes, vehicle_id)


def delay(day: Day, request: Request) -> Applied:
    vehicle_id = find_vehicle(day, request.need("vehicle"))
    name, duration = vehicle_label(vehicle_id), signed_minutes(day, request.need("minutes"))
    if day.progress[vehicle_id].broken:
        raise InputError(f"{name} is out of service", column="vehicle")
    if duration == 0:
        raise InputError("a delay of 0 changes nothing", column="minutes")
    is_dated = request.cells.get("time", "now").lower() != "now"
    notes = ["time has no effect on a delay, which counts from now"] * is_dated
    if duration > 0:
        add_report(day, vehicle_id, Report(ReportKind.DELAY, day.now, day.now, delay=duration))
        return Applied(f"{name} runs {_length(day, duration)} later", notes, vehicle_id, is_dated)
    if (gained := _make_up_time(day, vehicle_id, -duration)) <= TOLERANCE:
        raise InputError(f"{name} has no delay and no leg to shorten", column="minutes")
    notes += ["it cannot gain more; report its stops with done"] * (gained < -duration - TOLERANCE)
    return Applied(f"{name} runs {_length(day, gained)} earlier", notes, vehicle_id, is_dated)


def position(day: Day, request: Request) -> Applied:
    vehicle_id = find_vehicle(day, request.need("vehicle"))
    stated, place = reported_time(day, request), parse_place(request.cells, day.base_problem)
    time = day.now if stated is None else stated
    reports = day.progress[vehicle_id].reports
    same_time = (r for r in reports if (r.kind, r.time) == (ReportKind.POSITION, time))
    earlier, name = next(same_time, None), vehicle_label(vehicle_id)
    if earlier and earlier.place == place:
        return Applied(f"{name} is already reported there")
    add_report(day, vehicle_id, Report(ReportKind.POSITION, time, day.now, place=place), earlier)
    doubts = doubts_about_position(day, vehicle_id, time)
    text = f"{name} has told where it was at {_clock(day, time)}"
    return Applied(text, doubts, vehicle_id, bool(doubts))


def breakdown(day: Day, request: Request) -> Applied:
    vehicle_id = find_vehicle(day, request.need("vehicle"))
    name, stated = vehicle_label(vehicle_id), reported_time(day, request)
    earlier = _breakdown_report(day, vehicle_id)
    if earlier and stated in (None, earlier.time):
        return Applied(f"{name} is already out of service, since {_clock(day, earlier.time)}")
    time = day.now if stated is None else stated
    for later in day.progress[vehicle_id].reports:
        if later.time > time and (later.order or later.kind == ReportKind.REPAIR):
            deed = f"at order {later.order}" if later.order else "repaired"
            raise InputError(
                f"{name} was reported {deed} at {_clock(day, later.time)}, which is later; "
                "correct that report first",
                column="time",
            )
    report = Report(ReportKind.BREAKDOWN, time, day.now)
    add_report(day, vehicle_id, report, earlier)
    stranded = []
    for order_id, record in day.orders.items():
        if record.carrier == vehicle_id and day.is_stranded(record):
            stranded.append(order_id)
        elif record.status == Status.OPEN and record.order.vehicle == vehicle_id:
            day.orders[order_id] = replace(record, order=replace(record.order, vehicle=None))
    progress, noted = day.progress[vehicle_id], replace(report, unserved=tuple(stranded))
    reports = tuple(noted if other is report else other for other in progress.reports)
    day.progress[vehicle_id] = replace(progress, reports=reports)
    notes = [f"stranded on it until added again: {short_list(stranded)}"] * bool(stranded)
    when = "has broken down" if stated is None else f"broke down at {_clock(day, time)}"
    when = when if progress.has_left else "is out of service, and does not leave"
    return Applied(f"{name} {when}", notes, vehicle_id)


def _visitor(
    day: Day, request: Request, record: OrderRecord, teller: str | None, stated: float | None
) -> str:
    """The vehicle that is named, or else the one that had the order at the stated time."""
    if name := request.cells.get("vehicle"):
        return find_vehicle(day, name)
    order, label = record.order, order_label(record.order)
    collection = find_collection(day.progress, order.id) if record.is_shipment else None
    carrier = collection.vehicle if collection else record.carrier
    if (vehicle_id := carrier or day.holders().get(order.id) or teller) is None:
        raise InputError(f"{label} is in no route, so name who was there", column="vehicle")
    progress = day.progress[vehicle_id]
    loadings = (entry.set_off for entry in progress.log if order.id in entry.goods)
    since = min([progress.given.get(order.id, 0.0), *loadings])
    if stated is not None and stated < since and len(day.progress) > 1:
        raise InputError(
            f"{label} got its place on {vehicle_label(vehicle_id)} only at {_clock(day, since)}, "
            "so name who was there",
            column="vehicle",
        )
    return vehicle_id


def _report_visit(
    day: Day, vehicle_id: str, report: Report, teller: str | None, corrected: Report | None
) -> None:
    order_id = report.order
    refuse_after_breakdown(day, vehicle_id, report)
    record, sequence = day.orders[order_id], _calls(day, vehicle_id)
    refuse_out_of_turn(day, record.order, vehicle_id, report)
    following = sequence[sequence.index(report.call) + 1 :] if report.call in sequence else []
    following = following[:_FOLLOWERS_KEPT]
    report = replace(
        report,
        unserved=tuple(call.order for call in following if not call.is_pickup),
        uncollected=tuple(call.order for call in following if call.is_pickup),
    )
    collection = find_collection(day.progress, order_id) if record.is_shipment else None
    others = {record.carrier, collection and collection.vehicle, teller if corrected else None}
    others -= {vehicle_id}
    if record.carrier != vehicle_id and all(call.order != order_id for call in sequence):
        # Out of every plan, so that no estimate for another vehicle serves it.
        taken_out = day.orders[order_id] = replace(record, status=Status.FAILED, carrier=None)
        day.withdraw([order_id])
        for other in sorted(filter(None, others)):
            _forget_visit(day, other, order_id, corrected)
        day.orders[order_id], collection = taken_out, None
    if (report.kind, report.part, collection) == (ReportKind.DONE, Part.PICKUP, None):
        day.orders[order_id] = replace(day.orders[order_id], status=Status.OPEN)
    add_report(day, vehicle_id, report, corrected)


def _calls(day: Day, vehicle_id: str) -> list[Call]:
    """Its stops, driven and planned."""
    calls, seen = [], set()
    for name in flatten(day.progress[vehicle_id].itinerary):
        calls.append(Call(name, day.orders[name].is_shipment and name not in seen))
        seen.add(name)
    return calls


def _forget_visit(day: Day, vehicle_id: str, order_id: str, corrected: Report | None) -> None:
    """Another vehicle was there, so this one goes on as if it had never had the order."""
    progress = day.progress[vehicle_id]
    set_reports(day, vehicle_id, [report for report in progress.reports if report is not corrected])
    entries = day.progress[vehicle_id].log
    for index, entry in enumerate(entries):
        if (entry.kind, entry.order) == (EntryKind.STOP, order_id):
            if any(later.reported for later in entries[index:]):
                log.remove_stop(day, vehicle_id, entry.call, entries[index + 1].reports)
            else:
                log.rewind(day, vehicle_id, index)
            estimate(day, vehicle_id)
            return


def _keep_goods(day: Day, vehicle_id: str, order_id: str) -> bool:
    """Takes back the way home with a shipment's goods, unless that is over by now."""
    entries = day.progress[vehicle_id].log
    last = entries[-1]
    if (
        is_on_its_way := last.kind == EntryKind.RETURN
        and order_id in last.goods
        and last.arrive > day.now
    ):
        log.rewind(day, vehicle_id, len(entries) - 1)
    return is_on_its_way


def _retry(day: Day, request: Request, record: OrderRecord, part: Part | None) -> Order | None:
    """The order with the window for another try, if one is asked for."""
    if not (window := window_cells(request)):
        return None
    unbounded = replace(record.order, origin=None).with_windows([(0.0, float("inf"))])
    order = parse_order(window, day.base_problem, unbounded)
    if order.due < day.now:
        now = _clock(day, day.now)
        raise InputError(f"the window for another try has closed: it is now {now}", column="due")
    return record.order.with_windows(order.time_windows, part)


def _breakdown_report(day: Day, vehicle_id: str) -> Report | None:
    progress = day.progress[vehicle_id]
    breakdowns = [report for report in progress.reports if report.kind == ReportKind.BREAKDOWN]
    return breakdowns[-1] if progress.broken else None


def _make_up_time(day: Day, vehicle_id: str, wanted: float) -> float:
    """First corrects the delays that no later report has overtaken; returns the time gained."""
    reports, left = list(day.progress[vehicle_id].reports), wanted
    for index in range(len(reports) - 1, -1, -1):
        if (report := reports[index]).kind != ReportKind.DELAY or left <= 0:
            break
        if report.delay > 0 and report.received is not None:
            cut = min(left, report.delay)
            reports[index], left = replace(report, delay=report.delay - cut), left - cut
    if left < wanted:
        set_reports(day, vehicle_id, [r for r in reports if r.delay or r.kind != ReportKind.DELAY])
    free = day.free(vehicle_id)
    if left > 0 and day.progress[vehicle_id].log and free > day.now:
        add_report(day, vehicle_id, Report(ReportKind.DELAY, day.now, day.now, delay=-left))
        left -= min(left, free - min(free, max(day.now, day.free(vehicle_id))))
    return wanted - left


def _correction(day: Day, teller: str | None, earlier: Report | None) -> list[str]:
    if earlier is None:
        return []
    return [f"this replaces {teller}'s report {earlier.kind} at {_clock(day, earlier.time)}"]


def _clock(day: Day, time: float) -> str:
    return show_time(day.base_problem, time)


def _length(day: Day, duration: float) -> str:
    return show_duration(day.base_problem, duration)
