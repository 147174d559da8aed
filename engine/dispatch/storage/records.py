"""A day's parts as the JSON that the journal holds. A change here is a change of its format."""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from typing import Any

from engine.dispatch.state.order_record import OrderRecord, Status
from engine.dispatch.state.progress import EntryKind, LogEntry, Report, ReportKind, VehicleProgress
from engine.dispatch.state.undo_record import EarlierLog, EarlierPlan, UndoRecord
from engine.dispatch.storage.problem_json import (
    order_from_json,
    order_to_json,
    place_from_json,
    vehicle_from_json,
    vehicle_to_json,
)
from engine.model.plan import Rest, Trip
from engine.model.problem import Part, Window

Record = dict[str, Any]


def dump_order(record: OrderRecord) -> Record:
    orders = {"order": record.order, "before_handing_on": record.before_handing_on}
    return _stated(record) | {name: order_to_json(one) for name, one in orders.items() if one}


def load_order(content: Record) -> OrderRecord:
    return OrderRecord(
        **_typed(
            content,
            order=order_from_json,
            before_handing_on=order_from_json,
            status=Status,
            own_window=tuple,
            before_retry=tuple,
            own_windows=_windows,
            pickup_before_retry=_windows,
            windows_before_retry=_windows,
        )
    )


def dump_progress(progress: VehicleProgress) -> Record:
    """The times of the stops ahead are left out, since they follow from the rest."""
    plan: Record = {"ahead": progress.ahead, "given": progress.given, "next": progress.next}
    plan |= {"timed_from": progress.timed_from} if progress.timed_from else {}
    return _dump_log(progress) | plan


def load_progress(content: Record) -> VehicleProgress:
    return VehicleProgress(**_typed(content, reports=_load_reports, log=_load_log, ahead=_trips))


def dump_undo(record: UndoRecord) -> Record:
    return {
        "number": record.number,
        "time": record.time,
        "text": record.text,
        "orders": {name: old and dump_order(old) for name, old in record.orders.items()},
        "fleet": {name: old and vehicle_to_json(old) for name, old in record.fleet.items()},
        "plans": {name: _stated(plan) for name, plan in record.plans.items()},
        "logs": {
            name: _dump_log(old) | {"carried": old.carried} for name, old in record.logs.items()
        },
    }


def load_undo(content: Record) -> UndoRecord:
    return UndoRecord(
        content["number"],
        content["time"],
        content["text"],
        {name: old and load_order(old) for name, old in content["orders"].items()},
        {name: old and vehicle_from_json(old) for name, old in content["fleet"].items()},
        {
            name: EarlierPlan(**_typed(plan, itinerary=_trips))
            for name, plan in content["plans"].items()
        },
        {
            name: EarlierLog(**_typed(old, reports=_load_reports, log=_load_log, carried=tuple))
            for name, old in content["logs"].items()
        },
    )


def _dump_log(vehicle: VehicleProgress | EarlierLog) -> Record:
    return {
        "reports": list(map(_dump_report, vehicle.reports)),
        "log": list(map(_stated, vehicle.log)),
    }


def _dump_report(report: Report) -> Record:
    earlier = {"replaces": _dump_report(report.replaces)} if report.replaces else {}
    return _stated(report) | earlier


def _load_reports(reports: list[Record]) -> tuple[Report, ...]:
    return tuple(map(_load_report, reports))


def _load_report(report: Record) -> Report:
    readers = {"kind": ReportKind, "place": place_from_json, "part": Part, "replaces": _load_report}
    return Report(**_typed(report, **readers, unserved=tuple, uncollected=tuple))


def _load_log(entries: list[Record]) -> tuple[LogEntry, ...]:
    readers = {"kind": EntryKind, "origin": place_from_json, "goal": place_from_json, "part": Part}
    return tuple(
        LogEntry(**_typed(entry, **readers, load=tuple, goods=_goods, passed=tuple, rests=_rests))
        for entry in entries
    )


def _goods(content: Record) -> Mapping[str, tuple[float, ...]]:
    return {name: tuple(amounts) for name, amounts in content.items()}


def _rests(content: list[list[float]]) -> tuple[Rest, ...]:
    return tuple(Rest(*rest) for rest in content)


def _windows(content: list[list[float]]) -> tuple[Window, ...]:
    return tuple((ready, due) for ready, due in content)


def _trips(content: list[list[str]]) -> tuple[Trip, ...]:
    return tuple(map(tuple, content))


def _stated(item: Any) -> Record:
    """The fields that differ from their defaults."""
    values = ((field, getattr(item, field.name)) for field in fields(item))
    return {
        field.name: value
        for field, value in values
        if value != (field.default if field.default_factory is MISSING else {})
    }


def _typed(content: Record, **readers: Any) -> Record:
    return {
        name: readers[name](value) if name in readers and value is not None else value
        for name, value in content.items()
    }
