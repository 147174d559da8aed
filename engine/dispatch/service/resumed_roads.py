"""Where a resumed day gets the roads to its new places. The legs that it has are kept."""

from dataclasses import replace

from engine.dispatch.state.day import Day
from engine.formats.read_options import ReadOptions
from engine.maps.extract import Extract
from engine.model.errors import InputError
from engine.model.text import Warn
from engine.travel.roads import RoadSource, road_source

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
        source = _with_map(source, read, warn)
    day.use_roads(source)


def _unused_flags(source: RoadSource, read: ReadOptions) -> list[str]:
    flags = {
        "--osrm": read.osrm and source.server is None,
        "--map": read.map and source.map is None,
        "--profile": read.profile not in (None, source.profile),
        "--time-factor": read.time_factor not in (None, source.time_factor),
    }
    return [flag for flag, is_unused in flags.items() if is_unused]


def _with_map(source: RoadSource, read: ReadOptions, warn: Warn) -> RoadSource:
    assert source.map is not None
    try:
        extract = Extract.open(read.map or source.map)
        if extract.digest != source.digest:
            warn(
                f"{extract.path.name} is not the map that the day has used so far; the legs that "
                "it has stay as they are, and this map serves for new places"
            )
        source = replace(source, map=extract.path, digest=extract.digest)
        if source.gives_legs and source.server is None:
            source.client().address()  # Now, so that the first new order need not wait for it.
    except InputError as error:
        warn(
            f"the day's map cannot be used: {error}. Its legs are kept, but travel to new places "
            "is estimated and no address is found; name the map with --map"
        )
        source = replace(source, gives_legs=source.server is not None)
    return source
