"""A driver takes back a wrong tap. It removes one fact, whatever others have asked since."""

from dataclasses import replace

from engine.dispatch.requests.lookup import find_vehicle
from engine.dispatch.requests.shipments import last_visit
from engine.dispatch.requests.types import Applied, Request
from engine.dispatch.state.day import Day, without
from engine.dispatch.state.estimate import add_report, estimate, rewind_without
from engine.dispatch.state.labels import order_label, stop_label, vehicle_label
from engine.dispatch.state.order_record import Status
from engine.dispatch.state.progress import Report, ReportKind
from engine.model.errors import InputError
from engine.model.problem import Kind
from engine.model.units import show_time

_CORRECTIONS_KEPT = 10
"""Each correction holds the one before, so a stop's chain of them needs an end."""


def number_taps(day: Day, before: Day, request: Request) -> None:
    """Marks the report that a driver's request has added as that driver's latest."""
    name = find_vehicle(day, request.need("vehicle"))
    progress, earlier = day.progress[name], before.progress[name].reports
    number = 1 + max((report.tap for report in earlier), default=0)
    reports = (
        report
        if report.tap or report in earlier
        else _with_past(day, before, name, replace(report, tap=number))
        for report in progress.reports
    )
    day.progress[name] = replace(progress, reports=tuple(reports))


def _with_past(day: Day, before: Day, vehicle_id: str, tap: Report) -> Report:
    """Notes what the tap has overwritten, and whether that can be restored."""
    gone = [
        (name, report)
        for name, progress in before.progress.items()
        if (kept := day.progress[name].reports) is not progress.reports
        for report in progress.reports
        if report.order == tap.order and report not in kept
    ]
    if not tap.order:
        return replace(tap, is_final=bool(gone))
    record = before.orders[tap.order]
    was_failed = record.status == Status.FAILED
    tap = replace(tap, failure_before=record.failure, was_failed=was_failed)
    if not gone and not was_failed:
        return tap
    if record.is_shipment:
        return replace(tap, is_final=bool(gone) or day.orders[tap.order].status != record.status)
    teller, earlier = last_visit(before, record, None)
    if (
        teller == vehicle_id
        and earlier is not None
        and gone in ([], [(vehicle_id, earlier)])
        and was_failed == (earlier.kind == ReportKind.FAIL)
        and (record.carrier == vehicle_id or record.order.kind != Kind.DELIVERY)
        and _corrections(earlier) < _CORRECTIONS_KEPT
    ):
        return replace(tap, replaces=earlier if gone else None)
    return replace(tap, is_final=True)


def _corrections(report: Report) -> int:
    return 1 + _corrections(report.replaces) if report.replaces else 0


def take_back(day: Day, request: Request) -> Applied:
    name = find_vehicle(day, request.need("vehicle"))
    report = last_tap(day, request)
    if report.is_final:
        raise InputError(
            "that report corrected an earlier one, which cannot be restored; "
            "send the right report instead, or call the office"
        )
    if report.kind == ReportKind.FAIL and day.orders[report.order].status != Status.FAILED:
        label = order_label(day.orders[report.order].order)
        raise InputError(f"{label} has been changed since; call the office")
    notes = ["any pins that it lifted stay lifted"] * (report.kind == ReportKind.BREAKDOWN)
    if earlier := report.replaces:
        add_report(day, name, earlier, report)
        time = show_time(day.base_problem, earlier.time)
        notes.append(f"the earlier report {earlier.kind} at {time} holds again")
    else:
        _forget(day, name, report)
    subject = ""
    if report.order:
        record = day.orders[report.order]
        day.orders[report.order] = replace(record, failure=report.failure_before)
        subject = f" for {stop_label(record.order, report.part)}"
        notes += ["it is unplanned until it is added again"] * report.was_failed
    time = show_time(day.base_problem, report.time)
    text = f"{vehicle_label(name)} took back its report {report.kind}{subject} at {time}"
    return Applied(text, notes, name)


def _forget(day: Day, vehicle_id: str, report: Report) -> None:
    name = report.order
    if report.kind == ReportKind.FAIL:
        day.orders[name] = replace(day.orders[name], status=Status.OPEN)
    rewind_without(day, vehicle_id, report)
    if report.was_failed:  # The failed attempt before it stands.
        day.orders[name] = replace(day.orders[name], status=Status.FAILED)
        progress = day.progress[vehicle_id]
        day.progress[vehicle_id] = replace(progress, ahead=without(progress.ahead, {name}))
    elif name:
        _put_back(day, vehicle_id, report)
    estimate(day, vehicle_id)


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
