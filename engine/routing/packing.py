"""Turns a Problem into the kernels' arrays, and genes into assignments and back."""

from collections import Counter
from collections.abc import Hashable, Sequence
from functools import cached_property
from math import inf
from operator import attrgetter

import numpy as np

from engine.model.leg_matrices import Matrix
from engine.model.plan import Assignment, Trip
from engine.model.problem import Kind, Order, Problem, Vehicle
from engine.model.travel import Legs, Place
from engine.routing.kernels import layout
from engine.routing.kernels.layout import ABSENT, NONE, Flags, Instance, Records, Tuning
from engine.routing.kernels.neighbours import find_neighbours
from engine.routing.kernels.recreate import MOST_TRIED_EVERYWHERE

NEIGHBOURS = 64
MOST_VISITS = 4_000_000
"""Bounds a workspace's memory: a route holds at most this many stops over the fleet's size."""
_HEAVIEST = 2.0**38


class Packed:
    """A problem with at least one order and one vehicle, renumbered for the kernels."""

    def __init__(self, problem: Problem, vehicle_cost: float, *, hurried: bool = False) -> None:
        """If `hurried`, call `list_neighbours` before doing more than mending a plan."""
        self.orders = _along_a_curve(problem.orders)
        self.vehicles, models = _by_model(problem)
        self._order_number = {order.id: number for number, order in enumerate(self.orders)}
        self._vehicle_number = {vehicle.id: number for number, vehicle in enumerate(self.vehicles)}
        depots = self._number_depots()
        legs = self._legs(problem, depots)
        dimensions = len(problem.dimensions)
        demand = np.zeros((len(legs.distance), dimensions))
        demand[: len(self.orders)] = [order.demand for order in self.orders]
        carried = np.array(
            [vehicle.load or (0.0,) * dimensions for vehicle in self.vehicles], dtype=np.float64
        )
        plain_load = (
            dimensions == 1
            and len({order.kind for order in self.orders}) == 1
            and all(vehicle.reload is None for vehicle in self.vehicles)
        )
        vehicles = self._vehicle_records(depots, models)
        groups, allowed = self._permissions(plain_load)
        distance_to = legs.distance if legs.symmetric else _transposed(legs.distance)
        duration_to = distance_to
        if legs.duration is not legs.distance:
            duration_to = legs.duration if legs.symmetric else _transposed(legs.duration)
        remoteness = legs.distance[np.unique(vehicles["start"])].min(axis=0)
        count = len(self.orders)
        self.instance = Instance(
            order_count=count,
            distance=legs.distance,
            distance_to=distance_to,
            duration=legs.duration,
            duration_to=duration_to,
            duration_scale=float(legs.duration_scale),
            orders=self._order_records(problem, groups, remoteness),
            vehicles=vehicles,
            demand=demand,
            capacity=np.array([vehicle.capacity for vehicle in self.vehicles], dtype=np.float64),
            carried=carried,
            allowed=allowed,
            neighbours=np.zeros((count, min(NEIGHBOURS, count - 1)), dtype=np.uint32),
            move_cost=float(problem.move_cost),
            plain_load=plain_load,
            tuning=Tuning(),
        )
        self._has_neighbours = count == 1
        if not hurried or count**2 >= MOST_TRIED_EVERYWHERE:
            self.list_neighbours()
        self.width = self._longest_route() + 4
        self.set_vehicle_cost(vehicle_cost)

    def list_neighbours(self) -> None:
        if not self._has_neighbours:
            find_neighbours(self.instance, np.empty(self.instance.neighbours.shape[1]))
            self._has_neighbours = True

    def set_vehicle_cost(self, vehicle_cost: float) -> None:
        """Genes that were made before carry the old cost."""
        self.instance.vehicles["fixed_cost"] = [
            0.0 if vehicle.underway else vehicle.fixed_cost + vehicle_cost
            for vehicle in self.vehicles
        ]

    @cached_property
    def spacing(self) -> float:
        """The mean distance to an order's ten nearest: the unit of temperature."""
        instance = self.instance
        gaps = np.take_along_axis(
            instance.distance[: instance.order_count], instance.neighbours[:, :10], axis=1
        )
        for lengths in (gaps, instance.orders["remoteness"]):
            usable = lengths[(lengths > 0) & (lengths < inf)]
            if len(usable):
                return float(usable.mean())
        return 1.0

    def genes_of(self, assignment: Assignment) -> Records:
        """Genes without costs, which may break rules. Unknown and repeated ids are passed over."""
        vehicle_of, position_of = [ABSENT] * len(self.orders), [0] * len(self.orders)
        for vehicle_id, trips in assignment.items():
            vehicle = self._vehicle_number.get(vehicle_id)
            if vehicle is None:
                continue
            details, position = self.vehicles[vehicle], 0
            for index, trip in enumerate(trips):
                reloads = index > 0 and details.reload is not None
                reloads = reloads and (position > 0 or details.underway)
                for order_id in trip:
                    order = self._order_number.get(order_id)
                    if order is None or vehicle_of[order] != ABSENT or position + 4 > self.width:
                        continue
                    position += 1 + reloads
                    vehicle_of[order], position_of[order], reloads = vehicle, position, False
        genes = np.zeros(len(self.orders), dtype=layout.GENE)
        genes["vehicle"], genes["position"] = vehicle_of, position_of
        return genes

    def assignment_of(self, genes: Records) -> Assignment:
        sequence = np.lexsort((genes["position"], genes["vehicle"]))
        vehicles, positions = genes["vehicle"].tolist(), genes["position"].tolist()
        trips: dict[int, list[list[str]]] = {}
        previous = 0
        for order in sequence.tolist():
            vehicle = vehicles[order]
            if vehicle == ABSENT:
                continue
            if vehicle not in trips:
                trips[vehicle], previous = [[]], 0
            if positions[order] > previous + 1:
                trips[vehicle].append([])
            trips[vehicle][-1].append(self.orders[order].id)
            previous = positions[order]
        assignment: dict[str, tuple[Trip, ...]] = {
            self.vehicles[vehicle].id: tuple(tuple(trip) for trip in route)
            for vehicle, route in trips.items()
        }
        return assignment

    def _number_depots(self) -> dict[Place | None, int]:
        """None stands for the end of a vehicle that need not return."""
        places = dict.fromkeys(
            place
            for vehicle in self.vehicles
            for place in (vehicle.start, vehicle.end, vehicle.reload_place)
        )
        return {place: len(self.orders) + index for index, place in enumerate(places)}

    def _legs(self, problem: Problem, depots: dict[Place | None, int]) -> Legs:
        places = [order.place for order in self.orders]
        legs = problem.travel.legs([*places, *(depot or places[0] for depot in depots)])
        distance = np.ascontiguousarray(legs.distance, dtype=np.float64)
        duration = distance
        if legs.duration is not legs.distance:
            duration = np.ascontiguousarray(legs.duration, dtype=np.float64)
        if None in depots:
            for matrix in (distance, duration):
                matrix[depots[None], :] = matrix[:, depots[None]] = 0.0
        return legs._replace(distance=distance, duration=duration)

    def _vehicle_records(self, depots: dict[Place | None, int], models: list[int]) -> Records:
        rows = [
            (
                vehicle.shift_start,
                vehicle.shift_end,
                vehicle.capacity[0],
                vehicle.load[0] if vehicle.load else 0.0,
                vehicle.fixed_cost,
                -1.0 if vehicle.reload is None else vehicle.reload,
                depots[vehicle.start],
                depots[vehicle.end],
                depots[vehicle.reload_place],
                model,
                vehicle.underway,
            )
            for vehicle, model in zip(self.vehicles, models, strict=True)
        ]
        return np.array(rows, dtype=layout.VEHICLE)

    def _order_records(self, problem: Problem, groups: list[int], remoteness: Matrix) -> Records:
        weights = _priority_weights(self.orders)
        holders = problem.holders if problem.move_cost > 0 else {}
        rows = [
            (
                order.ready,
                order.due,
                order.service,
                order.known,
                order.demand[0],
                far if far < inf else 0.0,
                weights[order.priority],
                self._vehicle_number.get(holders[order.id], NONE) if order.id in holders else NONE,
                group,
                order.kind == Kind.DELIVERY,
                order.on_board,
            )
            for order, group, far in zip(self.orders, groups, remoteness.tolist(), strict=False)
        ]
        depot = (-inf, inf, 0.0, -inf, 0.0, 0.0, 0.0, NONE, NONE, False, False)
        return np.array(rows + [depot] * (len(remoteness) - len(rows)), dtype=layout.ORDER)

    def _permissions(self, plain_load: bool) -> tuple[list[int], Flags]:
        """Orders with the same pin, skills and loading share one row of allowed vehicles."""
        rows: list[list[bool]] = []
        group_of: dict[Hashable, int] = {}
        groups = []
        for order in self.orders:
            key = (order.vehicle, order.skills, order.on_board)
            if key not in group_of:
                # With one trip a vehicle, whether goods can be loaded depends on the vehicle alone.
                by_vehicle = plain_load and order.kind == Kind.DELIVERY
                row = [
                    vehicle.may_serve(order)
                    and not (by_vehicle and order.on_board != vehicle.underway)
                    for vehicle in self.vehicles
                ]
                group_of[key] = NONE if all(row) else len(rows)
                if not all(row):
                    rows.append(row)
            groups.append(group_of[key])
        return groups, np.array(rows, dtype=np.bool_).reshape(-1, len(self.vehicles))

    def _longest_route(self) -> int:
        """A bound on one route's stops, from the shortest services and the smallest demands."""
        count, vehicles = len(self.orders), self.instance.vehicles
        orders = self.instance.orders[:count]
        shift = (vehicles["shift_end"] - vehicles["shift_start"]).max()
        stops = np.searchsorted(np.sort(orders["service"]).cumsum(), shift + 1, side="right")
        if self.instance.plain_load:
            room = vehicles["capacity"].max() + 1
            stops = min(stops, np.searchsorted(np.sort(orders["size"]).cumsum(), room, "right"))
        reloads = 2 if (vehicles["reload"] >= 0).any() else 1
        return min(int(stops) * reloads + 2, MOST_VISITS // len(vehicles))


def _transposed(matrix: Matrix) -> Matrix:
    return np.ascontiguousarray(matrix.T)


def _along_a_curve(orders: Sequence[Order]) -> list[Order]:
    """In Z-order, so that near orders share the cache lines of a matrix row."""
    points = np.array([order.place[:2] for order in orders], dtype=np.float64)
    points -= points.min(axis=0)
    cells = (points * (1023 / (points.max() or 1.0))).astype(np.int64)
    bits = np.arange(10)
    spread = (((cells[:, :, None] >> bits) & 1) << (2 * bits)).sum(axis=2)
    return [orders[index] for index in np.argsort(spread[:, 0] * 2 + spread[:, 1], kind="stable")]


def _by_model(problem: Problem) -> tuple[list[Vehicle], list[int]]:
    """The fleet with interchangeable vehicles side by side, and each one's model number."""
    named = {order.vehicle for order in problem.orders}
    if problem.move_cost > 0:
        named.update(problem.holders.values())
    models: dict[Hashable, list[Vehicle]] = {}
    traits = attrgetter(*(name for name in Vehicle.__slots__ if name != "id"))
    for vehicle in problem.vehicles:
        model = vehicle.id if vehicle.id in named else traits(vehicle)
        models.setdefault(model, []).append(vehicle)
    return (
        [vehicle for members in models.values() for vehicle in members],
        [model for model, members in enumerate(models.values()) for _ in members],
    )


def _priority_weights(orders: Sequence[Order]) -> dict[int, float]:
    """Each priority outweighs all orders below it, for as long as floats can add that exactly."""
    counts = Counter(order.priority for order in orders)
    weights: dict[int, float] = {}
    below = 0.0
    for rank, priority in enumerate(sorted(counts)):
        weights[priority] = min(below + 1, _HEAVIEST + rank)
        below += weights[priority] * counts[priority]
    return weights
