"""A driver takes back a wrong tap. It removes one fact, whatever others have asked since."""

from dataclasses import replace

from engine.dispatch.requests.lookup import find_vehicle
from engine.dispatch.requests.types import Applied, Request
from engine.dispatch.state.day import Day, without
from engine.dispatch.state.estimate import estimate, rewind_without
from engine.dispatch.state.labels import order_label, stop_label, vehicle_label
from engine.dispatch.state.order_record import Status
from engine.dispatch.state.progress import Report, ReportKind
from engine.model.errors import InputError
from engine.model.units import show_time


def number_taps(day: Day, before: Day, request: Request) -> None:
    """Marks the report that a driver's request has added as that driver's latest."""
    name = find_vehicle(day, request.need("vehicle"))
    progress, earlier = day.progress[name], before.progress[name].reports
    number = 1 + max((report.tap for report in earlier), default=0)
    reports = (
        report if report.tap or report in earlier else replace(report, tap=number)
        for report in progress.reports
    )
    day.progress[name] = replace(progress, reports=tuple(reports))


def take_back(day: Day, request: Request) -> Applied:
    name = find_vehicle(day, request.need("vehicle"))
    report = last_tap(day, request)
    if report.kind == ReportKind.FAIL:
        record = day.orders[report.order]
        if record.status != Status.FAILED:
            raise InputError(f"{order_label(record.order)} has been changed since; call the office")
        day.orders[report.order] = replace(record, status=Status.OPEN, failure="")
    rewind_without(day, name, report)
    subject = ""
    if report.order:
        _put_back(day, name, report)
        subject = f" for {stop_label(day.orders[report.order].order, report.part)}"
    estimate(day, name)
    time = show_time(day.base_problem, report.time)
    text = f"{vehicle_label(name)} took back its report {report.kind}{subject} at {time}"
    notes = ["any pins that it lifted stay lifted"] * (report.kind == ReportKind.BREAKDOWN)
    return Applied(text, notes, name)


def last_tap(day: Day, request: Request) -> Report:
    vehicle_id = find_vehicle(day, request.need("vehicle"))
    reports = day.progress[vehicle_id].reports
    last = max(reports, key=lambda report: report.tap, default=None)
    if last is None or not last.tap:
        raise InputError(f"{vehicle_label(vehicle_id)} has no report of its own to take back")
    own = last.received or 0.0, reports.index(last)
    for index, other in enumerate(reports):
        is_later = other.received is not None and (other.received, index) > own
        if (is_later and not other.tap) or last.is_superseded:
            raise InputError("the office has acted on this vehicle since; call the office")
    return last


def _put_back(day: Day, vehicle_id: str, report: Report) -> None:
    """Where the stop was in the plan, since the vehicle may never have gone there."""
    name, progress = report.order, day.progress[vehicle_id]
    record = day.orders[name]
    if record.status != Status.OPEN or record.carrier not in (None, vehicle_id):
        return
    first, *later = progress.ahead or ((),)
    others = [other for other in first if other != name]
    followers = {*report.unserved, *report.uncollected}
    place = next((at for at, other in enumerate(others) if other in followers), len(others))
    if record.is_shipment and record.carrier is None:  # Both of its stops are open.
        delivery = len(others) - first[::-1].index(name) if name in first else place
        others.insert(delivery, name)
        place = min(place, delivery)
    others.insert(place, name)
    day.progress[vehicle_id] = replace(progress, ahead=(tuple(others), *without(later, {name})))
