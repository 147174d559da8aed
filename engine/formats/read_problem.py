"""A problem from a file of any format that we read. The format is told from the content."""

from dataclasses import replace
from pathlib import Path

from engine.formats.benchmarks.li_lim import is_li_lim, read_li_lim
from engine.formats.benchmarks.solomon import is_solomon, read_solomon
from engine.formats.benchmarks.vrplib import is_vrplib, read_vrplib
from engine.formats.files.decode import MAX_FILE_BYTES, refuse_large
from engine.formats.orders.problem import ShowColumns, read_day_tables
from engine.formats.read_options import ReadOptions
from engine.formats.sheets.read import FileContent
from engine.formats.sheets.sheet import MAX_TABLE_BYTES
from engine.formats.tables.header import MissingColumnError
from engine.formats.vroom.read import is_vroom, parse_request, read_vroom
from engine.maps.extract import Extract
from engine.maps.profiles import Profile
from engine.model.errors import InputError
from engine.model.problem import Problem
from engine.model.text import Warn, ignore
from engine.travel.roads import RoadSource, with_roads

_HEAD = 20_000


def read_problem(
    path: Path | str,
    options: ReadOptions | None = None,
    warn: Warn = ignore,
    show: ShowColumns = lambda header: None,
    *,
    roads: bool = True,
) -> Problem:
    """An orders table (CSV, TSV, XLSX, JSON, JSON Lines), or a Solomon, VRPLIB or VROOM file.

    Without `roads`, no leg is measured, and a map serves for addresses alone.
    """
    options = options or ReadOptions()
    source = _road_source(options) if roads else None
    problem = _dated(_read(Path(path), options, warn, show), Path(path).name, options)
    return with_roads(problem, source, warn)


def read_request(request: object, file: str, options: ReadOptions, warn: Warn = ignore) -> Problem:
    """A VROOM request that is already parsed. `file` is its name in messages."""
    source = _road_source(options)
    return with_roads(_dated(read_vroom(request, file, options, warn), file, options), source, warn)


def _road_source(options: ReadOptions) -> RoadSource | None:
    has_roads = options.osrm is not None or (options.map and not options.matrix)
    if options.profile and (options.osrm or not has_roads):
        raise InputError("--profile is for the roads of --map, without --osrm or --matrix")
    if options.time_factor and not has_roads:
        raise InputError("--time-factor is for the road times of --map or --osrm")
    source = RoadSource(
        options.osrm, profile=options.profile or Profile.CAR, time_factor=options.time_factor or 1.0
    )
    if options.map is None:
        return source if has_roads else None
    extract = Extract.open(options.map)
    return replace(source, map=extract.path, digest=extract.digest)


def _dated(problem: Problem, file: str, options: ReadOptions) -> Problem:
    if options.date and problem.date not in (None, options.date):
        cause = f"its times are on {problem.date}, and --date says {options.date}"
        raise InputError(cause, file=file)
    return replace(problem, date=problem.date or options.date)


def _read(path: Path, options: ReadOptions, warn: Warn, show: ShowColumns) -> Problem:
    content, file = FileContent(path, MAX_FILE_BYTES), path.name
    content.tell(warn)
    if options.vroom_costs:
        return read_vroom(parse_request(content.text, file), file, options, warn)
    if len(content.json) == 1 and is_vroom(content.json[0][1]):
        return read_vroom(content.json[0][1], file, options, warn)
    if not content.json:
        for fits, read in (
            (is_solomon, read_solomon),
            (is_vrplib, read_vrplib),
            (is_li_lim, read_li_lim),
        ):
            if fits(content.text[:_HEAD]):
                return read(content.text, file, options, warn)
        refuse_large(file, len(content.data), MAX_TABLE_BYTES)
    sheets = content.sheets(warn)
    if not any(sheet.rows for sheet in sheets):
        raise InputError("the file is empty", file=file)
    try:
        return read_day_tables(sheets, file, options, warn, show)
    except MissingColumnError:
        from engine.formats.transport.read import is_transport_table

        if is_transport_table(path):
            cause = "this is a transport table; solve it with routedesk transport"
            raise InputError(cause, file=file) from None
        raise
