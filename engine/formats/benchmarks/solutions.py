"""How a benchmark family's solution files differ from ours: they list nodes, and state a cost.

A depot's number marks a reload, a shipment's delivery has a number of its own, and an optional
order that is not listed is left out.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from engine.formats.benchmarks.pairs import delivery_nodes
from engine.model.benchmark import Benchmark
from engine.model.plan import Plan, Trip
from engine.model.problem import Problem, Vehicle
from engine.model.travel import Leg, Legs, Place, PlaneTravel, Rounding

RELOAD = "|"
"""Our own mark, for a depot that has no number."""
# PyVRP counts in whole numbers: tenths for `dimacs` legs, and thousandths for `exact` ones.
_PYVRP_SCALES = {Rounding.DIMACS: 10, Rounding.EXACT: 1000}
# The mixed fleets' files hold a hundred times the costs of the study that made them.
_HFVRP_SCALE = 100


class Nodes:
    """Turns a route's node numbers into trips of order ids, and back."""

    def __init__(self, problem: Problem, benchmark: Benchmark) -> None:
        self._depots = dict(benchmark.depots)
        self._deliveries = delivery_nodes(problem.orders)
        self._shipments = {node: name for name, node in self._deliveries.items()}

    def trips(self, listed: Sequence[Trip]) -> tuple[Trip, ...]:
        trips: list[list[str]] = []
        for nodes in listed:
            trips.append([])
            for node in nodes:
                if node in self._depots:
                    trips.append([])
                else:
                    trips[-1].append(self._shipments.get(node, node))
        return tuple(tuple(trip) for trip in trips if trip)

    def faults(self, vehicle: Vehicle, listed: Sequence[Trip]) -> Iterator[str]:
        """What `trips` cannot show."""
        nodes, seen = [node for trip in listed for node in trip], set()
        for index, node in enumerate(nodes):
            if (name := self._shipments.get(node)) and name not in seen:
                yield f"vehicle {vehicle.id} delivers shipment {name} before it collects it"
            if node in self._deliveries and node in seen:
                yield f"vehicle {vehicle.id} collects shipment {node} once too often"
            if node in self._depots:
                is_reload = 0 < index < len(nodes) - 1
                if self._depots[node] != (vehicle.reload_place if is_reload else vehicle.start):
                    yield f"vehicle {vehicle.id} calls at depot {node}, which is not its own"
            seen.add(node)

    def listed(self, vehicle: Vehicle, trips: Sequence[Trip]) -> list[str]:
        own = (node for node, place in self._depots.items() if place == vehicle.reload_place)
        depot = next(own, RELOAD)
        nodes: list[str] = []
        for trip in trips:
            nodes += [depot] * bool(nodes)
            seen = set()
            for name in trip:
                nodes.append(self._deliveries.get(name, name) if name in seen else name)
                seen.add(name)
        return nodes


class _Thousandths:
    """PyVRP's `exact` legs."""

    label = "straight lines, rounded to 0.001"

    def leg(self, origin: Place, destination: Place) -> Leg:
        length = round(PlaneTravel().leg(origin, destination).distance, 3)
        return Leg(length, length)

    def legs(self, places: Sequence[Place]) -> Legs:
        lengths = PlaneTravel().legs(places).distance.round(3)
        return Legs(lengths, lengths, symmetric=True)


def as_pyvrp_rounds(problem: Problem) -> Problem | None:
    """A published plan may fit a window only thanks to that rounding. None if it does not apply."""
    return replace(problem, travel=_Thousandths()) if problem.travel == PlaneTravel() else None


def is_published_form(stated: Decimal, problem: Problem, plan: Plan, cost: float) -> bool:
    """Whether a stated cost is `cost` in one of the units in which plans are published."""
    travel, figure = problem.travel, float(stated)
    is_mixed_fleet = problem.benchmark is not None and problem.benchmark.family == "HFVRP"
    if is_mixed_fleet and abs(figure - cost / _HFVRP_SCALE) < 0.01:
        return True
    scale = _PYVRP_SCALES.get(travel.rounding) if isinstance(travel, PlaneTravel) else None
    if scale is None:
        return False
    slack = 0.5
    if scale == _PYVRP_SCALES[Rounding.EXACT]:  # PyVRP rounds each leg.
        rates = (problem.vehicle_by_id[route.vehicle].cost_per_km for route in plan.routes)
        legs = (len(route.stops) + 1 for route in plan.routes)
        slack += sum(rate * count for rate, count in zip(rates, legs, strict=True)) / 2
    return abs(figure - cost * scale) < slack
