"""What has changed for a driver since an earlier sheet."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import NamedTuple

from engine.formats.exports.sheet_time import sheet_time
from engine.formats.exports.shipments import StopKey, split_key, stop_key
from engine.model.plan import Plan, StopState
from engine.model.problem import Order, Problem

_SMALLEST_SHIFT_MINUTES = 5


class GivenStop(NamedTuple):
    id: StopKey
    trip: int
    start: float
    details: str
    """A digest of what the sheet told about the order."""


class GivenSheet(NamedTuple):
    as_of: float
    stops: tuple[GivenStop, ...]


@dataclass(frozen=True)
class Changes:
    since: float
    marks: Mapping[StopKey, str]
    """For the stops that are still to do."""
    removed: Mapping[str, str]
    """By order: what has become of it."""


def given_sheet(problem: Problem, plan: Plan, vehicle: str) -> GivenSheet:
    stops = (
        GivenStop(
            stop_key(stop.id, stop.part), route.trip, stop.start, _digest(problem.order_at(stop))
        )
        for route in plan.routes
        if route.vehicle == vehicle
        for stop in route.stops
    )
    return GivenSheet(plan.now, tuple(stops))


def compare(problem: Problem, plan: Plan, vehicle: str, earlier: GivenSheet) -> Changes:
    routes = [route for route in plan.routes if route.vehicle == vehicle]
    states = {stop_key(stop.id, stop.part): stop.state for route in routes for stop in route.stops}
    stops = given_sheet(problem, plan, vehicle).stops
    ahead = {stop.id: stop for stop in stops if states[stop.id] != StopState.SERVED}
    before = {stop.id: stop for stop in earlier.stops}
    kept = _in_same_sequence([n for n in before if n in ahead], [n for n in ahead if n in before])
    marks = {
        name: _mark(problem, stop, before[name], name in kept) if name in before else "added"
        for name, stop in ahead.items()
    }
    failed = {visit.id for route in routes for visit in route.failed}
    gone = [split_key(key) for key in before if key not in states]
    gone = [(name, part) for name, part in gone if name not in failed]
    fates = _fates(plan) if gone else {}
    return Changes(
        earlier.as_of,
        {name: mark for name, mark in marks.items() if mark},
        {
            name: "as to its pickup only" if name in states else fates.get(name, "taken back")
            for name, _ in gone
        },
    )


def _mark(problem: Problem, stop: GivenStop, earlier: GivenStop, in_sequence: bool) -> str:
    words = []
    if stop.trip != earlier.trip:
        words.append(f"moved from trip {earlier.trip}")
    elif not in_sequence:
        words.append("moved in sequence")
    minutes = (stop.start - earlier.start) / (60 if problem.clock_times else 1)
    if abs(minutes) >= _SMALLEST_SHIFT_MINUTES:
        direction = "later" if minutes > 0 else "earlier"
        words.append(f"{direction}, was {sheet_time(problem, earlier.start)}")
    if stop.details != earlier.details:
        words.append("details changed")
    return "; ".join(words)


def _in_same_sequence(old: list[str], new: list[str]) -> set[str]:
    """So that one stop that jumps ahead does not mark all those that it passes."""
    blocks = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
    return {name for first, _, size in blocks for name in old[first : first + size]}


def _fates(plan: Plan) -> dict[str, str]:
    fates = {stop.id: f"now with {route.vehicle}" for route in plan.routes for stop in route.stops}
    fates |= {entry.id: "not planned now" for entry in plan.unplanned}
    return fates | dict.fromkeys(plan.cancelled, "cancelled")


def _digest(order: Order) -> str:
    numbers = [*order.place[:2], *order.demand, order.ready, order.due]
    told = (list(map(float, numbers)), order.kind, sorted(order.skills), order.name, order.extra)
    # Only where there are any, so that the digests of sheets already given still hold.
    more = [float(number) for part in (*order.windows, order.collect) for number in part]
    return hashlib.sha256(ascii((*told, *more)).encode()).hexdigest()[:12]
