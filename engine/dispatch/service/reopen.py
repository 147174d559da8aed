"""Opens another day in place of the running one."""

from dataclasses import replace
from pathlib import Path

from engine.dispatch.service.dispatcher import Dispatcher
from engine.dispatch.service.open import open_day
from engine.dispatch.service.options import DayOptions
from engine.dispatch.snapshot.types import Level
from engine.dispatch.storage.day_folder import read_header
from engine.formats.orders.fleet import NoFleetError
from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_problem
from engine.formats.tables.header import ColumnError, Header
from engine.model.travel import MatrixTravel
from engine.travel.measured import MeasuredTravel
from engine.travel.roads import road_source

_GENERAL = ("columns", "osrm", "map", "profile", "time_factor", "detour", "speed")


def reopen(
    options: DayOptions,
    path: Path,
    fleet: Path | None,
    running: Dispatcher,
    settled: ReadOptions | None = None,
) -> Dispatcher:
    """The user's general choices carry over, and so does the fleet for orders that have none.

    `settled` is how to read the file, once the operator has been asked about its columns.
    """
    first = replace(options.read, columns=running.columns)
    if (roads := road_source(running.snapshot.problem)) and roads.map and not first.map:
        first = replace(first, map=roads.map)  # The day has remembered it.
        if roads.gives_legs and not first.osrm:
            first = replace(first, profile=roads.profile, time_factor=roads.time_factor)
    read = ReadOptions(fleet=fleet, **{name: getattr(first, name) for name in _GENERAL})
    if settled is None and path.is_file() and _lacks_a_fleet(path, read):
        fleet = fleet or _fleet_file(running) or first.fleet
        if fleet is None or (first.fleet and first.fleet.resolve() == fleet.resolve()):
            read = replace(first, matrix=None, date=None)
        else:
            read = replace(read, fleet=fleet)
    search = replace(running.snapshot.search_settings, max_vehicles=options.search.max_vehicles)
    plain = replace(options, folder=None, dynamic=None, cancel=0.0, new=False, catch_up=False)
    plain = replace(plain, ask_about_columns=options.ask_about_columns and settled is None)
    clock = running.snapshot.clock
    if clock.live or clock.held:  # Real work must not turn into a running simulation.
        plain = replace(plain, live=False, pace=0)
    opened = open_day(path, replace(plain, read=settled or read, search=search), running)
    if clock.live:
        command = f"routedesk run {opened.snapshot.folder} --live"
        remedy = f", and is not live: for real work, quit and use `{command}`"
        opened.announce(
            "the day is held" + remedy * (not opened.snapshot.clock.live), Level.WARNING
        )
    return opened


def _lacks_a_fleet(path: Path, read: ReadOptions) -> bool:
    if read.fleet is not None:
        return True
    headers = list[Header]()
    try:
        read_problem(path, replace(read, skip_bad_rows=True), show=headers.append, roads=False)
    except NoFleetError:
        return True
    except ColumnError:
        return len(headers) == 1
    return False


def _fleet_file(running: Dispatcher) -> Path | None:
    """A day's sources are its orders, then its fleet and its matrix where it has them."""
    header, travel = read_header(running.snapshot.folder), running.snapshot.problem.travel
    others = list(header.sources[1:]) if header else []
    has_matrix = isinstance(travel, MatrixTravel | MeasuredTravel) and not (
        (roads := road_source(running.snapshot.problem)) and roads.gives_legs
    )
    return others[0] if len(others) > has_matrix else None
