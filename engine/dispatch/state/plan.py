"""The whole day as one problem and one plan: the driven part joined to the planned part."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from engine.dispatch.state.day import Day
from engine.dispatch.state.driving import pending_stop
from engine.dispatch.state.limits import time_driven
from engine.dispatch.state.order_record import Status
from engine.dispatch.state.progress import EntryKind, LogEntry
from engine.dispatch.state.unplanned import unplanned
from engine.model.costs import figures_by_vehicle, total
from engine.model.plan import TOLERANCE, FailedVisit, Plan, Rest, Route, Waypoint, WaypointKind
from engine.model.problem import Problem

_WAYPOINTS = {EntryKind(kind): kind for kind in WaypointKind}


def day_problem(day: Day) -> Problem:
    orders = tuple(record.order for record in day.orders.values())
    return replace(day.base_problem, orders=orders, date=day.calendar.date)


def priced_problem(day: Day) -> Problem:
    """Enough to price routes: only legs with costs of their own need the orders."""
    return day_problem(day) if day.base_problem.leg_costs else day.base_problem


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
    cost = total(figures_by_vehicle(priced_problem(day), routes).values()).cost
    cost += sum(day.orders[entry.id].order.prize or 0.0 for entry in left_out)
    return Plan(name, routes, left_out, tuple(cancelled), day.now, date=date, cost=cost)


def day_routes(day: Day, vehicle_id: str) -> tuple[Route, ...]:
    progress, vehicle = day.progress[vehicle_id], day.vehicle(vehicle_id)
    # A waiting vehicle's return moves on with the clock.
    ahead = list(progress.planned if progress.ahead else day.timed(vehicle_id, ()))
    routes, first = [], 0
    for index, entry in enumerate(progress.log):
        if entry.kind == EntryKind.RETURN:
            routes.append(_route(day, vehicle_id, progress.log[first : index + 1]))
            first = index + 1
    if progress.underway:
        route = _route(day, vehicle_id, progress.log[first:])
        if stop := pending_stop(day, vehicle_id):
            route = replace(route, stops=(*route.stops[:-1], stop), end=stop.finish)
        owes_a_break = vehicle.takes_every_break and ahead and ahead[0].breaks
        if ahead and (progress.ahead or vehicle.end or owes_a_break):
            route = _joined(route, ahead[0])
        routes.append(route)
        del ahead[:1]
    elif ahead and (taken := _breaks(progress.log[first:])):
        ahead[0] = replace(ahead[0], breaks=taken + ahead[0].breaks, set_off=taken[0].start)
    driven = _without_empty((*routes, *ahead), vehicle.takes_every_break)
    for time in (report.time for report in progress.reports if report.delay < 0 and driven):
        # It may have cut short the reload after a trip, so it belongs to the last that had begun.
        index = max((i for i, route in enumerate(driven) if _begins(route) <= time), default=0)
        driven[index] = replace(driven[index], ahead_of_time=(*driven[index].ahead_of_time, time))
    return tuple(replace(route, trip=number) for number, route in enumerate(driven, start=1))


def _begins(route: Route) -> float:
    return route.stops[0].set_off if route.stops else route.end


def _joined(route: Route, rest: Route) -> Route:
    return replace(
        route,
        distance=route.distance + rest.distance,
        end=rest.end,
        stops=route.stops + rest.stops,
        breaks=route.breaks + rest.breaks,
        driving=route.driving + rest.driving,
    )


def _without_empty(routes: Sequence[Route], takes_every_break: bool) -> list[Route]:
    """A trip that went nowhere hands its breaks on. Those after the day's end are left out."""
    kept, handed_on = list[Route](), tuple[Rest, ...]()
    for route in routes:
        if not (route.stops or route.failed or route.distance):
            handed_on += route.breaks
            continue
        kept.append(replace(route, breaks=handed_on + route.breaks) if handed_on else route)
        handed_on = ()
    if kept and takes_every_break:  # Its day lasts until the last is over.
        breaks = kept[-1].breaks + handed_on
        end = max([kept[-1].end, *(rest.finish for rest in breaks)])
        kept[-1] = replace(kept[-1], breaks=breaks, end=end)
    elif kept and (last := kept[-1]).breaks:
        breaks = tuple(rest for rest in last.breaks if rest.start < last.end - TOLERANCE)
        kept[-1] = replace(last, breaks=breaks)
    return kept


def _breaks(entries: Sequence[LogEntry]) -> tuple[Rest, ...]:
    return tuple(rest for entry in entries for rest in entry.breaks)


def _route(day: Day, vehicle_id: str, since_return: Sequence[LogEntry]) -> Route:
    """A trip, from the entries since the one before it. Those at the depot give only breaks."""
    kinds, breaks = [entry.kind for entry in since_return], _breaks(since_return)
    entries = since_return[kinds.index(EntryKind.DEPART) :]
    last = next(entry for entry in entries[::-1] if entry.kind != EntryKind.BREAK)
    end = last.start if last.kind == EntryKind.RETURN else last.finish
    stops = tuple(entry.served for entry in entries if entry.kind == EntryKind.STOP)
    failed = tuple(
        FailedVisit(entry.order, entry.start, entry.finish, entry.reason, entry.goal, entry.part)
        for entry in entries
        if entry.kind == EntryKind.FAILED
    )
    waypoints = tuple(
        Waypoint(_WAYPOINTS[entry.kind], entry.finish, entry.goal, entry.distance)
        for entry in entries
        if entry.kind in _WAYPOINTS
    )
    distance = sum(entry.distance for entry in entries)
    return Route(
        vehicle_id,
        0,
        distance,
        end,
        stops,
        failed,
        waypoints,
        breaks=breaks,
        set_off=min([entries[0].set_off, *(rest.start for rest in breaks)]),
        driving=time_driven(day.base_problem, day.vehicle(vehicle_id), entries),
    )
