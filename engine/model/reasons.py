"""Why an order is in no route."""

from dataclasses import replace
from enum import StrEnum
from functools import cached_property, partial
from math import inf
from typing import NamedTuple

from engine.model.plan import TOLERANCE, Route, Unplanned
from engine.model.problem import Amounts, Order, Problem, Vehicle
from engine.model.stated_times import faults_in_times
from engine.model.units import show_distance, show_duration, show_number, show_time
from engine.model.vehicle_schedule import schedule_vehicle, working_time


class Cause(StrEnum):
    NO_VEHICLE = "no vehicle"
    SKILL = "skill"
    SIZE = "size"
    NOT_LOADED = "not loaded"
    OUT_OF_REACH = "out of reach"
    LIMIT = "limit"
    NOT_WORTH_IT = "not worth it"
    CROWDED_OUT = "crowded out"


class Reason(NamedTuple):
    cause: Cause
    text: str

    def entry(self, order_id: str) -> Unplanned:
        return Unplanned(order_id, self.text, self.cause == Cause.NOT_WORTH_IT)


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
            if len(order.skills) > 1:
                lacking = (
                    f"{order.vehicle} does not have" if order.vehicle else "no one vehicle has"
                )
                return Reason(Cause.SKILL, f"needs the skills {skills}, which {lacking} together")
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
        if obstacle := self._obstacle(order, loadable):
            return obstacle
        if order.prize is not None:
            prize = show_number(order.prize)
            text = f"optional: no place for it was found that costs less than its prize of {prize}"
            return Reason(Cause.NOT_WORTH_IT, text)
        text = "crowded out: a vehicle could serve it alone, but not beside its other orders"
        return Reason(Cause.CROWDED_OUT, text)

    def _too_big(self, order: Order, able: list[Vehicle]) -> str:
        for index, dimension in enumerate(self._problem.dimensions):
            largest = max(vehicle.capacity[index] for vehicle in able)
            if _most_on_board(order)[index] > largest + TOLERANCE:
                amount = f"{show_number(_most_on_board(order)[index])} {dimension}".strip()
                holder = order.vehicle or "the largest vehicle"
                if order.skills and not order.vehicle:
                    holder += " with its skills"
                return f"needs {amount}, and {holder} holds {show_number(largest)}"
        return "too big: no one vehicle holds all of its amounts"

    def _obstacle(self, order: Order, able: list[Vehicle]) -> Reason | None:
        """What keeps each vehicle from it, even if it serves nothing else."""
        problem = self._problem
        alone = replace(problem, orders=(replace(order, vehicle=None),), vehicles=())
        days = [(vehicle, _day_for_one_order(alone, vehicle)) for vehicle in able]
        if not (days := [(vehicle, routes) for vehicle, routes in days if routes[-1].end < inf]):
            return Reason(Cause.OUT_OF_REACH, "cut off: the leg to it or back from it is closed")
        for index, stop in enumerate(order.stops):
            latest = stop.due + problem.policy.late * problem.minute + TOLERANCE
            if not (on_time := [day for day in days if day[1][-1].stops[index].start <= latest]):
                return self._too_late(alone, days, index, latest)
            days = on_time
        in_shift = [day for day in days if day[1][-1].end <= day[0].shift_end + TOLERANCE]
        if not in_shift:
            vehicle, routes = min(days, key=lambda day: day[1][-1].end - day[0].shift_end)
            end = self._time(routes[-1].end)
            text = f"out of reach within the shift: even alone it ends at {end}, "
            return Reason(
                Cause.OUT_OF_REACH, f"{text}and the shift ends at {self._time(vehicle.shift_end)}"
            )
        limits = [self._limit(alone, *day) for day in in_shift]
        return Reason(Cause.LIMIT, limits[0]) if all(limits) else None

    def _too_late(
        self, alone: Problem, days: list[tuple[Vehicle, list[Route]]], index: int, latest: float
    ) -> Reason:
        stop = alone.orders[0].stops[index]
        due = f"{stop.part or ''} due {self._time(stop.due)}".strip()
        start = self._time(min(routes[-1].stops[index].start for _, routes in days))
        unbroken = (_day_for_one_order(alone, replace(one, breaks=())) for one, _ in days)
        if any(routes[-1].stops[index].start <= latest for routes in unbroken):
            text = f"the driver's break is in the way: {due}, "
            return Reason(Cause.LIMIT, f"{text}and with the break it starts at {start}")
        text = f"window out of reach: {due}, and the earliest arrival is {start}"
        if stop.release > min(vehicle.shift_start for vehicle, _ in days):
            text += f", as its goods are released at {self._time(stop.release)}"
        return Reason(Cause.OUT_OF_REACH, text)

    def _limit(self, alone: Problem, vehicle: Vehicle, routes: list[Route]) -> str:
        length, duration = partial(show_distance, alone), partial(show_duration, alone)
        for name, used, limit, show in (
            ("max_stops", len(routes[-1].stops), vehicle.max_stops, show_number),
            ("max_distance", sum(route.distance for route in routes), vehicle.max_distance, length),
            ("max_driving", sum(route.driving for route in routes), vehicle.max_driving, duration),
            ("max_duration", working_time(vehicle, routes), vehicle.max_duration, duration),
        ):
            if used > limit + TOLERANCE:
                more = " more" * (vehicle.worked is not None and name != "max_duration")
                needs = f"even alone it needs {show(used)}"
                return f"beyond a limit: {needs}, and {name} allows {show(max(0.0, limit))}{more}"
        return "it leaves no time for the driver's break" * any(
            faults_in_times(alone, vehicle, routes)
        )

    def _time(self, time: float) -> str:
        return show_time(self._problem, time)


def _day_for_one_order(alone: Problem, vehicle: Vehicle) -> list[Route]:
    (order,) = alone.orders
    trip = (order.id,) * len(order.stops)
    return schedule_vehicle(alone, vehicle, [()] * _must_reload(vehicle, order) + [trip])


def _holds(vehicle: Vehicle, order: Order) -> bool:
    return all(
        amount <= room + TOLERANCE
        for amount, room in zip(_most_on_board(order), vehicle.capacity, strict=True)
    )


def _most_on_board(order: Order) -> Amounts:
    return tuple(map(max, order.demand, order.collect)) if order.collect else order.demand


def _must_reload(vehicle: Vehicle, order: Order) -> bool:
    return vehicle.underway and order.is_loaded_first and not order.on_board
