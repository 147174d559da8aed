"""The whole day as one problem and one plan: the driven part joined to the planned part."""

from dataclasses import replace
from math import inf

from engine.dispatch.state.day import Day
from engine.dispatch.state.labels import vehicle_label
from engine.dispatch.state.progress import OrderRecord, Status
from engine.model.plan import Plan, Route, Unplanned
from engine.model.problem import Problem
from engine.model.reasons import Cause, Explainer
from engine.model.units import show_time


def day_problem(day: Day) -> Problem:
    return replace(day.base_problem, orders=tuple(record.order for record in day.orders.values()))


def day_plan(day: Day, *, search_failed: bool = False) -> Plan:
    routes = tuple(route for vehicle_id in day.progress for route in day_routes(day, vehicle_id))
    cancelled = (name for name, record in day.orders.items() if record.status == Status.CANCELLED)
    left_out = unplanned(day, search_failed=search_failed)
    return Plan(day.base_problem.name, routes, left_out, tuple(cancelled), day.now)


def day_routes(day: Day, vehicle_id: str) -> tuple[Route, ...]:
    progress = day.progress[vehicle_id]
    # A waiting vehicle's return moves on with the clock.
    ahead = list(progress.planned if progress.ahead else day.timed(vehicle_id, ()))
    routes = []
    for trip in progress.trips:
        route = Route(vehicle_id, 0, trip.distance, progress.free, trip.stops)
        if trip.way_back:
            route = replace(route, end=trip.way_back.arrive)
        elif ahead:
            rest = ahead.pop(0)
            distance, stops = trip.distance + rest.distance, trip.stops + rest.stops
            route = Route(vehicle_id, 0, distance, rest.end, stops)
        elif trip.stops:
            route = replace(route, end=max(route.end, trip.stops[-1].finish))
        routes.append(route)
    driven = [route for route in (*routes, *ahead) if route.stops or route.distance]
    return tuple(replace(route, trip=number) for number, route in enumerate(driven, start=1))


def unplanned(day: Day, *, search_failed: bool = False) -> tuple[Unplanned, ...]:
    holders = day.holders()
    left_out = [
        record
        for name, record in day.orders.items()
        if record.status in (Status.OPEN, Status.STRANDED) and name not in holders
    ]
    if not left_out:
        return ()
    reasons = _Reasons(day, search_failed)
    return tuple(Unplanned(record.order.id, reasons.of(record)) for record in left_out)


class _Reasons:
    """While an order can still be served, the fleet as it is now tells why it is not.

    Afterwards every order would be merely too late, so the fleet of the morning is asked.
    """

    def __init__(self, day: Day, search_failed: bool) -> None:
        self._day, self._search_failed = day, search_failed
        fleet = tuple(day.vehicle_from_now(name) for name in day.progress if day.in_service(name))
        self._last_chance = max((vehicle.shift_end for vehicle in fleet), default=-inf)
        self._now, self._morning = (
            Explainer(replace(day.base_problem, vehicles=fleet)),
            Explainer(day.base_problem),
        )

    def of(self, record: OrderRecord) -> str:
        day, order = self._day, record.order
        if record.status == Status.STRANDED:
            carrier = vehicle_label(record.carrier or "")
            return f"stranded on {carrier}, which has broken down; add it again to send new goods"
        if day.now <= min(order.due, self._last_chance):
            reason = self._now.reason(order)
            failed = self._search_failed and reason.cause == Cause.CROWDED_OUT
            return "the search has failed" if failed else reason.text
        reason = self._morning.reason(order)
        if order.known > order.due:
            return (
                f"window out of reach: it closed at {self._time(order.due)}, before the order came"
            )
        if reason.cause != Cause.CROWDED_OUT:
            return reason.text
        if all(progress.broken for progress in day.progress.values()):
            return "every vehicle has broken down"
        if day.now > order.due:
            return f"crowded out: no vehicle had room and time for it by {self._time(order.due)}"
        return "crowded out: no vehicle had room and time for it, and all have finished"

    def _time(self, time: float) -> str:
        return show_time(self._day.base_problem, time)
