"""A problem from an orders table and its fleet."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import timedelta
from math import inf
from pathlib import PurePath

from engine.formats.columns.lexicon import Word
from engine.formats.columns.vocabulary import amount_column
from engine.formats.files.row_errors import Faults
from engine.formats.matrices.read import with_matrix
from engine.formats.orders.addresses import placed_table, with_placed_depot
from engine.formats.orders.depot_row import without_depot_rows
from engine.formats.orders.fleet import FleetReader
from engine.formats.orders.headers import DayHeaders, read_headers
from engine.formats.orders.orders import OrderParser, refuse_misplaced
from engine.formats.read_options import ReadOptions
from engine.formats.sheets.sheet import Sheet
from engine.formats.tables.dates import TableDate, resolve_dates
from engine.formats.tables.header import Header
from engine.formats.tables.selection import selected_rows, table_date
from engine.formats.tables.sheet_choice import fleet_sheet
from engine.formats.tables.table import Table, read_rows
from engine.formats.values.cells import Cells
from engine.formats.values.places import axes, place_cells
from engine.formats.values.times import DAY, refuse_mixed_clocks, shift_bounds
from engine.model.errors import InputError
from engine.model.problem import Geometry, Kind, Order, Problem, refuse_oversize
from engine.model.text import Warn, clean_text, quote
from engine.model.travel import PlaneTravel, Rounding

ShowColumns = Callable[[Header], None]
"""Gets each table once its columns are decided, even if the reading then fails."""

_WIDEST_REGION = 5.0
"""Degrees. Places in the plane that lie closer than this are suspect."""


class FleetTableError(InputError):
    """A table of vehicles was given in place of the orders."""


def read_day_tables(
    sheets: Sequence[Sheet], file: str, options: ReadOptions, warn: Warn, show: ShowColumns
) -> Problem:
    headers = read_headers(sheets, file, options, warn)
    both = [header for header in (headers.orders, headers.fleet) if header]
    for header in both:
        show(header)
    if fleet_sheet([headers.orders.sheet], options.columns) and _lacks_goods(headers.orders):
        cause = "this looks like a fleet; name the orders first, and this with --fleet"
        raise headers.orders.where.error(cause, FleetTableError)
    for header in both[::-1]:
        header.tell(warn)
    geometry = _geometry(headers.orders, headers.fleet)
    is_earth = geometry == Geometry.EARTH
    table = selected_rows(read_rows(headers.orders, is_earth, warn), options.date, warn)
    date = options.date or table_date(table.header)
    fleet = None
    if headers.fleet:
        fleet = selected_rows(read_rows(headers.fleet, is_earth, warn), date, warn)
    refuse_oversize(file, len(table.rows))
    typed_depot = options.depot
    unplaced = {row.number for row in table.rows if "lat" not in row.cells}
    if is_earth:
        options, table = with_placed_depot(options, warn), placed_table(table, options.map, warn)
        fleet = fleet and placed_table(fleet, options.map, warn)
    table, options = without_depot_rows(table, fleet, geometry, options, warn)
    tables = [fleet, table] if fleet else [table]
    dated = resolve_dates(tables, options.date, warn) if is_earth else None
    faults, dimensions = Faults(), headers.dimensions
    measures = tuple((dimension.measure, dimension.unit) for dimension in dimensions)
    base = Problem(
        clean_text(PurePath(file).stem),
        (),
        FleetReader(fleet, geometry, options, dimensions, warn, typed_depot).vehicles(file, faults),
        options.estimate if is_earth else PlaneTravel(options.rounding or Rounding.EXACT),
        geometry,
        clock_times=is_earth,
        dimensions=tuple(dimension.name for dimension in dimensions),
        default_kind=Kind.DELIVERY,
        date=date,
        measures=measures if any(map(any, measures)) else (),
    )
    if is_earth:
        looked_up = [row.cells for row in table.rows if row.number in unplaced]
        _refuse_swapped_depot(looked_up, base, headers.fleet)
    _check_amounts(headers, base, warn)
    orders = _read_orders(table, base, faults, warn, headers.fleet)
    faults.refuse_or_warn(options.skip_bad_rows, warn)
    problem = _with_date(replace(base, orders=orders), dated, options)
    refuse_mixed_clocks(problem, file)
    _check_the_whole(problem, headers, warn)
    return with_matrix(problem, options.matrix, warn) if options.matrix else problem


def _refuse_swapped_depot(looked_up: Sequence[Cells], base: Problem, fleet: Header | None) -> None:
    """A place that the map gave is the right way round, so the fault is the depot's."""
    cells = next((cells for cells in looked_up if "lat" in cells), None)
    if cells is None or (place := place_cells(cells, Geometry.EARTH)) is None:
        return
    depots = list(dict.fromkeys(vehicle.start for vehicle in base.vehicles))
    try:
        refuse_misplaced(place, depots)
    except InputError:
        x, y = depots[0][:2]
        source = fleet.where if fleet and fleet.has("lat") else "--depot"
        raise InputError(
            f"{source}: {y:.10g}, {x:.10g} is far from the orders' addresses; latitude comes "
            f"first, so is it {x:.10g}, {y:.10g}?"
        ) from None


