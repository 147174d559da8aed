"""Road travel for a problem, where the user names an OSRM server."""

from dataclasses import replace

from engine.model.problem import Problem
from engine.model.text import Warn
from engine.model.travel import EarthTravel, Place


def with_roads(problem: Problem, server: str | None, warn: Warn) -> Problem:
    """Without a server, none is contacted and urllib is not imported."""
    if server is None:
        return problem
    if not isinstance(problem.travel, EarthTravel):
        warn(f"{problem.name}: OSRM is not asked, as it serves lat and lon without a matrix")
        return problem
    from engine.travel.osrm import road_travel

    places = [
        *fleet_places(problem),
        *(stop.place for order in problem.orders for stop in order.stops),
    ]
    return replace(problem, travel=road_travel(server, places, problem.travel, warn))


def fleet_places(problem: Problem) -> list[Place]:
    """The distinct starts and ends, in the order of the fleet."""
    places = (place for vehicle in problem.vehicles for place in (vehicle.start, vehicle.end))
    return [place for place in dict.fromkeys(places) if place is not None]
