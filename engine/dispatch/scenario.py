"""What happens to a day from outside: when its orders appear, and which are called off."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import inf
from random import Random
from statistics import fmean
from typing import NamedTuple

from engine.dispatch.requests.types import EMULATOR, Action, Request
from engine.dispatch.state.day import shift_span
from engine.model.errors import InputError
from engine.model.problem import Order, Problem

_NOTICE = 0.25
"""The share of an order's time, up to the last set-off for it, that is kept as notice."""


class ScheduledRequests(NamedTuple):
    time: float
    requests: tuple[Request, ...]


class Dynamism(NamedTuple):
    degree: float
    """The share of orders that are unknown at the start."""
    effective: float
    """The mean of one less an order's time to react, as a share of the day."""


@dataclass(frozen=True)
class Scenario:
    problem: Problem
    """With every order, known or not. The planner gets only `opening` and the events."""
    start: float
    cancellations: Mapping[str, float] = field(default_factory=dict)

    @property
    def opening(self) -> Problem:
        known = tuple(order for order in self.problem.orders if order.known <= self.start)
        return replace(self.problem, orders=known)

    @cached_property
    def events(self) -> list[ScheduledRequests]:
        by_time: dict[float, list[Request]] = {}
        for order in self.problem.orders:
            if order.known > self.start:
                request = Request({"action": Action.ADD, "id": order.id}, EMULATOR, order)
                by_time.setdefault(order.known, []).append(request)
        for order_id, time in self.cancellations.items():
            by_time.setdefault(time, []).append(replace(Request.cancel(order_id), source=EMULATOR))
        return [ScheduledRequests(time, tuple(by_time[time])) for time in sorted(by_time)]

    @property
    def dynamism(self) -> Dynamism:
        orders, end = self.problem.orders, _day_end(self.problem)
        if not orders or end <= self.start:
            return Dynamism(0.0, 0.0)
        # Without a window the time to react runs to the day's end, which gives the plain formula.
        reactions = [
            min(order.stops[0].due, order.due, end) - max(order.known, self.start)
            for order in orders
        ]
        return Dynamism(
            fmean(order.known > self.start for order in orders),
            1 - fmean(max(0.0, reaction) for reaction in reactions) / (end - self.start),
        )


def make_scenario(
    problem: Problem,
    dynamic: float | None = None,
    cancel: float = 0.0,
    seed: int = 1,
    spared: Container[str] = (),
) -> Scenario:
    """Without `dynamic`, the file's own times hold. `spared` orders are never picked.

    With one seed, a larger share holds back the orders of a smaller one, until the same times.
    """
    for name, share in (("dynamic", dynamic or 0.0), ("cancel", cancel)):
        if not 0 <= share <= 1:
            raise InputError(f"--{name} is a share of the orders, from 0 to 1, not {share:g}")
    start = shift_span(problem)[0]
    if dynamic is not None:
        problem = problem.with_hindsight()
        times = _draw_times(problem, dynamic, Random(f"appear {seed}"), spared)
        orders = (replace(order, known=times.get(order.id, 0.0)) for order in problem.orders)
        problem = replace(problem, orders=tuple(orders))
    return Scenario(problem, start, _draw_times(problem, cancel, Random(f"cancel {seed}"), spared))


def _draw_times(
    problem: Problem, share: float, random: Random, spared: Container[str]
) -> dict[str, float]:
    """Picks orders, and for each a time at which a vehicle at the depot could still serve it."""
    wanted, times = round(share * len(problem.orders)), dict[str, float]()
    if not wanted:
        return times
    start, end = shift_span(problem)[0], _day_end(problem)
    # A fleet may be thousands of vehicles at one depot.
    bases = {(v.first_place, v.end, v.shift_end, v.profile): v for v in problem.vehicles}

    def last_set_off(order: Order) -> float:
        latest = -inf
        for (origin, place, time, _), vehicle in bases.items():
            leg = problem.travel_of(vehicle).leg
            for stop in order.stops[::-1]:
                onward = leg(stop.place, place).duration if place else 0.0
                time = min(stop.due, end, time - onward - stop.service) if onward < inf else -inf
                place = stop.place
            latest = max(latest, time - (leg(origin, place).duration if origin and place else 0.0))
        return latest

    for order in random.sample(problem.orders, len(problem.orders)):
        earliest = max(start, order.known)
        if order.id not in spared and (room := last_set_off(order) - earliest) > 0:
            times[order.id] = earliest + (1 - random.random()) * (1 - _NOTICE) * room
            if len(times) == wanted:
                break
    return times


def _day_end(problem: Problem) -> float:
    """The last shift's end; without one, a rough time by which the fleet can have done all."""
    start, end = shift_span(problem)
    if end < inf or not problem.vehicles:
        return end if end < inf else start
    depot = problem.vehicles[0].start
    legs = [problem.travel.leg(depot, order.place).duration for order in problem.orders]
    service = sum(order.service for order in problem.orders) / len(problem.vehicles)
    times = [time for order in problem.orders for time in (order.known, order.ready, order.due)]
    longest = max((leg for leg in legs if leg < inf), default=0.0)
    return max([start + 4 * longest + service, *(time for time in times if time < inf)])
