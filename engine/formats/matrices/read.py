"""The file of `--matrix`: driving times, distances or both, among the places of a table."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from engine.formats.files.decode import MAX_FILE_BYTES
from engine.formats.files.row_errors import Faults
from engine.formats.matrices.entries import square_matrix
from engine.formats.matrices.grid import WITHOUT_IDS, read_matrix_sheet
from engine.formats.sheets.read import FileContent
from engine.formats.sheets.sheet import Sheet
from engine.formats.tables.row_cells import plain_id
from engine.formats.values.words import word_key
from engine.model.errors import InputError
from engine.model.leg_matrices import Matrix
from engine.model.problem import Problem
from engine.model.text import Warn, clean_text, quote
from engine.model.travel import EarthTravel, Place, PlaneTravel
from engine.travel.measured import MeasuredTravel
from engine.travel.roads import fleet_places

_DEPOT_WORDS = ("depot", "склад", "депо")


class _Given(NamedTuple):
    ids: list[str] | None
    distance: Matrix | None
    duration: Matrix | None


def with_matrix(problem: Problem, path: Path, warn: Warn) -> Problem:
    """Places that are added later are not in the matrix, and get the problem's estimate."""
    estimate, file = problem.travel, path.name
    assert isinstance(estimate, EarthTravel | PlaneTravel)
    depots = fleet_places(problem)
    origins = {order.id: order.origin for order in problem.orders if order.origin}
    points = [*depots, *(order.place for order in problem.orders)]
    first_pickup = len(points)
    points += [origin.place for origin in origins.values()]
    ids, distance, duration = _read(path, len(points), problem, warn)
    if ids is None:
        rows = list(range(len(points)))
    else:
        rows = _rows_by_id(ids, depots, problem, file)
        rows += _pickup_rows(ids, list(zip(points, rows, strict=False)), problem, file)
    pace = 3600 / estimate.speed if isinstance(estimate, EarthTravel) else 1.0
    label = f"the matrix {clean_text(file)}"
    if distance is None or duration is None:
        if isinstance(estimate, EarthTravel):
            lacking = "distances" if distance is None else "times"
            label += f"; {lacking} are an estimate at {estimate.speed:g} km/h"
        distance = duration / pace if distance is None and duration is not None else distance
        assert distance is not None
        duration = distance * pace if duration is None else duration
    places = [point._replace(row=row) for point, row in zip(points, rows, strict=True)]
    moved: dict[Place | None, Place] = dict(zip(depots, places, strict=False))
    vehicles = (replace(v, start=moved[v.start], end=moved.get(v.end)) for v in problem.vehicles)
    orders = zip(problem.orders, places[len(depots) : first_pickup], strict=True)
    for name, place in zip(list(origins), places[first_pickup:], strict=True):
        origins[name] = replace(origins[name], place=place)
    used = list(dict.fromkeys(places))
    cells = np.ix_(*[[place.row or 0 for place in used]] * 2)
    return replace(
        problem,
        orders=tuple(
            replace(order, place=place, origin=origins.get(order.id)) for order, place in orders
        ),
        vehicles=tuple(vehicles),
        travel=MeasuredTravel(tuple(used), distance[cells], duration[cells], estimate, label),
    )


def _read(path: Path, size: int, problem: Problem, warn: Warn) -> _Given:
    """JSON has OSRM's units, seconds and metres. With x and y, no unit is converted."""
    content, file = FileContent(path, MAX_FILE_BYTES), path.name
    if content.json:
        given = _from_json(content.json[0][1], file, size, problem.clock_times)
        if problem.clock_times and given.distance is not None:
            given.distance[:] /= 1000
    else:
        given = _from_sheets(content.sheets(warn), file, size, problem.clock_times, warn)
    if given.distance is None and given.duration is None:
        raise InputError("holds no matrix; it needs durations, distances or both", file=file)
    return given


