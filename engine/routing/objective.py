"""What the search counts as cost. It loads no numba, so a running day can weigh plans by it too."""

from collections.abc import Sequence
from functools import cached_property
from math import inf
from statistics import fmean
from typing import NamedTuple

from engine.genetic.settings import Objective, SearchSettings
from engine.model.costs import vehicle_figures, work_cost
from engine.model.plan import Route
from engine.model.problem import Order, Problem, Vehicle
from engine.model.travel import Leg, Place, Travel

BALANCE_STRENGTH = 10.0
"""At full weight, a full day's square costs this many times as much as driving all that day."""
_SAMPLED_LEGS = 16


class Rates(NamedTuple):
    """What one vehicle costs the search."""

    distance: float
    time: float
    squared_time: float
    """The price of the square of its whole working time, which evens out the days."""
    fixed: float
    driving: float = 0.0
    service: float = 0.0


def with_own_objective(settings: SearchSettings, problem: Problem) -> SearchSettings:
    """`auto` takes fewest vehicles first where the problem's benchmark family does."""
    if (
        settings.objective == Objective.AUTO
        and problem.benchmark
        and problem.benchmark.fewest_vehicles
    ):
        return settings.changed({"objective": Objective.FLEET})
    return settings


class Prices:
    """The objective for one problem. Keep one to price many vehicles."""

    def __init__(self, problem: Problem, settings: SearchSettings) -> None:
        self._problem, self._vehicle_cost = problem, settings.vehicle_cost
        self.uses_rates = settings.objective != Objective.DISTANCE and problem.states_rates

    def rates(self, vehicle: Vehicle) -> Rates:
        squared, fixed = 0.0, 0.0 if vehicle.underway else vehicle.fixed_cost + self._vehicle_cost
        if self._problem.policy.balance:
            squared = self._balance_rate / self._full_day
            # Without this, squares would be least with the work spread over the whole fleet.
            if vehicle.worked is None and not vehicle.underway:
                fixed += squared * self._full_day**2
        if not self.uses_rates:
            return Rates(1.0, 0.0, squared, fixed)
        time, hour = self._problem.time_rate(vehicle), self._problem.hour
        driving, service = vehicle.cost_per_driving_hour, vehicle.cost_per_service_hour
        return Rates(vehicle.cost_per_km, time, squared, fixed, driving / hour, service / hour)

    def route_cost(self, vehicle: Vehicle, routes: Sequence[Route]) -> float:
        """Of all the vehicle's timed trips, without prizes and charges for moved orders."""
        if not routes:
            return 0.0
        rates, distance = self.rates(vehicle), sum(route.distance for route in routes)
        return rates.fixed + rates.distance * distance + self.time_cost(vehicle, routes)

    def time_cost(self, vehicle: Vehicle, routes: Sequence[Route]) -> float:
        """The part of `route_cost` that is neither fixed nor a rate on distance."""
        if not routes:
            return 0.0
        rates, worked = self.rates(vehicle), vehicle.worked or 0.0
        cost = work_cost(self._problem, vehicle, routes) if self.uses_rates else 0.0
        if not (rates.time or rates.squared_time):
            return cost
        hours = vehicle_figures(self._problem, vehicle, routes).working
        return cost + hours * (rates.time + rates.squared_time * (hours + 2 * worked))

    def prize(self, order: Order) -> float:
        """Balance makes all work dearer, so a prize rises to pay for the same detour as without."""
        if not (order.prize and self._problem.policy.balance):
            return order.prize or 0.0
        service = order.service + order.setup
        detour = (order.prize - self._mean_time_rate * service) / self.distance_price
        service_price = self._mean_time_rate + 2 * self._balance_rate
        return max(0.0, detour * self.detour_price + service * service_price)

    @property
    def move_cost(self) -> float:
        """The problem states it as a distance."""
        return self._problem.move_cost * self.detour_price

    @cached_property
    def distance_price(self) -> float:
        """What a unit of distance usually costs, with the time that it takes."""
        problem = self._problem
        if not self.uses_rates:
            return 1.0
        tolls = {profile: self._toll_rate(costs) for profile, costs in problem.leg_costs.items()}

        def price(vehicle: Vehicle) -> float:
            time_rate = problem.time_rate(vehicle) + vehicle.cost_per_driving_hour / problem.hour
            time_price = time_rate * self._pace / vehicle.speed_factor
            return vehicle.cost_per_km + time_price + tolls.get(vehicle.profile, 0.0)

        return fmean(map(price, problem.vehicles)) or 1.0

    def _toll_rate(self, costs: Travel) -> float:
        paid = sum(costs.leg(*ends).distance for ends in self._sampled_legs)
        return paid / sum(distance for distance, _ in self._sample)

    @property
    def detour_price(self) -> float:
        """`distance_price`, with what a longer day adds to the balance term."""
        if not self._problem.policy.balance:
            return self.distance_price
        return self.distance_price + 2 * self._balance_rate * self._pace

    @cached_property
    def _mean_time_rate(self) -> float:
        vehicles = self._problem.vehicles
        return fmean(map(self._problem.time_rate, vehicles)) if self.uses_rates else 0.0

    @property
    def _balance_rate(self) -> float:
        return BALANCE_STRENGTH * self._problem.policy.balance * self.distance_price / self._pace

    @cached_property
    def _sampled_legs(self) -> dict[tuple[Place, Place], Leg]:
        """Some legs from a vehicle's start to an order."""
        problem, orders = self._problem, self._problem.orders
        legs = {
            ends: problem.travel_of(vehicle).leg(*ends)
            for vehicle in problem.vehicles[:1]
            for order in orders[:: 1 + len(orders) // _SAMPLED_LEGS]
            for ends in [(vehicle.reload_place, order.place)]
        }
        return {ends: leg for ends, leg in legs.items() if 0 < leg.distance < inf and leg.duration}

    @cached_property
    def _sample(self) -> list[Leg]:
        return list(self._sampled_legs.values()) or [Leg(1.0, 1.0)]

    @cached_property
    def _pace(self) -> float:
        """The time that a unit of distance takes."""
        distance, duration = map(sum, zip(*self._sample, strict=True))
        return float(duration / distance)

    @cached_property
    def _full_day(self) -> float:
        """An estimate of the working time of a vehicle that is used to the full."""
        orders, vehicles = self._problem.orders, self._problem.vehicles
        leg = fmean(duration for _, duration in self._sample)
        # Orders lie closer together the more there are.
        driving = 2 * leg * len(orders) ** 0.5
        work = driving + sum(order.service + order.setup for order in orders)
        demands = [sum(amounts) for amounts in zip(*(one.demand for one in orders), strict=True)]
        opens = min((order.ready for order in orders), default=0.0) - leg
        closes = max((order.due + order.service for order in orders), default=inf) + leg

        def longest(vehicle: Vehicle) -> float:
            limits = [(vehicle.max_stops, len(orders)), (vehicle.max_driving, driving)]
            limits.append((vehicle.max_distance * self._pace, driving))
            if vehicle.reload is None:
                limits += zip(vehicle.capacity, demands, strict=False)
            share = min([1.0, *(limit / need for limit, need in limits if need)])
            shift = min(vehicle.shift_end, closes) - max(vehicle.shift_start, opens)
            left = max(0.0, min(shift, share * work + 2 * leg))
            return min((vehicle.worked or 0.0) + left, vehicle.max_duration)

        return max(fmean(map(longest, vehicles)), leg)


def route_cost(
    problem: Problem, settings: SearchSettings, vehicle: Vehicle, routes: Sequence[Route]
) -> float:
    """What the search counts for one vehicle's timed trips."""
    return Prices(problem, settings).route_cost(vehicle, routes)
