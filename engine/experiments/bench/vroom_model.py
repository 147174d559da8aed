"""A benchmark problem as a VROOM request with its own matrices, and the answer in our terms."""

from math import inf
from typing import Any

import numpy as np

from engine.experiments.bench.peer_rules import LEGS_A_VEHICLE, Scale, least_factor, refuse_unshared
from engine.genetic.settings import Objective, SearchSettings
from engine.model.plan import Assignment
from engine.model.problem import Kind, Order, Problem, Vehicle

_HIGHEST = 2**32 - 1
_HOUR = 3600


class VroomModel:
    """VROOM prices driving time, which in a benchmark is the distance.

    A task's id is its order's place in the problem, and so is a vehicle's.
    """

    def __init__(self, problem: Problem, settings: SearchSettings) -> None:
        fleet, orders = problem.vehicles, problem.orders
        ends = (place for one in fleet for place in (one.start, one.end) if place)
        places = dict.fromkeys([*ends, *(stop.place for order in orders for stop in order.stops)])
        legs = problem.travel.legs(list(places))
        duration = legs.duration * legs.duration_scale
        lacking = {
            "reloads": any(one.reload is not None for one in fleet),
            "limits on working time": any(one.max_duration < inf for one in fleet),
            "release times": any(order.release for order in orders),
            "prizes": any(order.prize is not None for order in orders),
            "closed legs": not np.isfinite(duration).all(),
            "times that differ from distances": not np.array_equal(duration, legs.distance),
        }
        refuse_unshared(problem, settings, lacking)
        self._problem, self._rows = problem, {place: row for row, place in enumerate(places)}
        self._skills = sorted({skill for order in orders for skill in order.skills})
        self._by_rates = settings.objective != Objective.DISTANCE
        self._top_rate = max(map(self._rate, fleet), default=1.0) or 1.0
        self._price, longest = settings.vehicle_cost, float(duration.max())
        if settings.objective == Objective.FLEET:
            self._price += LEGS_A_VEHICLE * longest * self._top_rate
        # VROOM refuses a request whose cost could pass 32 bits.
        fixed = sum(one.fixed_cost + self._price for one in fleet) / self._top_rate
        dearest = fixed + 2 * longest * (len(orders) + len(fleet))
        factor = least_factor(problem, duration)
        while factor > 1 and dearest * factor > _HIGHEST:
            factor //= 10
        self._scale = Scale(factor, _HIGHEST)
        durations = self._scale.durations(duration).astype(np.int64).tolist()
        self.request: dict[str, Any] = {
            "vehicles": [self._vehicle(index, one) for index, one in enumerate(fleet)],
            "jobs": [self._job(index, one) for index, one in enumerate(orders) if not one.origin],
            "shipments": [self._shipment(at, one) for at, one in enumerate(orders) if one.origin],
            "matrices": {"car": {"durations": durations}},
        }

    def assignment(self, answer: dict[str, Any]) -> Assignment:
        orders, fleet = self._problem.orders, self._problem.vehicles
        return {
            fleet[route["vehicle"]].id: (
                tuple(orders[step["id"]].id for step in route["steps"] if "id" in step),
            )
            for route in answer["routes"]
        }

    def _vehicle(self, index: int, vehicle: Vehicle) -> dict[str, Any]:
        scale = self._scale
        entry = {
            "id": index,
            "start_index": self._rows[vehicle.start],
            "end_index": self._rows[vehicle.end or vehicle.start],
            "capacity": [scale.down(room) for room in vehicle.capacity],
            "skills": self._skill_numbers(vehicle.skills),
            "costs": {
                "fixed": scale.up((vehicle.fixed_cost + self._price) / self._top_rate),
                "per_hour": round(_HOUR * self._rate(vehicle) / self._top_rate),
            },
        }
        if vehicle.max_distance < inf:
            entry["max_travel_time"] = scale.down(vehicle.max_distance)
        # Without any window, VROOM takes its quicker method for plain capacities.
        if (shift := (vehicle.shift_start, vehicle.shift_end)) != (0, inf):
            entry["time_window"] = scale.window(*shift)
        return entry

    def _job(self, index: int, order: Order) -> dict[str, Any]:
        key = "delivery" if order.kind == Kind.DELIVERY else "pickup"
        loads = {"pickup": order.collect, key: order.demand}
        amounts = {name: list(map(self._scale.up, load)) for name, load in loads.items() if load}
        return self._task(index, order) | amounts | {"skills": self._skill_numbers(order.skills)}

    def _shipment(self, index: int, order: Order) -> dict[str, Any]:
        pickup, delivery = (self._task(index, stop) for stop in order.stops)
        amount, skills = list(map(self._scale.up, order.demand)), self._skill_numbers(order.skills)
        return {"pickup": pickup, "delivery": delivery, "amount": amount, "skills": skills}

    def _task(self, index: int, stop: Order) -> dict[str, Any]:
        task: dict[str, Any] = {"id": index, "location_index": self._rows[stop.place]}
        task["service"] = self._scale.up(stop.service)
        if (stop.ready, stop.due) != (0, inf):
            task["time_windows"] = [self._scale.window(stop.ready, stop.due)]
        return task

    def _skill_numbers(self, skills: frozenset[str]) -> list[int]:
        return [number for number, skill in enumerate(self._skills) if skill in skills]

    def _rate(self, vehicle: Vehicle) -> float:
        return vehicle.cost_per_km if self._by_rates else 1.0
