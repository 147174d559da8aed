"""What requests must know of a shipment: which stop is meant, and where its goods are."""

from dataclasses import replace
from math import inf

from engine.dispatch.requests.types import Request
from engine.dispatch.state.day import Day
from engine.dispatch.state.labels import order_label, vehicle_label
from engine.dispatch.state.order_record import OrderRecord, Status
from engine.dispatch.state.progress import Call, EntryKind, LogEntry, Report, ReportKind
from engine.dispatch.state.shipments import Collection, find_collection
from engine.model.errors import InputError
from engine.model.problem import Order, Part
from engine.model.text import quote
from engine.model.units import show_time

HANDED_ON = "collected, but the goods were left for another pickup"


def last_visit(
    day: Day, record: OrderRecord, part: Part | None
) -> tuple[str | None, Report | None]:
    """A stop's `done`, or else its latest `fail`, and the vehicle that made it."""
    call = Call(record.order.id, part == Part.PICKUP)
    visits = [
        (name, report)
        for name, progress in day.progress.items()
        if (report := progress.visit_report(call)) and not report.is_superseded
    ]
    visits.sort(key=lambda visit: (visit[1].kind == ReportKind.DONE, visit[1].time))
    return visits[-1] if visits else (None, None)


def named_part(request: Request, record: OrderRecord) -> Part | None:
    if (word := request.cells.get("part")) is None:
        return None
    if word.lower() not in list(Part):
        raise InputError(f"{quote(word)} is neither pickup nor delivery", column="part")
    if record.is_shipment:
        return Part(word.lower())
    if word.lower() != record.order.kind:
        cause = f"{order_label(record.order)} has one stop, which is a {record.order.kind}"
        raise InputError(cause, column="part")
    return None


def reported_part(
    day: Day, request: Request, record: OrderRecord, stated: float | None
) -> tuple[Part | None, list[str]]:
    """The stop that a `done` or `fail` is about, and a note if that is a guess."""
    if (part := named_part(request, record)) or not record.is_shipment:
        return part, []
    name, time = record.order.id, day.now if stated is None else stated
    collection = find_collection(day.progress, name)
    if collection is None or day.pending(collection.vehicle) is collection.pickup:
        return Part.PICKUP, []
    pickup, delivered = collection.pickup, last_visit(day, record, Part.DELIVERY)[1]
    if delivered and delivered.time <= time:
        return Part.DELIVERY, []
    if pickup.reported:
        is_corrected = stated is not None and stated <= pickup.finish
        return Part.PICKUP if is_corrected else Part.DELIVERY, []
    progress = day.progress[collection.vehicle]
    planned = (stop for route in progress.planned for stop in route.stops if stop.id == name)
    delivery = progress.stop(Call(name)) or next(planned, None)
    halfway = (pickup.finish + (delivery.start if delivery else inf)) / 2
    part, other = tuple(Part) if time < halfway else tuple(Part)[::-1]
    return part, [f"if the {other} was meant, undo this and give the part"]


def refuse_out_of_turn(day: Day, order: Order, vehicle_id: str, report: Report) -> None:
    """One vehicle makes both stops, the pickup first."""
    other = Part.DELIVERY if report.part == Part.PICKUP else Part.PICKUP
    teller, told = last_visit(day, day.orders[order.id], other) if report.part else (None, None)
    if teller is None or told is None:
        return
    label, when = order_label(order), show_time(day.base_problem, told.time)
    fact = f"{vehicle_label(teller)} reported the {told.part} of {label} "
    fact += f"{'done' if told.kind == ReportKind.DONE else 'failed'} at {when}"
    if report.part == Part.DELIVERY and told.kind == ReportKind.FAIL:
        collection = find_collection(day.progress, order.id)
        if day.orders[order.id].status == Status.FAILED and collection is None:
            raise InputError(f"{fact}; report the pickup done first", column="part")
    elif report.part == Part.PICKUP and report.kind == ReportKind.FAIL:
        raise InputError(f"{fact}, so it was collected; undo that report first", column="part")
    elif teller != vehicle_id:
        raise InputError(f"{fact}, and one vehicle makes both stops", column="vehicle")
    if report.part == Part.PICKUP and report.time >= told.time:
        raise InputError(f"{fact}; give an earlier time", column="time")
    if report.part == Part.DELIVERY and report.time < told.time:
        raise InputError(f"{fact}; give a later time", column="time")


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
    _hand_on(day, collection)
    order = replace(order, known=max(order.known, day.now, since))
    return OrderRecord(order), note


def _hand_on(day: Day, collection: Collection) -> None:
    """The plan shows one pickup of a shipment, so the first becomes a failed visit."""
    progress, pickup = day.progress[collection.vehicle], collection.pickup
    visit = replace(pickup, kind=EntryKind.FAILED, reason=HANDED_ON, goods={})
    reports = tuple(
        _superseded(report, pickup) if report.order == pickup.order else report
        for report in progress.reports
    )
    log = tuple(visit if entry is pickup else entry for entry in progress.log)
    day.progress[collection.vehicle] = replace(progress, reports=reports, log=log)


def _superseded(report: Report, pickup: LogEntry) -> Report:
    if report.kind == ReportKind.DONE:
        report = replace(report, kind=ReportKind.FAIL, reason=HANDED_ON, place=pickup.goal)
    return replace(report, is_superseded=True)
