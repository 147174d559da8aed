"""Turns a Problem into the kernels' arrays."""

from collections import Counter
from collections.abc import Hashable, Sequence
from functools import cached_property
from math import inf
from operator import attrgetter

import numpy as np

from engine.genetic.settings import SearchSettings
from engine.model.leg_matrices import Matrix
from engine.model.leg_table import LegTable
from engine.model.plan import Assignment
from engine.model.problem import Kind, Order, Part, Problem, Vehicle
from engine.model.travel import Place
from engine.model.vehicle_schedule import schedule_vehicle
from engine.routing import rule_packing
from engine.routing.encoding import Encoding
from engine.routing.kernels import layout
from engine.routing.kernels.layout import NONE, Flags, Instance, Records, Tuning
from engine.routing.kernels.neighbours import FAR, find_neighbours
from engine.routing.kernels.recreate import MOST_TRIED_EVERYWHERE
from engine.routing.leg_packing import NO_TOLLS, Matrices, stacked_matrices
from engine.routing.objective import Prices

NEIGHBOURS = 64
MOST_VISITS = 4_000_000
"""Bounds a workspace's memory: a route holds at most this many stops over the fleet's size."""
SHIPMENT_TUNING = Tuning(removed=6.0, string=5.0, long_string=15.0, long_chance=0.05)
"""A stop that is cut takes its partner along, so fewer are cut."""
_HEAVIEST = 2.0**38
_RATES = (
    "distance_rate",
    "time_rate",
    "squared_rate",
    "fixed_cost",
    "driving_rate",
    "service_rate",
)