def _from_json(content: object, file: str, size: int, is_osrm: bool) -> _Given:
    fields = content if isinstance(content, dict) else {"durations": content}
    if (ids := fields.get("ids")) is not None:
        if not isinstance(ids, list):
            raise InputError("ids must be a list, with one id for each row", file=file)
        ids, size = [plain_id(str(name)) for name in ids], len(ids)
    try:
        distance, duration = (
            square_matrix(fields[key], key, size, is_osrm=is_osrm) if key in fields else None
            for key in ("distances", "durations")
        )
    except InputError as error:
        raise InputError(f"{error}. {WITHOUT_IDS}" if ids is None else error, file=file) from None
    return _Given(ids, distance, duration)


def _from_sheets(
    sheets: Sequence[Sheet], file: str, size: int, converts: bool, warn: Warn
) -> _Given:
    grids = [read_matrix_sheet(sheet, file, size, warn) for sheet in sheets if sheet.rows]
    for grid in grids if converts else ():
        grid.entries[:] *= grid.unit.size
    if len(grids) == 2 and grids[0].ids and sorted(grids[0].ids) == sorted(grids[1].ids or ()):
        rows = {name: row for row, name in enumerate(grids[1].ids or ())}
        order = [rows[name] for name in grids[0].ids]
        grids[1] = grids[1]._replace(
            ids=grids[0].ids, entries=grids[1].entries[np.ix_(order, order)]
        )
    entries = {grid.unit.is_distance: grid.entries for grid in grids}
    if len(entries) < len(grids) or any(grid.ids != grids[0].ids for grid in grids):
        raise InputError(
            'two sheets must be named "minutes" and "km", with the same ids', file=file
        )
    return _Given(grids[0].ids if grids else None, entries.get(True), entries.get(False))


def _pickup_rows(
    ids: list[str], known: list[tuple[Place, int]], problem: Problem, file: str
) -> list[int]:
    """A pickup with no row of its own takes that of another place with its coordinates."""
    rows, faults = {name: row for row, name in enumerate(ids)}, Faults()
    pickups = []
    for order in problem.orders:
        if order.origin:
            stated = [text for header, text in order.extra if word_key(header) == "fromplace"]
            name = plain_id(stated[0]) if stated else f"{order.id} pickup"
            pickups.append((order.id, order.origin.place, name, bool(stated)))
    known = known + [(place, rows[name]) for _, place, name, _ in pickups if name in rows]
    by_place, found = dict(reversed(known)), []
    for order_id, place, name, is_stated in pickups:
        if (row := rows.get(name, None if is_stated else by_place.get(place))) is None:
            faults.add(file, f"has no row {quote(name)} for the pickup of order {quote(order_id)}")
        found.append(row or 0)
    faults.refuse()
    return found


def _rows_by_id(ids: list[str], depots: list[Place], problem: Problem, file: str) -> list[int]:
    rows = {name: row for row, name in enumerate(ids)}
    if len(rows) < len(ids):
        twice = next(name for row, name in enumerate(ids) if rows[name] != row)
        raise InputError(f"ids lists {quote(twice)} more than once; keep one", file=file)
    named: dict[Place | None, int] = {}
    for vehicle in problem.vehicles:
        for place, name in ((vehicle.start, vehicle.id), (vehicle.end, f"{vehicle.id} end")):
            if name in rows and name not in problem.order_by_id:
                named.setdefault(place, rows[name])
    unnamed = [depot for depot in depots if depot not in named]
    spare = [rows[name] for name in ids if word_key(name) in _DEPOT_WORDS]
    spare = spare or [rows[name] for name in ids if name == "0" and name not in problem.order_by_id]
    faults = Faults()
    if len(unnamed) == len(spare) == 1:
        named[unnamed.pop()] = spare[0]
    for depot in unnamed:
        vehicle = next(v for v in problem.vehicles if depot in (v.start, v.end))
        name = vehicle.id if depot == vehicle.start else f"{vehicle.id} end"
        faults.add(file, f'has no row {quote(name)}; a single depot may also be called "depot"')
    for order in problem.orders:
        if order.id not in rows:
            faults.add(file, f"has no row for order {quote(order.id)}")
    faults.refuse()
    return [*(named[depot] for depot in depots), *(rows[order.id] for order in problem.orders)]
