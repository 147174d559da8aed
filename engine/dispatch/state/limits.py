"""What is left of a vehicle's limits and breaks, and by how much its routes pass them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import inf

from engine.dispatch.state.progress import EntryKind, LogEntry, VehicleProgress
from engine.model.plan import TOLERANCE, Rest, Route
from engine.model.problem import Amounts, Break, Problem, Vehicle
from engine.model.text import counted
from engine.model.timing import first_start
from engine.model.units import show_distance, show_duration
from engine.model.vehicle_schedule import allowing, working_time


def has_limits(vehicle: Vehicle) -> bool:
    limits = (vehicle.max_duration, vehicle.max_driving, vehicle.max_distance, vehicle.max_stops)
    return min(limits) < inf


def work_began(vehicle: Vehicle, progress: VehicleProgress) -> float | None:
    return progress.began if vehicle.worked is None else vehicle.shift_start - vehicle.worked


def time_driven(problem: Problem, vehicle: Vehicle, entries: Sequence[LogEntry]) -> float:
    """A leg counts for at least its estimate, however an early report squeezes its times."""
    driven = 0.0
    for entry in entries:
        estimate = 0.0
        if entry.origin != entry.goal:
            distance, duration = problem.leg(vehicle, entry.origin, entry.goal)
            if distance < inf:
                share = min(1.0, entry.distance / distance) if distance else 1.0
                estimate = share * duration
        driven += max(entry.driving, estimate)
    return driven


def driving_left(problem: Problem, vehicle: Vehicle, progress: VehicleProgress) -> float:
    if vehicle.max_driving == inf:
        return inf
    return max(0.0, vehicle.max_driving - time_driven(problem, vehicle, progress.log))


def stops_left(vehicle: Vehicle, progress: VehicleProgress) -> float:
    """A failed visit does not count, so that it leaves room for another try."""
    if vehicle.max_stops == inf:
        return inf
    return max(0, vehicle.max_stops - sum(entry.kind == EntryKind.STOP for entry in progress.log))


def breaks_owed(vehicle: Vehicle, progress: VehicleProgress, free: float) -> tuple[Break, ...]:
    """For a vehicle that is free from then. One that is overdue is due at once."""
    if not vehicle.breaks or (began := work_began(vehicle, progress)) is None:
        return vehicle.breaks
    logged = progress.breaks
    taken, left = _matched(vehicle, began, logged + progress.rested[len(logged) :])
    again = [
        Break(one.duration if one else finish - start, start, start)
        for (start, finish), one in taken[len(logged) :]
        if one or start >= began
    ]
    owed = []
    for one in again + left:
        owed.append(one if free <= one.due else _starting_by(one, free))
        free = first_start(one.time_windows, free) + one.duration
    return tuple(owed)


def _starting_by(one: Break, start: float) -> Break:
    return one._replace(due=max(one.due, start), windows=allowing(one.windows, start))


def is_too_heavy(one: Break, load: Amounts) -> bool:
    return any(held > most + TOLERANCE for held, most in zip(load, one.max_load, strict=False))


def heavy_breaks(vehicle: Vehicle, routes: Sequence[Route], first_load: Amounts) -> list[Break]:
    """Those that are taken with more on board than they allow. `first_load` is before any stop."""
    if not (routes and any(one.max_load for one in vehicle.breaks)):
        return []
    rests, heavy = [rest for route in routes for rest in route.breaks], []
    for rest, one in _matched(vehicle, routes[0].leaves, rests)[0]:
        stops = (stop for route in routes for stop in route.stops)
        loads = [first_load, *(s.load for s in stops if s.finish <= rest.start + TOLERANCE)]
        heavy += [one] if one and is_too_heavy(one, loads[-1]) else []
    return heavy


def break_lateness(vehicle: Vehicle, routes: Sequence[Route]) -> float:
    """The most by which one of the day's breaks starts after its window."""
    if not (vehicle.breaks and routes):
        return 0.0
    rests = [rest for route in routes for rest in route.breaks]
    taken = _matched(vehicle, routes[0].leaves, rests)[0]
    late = max((_past_its_window(one, rest.start) for rest, one in taken if one), default=0.0)
    return late if late > TOLERANCE else 0.0


def _past_its_window(one: Break, start: float) -> float:
    return min(start - due for ready, due in one.time_windows if ready <= start + TOLERANCE)


def over_limits(vehicle: Vehicle, routes: Sequence[Route]) -> dict[str, float]:
    """By how much the routes pass each limit that they do not keep, by the limit's name."""
    over = {name: used - getattr(vehicle, name) for name, used in _used(vehicle, routes).items()}
    return {name: amount for name, amount in over.items() if TOLERANCE < amount < inf}


def show_excess(problem: Problem, limit: str, amount: float) -> str:
    if limit == "max_stops":
        return counted(round(amount), "stop")
    return (show_distance if limit == "max_distance" else show_duration)(problem, amount)


def allowing_routes(vehicle: Vehicle, routes: Sequence[Route]) -> Vehicle:
    """With its limits and the windows of its breaks as wide as these routes need them."""
    if over := over_limits(vehicle, routes):
        wider = {name: getattr(vehicle, name) + amount for name, amount in over.items()}
        vehicle = replace(vehicle, **wider)
    if break_lateness(vehicle, routes):
        rests = [rest for route in routes for rest in route.breaks]
        starts = {one: rest for rest, one in _matched(vehicle, routes[0].leaves, rests)[0]}
        breaks = (
            _starting_by(one, starts[one].start) if one in starts else one for one in vehicle.breaks
        )
        vehicle = replace(vehicle, breaks=tuple(breaks))
    return vehicle


def _used(vehicle: Vehicle, routes: Sequence[Route]) -> dict[str, float]:
    if not (routes and has_limits(vehicle)):
        return {}
    return {
        "max_duration": working_time(vehicle, routes),
        "max_driving": sum(route.driving for route in routes),
        "max_distance": sum(route.distance for route in routes),
        "max_stops": sum(len(route.stops) for route in routes),
    }


def _matched(
    vehicle: Vehicle, began: float, rests: Sequence[Rest]
) -> tuple[list[tuple[Rest, Break | None]], list[Break]]:
    """Each rest with the break that it stands for, and the breaks that are left.

    A request may have changed the breaks, so a rest stands for none whose window had not opened.
    """
    owes_all = vehicle.worked is not None or vehicle.takes_every_break
    taken, left = [], [one for one in vehicle.breaks if owes_all or one.due > began + TOLERANCE]
    for rest in rests:
        opened = (one for one in left if one.ready <= rest.start + TOLERANCE)
        match = min(opened, key=partial(_mismatch, rest), default=None)
        taken.append((rest, match))
        if match:
            left.remove(match)
    return taken, left


def _mismatch(rest: Rest, one: Break) -> tuple[bool, bool, bool]:
    """Length counts first, since a delay can push a break into the window of the next."""
    spare = rest.finish - rest.start - one.duration
    return abs(spare) > TOLERANCE, spare < -TOLERANCE, rest.start > one.due + TOLERANCE
