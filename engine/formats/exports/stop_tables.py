"""A plan as a CSV file of stops, or as a workbook with one sheet a driver."""

from collections.abc import Iterable, Iterator, Sequence
from math import inf
from pathlib import Path

from engine.formats.exports import rule_columns, wording
from engine.formats.exports.driver_sheets import DriverSheet, Export, Failure, left_out
from engine.formats.exports.rule_columns import amount_columns
from engine.formats.exports.shipments import both_stops, notes, stop_name
from engine.formats.sheets.write import Cell, Rows, write_csv, write_xlsx
from engine.model.costs import Figures, has_prices, plan_cost, total
from engine.model.plan import Rest
from engine.model.problem import Geometry, Order, Part, Problem
from engine.model.travel import Place
from engine.model.units import in_hours, show_time

Record = dict[str, Cell]
"""Our own columns by name; the user's follow under a key that no name of ours can equal."""

_OWN = "own:"
_CREDIT = "map_data"
_TIMES = ("set_off", "arrive", "start", "finish")
_AFTER_OWN = ("skills", "reported", "failed", "change", "date", "as_of")
"""They follow the user's columns and yield their names, as programs count on both."""


def write_stops_csv(path: Path, export: Export) -> None:
    """A row for each stop, and then one for each order that is in no route."""
    problem = export.problem
    records = [row for sheet in export.drivers for row in stop_records(export, sheet)]
    columns = ["vehicle", "trip", "stop", "id", "name", "state", *_TIMES, "late"]
    columns += [*_order_columns(problem), *amount_columns(problem, "load"), "reason"]
    if export.vehicle is None:
        records += left_out_records(export)
    else:
        records += _off_route_records(export, export.drivers[0])
    rules = rule_columns.order_columns(problem)
    if any(vehicle.breaks for vehicle in problem.vehicles):
        rules += rule_columns.BREAKS
    rules += rule_columns.pickup_columns(problem)
    write_csv(path, _rows(problem, columns, records, rules))


def write_workbook(path: Path, export: Export) -> None:
    problem, sheets = export.problem, list[tuple[str, Rows]]()
    of_orders = [*_order_columns(problem), *rule_columns.order_columns(problem)]
    if export.vehicle is None:
        sheets.append(("Summary", _summary(export)))
        if records := left_out_records(export):
            columns = [
                "id",
                "name",
                "state",
                "reason",
                *of_orders,
                *rule_columns.pickup_columns(problem),
            ]
            sheets.append(("Unplanned", _rows(problem, columns, records)))
    columns = ["trip", "stop", "id", "name", *_TIMES, "late", *of_orders]
    columns += [*amount_columns(problem, "load"), "state"]
    for driver in export.drivers:
        sheets.append((driver.vehicle.id, _rows(problem, columns, _with_breaks(export, driver))))
    if notices := [row for driver in export.drivers for row in _notes(problem, driver)]:
        sheets.append(("Notices", [("vehicle", "notice", "order"), *notices]))
    if goods := [row for driver in export.drivers for row in _loading(driver)]:
        header = ("vehicle", "trip", "stop", "id", "name", *amount_columns(problem, "demand"))
        sheets.append(("Loading", [(*header, "skills", "note"), *goods]))
    write_xlsx(path, sheets, footer=wording.credit(problem))


def stop_records(export: Export, sheet: DriverSheet) -> list[Record]:
    problem, records = export.problem, []
    breaks = rule_columns.break_cells(problem, sheet.tours)
    for tour in sheet.tours:
        for visit in tour.visits:
            stop = visit.stop
            late = stop.late / 60 if problem.clock_times else stop.late
            record: Record = {"vehicle": sheet.vehicle.id, "trip": tour.route.trip}
            record |= {"stop": visit.number, "state": str(stop.state)}
            record |= {name: export_time(problem, getattr(stop, name)) for name in _TIMES}
            record["late"] = round(late, 2) if late else None
            loads = (round(amount, 6) for amount in visit.load)
            record |= dict(zip(amount_columns(problem, "load"), loads, strict=False))
            record |= {"reported": "yes" if stop.reported else "no", "change": visit.mark or None}
            records.append(record | breaks[visit.number] | _order_record(export, visit.order))
    return records


