"""Has a shipment's goods collected anew, and keeps that pickup where the goods are."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

from engine.dispatch.requests.types import Applied
from engine.dispatch.state.day import Day
from engine.dispatch.state.labels import order_label, short_list, vehicle_label
from engine.dispatch.state.order_record import OrderRecord, Status
from engine.dispatch.state.progress import EntryKind, LogEntry, Report, ReportKind
from engine.dispatch.state.shipments import Collection, find_collection
from engine.formats.columns.ends import end_of_note, is_address
from engine.formats.columns.title import read_title
from engine.model.errors import InputError
from engine.model.problem import Order, Part

HANDED_ON = "but the goods were left for another pickup"


def collected_anew(day: Day, record: OrderRecord, order: Order) -> tuple[OrderRecord, str] | None:
    """A shipment that is added again, if its goods have left the place of its pickup.

    They are fetched from where they are, unless the request names another place.
    """
    collection = find_collection(day.progress, order.id) if record.is_shipment else None
    if collection is None:
        return None
    name, back = vehicle_label(collection.vehicle), collection.unloading
    if record.carrier is None and back is not None:
        place, since, where = back.goal, back.arrive, f"where {name} unloads them"
    elif day.progress[collection.vehicle].broken:
        place, since = day.place(collection.vehicle), 0.0
        where = f"where {name} is taken to stand; if it is elsewhere, update the pickup's place"
    else:
        raise InputError(
            f"{order_label(order)} is on board {name}, so its pickup, goods and vehicle cannot "
            "change; add it by its id alone, or again when the trip has ended"
        )
    note, old = f"its first pickup, by {name}, no longer counts", record.order.origin
    if order.origin and old and order.origin.place == old.place:
        is_timed = order.origin.windows != old.windows
        windows = order.origin.windows if is_timed else ((0.0, inf),)
        origin = replace(order.origin, place=place, windows=windows, name=f"goods of {name}")
        order, note = replace(order, origin=origin), f"its goods are collected {where}"
    _hand_on(day, collection, old.name if old else "")
    outdated = _pickup_address(record.order)
    extra = tuple(entry for entry in order.extra if entry not in outdated)
    order = replace(order, known=max(order.known, day.now, since), extra=extra)
    return OrderRecord(order, before_handing_on=record.order), note


def follow_goods(day: Day, before: Day, applied: Applied) -> Applied:
    """A report may show that goods which wait for another pickup are not where they were put."""
    notes: list[str] = []
    for vehicle_id, progress in before.progress.items():
        if vehicle_id in day.progress and day.progress[vehicle_id].log is not progress.log:
            notes += _follow(day, before, vehicle_id)
    return applied._replace(notes=[*applied.notes, *notes], is_warning=True) if notes else applied


def _follow(day: Day, before: Day, vehicle_id: str) -> Iterator[str]:
    name, still = vehicle_label(vehicle_id), _handed_on(day, vehicle_id)
    stood, stands = before.place(vehicle_id), day.place(vehicle_id)
    is_moved = before.progress[vehicle_id].broken and day.progress[vehicle_id].broken
    is_moved &= stood != stands
    progress = day.progress[vehicle_id]
    # Without the deliveries that it has handed on, a new estimate of its place is no better.
    is_told = any(report.place == stands for report in progress.reports)
    on_this_trip = {entry.order for entry in progress.trip}
    returned, moved, kept, too_late = (list[str]() for _ in range(4))
    for order_id in _handed_on(before, vehicle_id):
        record = day.orders[order_id]
        order, first = record.order, record.before_handing_on
        if first is None or order.origin is None or record.status == Status.CANCELLED:
            continue
        may_have_moved = is_moved and order_id in on_this_trip and order.origin.place != stands
        if order_id in still and not may_have_moved:
            continue
        if find_collection(day.progress, order_id):
            too_late.append(order_id)
            continue
        if order_id in still and not (is_told and order.origin.place == stood):
            kept.append(order_id)
            continue
        if order_id in still:
            order = replace(order, origin=replace(order.origin, place=stands))
            moved.append(order_id)
        else:
            extra = dict(order.extra) | dict(_pickup_address(first))
            order = replace(order, origin=first.origin, extra=tuple(extra.items()))
            record = replace(record, before_handing_on=None, pickup_before_retry=())
            returned.append(order_id)
        day.orders[order_id] = replace(record, order=order)
    if returned or moved:
        day.withdraw(returned + moved)
    if returned:
        yield (
            f"{name} is no longer taken to have collected these, so their pickup is at the "
            f"sender again: {short_list(returned)}"
        )
    if moved:
        yield f"these are now collected where it stands: {short_list(moved)}"
    if kept:
        yield (
            "the pickup of these stays where it was; if their goods are elsewhere, update its "
            f"place: {short_list(kept)}"
        )
    if too_late:
        yield (
            "a driver has set off for these goods, which may be elsewhere; if so, report the "
            f"pickup with fail, and add them with their place: {short_list(too_late)}"
        )


def _handed_on(day: Day, vehicle_id: str) -> dict[str, None]:
    log = day.progress[vehicle_id].log
    return dict.fromkeys(entry.order for entry in log if entry.reason.endswith(HANDED_ON))


def _pickup_address(order: Order) -> list[tuple[str, str]]:
    return [
        (header, text)
        for header, text in order.extra
        if end_of_note(header) == Part.PICKUP and is_address(read_title(header))
    ]


def _hand_on(day: Day, collection: Collection, sender: str) -> None:
    """The plan shows one pickup of a shipment, so the first becomes a failed visit."""
    progress, pickup = day.progress[collection.vehicle], collection.pickup
    deed = "collected" if pickup.reported else "assumed collected"
    reason = f"{deed}{sender and f' at {sender}'}, {HANDED_ON}"
    visit = replace(pickup, kind=EntryKind.FAILED, reason=reason, goods={})
    reports = tuple(
        _superseded(report, visit) if report.order == pickup.order else report
        for report in progress.reports
    )
    log = tuple(visit if entry is pickup else entry for entry in progress.log)
    day.progress[collection.vehicle] = replace(progress, reports=reports, log=log)


def _superseded(report: Report, visit: LogEntry) -> Report:
    if report.kind == ReportKind.DONE:
        report = replace(report, kind=ReportKind.FAIL, reason=visit.reason, place=visit.goal)
    return replace(report, is_superseded=True)
