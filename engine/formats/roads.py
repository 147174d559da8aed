"""Road travel for a problem, where the options name a server."""

from dataclasses import replace

from engine.formats.files.decode import Warn
from engine.formats.read_options import ReadOptions
from engine.model.problem import Problem
from engine.model.travel import EarthTravel, Place


def with_roads(problem: Problem, options: ReadOptions, warn: Warn) -> Problem:
    """No server is contacted unless the options name one."""
    if options.osrm is None:
        return problem
    if not isinstance(problem.travel, EarthTravel):
        warn(f"{problem.name}: OSRM is not asked, as it serves lat and lon without a matrix")
        return problem
    from engine.travel.osrm import road_travel

    places = [*fleet_places(problem), *(order.place for order in problem.orders)]
    return replace(problem, travel=road_travel(options.osrm, places, problem.travel, warn))


def fleet_places(problem: Problem) -> list[Place]:
    """The distinct starts and ends, in the order of the fleet."""
    places = (place for vehicle in problem.vehicles for place in (vehicle.start, vehicle.end))
    return [place for place in dict.fromkeys(places) if place is not None]