def _with_breaks(export: Export, sheet: DriverSheet) -> Iterator[Record]:
    """A driver reads a workbook, so there a break has a row of its own."""
    stops = {record["stop"]: record for record in stop_records(export, sheet)}
    for tour in sheet.tours:
        for step in (*tour.rests_before, *tour.steps):
            if isinstance(step, Rest):
                start, finish = (export_time(export.problem, time) for time in step)
                yield {"trip": tour.route.trip, "name": "Break", "start": start, "finish": finish}
            elif not isinstance(step, Failure):
                yield stops[step.number]


def left_out_records(export: Export, *, by_stop: bool = False) -> list[Record]:
    return [
        {"state": state, "reason": reason} | _order_record(export, stop)
        for order, state, reason in left_out(export.problem, export.plan)
        for stop in (both_stops(order) if by_stop else [order])
    ]


def headers(keys: Sequence[str]) -> list[str]:
    """A column of the user's that is named like one of ours is told apart, not lost."""
    own = {key.removeprefix(_OWN).lower() for key in keys if key.startswith(_OWN)}
    yielding = {key for key in keys if key in _AFTER_OWN or rule_columns.is_rule_column(key)}
    ours = {key for key in keys if not key.startswith(_OWN)} - yielding

    def header(key: str) -> str:
        if (name := key.removeprefix(_OWN)) != key:
            return f"{name} (order)" if name.lower() in ours else name
        return f"{key} (plan)" if key in yielding and key in own else key

    return list(map(header, keys))


def export_time(problem: Problem, time: float) -> Cell:
    if time == inf:
        return None
    return show_time(problem, time) if problem.clock_times else round(time, 2)


def _off_route_records(export: Export, sheet: DriverSheet) -> list[Record]:
    """The orders that concern a driver and are at none of the stops."""
    told, orders = sheet.briefing, export.problem.order_by_id
    found: dict[str, Record] = {
        visit.id: {"state": "failed"} for tour in sheet.tours for visit in tour.route.failed
    }
    for name, fate in told.changes.removed.items() if told.changes else ():
        found[name] = {"state": "removed", "change": f"removed, {fate}"}
    broke = "" if told.broke_down is None else show_time(export.problem, told.broke_down)
    for goods in told.on_board:
        reason = goods.note + (f"; the vehicle broke down at {broke}" if broke else "")
        found.setdefault(goods.order.id, {}).update(state="on board", reason=reason)
    for visit in sheet.visits:
        if visit.stop.part != Part.PICKUP:  # Collected goods may have no delivery any more.
            found.pop(visit.order.id, None)
    return [
        {"vehicle": sheet.vehicle.id, "id": name}
        | record
        | (_order_record(export, orders[name]) if name in orders else {})
        for name, record in found.items()
    ]


def _notes(problem: Problem, sheet: DriverSheet) -> Iterator[Sequence[Cell]]:
    for title, entries in wording.notices(problem, sheet):
        yield from ((sheet.vehicle.id, title, entry) for entry in entries or [""])
    for call in (call for tour in sheet.tours for call in tour.calls):
        if isinstance(call, Failure):
            title = f"At {show_time(problem, call.visit.finish)}, {call.text}"
            yield sheet.vehicle.id, title, wording.stop_label(call.order)


def _loading(sheet: DriverSheet) -> Iterator[Sequence[Cell]]:
    for tour in sheet.tours:
        trip = sheet.vehicle.id, tour.route.trip
        for goods in tour.goods:
            order, skills = goods.order, ", ".join(sorted(goods.order.skills))
            yield *trip, goods.stop, order.id, order.name, *goods.amounts, skills, goods.note
        if tour.goods:
            yield *trip, None, None, "In all", *tour.load


