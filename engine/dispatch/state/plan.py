"""The whole day as one problem and one plan: the driven part joined to the planned part."""

from dataclasses import replace
from math import inf

from engine.dispatch.requests.orders import vehicle_label
from engine.dispatch.state.day import Day
from engine.dispatch.state.progress import Entry, Status
from engine.model.plan import Plan, Route, Unplanned
from engine.model.problem import Problem
from engine.model.reasons import Explainer
from engine.model.units import show_time

_CROWDED = "crowded out"


def whole_problem(day: Day) -> Problem:
    return replace(day.frame, orders=tuple(entry.order for entry in day.entries.values()))


def whole_plan(day: Day, *, search_failed: bool = False) -> Plan:
    routes = tuple(route for vehicle_id in day.tracks for route in whole_routes(day, vehicle_id))
    cancelled = (name for name, entry in day.entries.items() if entry.status == Status.CANCELLED)
    left_out = unplanned(day, search_failed=search_failed)
    return Plan(day.frame.name, routes, left_out, tuple(cancelled), day.now)


def whole_routes(day: Day, vehicle_id: str) -> tuple[Route, ...]:
    track = day.tracks[vehicle_id]
    # A waiting vehicle's return moves on with the clock.
    ahead = list(track.planned if track.ahead else day.timed(vehicle_id, ()))
    routes = []
    for trip in track.trips:
        route = Route(vehicle_id, 0, trip.distance, track.free, trip.stops)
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
        entry
        for name, entry in day.entries.items()
        if entry.status in (Status.OPEN, Status.STRANDED) and name not in holders
    ]
    if not left_out:
        return ()
    reasons = _Reasons(day, search_failed)
    return tuple(Unplanned(entry.order.id, reasons.of(entry)) for entry in left_out)


class _Reasons:
    """While an order can still be served, the fleet as it is now tells why it is not.

    Afterwards every order would be merely too late, so the fleet of the morning is asked.
    """

    def __init__(self, day: Day, search_failed: bool) -> None:
        self._day, self._search_failed = day, search_failed
        fleet = tuple(day.vehicle_from_now(name) for name in day.tracks if day.in_service(name))
        self._last_chance = max((vehicle.shift_end for vehicle in fleet), default=-inf)
        self._now, self._morning = (
            Explainer(replace(day.frame, vehicles=fleet)),
            Explainer(day.frame),
        )

    def of(self, entry: Entry) -> str:
        day, order = self._day, entry.order
        if entry.status == Status.STRANDED:
            carrier = vehicle_label(entry.carrier or "")
            return f"stranded on {carrier}, which has broken down; add it again to send new goods"
        if day.now <= min(order.due, self._last_chance):
            reason = self._now.reason(order)
            failed = self._search_failed and reason.startswith(_CROWDED)
            return "the search has failed" if failed else reason
        reason = self._morning.reason(order)
        if order.known > order.due:
            return (
                f"window out of reach: it closed at {self._time(order.due)}, before the order came"
            )
        if not reason.startswith(_CROWDED):
            return reason
        if all(track.broken for track in day.tracks.values()):
            return "every vehicle has broken down"
        if day.now > order.due:
            return f"{_CROWDED}: no vehicle had room and time for it by {self._time(order.due)}"
        return f"{_CROWDED}: no vehicle had room and time for it, and all have finished"

    def _time(self, time: float) -> str:
        return show_time(self._day.frame, time)
