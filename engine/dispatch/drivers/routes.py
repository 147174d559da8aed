"""A driver's route as it is acknowledged, and what has changed on it since."""

import hashlib
from collections.abc import Sequence
from difflib import SequenceMatcher
from heapq import merge
from typing import NamedTuple

from engine.dispatch.snapshot.types import Snapshot
from engine.model.plan import FailedVisit, Stop
from engine.model.problem import Part

StopKey = tuple[str, Part | None]


class RouteStop(NamedTuple):
    key: StopKey
    details: str
    """Its trip, place, windows, name and own columns, such as an address."""
    is_reported: bool


DriverRoute = tuple[RouteStop, ...]


class RouteChanges(NamedTuple):
    stops: frozenset[StopKey] = frozenset()
    """Those that are new, have moved, or have other details."""
    removed: tuple[str, ...] = ()
    """The ids of the orders that were taken away."""


def driver_route(snapshot: Snapshot, vehicle_id: str) -> DriverRoute:
    """The whole day's, so that serving a stop or failing at it changes nothing in the sequence."""
    view = next((view for view in snapshot.vehicles if view.vehicle.id == vehicle_id), None)
    stops = []
    for route in view.routes if view else ():
        calls: tuple[Sequence[FailedVisit | Stop], ...] = route.failed, route.stops
        for call in merge(*calls, key=lambda call: call.finish):
            order = snapshot.problem.order_at(call)
            told = order.name, sorted(note for note in order.extra if note[1])
            details = repr((route.trip, order.place, order.time_windows, told))
            is_reported = not isinstance(call, Stop) or call.reported
            stops.append(RouteStop((call.id, call.part), details, is_reported))
    return tuple(stops)


def version_of(route: DriverRoute) -> str:
    text = repr([(stop.key[0], str(stop.key[1]), stop.details) for stop in route])
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def compare(seen: DriverRoute, present: DriverRoute) -> RouteChanges:
    """A stop that only the clock has served may still be news to the driver."""
    now = [(stop.key, stop.details) for stop in present if not stop.is_reported]
    before = [(stop.key, stop.details) for stop in seen]
    still_there = set(now)
    before = [entry for entry in before if entry in still_there]
    blocks = SequenceMatcher(None, before, now, autojunk=False).get_matching_blocks()
    kept = {key for _, start, size in blocks for key, _ in now[start : start + size]}
    ids = {stop.key[0] for stop in present}
    removed = dict.fromkeys(stop.key[0] for stop in seen if stop.key[0] not in ids)
    return RouteChanges(frozenset(key for key, _ in now) - kept, tuple(removed))
