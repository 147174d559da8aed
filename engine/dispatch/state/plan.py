"""The whole day as one problem and one plan: the driven part joined to the planned part."""

from collections.abc import Callable
from dataclasses import replace

from engine.dispatch.state.day import Day
from engine.dispatch.state.driving import pending_stop
from engine.dispatch.state.order_record import Status
from engine.dispatch.state.progress import EntryKind, LogEntry
from engine.dispatch.state.unplanned import unplanned
from engine.model.plan import FailedVisit, Plan, Route, Waypoint, WaypointKind
from engine.model.problem import Problem

_WAYPOINTS = {EntryKind(kind): kind for kind in WaypointKind}


def day_problem(day: Day) -> Problem:
    orders = tuple(record.order for record in day.orders.values())
    return replace(day.base_problem, orders=orders, date=day.calendar.date)


def day_plan(
    day: Day,
    *,
    search_failed: bool = False,
    routes_of: Callable[[Day, str], tuple[Route, ...]] | None = None,
) -> Plan:
    """`routes_of` is a quicker way to what `day_routes` gives."""
    routes = tuple(route for name in day.progress for route in (routes_of or day_routes)(day, name))
    cancelled = (name for name, record in day.orders.items() if record.status == Status.CANCELLED)
    left_out = unplanned(day, search_failed=search_failed)
    name, date = day.base_problem.name, day.calendar.date
    return Plan(name, routes, left_out, tuple(cancelled), day.now, date=date)


def day_routes(day: Day, vehicle_id: str) -> tuple[Route, ...]:
    progress = day.progress[vehicle_id]
    # A waiting vehicle's return moves on with the clock.
    ahead = list(progress.planned if progress.ahead else day.timed(vehicle_id, ()))
    routes, first = [], 0
    for index, entry in enumerate(progress.log):
        if entry.kind == EntryKind.DEPART:
            first = index
        elif entry.kind == EntryKind.RETURN:
            routes.append(_route(vehicle_id, progress.log[first : index + 1], entry.arrive))
    if progress.underway:
        route = _route(vehicle_id, progress.trip, day.free(vehicle_id))
        if stop := pending_stop(day, vehicle_id):
            route = replace(route, stops=(*route.stops[:-1], stop))
        if ahead:
            rest = ahead.pop(0)
            distance, stops = route.distance + rest.distance, route.stops + rest.stops
            route = replace(route, distance=distance, end=rest.end, stops=stops)
        routes.append(route)
    driven = [route for route in (*routes, *ahead) if route.stops or route.failed or route.distance]
    for time in (report.time for report in progress.reports if report.delay < 0 and driven):
        # It may have cut short the reload after a trip, so it belongs to the last that had begun.
        index = max((i for i, route in enumerate(driven) if _begins(route) <= time), default=0)
        driven[index] = replace(driven[index], ahead_of_time=(*driven[index].ahead_of_time, time))
    return tuple(replace(route, trip=number) for number, route in enumerate(driven, start=1))


def _begins(route: Route) -> float:
    return route.stops[0].set_off if route.stops else route.end


def _route(vehicle_id: str, entries: tuple[LogEntry, ...], end: float) -> Route:
    stops = tuple(entry.served for entry in entries if entry.kind == EntryKind.STOP)
    failed = tuple(
        FailedVisit(entry.order, entry.start, entry.finish, entry.reason, entry.goal)
        for entry in entries
        if entry.kind == EntryKind.FAILED
    )
    waypoints = tuple(
        Waypoint(_WAYPOINTS[entry.kind], entry.finish, entry.goal, entry.distance)
        for entry in entries
        if entry.kind in _WAYPOINTS
    )
    distance = sum(entry.distance for entry in entries)
    return Route(vehicle_id, 0, distance, end, stops, failed, waypoints)
