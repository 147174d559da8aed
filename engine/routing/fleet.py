"""Takes vehicles out of a plan, one at a time, and squeezes their orders into the others."""

from collections.abc import Generator
from math import ceil, inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.routing.context import Context
from engine.routing.horizon import Horizon
from engine.routing.kernels.layout import Flags, Instance, Records
from engine.routing.population import Population, is_better
from engine.routing.worker import Quota, Worker

TEMPERATURE = 1.0


class _Attempt(NamedTuple):
    """One worker's try, between two generations."""

    genes: Records
    absences: NDArray[np.float64]
    best: Records


def shrink_fleet(context: Context, horizon: Horizon) -> Generator[None, None, Records]:
    """Returns the plan with the fewest vehicles found. Where orders are left out, it first
    looks for room for those."""
    smallest = context.population_of([context.best.fittest])
    required = context.instance.orders["weight"] > 0
    if context.instance.has_optional:  # A vehicle may be out for them alone.
        required[: len(smallest.fittest)] &= smallest.fittest["vehicle"] >= 0
    floor = max(context.underway, _fewest_by_load(context.instance, required))
    attempts: list[_Attempt] = []
    tried_limit = 0
    while horizon.spent < 1:
        missing, used = smallest.scores[0]["missing"], smallest.scores[0]["used"] + context.underway
        makes_room = missing > 0 and horizon.spent < 0.5
        if not makes_room and (used <= floor or not prefers_fewer_vehicles(context)):
            break
        limit = context.fleet_limit if makes_room else used - 1
        if not attempts or limit != tried_limit:
            fresh = _Attempt(smallest.fittest, np.zeros(context.instance.order_count), None)
            attempts, tried_limit = [fresh] * context.settings.threads, limit
        quota = horizon.quota(len(attempts), context.settings.threads)
        attempts = _squeeze(context, attempts, limit, quota)
        found = context.population_of([attempt.best for attempt in attempts])
        context.offer(found)
        still_missing = found.scores[found.ranking[0]]["missing"]
        succeeded = still_missing < missing if makes_room else still_missing <= missing
        context.tally("squeeze", 1, succeeded)
        if succeeded and _only_drops_prizes(context, found, smallest):
            break
        if succeeded:
            smallest, attempts = context.population_of([found.fittest]), []
        context.displayed = smallest
        yield
    return smallest.fittest


def prefers_fewer_vehicles(context: Context) -> bool:
    """In a mixed fleet the fewest vehicles are the largest, which need not be the cheapest."""
    instance = context.instance
    if context.fleet_first or context.settings.vehicle_cost > 0:
        return True
    fixed_costs = instance.vehicles["fixed_cost"][~instance.vehicles["underway"]]
    return bool(fixed_costs.any() and fixed_costs.min() == fixed_costs.max())


def _only_drops_prizes(context: Context, found: Population, before: Population) -> bool:
    """A vehicle can always be saved by leaving its optional orders out, so that has to pay."""
    is_gain = is_better(found.merit(found.ranking[0]), before.merit(0))
    return context.instance.has_optional and not is_gain


def _squeeze(
    context: Context, attempts: list[_Attempt], limit: int, quota: Quota
) -> list[_Attempt]:
    temperature = TEMPERATURE * context.packed.spacing

    def go_on(worker: Worker, attempt: _Attempt) -> _Attempt:
        worker.load(attempt.genes, limit, repair=attempt.best is None)
        worker.space.absences[:] = attempt.absences
        worker.anneal(context.timer, quota, temperature, temperature, squeezing=True)
        return _Attempt(worker.present(), worker.space.absences.copy(), worker.best())

    return context.run_jobs(go_on, attempts)


def _fewest_by_load(instance: Instance, required: Flags) -> int:
    """No plan that serves the required orders has fewer vehicles than this."""
    if not required.any() or (instance.vehicles["reload"] >= 0).any():
        return int(required.any())
    # A shipment makes room again when it is delivered.
    required = required & (instance.orders["partner"] == np.arange(len(required)))
    demand, delivery = instance.demand[required], instance.orders["delivery"][required]
    loads = np.maximum(demand[delivery].sum(axis=0), demand[~delivery].sum(axis=0))
    rooms = instance.capacity.max(axis=0)
    needs = [
        ceil(load / room - 1e-9) for load, room in zip(loads, rooms, strict=True) if 0 < room < inf
    ]
    return max([1, *needs])
