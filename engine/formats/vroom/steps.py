"""Lists of steps as trips: those that a request starts from, and those of an answer."""

from collections.abc import Mapping
from dataclasses import replace

from engine.formats.vroom.fields import VroomObject
from engine.formats.vroom.tasks import Task
from engine.model.checker import check_assignment
from engine.model.errors import InputError
from engine.model.plan import Trip
from engine.model.problem import Order, Problem
from engine.model.text import quote

_TASKS = ("job", "pickup", "delivery")
_TYPES = ("start", *_TASKS, "break", "end")
_FORCED = ("service_at", "service_after", "service_before")


def trip_of(route: VroomObject, orders: Mapping[Task, Order]) -> Trip:
    trip, seen = [], set()
    for step in route.parts("steps"):
        if (kind := step.text("type")) not in _TYPES:
            raise InputError(f"{step.name('type')} is {quote(kind)}; use {', '.join(_TYPES)}")
        if any(step.get(key) is not None for key in _FORCED):
            step.remark(f"{', '.join(_FORCED)} have no effect, as they are for VROOM's plan mode")
        if kind not in _TASKS:
            continue
        if (order := orders.get((kind, step.id()))) is None:
            raise InputError(f"{step.name('id')}: there is no {kind} {quote(step.id())}")
        if (kind, order.id) in seen:
            raise InputError(f"{step.name('id')}: {kind} {step.id()} is in the steps twice")
        if kind == "delivery" and ("pickup", order.id) not in seen:
            raise InputError(f"{step.name('id')}: delivery {step.id()} has no pickup before it")
        seen.add((kind, order.id))
        trip.append(order.id)
    return tuple(trip)


def starting_from(problem: Problem, trips: Mapping[str, Trip]) -> Problem:
    """As in VROOM, the steps must keep every rule."""
    if not (start := {name: (trip,) for name, trip in trips.items() if trip}):
        return problem
    routed = {name for trip in trips.values() for name in trip}
    left_out = [order.id for order in problem.orders if order.id not in routed]
    if faults := check_assignment(problem, start, left_out).violations:
        raise InputError(f"the steps break a rule: {'; '.join(faults[:5])}")
    return replace(problem, start=start)
