"""A plan as a CSV file of stops, or as a workbook with one sheet a driver."""

from collections.abc import Iterable, Sequence
from math import inf
from pathlib import Path

from engine.formats.exports.driver_sheets import DriverSheet, driver_sheets, left_out
from engine.formats.sheets.write import Cell, Rows, write_csv, write_xlsx
from engine.model.plan import Plan
from engine.model.problem import Geometry, Order, Problem
from engine.model.travel import Place
from engine.model.units import show_time

Record = dict[str, Cell]
"""Our own columns by name; the user's follow under a key that no name of ours can equal."""

_OWN = "own:"
_TIMES = ("set_off", "arrive", "start", "finish")


def write_stops_csv(path: Path, problem: Problem, plan: Plan) -> None:
    """Every order stands in one row: the stops first, then those that are in no route."""
    stops = [row for sheet in driver_sheets(problem, plan) for row in stop_records(problem, sheet)]
    columns = ["vehicle", "trip", "stop", "id", "name", "state", *_TIMES, "late"]
    columns += [*_order_columns(problem), *_amounts(problem, "load"), "reason"]
    write_csv(path, _rows(problem, columns, stops + left_out_records(problem, plan)))


def write_workbook(path: Path, problem: Problem, plan: Plan) -> None:
    drivers = driver_sheets(problem, plan)
    sheets: list[tuple[str, Rows]] = [("Summary", _summary(problem, plan, drivers))]
    if records := left_out_records(problem, plan):
        columns = ["id", "name", "state", "reason", *_order_columns(problem)]
        sheets.append(("Unplanned", _rows(problem, columns, records)))
    columns = ["trip", "stop", "id", "name", *_TIMES, "late", *_order_columns(problem)]
    columns += [*_amounts(problem, "load"), "state"]
    for driver in drivers:
        sheets.append((driver.vehicle.id, _rows(problem, columns, stop_records(problem, driver))))
    write_xlsx(path, sheets)


def stop_records(problem: Problem, sheet: DriverSheet) -> list[Record]:
    records = []
    for tour in sheet.tours:
        for visit in tour.visits:
            stop = visit.stop
            late = stop.late / 60 if problem.clock_times else stop.late
            record: Record = {"vehicle": sheet.vehicle.id, "trip": tour.route.trip}
            record |= {"stop": visit.number, "state": str(stop.state)}
            record |= {name: export_time(problem, getattr(stop, name)) for name in _TIMES}
            record["late"] = round(late, 2) if late else None
            loads = (round(amount, 6) for amount in stop.load)
            record |= dict(zip(_amounts(problem, "load"), loads, strict=False))
            records.append(record | _order_record(problem, visit.order))
    return records


def left_out_records(problem: Problem, plan: Plan) -> list[Record]:
    return [
        {"state": state, "reason": reason} | _order_record(problem, order)
        for order, state, reason in left_out(problem, plan)
    ]


def headers(keys: Sequence[str]) -> list[str]:
    """A column of the user's that is named like one of ours is told apart, not lost."""
    names = [key.removeprefix(_OWN) for key in keys]
    ours = {key for key in keys if not key.startswith(_OWN)}
    return [
        f"{name} (order)" if key != name and name.lower() in ours else name
        for key, name in zip(keys, names, strict=True)
    ]


def export_time(problem: Problem, time: float) -> Cell:
    if time == inf:
        return None
    return show_time(problem, time) if problem.clock_times else round(time, 2)


def _order_record(problem: Problem, order: Order) -> Record:
    record: Record = {"id": order.id, "name": order.name, "kind": str(order.kind)}
    record |= {"ready": export_time(problem, order.ready), "due": export_time(problem, order.due)}
    record |= dict(zip(_amounts(problem, "demand"), order.demand, strict=True))
    record |= _coordinates(problem, order.place)
    return record | {_OWN + header: text for header, text in order.extra}


def _coordinates(problem: Problem, place: Place) -> Record:
    if problem.geometry == Geometry.EARTH:
        return {"lat": place.y, "lon": place.x}
    return {"x": place.x, "y": place.y} if problem.geometry == Geometry.PLANE else {}


def _amounts(problem: Problem, stem: str) -> list[str]:
    return [f"{stem}_{name}" if name else stem for name in problem.dimensions]


def _order_columns(problem: Problem) -> list[str]:
    return ["ready", "due", *_coordinates(problem, Place()), "kind", *_amounts(problem, "demand")]


def _rows(problem: Problem, columns: list[str], records: Iterable[Record]) -> Rows:
    own = dict.fromkeys(header for order in problem.orders for header, _ in order.extra)
    keys = columns + [_OWN + header for header in own]
    return [headers(keys), *([record.get(key) for key in keys] for record in records)]


def _summary(problem: Problem, plan: Plan, drivers: list[DriverSheet]) -> Rows:
    distance = "distance (km)" if problem.geometry == Geometry.EARTH else "distance"
    rows: list[Sequence[Cell]] = [("vehicle", "trips", "stops", distance, "leaves", "ends")]
    for sheet in drivers:
        times = export_time(problem, sheet.leaves), export_time(problem, sheet.ends)
        counts = len(sheet.tours), len(sheet.visits)
        rows.append((sheet.vehicle.id, *counts, round(sheet.distance, 2), *times))
    stops = sum(len(route.stops) for route in plan.routes)
    return [
        *rows,
        ("Total", len(plan.routes), stops, round(plan.distance, 2)),
        (),
        ("Plan", plan.name),
        ("Travel", problem.travel.label),
        ("Vehicles used", plan.vehicles),
        ("Unplanned orders", len(plan.unplanned)),
        ("Cancelled orders", len(plan.cancelled)),
    ]
