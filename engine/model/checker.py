"""Recomputes a plan from its problem and lists every broken rule.

It shares no code with the kernels, so that it can catch their faults. Where breaks or a limit on
hours leave a choice of times, it takes the schedule's choice and verifies that.
"""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from math import inf

from engine.model.plan import TOLERANCE, Assignment, Plan, StopState, Trip
from engine.model.problem import Kind, Order, Part, Problem, Vehicle
from engine.model.stated_times import faults_in_times
from engine.model.travel import Place
from engine.model.units import show_distance, show_duration, show_number, show_time
from engine.model.vehicle_schedule import schedule_vehicle


@dataclass(frozen=True)
class Verdict:
    distance: float
    vehicles: int
    violations: tuple[str, ...]
    cost: float | None = field(default=None, compare=False)
    """At the vehicles' own rates. It is worked out for a feasible plan in a file."""
    unplanned: int = field(default=0, compare=False)
    """The orders that a plan in a file openly leaves unplanned."""

    @property
    def feasible(self) -> bool:
        return not self.violations


def check_plan(problem: Problem, plan: Plan, untimed: Container[str] = ()) -> Verdict:
    """Checks the plan's sequences, driven as early as they can be."""
    left_out = [*(entry.id for entry in plan.unplanned), *plan.cancelled]
    # A report may have ended a shipment after its pickup, as a breakdown does.
    driven = (stop for route in plan.routes if route.vehicle in untimed for stop in route.stops)
    made = {(stop.id, stop.part) for stop in driven if stop.state == StopState.SERVED}
    cut_short = {
        name
        for name in left_out
        if (name, Part.PICKUP) in made and (name, Part.DELIVERY) not in made
    }
    left_out = list((Counter(left_out) - Counter(cut_short)).elements())
    verdict = check_assignment(problem, plan.assignment, left_out, untimed, cut_short)
    return replace(verdict, violations=(*_misnamed_parts(problem, plan), *verdict.violations))


def check_assignment(
    problem: Problem,
    assignment: Assignment,
    left_out: Iterable[str] = (),
    untimed: Container[str] = (),
    cut_short: Container[str] = (),
) -> Verdict:
    """`left_out` names the orders that are openly unplanned or cancelled.

    The times and the distance of the `untimed` vehicles are left to the caller. Of the
    shipments that are `cut_short`, those vehicles make only the pickup.
    """
    routed = [order_id for trips in assignment.values() for trip in trips for order_id in trip]
    violations = list(_miscounted(problem, Counter(routed), Counter(left_out)))
    violations += [
        f"vehicle {vehicle_id} is not in the fleet of {len(problem.vehicles)}"
        for vehicle_id in assignment
        if vehicle_id not in problem.vehicle_by_id
    ]
    distance, used = 0.0, 0
    for vehicle in problem.vehicles:
        trips = assignment.get(vehicle.id, ())
        if vehicle.id in untimed:
            violations += _Drive(
                problem, vehicle, list(filter(None, trips)), timed=False, cut_short=cut_short
            ).violations
            used += 1
        elif vehicle.underway or any(trips):
            drive = _Drive(problem, vehicle, trips)
            violations += drive.violations
            distance, used = distance + drive.distance, used + 1
    return Verdict(distance, used, tuple(violations))


def passed_limits(
    problem: Problem,
    vehicle: Vehicle,
    stops: int,
    distance: float,
    driving: float,
    working: float = 0.0,
) -> Iterator[str]:
    length, duration = partial(show_distance, problem), partial(show_duration, problem)
    for what, used, limit, show in (
        ("makes {} stops", stops, vehicle.max_stops, show_number),
        ("drives {}", distance, vehicle.max_distance, length),
        ("drives for {}", driving, vehicle.max_driving, duration),
        ("works for {}", working, vehicle.max_duration, duration),
    ):
        if used > limit + TOLERANCE:
            yield f"{what.format(show(used))}, over its limit of {show(limit)}"


def _miscounted(problem: Problem, routed: Counter[str], left_out: Counter[str]) -> Iterator[str]:
    for order_id, count in (routed + left_out).items():
        if (order := problem.order_by_id.get(order_id)) is None:
            yield f"order {order_id} is not in the problem"
        elif count > 1 + (order.has_two_stops and not left_out[order_id]):
            yield f"order {order_id} appears {count} times"
    for order in problem.orders:
        if order.id not in routed and order.id not in left_out:
            yield f"order {order.id} is missing"


def _misnamed_parts(problem: Problem, plan: Plan) -> Iterator[str]:
    """An assignment cannot tell a shipment's two stops apart, but a plan can."""
    for route in plan.routes:
        stops = [stop for stop in route.stops if stop.id in problem.order_by_id]
        for stop, order in zip(stops, problem.stops_of(stop.id for stop in stops), strict=True):
            if stop.part == Part.DELIVERY and order.part == Part.PICKUP:
                yield f"vehicle {route.vehicle} delivers shipment {stop.id} before it collects it"
            elif stop.part == Part.PICKUP and order.part == Part.DELIVERY:
                yield f"vehicle {route.vehicle} collects shipment {stop.id} once too often"