class Packed:
    """A problem with at least one order and one vehicle, renumbered for the kernels."""

    def __init__(
        self, problem: Problem, settings: SearchSettings, known: LegTable | None = None
    ) -> None:
        self._problem = problem
        self.orders = _along_a_curve([stop for order in problem.orders for stop in order.stops])
        self.vehicles, models = _by_model(problem)
        self._encoding = Encoding(self.orders, self.vehicles)
        depots = self._number_depots()
        places = [*(order.place for order in self.orders), *depots]
        legs = stacked_matrices(problem, self.vehicles, places, known)
        self.legs, self._tolls = legs.first, legs.tolls
        count, dimensions = len(self.orders), len(problem.dimensions)
        has_shipments = count > len(problem.orders)
        demand = np.zeros((len(places), dimensions))
        demand[:count] = [order.demand for order in self.orders]
        demand[:count][[_follows(order) for order in self.orders]] *= -1
        carried = np.array(
            [vehicle.load or (0.0,) * dimensions for vehicle in self.vehicles], dtype=np.float64
        )
        plain_load = (
            dimensions == 1
            and not has_shipments
            and len({order.kind for order in self.orders}) == 1
            and not any(any(order.collect) for order in self.orders)
            and all(vehicle.reload is None for vehicle in self.vehicles)
        )
        vehicles = self._vehicle_records(depots, models, legs)
        groups, allowed = self._permissions(plain_load)
        homes = np.unique([depots[vehicle.start] for vehicle in self.vehicles])
        remoteness = legs.distance[homes].min(axis=0)
        rules = rule_packing.pack_rules(self.orders, places, self.vehicles, vehicles, dimensions)
        self._arrays = Instance(
            order_count=count,
            distance=legs.distance,
            distance_to=legs.distance_to,
            duration=legs.duration,
            duration_to=legs.duration_to,
            tolls=NO_TOLLS,
            orders=self._order_records(problem, groups, remoteness),
            vehicles=vehicles,
            demand=demand,
            capacity=np.array([vehicle.capacity for vehicle in self.vehicles], dtype=np.float64),
            carried=carried,
            allowed=allowed,
            neighbours=np.zeros((count, 0), dtype=np.uint32),
            move_cost=0.0,
            plain_load=plain_load,
            tuning=SHIPMENT_TUNING if has_shipments else Tuning(),
            has_rules=False,
            has_optional=any(order.prize is not None for order in self.orders),
            has_shipments=has_shipments,
            has_models=False,
            **rules._asdict(),
            prizes=0.0,
            distance_price=1.0,
        )
        self.width = self._longest_route() + 5
        self.set_objective(settings)

    @cached_property
    def instance(self) -> Instance:
        count, ranks = len(self.orders), min(NEIGHBOURS, len(self.orders) - 1)
        instance = self._arrays
        if instance.neighbours.shape[1] < ranks:
            instance = instance._replace(neighbours=np.zeros((count, ranks), dtype=np.uint32))
            find_neighbours(instance, np.empty(ranks))
            self._arrays = instance
        return instance

    @property
    def has_rules(self) -> bool:
        return self._arrays.has_rules

    @property
    def repair_instance(self) -> Instance:
        """Enough to load, repair and score a plan. It lists no neighbours where a repair would
        not read them, so that the first plan is there sooner."""
        return self._arrays if len(self.orders) ** 2 < MOST_TRIED_EVERYWHERE else self.instance

    def set_objective(self, settings: SearchSettings) -> None:
        """Genes that were made before carry the old cost."""
        problem, records = self._problem, self._arrays.vehicles
        prices = Prices(problem, settings)
        rates = np.array([prices.rates(vehicle) for vehicle in self.vehicles]).T
        for name, column in zip(_RATES, rates, strict=True):
            records[name] = column
        has_price = (records["time_rate"] > 0) | (records["squared_rate"] > 0)
        records["hours_matter"] = has_price | (records["max_duration"] < inf)
        tolls = self._tolls if prices.uses_rates else NO_TOLLS
        has_price |= (records["driving_rate"] > 0) | (records["service_rate"] > 0)
        # At a rate of nothing, the plain tests would take a closed leg for a free one.
        has_rates = bool(len(tolls) or has_price.any() or not records["distance_rate"].all())
        for number in np.flatnonzero(records["underway"]):
            vehicle = self.vehicles[number]
            way_home = schedule_vehicle(problem, vehicle, ()) if has_rates else ()
            records["idle_time_cost"][number] = prices.time_cost(vehicle, way_home)
        prizes = [0.0 if _follows(order) else prices.prize(order) for order in self.orders]
        self._arrays.order_rules["prize"][: len(prizes)] = prizes
        traits = np.column_stack((self._arrays.capacity, rates.T))[~records["underway"]]
        has_rules = rule_packing.states_rules(self.orders, self.vehicles, self._arrays.plain_load)
        self._arrays = self._arrays._replace(
            tolls=tolls,
            has_models=bool((traits != traits[:1]).any()),
            move_cost=float(prices.move_cost),
            has_rules=has_rates or has_rules,
            prizes=float(sum(prizes)),
            distance_price=prices.distance_price,
        )
        self._detour_price = prices.detour_price
        vars(self).pop("instance", None)

    @property
    def spacing(self) -> float:
        """The cost of the mean distance to an order's ten nearest: the unit of temperature."""
        return self._detour_price * self._mean_gap

    @cached_property
    def _mean_gap(self) -> float:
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
        return self._encoding.genes_of(assignment, self.width - 4)

    def assignment_of(self, genes: Records) -> Assignment:
        return self._encoding.assignment_of(genes)

    def _number_depots(self) -> dict[Place | None, int]:
        """None stands for an open start or end."""
        places = dict.fromkeys(
            place
            for vehicle in self.vehicles
            for place in (vehicle.start, vehicle.end, vehicle.reload_place, vehicle.first_place)
        )
        return {place: len(self.orders) + index for index, place in enumerate(places)}

    def _vehicle_records(
        self, depots: dict[Place | None, int], models: list[int], legs: Matrices
    ) -> Records:
        vehicles = self.vehicles
        records = _records(layout.VEHICLE, vehicles, "shift_start", "shift_end", "underway")
        records["capacity"] = [vehicle.capacity[0] for vehicle in vehicles]
        records["carried"] = [vehicle.load[0] if vehicle.load else 0.0 for vehicle in vehicles]
        records["reload"] = [-1.0 if one.reload is None else one.reload for one in vehicles]
        records["start"] = [depots[vehicle.first_place] for vehicle in vehicles]
        records["end"] = [depots[vehicle.end] for vehicle in vehicles]
        records["depot"] = [depots[vehicle.reload_place] for vehicle in vehicles]
        records["duration_scale"] = legs.duration_scales
        records["duration_scale"] /= [vehicle.speed_factor for vehicle in vehicles]
        records["rows"] = legs.rows
        records["model"] = models
        return records

    def _order_records(self, problem: Problem, groups: list[int], remoteness: Matrix) -> Records:
        orders, numbers = self.orders, self._encoding.vehicle_number
        holders = problem.holders if problem.move_cost > 0 else {}
        records = _records(layout.ORDER, orders, "ready", "due", "service", "known", "on_board")
        records["size"] = [order.demand[0] for order in orders]
        records["remoteness"] = np.nan_to_num(remoteness[: len(orders)], posinf=0.0)
        records["weight"] = _weights(problem, orders)
        records["holder"] = [
            numbers.get(holders[order.id], NONE) if order.id in holders else NONE
            for order in orders
        ]
        records["group"] = groups
        records["delivery"] = [order.is_loaded_first for order in orders]
        records["partner"] = self._encoding.partners()
        records["follows"] = [_follows(order) for order in orders]
        records["holder"][records["follows"]] = NONE
        depots = np.zeros(len(remoteness) - len(orders), dtype=layout.ORDER)
        depots["ready"], depots["known"], depots["due"] = -inf, -FAR, inf
        depots["partner"] = np.arange(len(orders), len(remoteness))
        depots["holder"] = depots["group"] = NONE
        return np.concatenate((records, depots), dtype=layout.ORDER)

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
        count, vehicles = len(self.orders), self._arrays.vehicles
        orders = self._arrays.orders[:count]
        shift = (vehicles["shift_end"] - vehicles["shift_start"]).max()
        services = self._arrays.tasks["service"][:, :count].min(axis=0)
        stops = np.searchsorted(np.sort(services).cumsum(), shift + 1, side="right")
        if self._arrays.plain_load:
            room = vehicles["capacity"].max() + 1
            stops = min(stops, np.searchsorted(np.sort(orders["size"]).cumsum(), room, "right"))
        reloads = 2 if (vehicles["reload"] >= 0).any() else 1
        return min(int(stops) * reloads + 2, MOST_VISITS // len(vehicles))


def _records(dtype: np.dtype[np.void], items: Sequence[object], *copied: str) -> Records:
    """One record an item. The `copied` fields hold its attributes of the same name."""
    records = np.zeros(len(items), dtype=dtype)
    for name in copied:
        records[name] = [getattr(item, name) for item in items]
    return records


def _along_a_curve(orders: Sequence[Order]) -> list[Order]:
    """In Z-order, so that near orders share the cache lines of a matrix row."""
    points = np.array([order.place[:2] for order in orders], dtype=np.float64)
    points -= points.min(axis=0)
    cells = (points * (1023 / (points.max() or 1.0))).astype(np.int64)
    bits = np.arange(10)
    spread = (((cells[:, :, None] >> bits) & 1) << (2 * bits)).sum(axis=2)
    sequence = np.argsort(spread[:, 0] * 2 + spread[:, 1], kind="stable")
    return [orders[index] for index in sequence.tolist()]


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


def _follows(stop: Order) -> bool:
    return stop.has_two_stops and stop.part == Part.DELIVERY


def _weights(problem: Problem, stops: Sequence[Order]) -> list[float]:
    """What it counts for to leave each out. A pickup stands for its whole shipment."""
    if problem.sums_priorities:
        least = min(0, min(stop.priority for stop in stops))
        weights = [
            (1.0 + stop.has_two_stops) * (1 + (stop.priority - least) * (len(stops) + 1))
            for stop in stops
        ]
    else:
        by_priority = _priority_weights(problem.orders)
        weights = [by_priority.get(stop.priority, 0.0) for stop in stops]
    return [
        weight if stop.prize is None and not _follows(stop) else 0.0
        for weight, stop in zip(weights, stops, strict=True)
    ]


def _priority_weights(orders: Sequence[Order]) -> dict[int, float]:
    """Each priority outweighs all orders below it, for as long as floats can add that exactly."""
    counts = Counter(order.priority for order in orders if order.prize is None)
    weights: dict[int, float] = {}
    below = 0.0
    for rank, priority in enumerate(sorted(counts)):
        weights[priority] = min(below + 1, _HEAVIEST + rank)
        below += weights[priority] * counts[priority]
    return weights
