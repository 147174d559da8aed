"""Reads a file of any kind for a survey. Only a file that cannot be opened raises an error."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from engine.formats.columns import amounts
from engine.formats.columns.vocabulary import FLEET, REQUESTS, check_mapping
from engine.formats.files.row_errors import Faults
from engine.formats.orders.addresses import placed_table, with_placed_depot
from engine.formats.orders.depot_row import without_depot_rows
from engine.formats.orders.fleet import FleetReader, NoFleetError, capacity_flags
from engine.formats.orders.orders import OrderParser
from engine.formats.orders.problem import FleetTableError
from engine.formats.orders.request_table import lacks_action_and_place, read_requests
from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_problem
from engine.formats.survey.other_formats import other_format
from engine.formats.survey.samples import stand_in
from engine.formats.survey.survey import Survey
from engine.formats.tables.dates import resolve_dates
from engine.formats.tables.header import Header, read_header
from engine.formats.tables.selection import selected_rows
from engine.formats.tables.table import Table, read_rows
from engine.model.errors import InputError
from engine.model.problem import Problem
from engine.model.text import Warn, counted, ignore


def survey_file(path: Path, options: ReadOptions) -> Survey:
    check_mapping(options.columns)
    survey = survey_orders(path, options)
    header = survey.headers[0] if survey.headers else None
    if not (header and _has_place(header)) and (other := other_format(path)):
        if survey.problem is None and not other.is_problem:
            return Survey(path, options, other.name, outcome=other.advice)
        survey.format, survey.outcome = other.name, f"{other.advice} {survey.outcome}".strip()
        return survey
    if header is None:
        raise survey.error or InputError("this is not a table", file=path.name)
    as_requests = read_header(header.sheet, path.name, REQUESTS, options.columns, ignore)
    if as_requests.has("action"):
        return survey_requests(path, options, stand_in(survey.headers, options))
    if isinstance(survey.error, FleetTableError):
        return _survey_fleet(path, options, header)
    if isinstance(survey.error, NoFleetError):
        _check_orders_alone(survey, header)
    return survey


def survey_orders(path: Path, options: ReadOptions) -> Survey:
    """No server is asked for roads."""
    survey = Survey(path, options)
    try:
        problem = read_problem(
            path, options, survey.warnings.append, survey.headers.append, roads=False
        )
    except InputError as error:
        survey.error = error
    else:
        orders, vehicles = len(problem.orders), len(problem.vehicles)
        survey.problem = problem
        survey.outcome = f"{counted(orders, 'order')} and {counted(vehicles, 'vehicle')} are read."
    return survey


def survey_requests(path: Path, options: ReadOptions, problem: Problem) -> Survey:
    survey = Survey(path, options, "requests", problem=problem)
    try:
        warn, show = survey.warnings.append, survey.headers.append
        rows = read_requests(path, problem, options.columns, warn, show, options.map)
        if lacks_action_and_place(survey.headers[0]):
            raise survey.headers[0].missing_place("action, and none for the place of a new order")
    except InputError as error:
        survey.error = error
    else:
        survey.warnings += [f"{row.where}: {row.fault}" for row in rows if row.fault]
        survey.outcome = f"The file holds {counted(len(rows), 'request')}."
    return survey


def _survey_fleet(path: Path, options: ReadOptions, as_orders: Header) -> Survey:
    survey, faults = Survey(path, options, "fleet"), Faults()
    warn = survey.warnings.append
    vocabulary = FLEET.with_map(options.map is not None)
    header = read_header(as_orders.sheet, path.name, vocabulary, options.columns, warn)
    # With no orders at hand, each capacity is taken to have its demand.
    dimensions = amounts.fleet_dimensions(header.amounts, header.amounts, capacity_flags(options))
    header.recogniser.judge_the_rest(header.columns)
    survey.headers.append(header)
    try:
        header.tell(warn)
        table = _rows(survey, header, warn)
        options = with_placed_depot(options, warn)
        if not (options.depot or _has_place(header)):
            warn(f"{header.where}: no column gives the start place, so --depot is needed")
            options = replace(options, depot="1,1")
        reader = FleetReader(table, survey.units.geometry, options, dimensions)
        vehicles = reader.vehicles(path.name, faults)
        faults.refuse_or_warn(options.skip_bad_rows, warn)
        survey.outcome = f"This is a fleet of {counted(len(vehicles), 'vehicle')}, for --fleet."
    except InputError as error:
        survey.error = error
    return survey


def _check_orders_alone(survey: Survey, header: Header) -> None:
    """The reading stopped for want of vehicles, before it came to the orders' rows."""
    survey.error, faults, warn = None, Faults(), survey.warnings.append
    try:
        table = _rows(survey, header, ignore)
        with suppress(InputError):
            table, _ = without_depot_rows(
                table, None, survey.units.geometry, survey.options, ignore
            )
        orders = list(table.parse(OrderParser(survey.units).parse, faults, warn))
        faults.refuse_or_warn(survey.options.skip_bad_rows, warn)
        survey.outcome = (
            f"The table holds {counted(len(orders), 'order')}. To plan them, add --fleet FILE, "
            "or --depot and --vehicles."
        )
    except InputError as error:
        survey.error = error


def _rows(survey: Survey, header: Header, warn: Warn) -> Table:
    clock_times, date = survey.units.clock_times, survey.options.date
    table = selected_rows(read_rows(header, clock_times, warn), date, warn)
    if clock_times:
        resolve_dates([table], date, warn)
    return placed_table(table, survey.options.map, warn) if clock_times else table


def _has_place(header: Header) -> bool:
    return header.has("lat") or header.has("x") or header.has_address
