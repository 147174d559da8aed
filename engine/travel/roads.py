"""Road travel for a problem, where the user names a map or an OSRM server."""

from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import replace

import numpy as np

from engine.maps.progress import off_budget, report
from engine.model.errors import InputError
from engine.model.problem import Order, Problem, Vehicle
from engine.model.text import Warn
from engine.model.travel import EarthTravel, Place
from engine.travel.measured import MeasuredTravel
from engine.travel.source import RoadSource as RoadSource

_PLACES_WORTH_A_WORD = 300


def road_source(problem: Problem) -> RoadSource | None:
    """Also of a stored day, whose map may have gone since."""
    return problem.travel.roads if isinstance(problem.travel, MeasuredTravel) else None


def with_roads(problem: Problem, source: RoadSource | None, warn: Warn) -> Problem:
    """Without a source, no server is contacted or started."""
    if source is None:
        return problem
    travel = problem.travel
    if not isinstance(travel, EarthTravel):
        unused = "OSRM is not asked, as it serves"
        if source.server is None:
            unused = "the map's roads are not used, as they serve"
        warn(f"{problem.name}: {unused} lat and lon without a matrix")
        if source.map and isinstance(travel, MeasuredTravel) and problem.counts_km:
            for_addresses = replace(source, server=None, time_factor=1.0, gives_legs=False)
            return replace(problem, travel=replace(travel, roads=for_addresses))
        return problem
    from engine.travel.osrm import road_travel

    names, warnings = place_names(problem.vehicles, problem.orders), list[str]()
    if source.map and source.server is None and len(names) >= _PLACES_WORTH_A_WORD:
        source.client().address()  # Any preparing is told first.
        report(f"Measuring the roads among {len(names):,} places")
    with off_budget() if source.server is None else nullcontext():
        roads = road_travel(source, names, travel, warnings.append, names)
    if source.map and source.server is None and problem.orders and _is_all_off_the_map(roads):
        raise InputError(
            f"no leg of {problem.name} is on this map: {warnings[0].partition(';')[0]}. "
            "Is it the right map, and are lat and lon the right way round?",
            file=source.map.name,
        )
    for text in warnings:
        warn(text)
    return replace(problem, travel=roads)


def _is_all_off_the_map(travel: MeasuredTravel) -> bool:
    size = len(travel.places)
    return len(travel.off_road) == size > 1 and np.isnan(travel.distance).sum() == size * (size - 1)


def place_names(vehicles: Iterable[Vehicle], orders: Iterable[Order]) -> dict[Place, str]:
    """The distinct places, the fleet's first, each with words for it in a warning."""
    names: dict[Place, str] = {}
    for vehicle in vehicles:
        for place, role in ((vehicle.start, "start"), (vehicle.end, "end")):
            if place is not None:
                names.setdefault(place, f"the {role} of vehicle {vehicle.id}")
    for order in orders:
        for stop in order.stops:
            names.setdefault(stop.place, f"order {order.id}")
    return names


def fleet_places(problem: Problem) -> list[Place]:
    """The distinct starts and ends, in the order of the fleet."""
    return list(place_names(problem.vehicles, ()))
