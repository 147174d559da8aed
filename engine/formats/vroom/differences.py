"""Warnings of where a request is not planned as VROOM would plan it."""

from collections.abc import Iterator
from math import inf

from engine.formats.read_options import ReadOptions
from engine.formats.vroom.fields import Reading
from engine.formats.vroom.travel import Network
from engine.model.problem import Problem
from engine.model.text import quote

_REMEDY = "solve --format vroom plans as VROOM does"
_MOST_NAMED = 10


def foreign_keys(reading: Reading) -> Iterator[str]:
    names = [
        quote(key) + (f" (is it {likely}?)" if likely else "")
        for key, likely in sorted(reading.foreign.items(), key=lambda entry: not entry[1])
    ]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED:] = [f"and {len(names) - _MOST_NAMED:,} more"]
    if names:
        listed = ", ".join(names)
        yield f"these keys are misplaced or not VROOM's, and have no effect on the plan: {listed}"


def in_travel(problem: Problem, network: Network, options: ReadOptions) -> Iterator[str]:
    if network.matrices:
        return
    if options.vroom_costs and not (options.osrm or options.map):
        yield f"there are no matrices and no --osrm, so all travel is an {problem.travel.label}"
    if others := [quote(name) for name in network.profiles if name != "car"]:
        yield (
            f"the profile {', '.join(others[:_MOST_NAMED])} is not used: without matrices, "
            "all vehicles have the same travel"
        )


def in_costs(problem: Problem, network: Network, options: ReadOptions) -> Iterator[str]:
    """Of a request that is planned by distance."""
    is_time = not network.has_distances
    has_roads = network.matrices or options.osrm or options.map
    has_fixed = any(vehicle.fixed_cost for vehicle in problem.vehicles)
    has_speeds = any(vehicle.speed_factor != 1 for vehicle in problem.vehicles)
    if is_time and has_speeds:
        yield f"the plan has the least sum of durations before speed_factor; {_REMEDY}"
    elif not is_time and (has_roads or has_fixed or has_speeds):
        unit = "kilometres" if network.metres > 1 else "metres"
        fixed = f", and costs.fixed counts as {unit}, not seconds" * has_fixed
        yield f"the plan has the least distance, not the least driving time{fixed}; {_REMEDY}"


def in_rules(problem: Problem) -> Iterator[str]:
    """Of a request that is read without `vroom_costs`."""
    if len({(o.priority, len(o.stops)) for o in problem.orders if o.priority}) > 1:
        yield f"priorities are not summed: one order outweighs all of a lower priority; {_REMEDY}"
    unlimited = [vehicle.id for vehicle in problem.vehicles if inf in vehicle.capacity]
    if unlimited and any(any(order.demand) for order in problem.orders):
        yield (
            f"vehicle {', '.join(unlimited[:_MOST_NAMED])} has no capacity, and may carry any "
            "amount; VROOM would refuse that"
        )