def _order_record(export: Export, order: Order) -> Record:
    problem, plan = export.problem, export.plan
    record: Record = {"id": order.id, "name": stop_name(order), "kind": str(order.kind)}
    record |= {"ready": export_time(problem, order.ready), "due": export_time(problem, order.due)}
    record |= dict(zip(amount_columns(problem, "demand"), order.demand, strict=True))
    record |= _coordinates(problem, order.place) | rule_columns.order_cells(problem, order)
    record |= rule_columns.pickup_cells(problem, order)
    failures = (
        f"{vehicle} at {show_time(problem, visit.finish)}: {visit.reason or 'no reason was given'}"
        for vehicle, visit in export.failures.get(order.id, ())
        if order.part in (None, visit.part)
    )
    record |= {"skills": ", ".join(sorted(order.skills)) or None}
    record |= {"failed": "; ".join(failures) or None, "date": plan.date}
    record["as_of"] = export_time(problem, plan.now) if plan.now or plan.date else None
    if credit := wording.credit(problem):
        record[_CREDIT] = credit
    return record | {_OWN + header: text for header, text in notes(order)}


def _coordinates(problem: Problem, place: Place) -> Record:
    if problem.geometry == Geometry.EARTH:
        return {"lat": place.y, "lon": place.x}
    return {"x": place.x, "y": place.y} if problem.geometry == Geometry.PLANE else {}


def _order_columns(problem: Problem) -> list[str]:
    return [
        "ready",
        "due",
        *_coordinates(problem, Place()),
        "kind",
        *amount_columns(problem, "demand"),
    ]


def _rows(
    problem: Problem, columns: list[str], records: Iterable[Record], last: Sequence[str] = ()
) -> Rows:
    own = dict.fromkeys(header for order in problem.orders for header, _ in order.extra)
    keys = columns + [_OWN + header for header in own] + [*_AFTER_OWN, *last]
    keys += [_CREDIT] * bool(wording.credit(problem))
    return [headers(keys), *([record.get(key) for key in keys] for record in records)]


def _summary(export: Export) -> Rows:
    problem, plan = export.problem, export.plan
    distance = "distance (km)" if problem.counts_km else "distance"
    priced, unit = has_prices(problem), " (h)" * problem.clock_times
    header = ["vehicle", "trips", "stops", distance, "leaves", "ends"]
    header += [f"working{unit}", f"waiting{unit}", *["cost"] * priced]

    def hours_and_cost(figures: Figures) -> list[Cell]:
        hours = [in_hours(problem, time) for time in (figures.working, figures.waiting)]
        return [round(number, 2) for number in hours + [figures.cost] * priced]

    rows: list[Sequence[Cell]] = [header]
    for sheet in export.drivers:
        times = export_time(problem, sheet.leaves), export_time(problem, sheet.ends)
        counts = len(sheet.tours), len(sheet.visits)
        rows.append(
            (
                sheet.vehicle.id,
                *counts,
                round(sheet.distance, 2),
                *times,
                *hours_and_cost(sheet.figures),
            )
        )
    stops = sum(len(route.stops) for route in plan.routes)
    in_all = hours_and_cost(total(sheet.figures for sheet in export.drivers))
    declined = sum(entry.declined for entry in plan.unplanned)
    return [
        *rows,
        ("Total", len(plan.routes), stops, round(plan.distance, 2), None, None, *in_all),
        (),
        ("Plan", plan.name),
        ("Travel", wording.travel(export)),
        ("Vehicles used", plan.vehicles),
        ("Unplanned orders", len(plan.unplanned) - declined),
        *([("Optional orders left out", declined)] if declined else []),
        ("Cancelled orders", len(plan.cancelled)),
        ("Day", wording.as_of(problem, plan)),
        *([("Cost, with prizes lost", round(plan_cost(problem, plan), 2))] if priced else []),
        *([("Map data", credit)] if (credit := wording.credit(problem)) else []),
    ]
