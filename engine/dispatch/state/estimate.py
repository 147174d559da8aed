"""Sets the facts about a vehicle, and estimates its day again from the first that changed.

A late report, a correction and taking a report back are all this one operation.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from engine.dispatch.state import log
from engine.dispatch.state.day import Day, flatten, without
from engine.dispatch.state.driving import drive, next_entry
from engine.dispatch.state.order_record import Status
from engine.dispatch.state.progress import EntryKind, LogEntry, Report, ReportKind, VehicleProgress
from engine.dispatch.state.reports import apply_report
from engine.dispatch.state.shipments import paired


def add_report(day: Day, vehicle_id: str, report: Report, corrected: Report | None = None) -> None:
    """Raises InputError if it contradicts the others; the day is then no longer usable."""
    reports = [report if old is corrected else old for old in day.progress[vehicle_id].reports]
    if not any(old is report for old in reports):
        reports.append(report)
    reports.sort(key=lambda report: report.time)
    set_reports(day, vehicle_id, reports, new=report)


def set_reports(
    day: Day, vehicle_id: str, reports: Sequence[Report], new: Report | None = None
) -> None:
    progress, pending = day.progress[vehicle_id], day.pending(vehicle_id)
    pairs = zip(progress.reports, reports, strict=False)
    same = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
    keep = _entries_to_keep(progress.log, reports[:same])
    day.progress[vehicle_id] = replace(progress, reports=tuple(reports))
    rewound = log.rewind(day, vehicle_id, keep)
    estimate(day, vehicle_id, new, replay=bool(rewound))
    # A report from the road does not free the vehicle of the stop that it was driving to.
    entry = next_entry(day, vehicle_id)
    if pending and entry and entry.call == pending.call and entry.set_off <= day.now:
        log.append(day, vehicle_id, replace(entry, reports=len(reports)))
        day.reschedule([vehicle_id])


def rewind_without(day: Day, vehicle_id: str, report: Report) -> None:
    """Forgets a report, and the log from there on. `estimate` must follow."""
    progress = day.progress[vehicle_id]
    index = progress.reports.index(report)
    earlier, later = progress.reports[:index], progress.reports[index + 1 :]
    day.progress[vehicle_id] = replace(progress, reports=earlier + later)
    log.rewind(day, vehicle_id, _entries_to_keep(progress.log, earlier))


def _entries_to_keep(entries: Sequence[LogEntry], unchanged: Sequence[Report]) -> int:
    """A later report may have touched an earlier one's entry. That one is then applied again."""
    keep = sum(1 for _ in takewhile(lambda entry: entry.reports <= len(unchanged), entries))
    lost = {(entry.call, entry.finish) for entry in entries[keep:] if entry.reported}
    for index, report in enumerate(unchanged):
        if report.order and (report.call, report.time) in lost:
            return _entries_to_keep(entries, unchanged[:index])
    return keep


def estimate(day: Day, vehicle_id: str, new: Report | None = None, *, replay: bool = True) -> None:
    """Goes on from the end of the log: through the reports not yet in it, and then to now."""
    _plan_goods_on_board(day, vehicle_id)
    progress = day.progress[vehicle_id]
    applied = max((entry.reports for entry in progress.log), default=0)
    for count, report in enumerate(progress.reports[applied:], start=applied + 1):
        if replay:
            drive(day, vehicle_id, report.time, count - 1, unserved=report.calls_left)
        apply_report(day, vehicle_id, report, count, strict=report is new)
    _plan_goods_on_board(day, vehicle_id)
    progress = day.progress[vehicle_id]
    day.progress[vehicle_id] = replace(
        progress, ahead=paired(day.orders, vehicle_id, progress.ahead)
    )
    drive(day, vehicle_id, day.now, len(progress.reports))
    log.settle(day, vehicle_id)
    day.reschedule([vehicle_id])


def restart(day: Day, now: float) -> None:
    """Forgets all that the clock assumed, so that the day begins at this time.

    A vehicle that is out of service stays so, and a late start stays late.
    """
    day.now, day.start, day.undo = now, now, ()
    if day.baseline and not day.baseline.by_sheets:
        day.baseline = None
    for vehicle_id, progress in day.progress.items():
        waits = [entry for entry in progress.log[:1] if entry.kind == EntryKind.WAIT]
        shift_start = day.vehicle(vehicle_id).shift_start
        delay = waits[0].finish - max(shift_start, now) if waits else 0.0
        reports = [Report(ReportKind.DELAY, now, delay=delay)] * (delay > 0)
        reports += [Report(ReportKind.BREAKDOWN, now)] * progress.broken
        log.rewind(day, vehicle_id, 0)
        day.progress[vehicle_id] = VehicleProgress(
            tuple(reports), (), day.progress[vehicle_id].ahead
        )
        estimate(day, vehicle_id)
    day.withdraw(name for name, record in day.orders.items() if day.goods_ready(record) > now)


def _plan_goods_on_board(day: Day, vehicle_id: str) -> None:
    """What the vehicle carries is in its present trip, and in nobody else's plan."""
    carried = [
        order_id
        for order_id in day.progress[vehicle_id].goods
        if (record := day.orders.get(order_id))
        and (record.status, record.carrier) == (Status.OPEN, vehicle_id)
    ]
    for name, other in day.progress.items():
        if name != vehicle_id and carried and not set(carried).isdisjoint(flatten(other.ahead)):
            day.put(name, replace(other, ahead=without(other.ahead, carried)))
    progress = day.progress[vehicle_id]
    first, *later = progress.ahead or ((),)
    if missing := tuple(order_id for order_id in carried if order_id not in first):
        ahead = (first + missing, *without(later, missing))
        day.progress[vehicle_id] = replace(progress, ahead=ahead)