class _Drive:
    """One vehicle's day, driven leg by leg."""

    def __init__(
        self,
        problem: Problem,
        vehicle: Vehicle,
        trips: Sequence[Trip],
        *,
        timed: bool = True,
        cut_short: Container[str] = (),
    ) -> None:
        self.distance = 0.0
        self.violations: list[str] = []
        self._problem, self._vehicle = problem, vehicle
        self._place, self._time = vehicle.first_place, vehicle.shift_start
        self._driving, self._is_set_up = 0.0, vehicle.is_set_up
        self._has_choices = bool(vehicle.breaks) or vehicle.max_duration < inf
        if len(trips) > 1 and vehicle.reload is None:
            self._flag(f"makes {len(trips)} trips, but cannot reload")
        known_orders, permitted = problem.order_by_id, set[str]()
        for index, trip in enumerate(trips):
            if index and timed:
                self._drive_to(vehicle.reload_place, "the depot")
                self._time, self._is_set_up = self._time + (vehicle.reload or 0.0), False
            orders = problem.stops_of(filter(known_orders.__contains__, trip), vehicle)
            self._check_shipments(orders, cut_short)
            self._check_load(orders, first_trip=index == 0)
            if index or not vehicle.underway:
                self._time = max([self._time, *(order.release for order in orders)])
            for order in orders:
                if order.id not in permitted or not order.has_two_stops:
                    self._check_permission(order, trip_has_left=vehicle.underway and index == 0)
                permitted.add(order.id)
                if timed:
                    self._serve(order)
        if timed:
            self._finish(has_work=any(trips))
        if timed and any(trips):
            self._check_limits(trips)

    def _flag(self, fault: str) -> None:
        self.violations.append(f"vehicle {self._vehicle.id} {fault}")

    def _drive_to(self, place: Place, name: str) -> None:
        leg = self._problem.leg(self._vehicle, self._place, place)
        self._place = place
        if leg.distance == inf:
            self._flag(f"takes a closed leg to {name}")
        else:
            self.distance += leg.distance
            self._driving += leg.duration
            self._time += leg.duration

    def _serve(self, order: Order) -> None:
        self._time = max(self._time, order.known)
        setup = 0.0 if self._is_set_up and self._place == order.place else order.setup
        self._drive_to(order.place, f"order {order.id}")
        opens = (ready for ready, due in order.time_windows if self._time <= due + TOLERANCE)
        start = max(self._time, next(opens, self._time))
        if start > order.due + self._problem.policy.late * self._problem.minute + TOLERANCE:
            self._flag(
                f"is late at order {order.id} by {show_duration(self._problem, start - order.due)}"
                f": it is due at {show_time(self._problem, order.due)}"
            )
        self._time, self._is_set_up = start + setup + order.service, True

    def _finish(self, *, has_work: bool) -> None:
        vehicle = self._vehicle
        if vehicle.end is not None:
            way_home = self._problem.leg(vehicle, self._place, vehicle.end)
            if has_work or way_home.distance < inf:
                self._drive_to(vehicle.end, "its end place")
        if has_work and self._time > vehicle.shift_end + TOLERANCE:
            self._flag(
                f"ends at {show_time(self._problem, self._time)}, "
                f"after its shift ends at {show_time(self._problem, vehicle.shift_end)}"
            )

    def _check_limits(self, trips: Sequence[Trip]) -> None:
        problem, vehicle = self._problem, self._vehicle
        stops = sum(map(len, trips))
        for fault in passed_limits(problem, vehicle, stops, self.distance, self._driving):
            self._flag(fault)
        is_known = all(order_id in problem.order_by_id for trip in trips for order_id in trip)
        if self._has_choices and is_known and not self.violations:
            routes = schedule_vehicle(problem, vehicle, trips)
            self.violations += faults_in_times(problem, vehicle, routes, "with its best times")

    def _check_shipments(self, stops: Sequence[Order], cut_short: Container[str]) -> None:
        for order_id, count in Counter(stop.id for stop in stops if stop.has_two_stops).items():
            if count == 1 and order_id not in cut_short:
                self._flag(f"makes only one of the two stops of shipment {order_id} on its trip")

    def _check_permission(self, order: Order, *, trip_has_left: bool) -> None:
        if order.vehicle not in (None, self._vehicle.id):
            self._flag(f"serves order {order.id}, which is pinned to {order.vehicle}")
        if missing := order.skills - self._vehicle.skills:
            self._flag(f"lacks the skill {' and '.join(sorted(missing))} for order {order.id}")
        if order.is_loaded_first and order.on_board != trip_has_left:
            self._flag(f"delivers order {order.id} on a trip for which it was not loaded")

    def _check_load(self, orders: Sequence[Order], *, first_trip: bool) -> None:
        vehicle = self._vehicle
        for index, dimension in enumerate(self._problem.dimensions):
            load = vehicle.load[index] if first_trip and vehicle.load else 0.0
            load += sum(order.demand[index] for order in orders if order.is_loaded_first)
            peak = load
            for order in orders:
                load += order.demand[index] if order.kind == Kind.PICKUP else -order.demand[index]
                load += order.collect[index] if order.collect else 0.0
                peak = max(peak, load)
            if orders and peak > vehicle.capacity[index] + TOLERANCE:
                amount = f"{show_number(peak)} {dimension}".strip()
                self._flag(
                    f"carries {amount}, over its capacity of {show_number(vehicle.capacity[index])}"
                )
