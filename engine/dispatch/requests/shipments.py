"""What requests must know of a shipment: which stop is meant, and whether it is its turn."""

from dataclasses import replace
from math import inf

from engine.dispatch.requests.types import Request
from engine.dispatch.state.day import Day
from engine.dispatch.state.labels import order_label, vehicle_label
from engine.dispatch.state.order_record import OrderRecord, Status
from engine.dispatch.state.progress import Call, Report, ReportKind
from engine.dispatch.state.shipments import find_collection
from engine.formats.columns.address_titles import PARTS, address_field
from engine.formats.columns.vocabulary import FROM_CELLS
from engine.formats.values.cells import FROM
from engine.model.errors import InputError
from engine.model.problem import Order, Part
from engine.model.text import quote
from engine.model.units import show_time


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


def aimed_at_part(request: Request, record: OrderRecord | None) -> Request:
    """With `part` saying pickup, a change's place and times are those of the pickup."""
    if record is None or request.cells.get("part", "").lower() not in list(Part):
        return request
    is_pickup, cells = named_part(request, record) == Part.PICKUP, dict(request.cells)
    del cells["part"]
    for name in request.cells if is_pickup else ():
        own = FROM + (address_field(name) or name)
        if own in FROM_CELLS or address_field(name) in PARTS:
            if own in cells:
                cause = f"with the part pickup, it means the same as {own}; give only one"
                raise InputError(cause, column=name)
            cells[own] = cells.pop(name)
    return replace(request, cells=cells)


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
