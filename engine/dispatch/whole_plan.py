"""The whole day as one problem and one plan: the driven part joined to the planned part."""

from dataclasses import replace

from engine.dispatch.day import Day
from engine.dispatch.order_requests import vehicle_label
from engine.dispatch.track import Status
from engine.model.plan import Plan, Route, Unplanned
from engine.model.problem import Problem
from engine.model.reasons import Explainer


def whole_problem(day: Day) -> Problem:
    return replace(day.frame, orders=tuple(entry.order for entry in day.entries.values()))


def whole_plan(day: Day) -> Plan:
    routes = tuple(route for vehicle_id in day.tracks for route in whole_routes(day, vehicle_id))
    cancelled = (name for name, entry in day.entries.items() if entry.status == Status.CANCELLED)
    return Plan(day.frame.name, routes, unplanned(day), tuple(cancelled), day.now)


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


def unplanned(day: Day) -> tuple[Unplanned, ...]:
    holders = day.holders()
    left_out = [
        entry
        for name, entry in day.entries.items()
        if entry.status in (Status.OPEN, Status.STRANDED) and name not in holders
    ]
    if not left_out:
        return ()
    fleet = tuple(day.vehicle_from_now(name) for name in day.tracks if day.in_service(name))
    explainer = Explainer(replace(day.frame, vehicles=fleet))
    reasons = []
    for entry in left_out:
        if entry.status == Status.STRANDED:
            carrier = vehicle_label(entry.carrier or "")
            reason = f"stranded on {carrier}, which has broken down; add it again to send new goods"
        elif day.tracks and not fleet:
            reason = "every vehicle has finished its day or broken down"
        else:
            reason = explainer.reason(entry.order)
        reasons.append(Unplanned(entry.order.id, reason))
    return tuple(reasons)