def _with_date(problem: Problem, dated: TableDate | None, options: ReadOptions) -> Problem:
    if dated is None or dated.date is None:
        return problem
    start, end = shift_bounds(problem)
    if dated.latest < start and end > DAY and not options.date:
        # All dated times lie in the small hours of a shift that began the day before.
        dated = dated._replace(date=dated.date - timedelta(days=1))
    return replace(problem, date=str(dated.date), epoch=dated.epoch)


def _lacks_goods(orders: Header) -> bool:
    """Beside a capacity, times are a shift."""
    titles = (column.title for column in orders.columns)
    has_capacity = any(title.has(Word.CAPACITY) for title in titles)
    goods = ("demand", "service") if has_capacity else ("demand", "service", "due", "window")
    return not any(name.startswith(goods) for name in orders.read)


def _geometry(orders: Header, fleet: Header | None) -> Geometry:
    """Where the orders have both kinds of coordinates, the fleet decides."""
    both = (Geometry.EARTH, Geometry.PLANE)
    in_orders = [geometry for geometry in both if orders.has(*axes(geometry))]
    in_fleet = [geometry for geometry in both if fleet and fleet.has(*axes(geometry))]
    if orders.has_address and not in_orders:
        return Geometry.EARTH
    if fleet and fleet.has_address and not in_fleet:
        in_fleet = [Geometry.EARTH]
    if not any(orders.titles):
        return (in_fleet or both)[0]
    if not in_orders:
        pairs = [pair for pair in map(axes, both) if orders.has(pair[0]) or orders.has(pair[1])]
        lacking = [name for pair in pairs[:1] for name in pair if not orders.has(name)]
        if lacking:
            raise orders.missing(lacking[0])
        raise orders.missing_place("for the place: lat and lon, or x and y")
    return next((geometry for geometry in in_orders if geometry in in_fleet), in_orders[0])


def _check_amounts(headers: DayHeaders, base: Problem, warn: Warn) -> None:
    """A demand that no capacity limits, or the reverse, would pass unseen into the plan."""
    orders = headers.orders
    for index, name in enumerate(base.dimensions):
        demand, capacity = amount_column("demand", name), amount_column("capacity", name)
        limited = any(vehicle.capacity[index] < inf for vehicle in base.vehicles)
        if orders.has(demand) and base.vehicles and not limited:
            warn(f"{orders.where}: no {capacity} is given, so a vehicle holds any {demand}")
        elif not orders.has(demand) and limited and orders.lines:
            warn(f"{orders.where}: there is no column {demand}, so {capacity} limits nothing")


def _check_the_whole(problem: Problem, headers: DayHeaders, warn: Warn) -> None:
    where = (headers.fleet or headers.orders).where
    if headers.fleet and not problem.vehicles:
        warn(f"{where}: the fleet has no vehicle, so nothing can be planned")
    timed = (vehicle.shift_start or vehicle.shift_end < inf for vehicle in problem.vehicles)
    if problem.clock_times and problem.vehicles and not any(timed):
        warn(
            f"{where}: no shift is given, so vehicles may leave from 00:00; try --shift 08:00-17:00"
        )
    if problem.geometry == Geometry.PLANE and _are_degrees(problem):
        warn(
            f"{headers.orders.where}: x and y look like degrees, and are planned as a plane with "
            "no units; if they are longitude and latitude, rename them lon and lat"
        )


def _are_degrees(problem: Problem) -> bool:
    places = [stop.place for order in problem.orders for stop in order.stops]
    places += [vehicle.start for vehicle in problem.vehicles]
    xs, ys = [place.x for place in places], [place.y for place in places]
    if not places or max(map(abs, xs + ys)) > 180 or min(max(map(abs, xs)), max(map(abs, ys))) > 90:
        return False
    is_close = max(max(xs) - min(xs), max(ys) - min(ys)) < _WIDEST_REGION
    is_far_from_zero = min(abs(place.x) + abs(place.y) for place in places) > 2 * _WIDEST_REGION
    return is_close and is_far_from_zero and any(value % 1 for value in xs + ys)


def _read_orders(
    table: Table, base: Problem, faults: Faults, warn: Warn, fleet: Header | None
) -> tuple[Order, ...]:
    parser = OrderParser(base, lambda text: warn(f"{table.where}: {text}"))
    ids = fleet.read.get("id") if fleet else None
    listed = {*base.vehicle_by_id, *(ids.cells if ids else ())}

    def parse(cells: Cells) -> Order:
        order = parser.parse(cells)
        if order.vehicle is not None and order.vehicle not in listed:
            some = ", ".join(list(base.vehicle_by_id)[:8]) or "none"
            cause = f"there is no vehicle {quote(order.vehicle)}; the fleet has {some}"
            raise InputError(cause, column="vehicle")
        return order

    return tuple(order for _, order in table.parse(parse, faults, warn))
