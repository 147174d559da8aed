"""Checks a vehicle about which something was reported.

Up to its last report, the stated times are history: they can break a window, but they cannot be
too quick. What follows must be drivable from where and when that report left the vehicle.
A break that history missed, or a limit that it passed, is a fact. To plan past a limit is a fault.
"""

from collections.abc import Sequence
from dataclasses import replace
from heapq import merge
from math import inf

from engine.model.checker import passed_limits
from engine.model.plan import FailedVisit, Rest, Route, Stop, StopState, Waypoint, WaypointKind
from engine.model.problem import Order, Problem, Vehicle
from engine.model.stated_times import (
    BEFORE_RELEASE,
    TIME_SLACK,
    arrival_with_rests,
    day_begins,
    fault_in_times,
    faults_in_breaks,
)
from engine.model.timing import first_start
from engine.model.travel import Leg, MatrixTravel, Place
from engine.model.units import show_duration, show_time

_Event = Stop | FailedVisit | Waypoint


def has_reports(route: Route) -> bool:
    return any(
        (route.failed, route.waypoints, route.ahead_of_time, *(s.reported for s in route.stops))
    )


class DrivenDay:
    """One vehicle's distance, and the rules of time that it breaks."""

    def __init__(self, problem: Problem, vehicle: Vehicle, routes: Sequence[Route]) -> None:
        self.distance = 0.0
        self.violations: list[str] = []
        self._problem, self._vehicle = problem, vehicle
        self._place, self._time, self._broken = vehicle.first_place, vehicle.shift_start, False
        self._rests = sorted(rest for route in routes for rest in route.breaks)
        self._driving, self._is_set_up, self._release = 0.0, vehicle.set_up_at_start, 0.0
        self._busy: list[Rest] = []
        self._plans_more = False
        trips = [_events(route) for route in routes]
        self._reports_left = sum(_is_report(event) for trip in trips for event in trip)
        quick = (time for route in routes for time in route.ahead_of_time)
        self._quick_until: float = max(quick, default=-inf)
        for index, trip in enumerate(trips):
            if index:
                self._drive_to(vehicle.reload_place)
                self._time = max([self._time, *(rest.finish for rest in routes[index - 1].breaks)])
                self._time, self._is_set_up = self._time + (vehicle.reload or 0.0), False
                if routes[index - 1].ahead_of_time:  # The way back or the reload may be shorter.
                    self._time = min(self._time, routes[index - 1].end)
            orders = filter(None, (problem.order_by_id.get(s.id) for s in routes[index].stops))
            self._release = max((order.release for order in orders), default=0.0)
            for event in trip:
                self._follow(event)
                self._is_set_up, self._release = True, 0.0
                self._reports_left -= _is_report(event)
        if vehicle.end is not None and not self._broken:
            self._drive_to(vehicle.end)
        if routes[-1].ahead_of_time:
            self._time = min(self._time, routes[-1].end)
        if not self._broken and self._time > vehicle.shift_end + TIME_SLACK:
            end, limit = show_time(problem, self._time), show_time(problem, vehicle.shift_end)
            self._flag(f"ends at {end}, after its shift ends at {limit}")
        heard = max((_end(e)[0] for trip in trips for e in trip if _is_report(e)), default=-inf)
        self._check_breaks(day_begins(routes), max(self._quick_until, heard))
        if self._plans_more:
            self._check_limits(routes)

    def _check_breaks(self, began: float, heard: float) -> None:
        """Only those that were neither begun nor overdue at the last report."""
        begun = max((rest.start for rest in self._rests if rest.start <= heard), default=-inf)
        owed = tuple(
            one
            for one in self._vehicle.breaks
            if one.due > heard and one.ready > begun + TIME_SLACK
        )
        rests = [rest for rest in self._rests if rest.start > heard]
        vehicle = replace(self._vehicle, breaks=owed)
        for fault in faults_in_breaks(self._problem, vehicle, rests, self._busy, began, self._time):
            self._flag(fault)

    def _check_limits(self, routes: Sequence[Route]) -> None:
        stops, working = sum(len(route.stops) for route in routes), self._time - day_begins(routes)
        used = stops, self.distance, self._driving, working - TIME_SLACK
        for fault in passed_limits(self._problem, self._vehicle, *used):
            self._flag(fault)

    def _flag(self, fault: str) -> None:
        self.violations.append(f"vehicle {self._vehicle.id} {fault}")

    def _drive_to(self, place: Place) -> Leg:
        leg, self._place = self._leg_to(place), place
        if leg.distance < inf:
            self.distance += leg.distance
            self._driving += leg.duration
            self._time = arrival_with_rests(self._time, leg.duration, self._rests)
        return leg

    def _leg_to(self, place: Place) -> Leg:
        return self._problem.leg(self._vehicle, self._place, place)

    def _follow(self, event: _Event) -> None:
        if isinstance(event, Waypoint):
            if not _knows(self._problem, event.place):
                self._flag(f"has a {event.kind} at a place that is no row of the matrix")
                return
            # A leg that a breakdown cut short ends at no place that the travel knows.
            self.distance += event.distance
            if 0 < (leg := self._leg_to(event.place)).distance < inf:
                self._driving += leg.duration * min(1.0, event.distance / leg.distance)
            self._place, self._time = event.place, event.time
            if event.kind != WaypointKind.POSITION:
                self._broken = event.kind == WaypointKind.BREAKDOWN
        elif event.id not in self._problem.order_by_id:
            if isinstance(event, FailedVisit):
                self._flag(f"visits order {event.id}, which is not in the problem")
        elif isinstance(event, FailedVisit):
            order = self._problem.order_at(event)
            is_known = event.place and _knows(self._problem, event.place)
            self._drive_to(event.place if event.place and is_known else order.place)
            self._time = event.finish if event.finish < inf else self._time
        else:
            self._serve(event, self._problem.order_at(event, self._vehicle))

    def _serve(self, stop: Stop, order: Order) -> None:
        setup = 0.0 if self._is_set_up and self._place == order.place else order.setup
        free, leg = self._time, self._drive_to(order.place)
        if self._broken:
            self._flag(f"serves order {order.id} after it has broken down")
        if leg.distance == inf:
            self._flag(f"takes a closed leg to order {order.id}")
            return
        earliest = first_start(order.time_windows, max(free, order.known) + leg.duration)
        start = stop.start if stop.start < inf else earliest
        self._time = stop.finish if stop.finish < inf else start + setup + order.service
        self._busy.append(Rest(start, self._time))
        is_history = self._reports_left or stop.set_off <= self._quick_until
        self._plans_more |= not is_history and stop.state == StopState.PLANNED
        driving = arrival_with_rests(stop.set_off, leg.duration, self._rests) - stop.set_off
        fault = fault_in_times(self._problem, stop, order, free, driving, setup)
        if stop.set_off < self._release - TIME_SLACK:
            fault = BEFORE_RELEASE
        if start > order.due + self._problem.policy.late * self._problem.minute + TIME_SLACK:
            late = show_duration(self._problem, start - order.due)
            self._flag(
                f"is late at order {order.id} by {late}{', as reported' * stop.reported}"
                f": it is due at {show_time(self._problem, order.due)}"
            )
        elif fault and not is_history:
            self.violations.append(
                f"vehicle {self._vehicle.id}, by the times stated for order {stop.id}, {fault}"
            )


def _knows(problem: Problem, place: Place) -> bool:
    travel = problem.travel
    return not isinstance(travel, MatrixTravel) or place.row in range(len(travel.distance))


def _events(route: Route) -> list[_Event]:
    """The stops keep their sequence, and the rest goes between them by its time."""
    kinds: list[Sequence[_Event]] = [route.stops, route.failed, route.waypoints]
    return list(merge(*kinds, key=_end))


def _end(event: _Event) -> tuple[float, bool, bool]:
    """Of a visit and a waypoint that end together, the visit is first unless it took no time."""
    if isinstance(event, Waypoint):
        return event.time if event.time < inf else inf, True, False
    begins = event.set_off if isinstance(event, Stop) else event.start
    is_instant = begins >= event.finish
    return event.finish if event.finish < inf else inf, is_instant, is_instant


def _is_report(event: _Event) -> bool:
    return not isinstance(event, Stop) or event.reported
