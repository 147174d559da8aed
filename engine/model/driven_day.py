"""Checks a vehicle about which something was reported.

Up to its last report, the stated times are history: they can break a window, but they cannot be
too quick. What follows must be drivable from where and when that report left the vehicle.
"""

from collections.abc import Sequence
from heapq import merge
from math import inf

from engine.model.plan import FailedVisit, Route, Stop, Waypoint, WaypointKind
from engine.model.problem import Order, Problem, Vehicle
from engine.model.schedule import visit_times
from engine.model.travel import Leg, MatrixTravel, Place
from engine.model.units import show_duration, show_time

TIME_SLACK = 0.011
"""Another program may have written its times with two decimals."""

_Event = Stop | FailedVisit | Waypoint


def has_reports(route: Route) -> bool:
    return any(
        (route.failed, route.waypoints, route.ahead_of_time, *(s.reported for s in route.stops))
    )


def fault_in_times(stop: Stop, order: Order, free: float, driving: float) -> str | None:
    """A NaN passes every test."""
    shortfalls = {
        "sets off before it is free": free - stop.set_off,
        "sets off before the order is known": order.known - stop.set_off,
        "arrives sooner than the leg allows": stop.set_off + driving - stop.arrive,
        "starts before it arrives": stop.arrive - stop.start,
        "starts before the window opens": order.ready - stop.start,
        "starts after the window closes": stop.start - order.due,
        "finishes before the service is over": stop.start + order.service - stop.finish,
    }
    return next((fault for fault, amount in shortfalls.items() if amount > TIME_SLACK), None)


class DrivenDay:
    """One vehicle's distance, and the rules of time that it breaks."""

    def __init__(self, problem: Problem, vehicle: Vehicle, routes: Sequence[Route]) -> None:
        self.distance = 0.0
        self.violations: list[str] = []
        self._problem, self._vehicle = problem, vehicle
        self._place, self._time, self._broken = vehicle.start, vehicle.shift_start, False
        trips = [_events(route) for route in routes]
        self._reports_left = sum(_is_report(event) for trip in trips for event in trip)
        self._quick_until = max((t for route in routes for t in route.ahead_of_time), default=-inf)
        for index, trip in enumerate(trips):
            if index:
                self._drive_to(vehicle.reload_place)
                self._time += vehicle.reload or 0.0
                if routes[index - 1].ahead_of_time:  # The way back or the reload may be shorter.
                    self._time = min(self._time, routes[index - 1].end)
            for event in trip:
                self._follow(event)
                self._reports_left -= _is_report(event)
        if vehicle.end is not None and not self._broken:
            self._drive_to(vehicle.end)
        if routes[-1].ahead_of_time:
            self._time = min(self._time, routes[-1].end)
        if not self._broken and self._time > vehicle.shift_end + TIME_SLACK:
            end, limit = show_time(problem, self._time), show_time(problem, vehicle.shift_end)
            self._flag(f"ends at {end}, after its shift ends at {limit}")

    def _flag(self, fault: str) -> None:
        self.violations.append(f"vehicle {self._vehicle.id} {fault}")

    def _drive_to(self, place: Place) -> Leg:
        leg, self._place = self._problem.travel.leg(self._place, place), place
        if leg.distance < inf:
            self.distance += leg.distance
            self._time += leg.duration
        return leg

    def _follow(self, event: _Event) -> None:
        if isinstance(event, Waypoint):
            if not _knows(self._problem, event.place):
                self._flag(f"has a {event.kind} at a place that is no row of the matrix")
                return
            # A leg that a breakdown cut short ends at no place that the travel knows.
            self.distance += event.distance
            self._place, self._time = event.place, event.time
            if event.kind != WaypointKind.POSITION:
                self._broken = event.kind == WaypointKind.BREAKDOWN
        elif (order := self._problem.order_by_id.get(event.id)) is None:
            if isinstance(event, FailedVisit):
                self._flag(f"visits order {event.id}, which is not in the problem")
        elif isinstance(event, FailedVisit):
            is_known = event.place and _knows(self._problem, event.place)
            self._drive_to(event.place if event.place and is_known else order.place)
            self._time = event.finish if event.finish < inf else self._time
        else:
            self._serve(event, order)

    def _serve(self, stop: Stop, order: Order) -> None:
        free, leg = self._time, self._drive_to(order.place)
        if self._broken:
            self._flag(f"serves order {order.id} after it has broken down")
        if leg.distance == inf:
            self._flag(f"takes a closed leg to order {order.id}")
            return
        start = stop.start if stop.start < inf else visit_times(order, leg.duration, free)[2]
        self._time = stop.finish if stop.finish < inf else start + order.service
        is_history = self._reports_left or stop.set_off <= self._quick_until
        if start > order.due + TIME_SLACK:
            late = show_duration(self._problem, start - order.due)
            self._flag(
                f"is late at order {order.id} by {late}{', as reported' * stop.reported}"
                f": it is due at {show_time(self._problem, order.due)}"
            )
        elif not is_history and (fault := fault_in_times(stop, order, free, leg.duration)):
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
