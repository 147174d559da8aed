"""A problem in PyVRP's terms, which are whole numbers, and its solution in ours."""

from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np
import pyvrp
from pyvrp.constants import MAX_VALUE

from engine.experiments.bench.peer_rules import LEGS_A_VEHICLE, Scale, least_factor, refuse_unshared
from engine.genetic.settings import Objective, SearchSettings
from engine.model.leg_matrices import Matrix
from engine.model.plan import Assignment, Trip
from engine.model.problem import Kind, Order, Problem, Vehicle


class PeerModel:
    """What PyVRP's own reader would give it, but that times are rounded against its favour."""

    def __init__(self, problem: Problem, settings: SearchSettings) -> None:
        fleet, self._by_rates = problem.vehicles, settings.objective != Objective.DISTANCE
        lacking = {
            "reloads that take time": any(vehicle.reload for vehicle in fleet),
            "rates that are not whole": self._by_rates and any(v.cost_per_km % 1 for v in fleet),
        }
        refuse_unshared(problem, settings, lacking)
        self._kinds: dict[Vehicle, list[str]] = {}
        for vehicle in fleet:
            self._kinds.setdefault(replace(vehicle, id=""), []).append(vehicle.id)
        ends = (place for one in self._kinds for place in (one.start, one.end, one.depot) if place)
        self._depots = {place: index for index, place in enumerate(dict.fromkeys(ends))}
        self._clients = [order for order in problem.orders if order.origin is None]
        self._shipments = [order for order in problem.orders if order.origin is not None]
        stops = [stop for order in (*self._clients, *self._shipments) for stop in order.stops]
        places = [*self._depots, *(stop.place for stop in stops)]
        legs = problem.travel.legs(places)
        duration = legs.duration * legs.duration_scale
        self._scale = Scale(least_factor(problem, legs.distance, duration), MAX_VALUE)
        distance, duration = self._scale.distances(legs.distance), self._scale.durations(duration)
        price = self._scale.up(settings.vehicle_cost)
        if settings.objective == Objective.FLEET:
            longest = int(distance[distance < MAX_VALUE].max())
            price += LEGS_A_VEHICLE * longest * max(map(self._rate, self._kinds))
        barred = {
            kind: tuple(
                at for at, stop in enumerate(stops, len(self._depots)) if not kind.may_serve(stop)
            )
            for kind in self._kinds
        }
        profiles = list(dict.fromkeys(barred.values()))
        locations = count(len(self._depots))
        self.data = pyvrp.ProblemData(
            [pyvrp.Location(place.x, place.y) for place in places],
            [self._client(order, next(locations)) for order in self._clients],
            [pyvrp.Depot(index) for index in self._depots.values()],
            [self._vehicle_type(kind, price, profiles.index(barred[kind])) for kind in self._kinds],
            [_without(distance, profile) for profile in profiles],
            [_without(duration, profile) for profile in profiles],
            shipments=[
                self._shipment(order, next(locations), next(locations)) for order in self._shipments
            ],
        )

    def assignment(self, solution: pyvrp.Solution) -> Assignment:
        idle = [iter(ids) for ids in self._kinds.values()]
        return {next(idle[route.vehicle_type()]): self._trips(route) for route in solution.routes()}

    def _trips(self, route: pyvrp.Route) -> tuple[Trip, ...]:
        trips: list[list[str]] = [[]]
        for visit in route:
            if visit.is_depot():
                trips.append([])
            else:
                orders = self._clients if visit.is_client() else self._shipments
                trips[-1].append(orders[visit.idx].id)
        return tuple(tuple(trip) for trip in trips if trip)

    def _client(self, order: Order, location: int) -> pyvrp.Client:
        up = self._scale.up
        amounts = [up(amount) for amount in order.demand]
        none = [0] * len(amounts)
        back = [up(amount) for amount in order.collect] or none
        delivery, pickup = (amounts, back) if order.kind == Kind.DELIVERY else (none, amounts)
        return pyvrp.Client(
            location,
            delivery,
            pickup,
            up(order.service),
            *self._scale.window(order.ready, order.due),
            release_time=up(order.release),
            prize=up(order.prize or 0.0),
            required=order.prize is None,
        )

    def _shipment(self, order: Order, origin: int, goal: int) -> pyvrp.Shipment:
        scale, (pickup, delivery) = self._scale, order.stops
        (opens, closes), (ready, due) = (scale.window(one.ready, one.due) for one in order.stops)
        return pyvrp.Shipment(
            pickup_location=origin,
            delivery_location=goal,
            pickup_tw_early=opens,
            pickup_tw_late=closes,
            pickup_service_duration=scale.up(pickup.service),
            delivery_tw_early=ready,
            delivery_tw_late=due,
            delivery_service_duration=scale.up(delivery.service),
            amount=[scale.up(amount) for amount in order.demand],
            prize=scale.up(order.prize or 0.0),
            required=order.prize is None,
        )

    def _vehicle_type(self, kind: Vehicle, price: int, profile: int) -> pyvrp.VehicleType:
        up, down = self._scale.up, self._scale.down
        limits = {"shift_duration": kind.max_duration, "max_distance": kind.max_distance}
        stated: Any = {name: down(limit) for name, limit in limits.items() if limit < np.inf}
        return pyvrp.VehicleType(
            len(self._kinds[kind]),
            [down(room) for room in kind.capacity],
            start_depot=self._depots[kind.start],
            end_depot=self._depots[kind.end or kind.start],
            fixed_cost=price + up(kind.fixed_cost),
            tw_early=up(kind.shift_start),
            tw_late=down(kind.shift_end),
            unit_distance_cost=self._rate(kind),
            profile=profile,
            reload_depots=[] if kind.reload is None else [self._depots[kind.reload_place]],
            **stated,
        )

    def _rate(self, kind: Vehicle) -> int:
        return int(kind.cost_per_km) if self._by_rates else 1


def _without(matrix: Matrix, barred: tuple[int, ...]) -> Any:
    """With no way to or from these places. PyVRP declares a type that no NumPy array has."""
    whole = matrix.astype(np.int64)
    whole[list(barred), :] = whole[:, list(barred)] = MAX_VALUE
    np.fill_diagonal(whole, 0)
    return whole
