"""Where a resumed day gets the roads to its new places. The legs that it has are kept."""

from dataclasses import replace
from pathlib import Path

from engine.dispatch.state.day import Day
from engine.formats.read_options import ReadOptions
from engine.maps.extract import Extract
from engine.model.errors import InputError
from engine.model.text import Warn
from engine.travel.measured import MeasuredTravel
from engine.travel.roads import RoadSource, place_names, road_source

_REMEDY = "cannot change a day that has been started; use the problem file with --new"


def resume_roads(day: Day, read: ReadOptions, warn: Warn) -> None:
    """The day remembers its map, but asks only the OSRM server that is named now."""
    source = road_source(day.base_problem)
    unused = _unused_flags(source or RoadSource(), read)
    if unused and day.base_problem.counts_km:
        warn(f"{', '.join(unused)} {_REMEDY}")
    if source is None:
        return
    if source.server is not None:
        source = replace(source, server=read.osrm, gives_legs=read.osrm is not None)
    if source.map is not None:
        source = _with_map(day, source, read.map, warn)
    day.use_roads(source)


def _unused_flags(source: RoadSource, read: ReadOptions) -> list[str]:
    flags = {
        "--osrm": read.osrm and source.server is None,
        "--map": read.map and source.map is None,
        "--profile": read.profile not in (None, source.profile),
        "--time-factor": read.time_factor not in (None, source.time_factor),
    }
    return [flag for flag, is_unused in flags.items() if is_unused]


def _with_map(day: Day, source: RoadSource, named: Path | None, warn: Warn) -> RoadSource:
    """A map that cannot be used is not remembered."""
    assert source.map is not None
    if named is not None and named.resolve() != source.map.resolve():
        try:
            return _opened(day, source, named, warn)
        except InputError as error:
            warn(f"--map is not used: {error}. The day keeps {source.map.name}")
    try:
        return _opened(day, source, source.map, warn)
    except InputError as error:
        warn(
            f"the day's map cannot be used: {error}. Its legs are kept, but travel to new places "
            "is estimated and no address is found; name the map with --map"
        )
        return replace(source, gives_legs=source.server is not None)


def _opened(day: Day, earlier: RoadSource, path: Path, warn: Warn) -> RoadSource:
    extract = Extract.open(path)
    source = replace(earlier, map=extract.path, digest=extract.digest)
    is_another = source.digest != earlier.digest
    if source.gives_legs and source.server is None:
        source.client().address()  # Now, so that the first new order need not wait for it.
        if is_another:
            _refuse_a_map_of_elsewhere(day, source, path.name)
    if is_another:
        warn(
            f"{path.name} is not the map that the day has used so far; the legs that "
            "it has stay as they are, and this map serves for new places"
        )
    return source


def _refuse_a_map_of_elsewhere(day: Day, source: RoadSource, file: str) -> None:
    """A leg is measured once, so such a map would leave estimates that no better one mends."""
    from engine.travel.osrm import lost_places

    travel = day.base_problem.travel
    assert isinstance(travel, MeasuredTravel)
    if lost := lost_places(travel, source):
        names = place_names(day.fleet, (record.order for record in day.orders.values()))
        example = next((f", such as {names[place]}" for place in lost if place in names), "")
        raise InputError(f"it lacks {len(lost):,} of the day's places{example}", file=file)
