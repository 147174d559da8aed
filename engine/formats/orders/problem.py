"""A problem from an orders table and its fleet."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from math import inf
from pathlib import PurePath

from engine.formats.files.row_errors import Faults
from engine.formats.matrices.read import with_matrix
from engine.formats.orders.fleet import FleetReader, fleet_dimensions
from engine.formats.orders.orders import OrderParser
from engine.formats.read_options import ReadOptions
from engine.formats.sheets.read import read_sheets
from engine.formats.sheets.sheet import Sheet
from engine.formats.tables.columns import FLEET, ORDERS, amount_column
from engine.formats.tables.dates import TableDate, resolve_dates
from engine.formats.tables.sheet_choice import fleet_sheet, orders_sheet
from engine.formats.tables.table import Table, read_table
from engine.formats.values.cells import Cells
from engine.formats.values.places import axes
from engine.formats.values.times import DAY, refuse_mixed_clocks, shift_bounds
from engine.model.errors import InputError
from engine.model.problem import Geometry, Kind, Order, Problem, refuse_oversize
from engine.model.text import Warn, clean_text, quote
from engine.model.travel import PlaneTravel, Rounding

_WEIGHTS = {"kg": "kg", "кг": "kg", "t": "t", "т": "t", "lb": "lb", "lbs": "lb", "g": "g"}


def read_day_tables(
    sheets: Sequence[Sheet], file: str, options: ReadOptions, warn: Warn
) -> Problem:
    sheet = orders_sheet(sheets, file, options.columns, warn)
    fleet = fleet_table([other for other in sheets if other is not sheet], file, options, warn)
    dimensions = fleet_dimensions(fleet, options)
    table = read_table(sheet, file, ORDERS.with_dimensions(dimensions), options.columns, warn)
    refuse_oversize(file, len(table.rows))
    geometry = _geometry(table, fleet, fleet_sheet([sheet], options.columns) is not None)
    tables = [fleet, table] if fleet else [table]
    dated = resolve_dates(tables, options.date) if geometry == Geometry.EARTH else None
    faults, plane = Faults(), PlaneTravel(options.rounding or Rounding.EXACT)
    base = Problem(
        clean_text(PurePath(file).stem),
        (),
        FleetReader(fleet, geometry, options).vehicles(file, faults),
        options.estimate if geometry == Geometry.EARTH else plane,
        geometry,
        clock_times=geometry == Geometry.EARTH,
        dimensions=dimensions,
        default_kind=Kind.DELIVERY,
    )
    _check_amounts(table, fleet, base, warn)
    orders = _read_orders(table, base, fleet, faults, warn)
    faults.refuse_or_warn(options.skip_bad_rows, warn)
    problem = _with_date(replace(base, orders=orders), dated, options)
    refuse_mixed_clocks(problem, file)
    timed = (vehicle.shift_start or vehicle.shift_end < inf for vehicle in problem.vehicles)
    if problem.clock_times and problem.vehicles and not any(timed):
        warn(
            f"{file}: no shift is given, so vehicles may leave from 00:00; try --shift 08:00-17:00"
        )
    return with_matrix(problem, options.matrix, warn) if options.matrix else problem


def _with_date(problem: Problem, dated: TableDate | None, options: ReadOptions) -> Problem:
    if dated is None or dated.date is None:
        return problem
    start, end = shift_bounds(problem)
    if dated.latest < start and end > DAY and not options.date:
        # All dated times lie in the small hours of a shift that began the day before.
        dated = dated._replace(date=dated.date - timedelta(days=1))
    return replace(problem, date=str(dated.date), epoch=dated.epoch)


def fleet_table(
    sheets: Sequence[Sheet], file: str, options: ReadOptions, warn: Warn
) -> Table | None:
    sheet = fleet_sheet(sheets, options.columns)
    if options.fleet is not None:
        sheets, file = read_sheets(options.fleet, warn), options.fleet.name
        if not any(sheet.rows for sheet in sheets):
            raise InputError("the file is empty; a fleet table needs a header and rows", file=file)
        sheet = fleet_sheet(sheets, options.columns) or sheets[0]
    return read_table(sheet, file, FLEET, options.columns, warn) if sheet else None


def _geometry(orders: Table, fleet: Table | None, like_a_fleet: bool) -> Geometry:
    """Where the orders have both kinds of coordinates, the fleet decides."""
    if like_a_fleet and not (orders.has("demand") or orders.has("due")):
        raise orders.where.error(
            "this looks like a fleet; name the orders first, and this with --fleet"
        )
    both = (Geometry.EARTH, Geometry.PLANE)
    in_orders = [geometry for geometry in both if orders.has(*axes(geometry))]
    in_fleet = [geometry for geometry in both if fleet and fleet.has(*axes(geometry))]
    if not any(orders.header.titles):
        return (in_fleet or both)[0]
    if not orders.has("id"):
        raise orders.missing("id")
    if not in_orders:
        pairs = [pair for pair in map(axes, both) if orders.has(pair[0]) or orders.has(pair[1])]
        lacking = [name for pair in pairs[:1] for name in pair if not orders.has(name)]
        raise orders.missing(lacking[0] if lacking else "for the place: lat and lon, or x and y")
    return next((geometry for geometry in in_orders if geometry in in_fleet), in_orders[0])


def _check_amounts(orders: Table, fleet: Table | None, base: Problem, warn: Warn) -> None:
    """A demand that no capacity limits, or the reverse, would pass unseen into the plan."""
    demands = {name.partition("_")[2] for name in orders.header.ours if name.startswith("demand")}
    for name in sorted(demands - set(base.dimensions)):
        known = ", ".join(amount_column("capacity", other) for other in base.dimensions)
        where = orders.where.at(f"column {amount_column('demand', name)}")
        lacking = amount_column("capacity", name)
        raise where.error(f"the fleet has no {lacking}, only {known}; give both the same ending")
    for index, name in enumerate(base.dimensions):
        demand, capacity = amount_column("demand", name), amount_column("capacity", name)
        limited = any(vehicle.capacity[index] < inf for vehicle in base.vehicles)
        if name in demands and base.vehicles and not limited:
            warn(f"{orders.where}: no {capacity} is given, so a vehicle holds any {demand}")
        elif name not in demands and limited and orders.rows:
            warn(f"{orders.where}: there is no column {demand}, so {capacity} limits nothing")
        ours = _WEIGHTS.get(orders.header.units.get(demand, ""))
        theirs = _WEIGHTS.get(fleet.header.units.get(capacity, "")) if fleet else None
        if ours and theirs and ours != theirs:
            raise orders.where.error(
                f"{demand} is in {ours}, and {capacity} in {theirs}; use one unit"
            )


def _read_orders(
    table: Table, base: Problem, fleet: Table | None, faults: Faults, warn: Warn
) -> tuple[Order, ...]:
    parser = OrderParser(base)
    listed = {*base.vehicle_by_id, *(row.cells.get("id") for row in (fleet.rows if fleet else ()))}

    def parse(cells: Cells) -> Order:
        order = parser.parse(cells)
        if order.vehicle is not None and order.vehicle not in listed:
            some = ", ".join(list(base.vehicle_by_id)[:8]) or "none"
            cause = f"there is no vehicle {quote(order.vehicle)}; the fleet has {some}"
            raise InputError(cause, column="vehicle")
        return order

    return tuple(order for _, order in table.parse(parse, faults, warn))
