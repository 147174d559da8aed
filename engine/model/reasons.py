"""Why an order is in no route."""

from dataclasses import replace
from enum import StrEnum
from functools import cached_property
from math import inf
from typing import NamedTuple

from engine.model.plan import TOLERANCE
from engine.model.problem import Kind, Order, Problem, Vehicle
from engine.model.units import show_number, show_time


class Cause(StrEnum):
    NO_VEHICLE = "no vehicle"
    SKILL = "skill"
    SIZE = "size"
    NOT_LOADED = "not loaded"
    OUT_OF_REACH = "out of reach"
    CROWDED_OUT = "crowded out"


class Reason(NamedTuple):
    cause: Cause
    text: str


class Explainer:
    """Narrows the fleet rule by rule; the rule that leaves no vehicle is the reason."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @cached_property
    def _distinct_vehicles(self) -> list[Vehicle]:
        return list(dict.fromkeys(replace(vehicle, id="") for vehicle in self._problem.vehicles))

    def reason(self, order: Order) -> Reason:
        if not self._problem.vehicles:
            return Reason(Cause.NO_VEHICLE, "there is no vehicle")
        able = self._distinct_vehicles
        if order.vehicle is not None:
            if order.vehicle not in self._problem.vehicle_by_id:
                text = f"pinned to {order.vehicle}, which is not available"
                return Reason(Cause.NO_VEHICLE, text)
            able = [self._problem.vehicle_by_id[order.vehicle]]
        able = [vehicle for vehicle in able if order.skills <= vehicle.skills]
        if not able:
            skills = " and ".join(sorted(order.skills))
            lacking = f"{order.vehicle} lacks" if order.vehicle else "no vehicle has"
            return Reason(Cause.SKILL, f"needs the skill {skills}, which {lacking}")
        roomy = [vehicle for vehicle in able if _holds(vehicle, order)]
        if not roomy:
            return Reason(Cause.SIZE, self._too_big(order, able))
        loadable = [
            vehicle
            for vehicle in roomy
            if vehicle.reload is not None or not _must_reload(vehicle, order)
        ]
        if not loadable:
            text = "must be loaded at the depot, and every vehicle that could take it has left"
            return Reason(Cause.NOT_LOADED, text)
        if too_far := self._out_of_reach(order, loadable):
            return Reason(Cause.OUT_OF_REACH, too_far)
        text = "crowded out: a vehicle could serve it alone, but not beside its other orders"
        return Reason(Cause.CROWDED_OUT, text)

    def _too_big(self, order: Order, able: list[Vehicle]) -> str:
        for index, dimension in enumerate(self._problem.dimensions):
            largest = max(vehicle.capacity[index] for vehicle in able)
            if order.demand[index] > largest + TOLERANCE:
                amount = f"{show_number(order.demand[index])} {dimension}".strip()
                holder = order.vehicle or "the largest vehicle"
                if order.skills and not order.vehicle:
                    holder += " with its skills"
                return f"needs {amount}, and {holder} holds {show_number(largest)}"
        return "too big: no one vehicle holds all of its amounts"

    def _out_of_reach(self, order: Order, able: list[Vehicle]) -> str | None:
        problem = self._problem
        visits = [(vehicle, *self._visit_alone(vehicle, order)) for vehicle in able]
        visits = [(vehicle, start, end) for vehicle, start, end in visits if end < inf]
        if not visits:
            return "cut off: the leg to it or back from it is closed"
        in_window = [visit for visit in visits if visit[1] <= order.due + TOLERANCE]
        if not in_window:
            earliest = show_time(problem, min(start for _, start, _ in visits))
            return (
                f"window out of reach: due {show_time(problem, order.due)}, "
                f"and the earliest arrival is {earliest}"
            )
        vehicle, _, end = min(in_window, key=lambda visit: visit[2] - visit[0].shift_end)
        if end > vehicle.shift_end + TOLERANCE:
            return (
                f"out of reach within the shift: even alone it ends at {show_time(problem, end)}, "
                f"and the shift ends at {show_time(problem, vehicle.shift_end)}"
            )
        return None

    def _visit_alone(self, vehicle: Vehicle, order: Order) -> tuple[float, float]:
        """When service starts and when the vehicle's day ends, if it does nothing else."""
        travel = self._problem.travel
        place, free = vehicle.start, vehicle.shift_start
        if _must_reload(vehicle, order):
            free += travel.leg(place, vehicle.reload_place).duration + (vehicle.reload or 0.0)
            place = vehicle.reload_place
        start = max(order.ready, max(free, order.known) + travel.leg(place, order.place).duration)
        home = 0.0 if vehicle.end is None else travel.leg(order.place, vehicle.end).duration
        return start, start + order.service + home


def _holds(vehicle: Vehicle, order: Order) -> bool:
    return all(
        amount <= room + TOLERANCE
        for amount, room in zip(order.demand, vehicle.capacity, strict=True)
    )


def _must_reload(vehicle: Vehicle, order: Order) -> bool:
    return vehicle.underway and order.kind == Kind.DELIVERY and not order.on_board
