"""One thread's plan under change, and its calls into the kernels."""

import time
from math import inf
from typing import NamedTuple

import numpy as np

from engine.genetic.budget import Timer
from engine.jit.random_numbers import new_rng
from engine.routing.kernels import layout
from engine.routing.kernels.anneal import anneal
from engine.routing.kernels.genes import export
from engine.routing.kernels.layout import Flags, Records, Workspace
from engine.routing.kernels.preparation import load_plan
from engine.routing.packing import Packed

CACHE_LINE = 64
SECONDS_PER_CALL = 0.015
"""Compiled code cannot be interrupted, so it comes back this often."""
SECONDS_PER_BACKGROUND_CALL = 0.004
"""A search with no limit runs between requests, and each request waits for it to stop."""


class Penalties(NamedTuple):
    """Prices at which routes may run late or overloaded for a while."""

    lateness: float
    overload: float
    tolerated: float
    """The prices are steered so that this many routes break each rule on average."""


class Quota(NamedTuple):
    """How long to anneal: until either limit is reached."""

    steps: int = 2**62
    seconds: float = inf


class Worker:
    def __init__(self, packed: Packed) -> None:
        self._packed = packed
        self.space = _new_workspace(packed)
        self.state: Records = self.space.state[0]
        self.steps = 0
        self._steps_per_second = 2000.0

    def seed(self, seed: int) -> None:
        """Each job brings its own seed, so it does not matter which worker takes it."""
        self.space.rng[0] = seed
        self.space.absences[:] = 0.0

    def load(
        self,
        genes: Records,
        fleet_limit: int,
        penalties: Penalties | None = None,
        *,
        repair: bool = False,
        vehicles: Flags | bool = True,
    ) -> None:
        """Takes on the routes of the given vehicles. See `load_plan` for `repair`."""
        self.space.routes["owned"] = vehicles
        self.state["fleet_limit"] = fleet_limit
        self.set_penalties(penalties)
        load_plan(self._packed.repair_instance, self.space, genes, repair)

    def set_penalties(self, penalties: Penalties | None) -> None:
        """Without penalties every rule is hard; the loaded plan must then break none. A
        fleet's rules and shipments have no penalties."""
        state, instance = self.state, self._packed.repair_instance
        state["soft"] = penalties is not None and not (instance.has_rules or instance.has_shipments)
        prices = penalties or Penalties(lateness=1, overload=1, tolerated=1)
        state["lateness_price"], state["overload_price"], state["tolerated"] = prices

    @property
    def penalties(self) -> Penalties | None:
        state = self.state
        prices = Penalties(state["lateness_price"], state["overload_price"], state["tolerated"])
        return prices if state["soft"] else None

    def anneal(
        self, timer: Timer, quota: Quota, hot: float, cold: float, *, squeezing: bool = False
    ) -> None:
        state = self.state
        state["steps"], state["temperature"] = 0, hot
        state["cooling"] = (cold / hot) ** (1 / quota.steps)
        now = time.perf_counter()
        deadline, done = now + min(quota.seconds, timer.seconds_left), 0
        longest = SECONDS_PER_BACKGROUND_CALL if timer.budget.unlimited else SECONDS_PER_CALL
        while done < quota.steps and state["focus"] and not timer.expired:
            seconds = min(longest, deadline - now)
            wanted = min(quota.steps - done, max(16, int(self._steps_per_second * seconds)))
            anneal(self._packed.instance, self.space, wanted, squeezing)
            began, now = now, time.perf_counter()
            taken, done = int(state["steps"]) - done, int(state["steps"])
            if taken < wanted:
                break
            self._steps_per_second = min(taken / max(now - began, 1e-9), 8 * self._steps_per_second)
            if now > deadline - 0.0005:
                break
        self.steps += done

    def write_present(self, genes: Records) -> None:
        """Writes the genes of this worker's orders only."""
        export(self._packed.repair_instance, self.space, genes)

    def present(self) -> Records:
        genes = np.zeros(len(self._packed.orders), dtype=layout.GENE)
        self.write_present(genes)
        return genes

    def best(self) -> Records:
        """The best plan since loading that breaks no rule; failing that, the present one."""
        return copy_of(self.space.best) if self.state["best_cost"] < inf else self.present()


def copy_of(genes: Records) -> Records:
    # As bytes, because numpy copies records one field at a time.
    return genes.view(np.uint8).copy().view(layout.GENE)


def _new_workspace(packed: Packed) -> Workspace:
    instance = packed.repair_instance
    orders, vehicles, places = instance.order_count, len(instance.vehicles), len(instance.orders)
    profiled = (1, 1) if instance.plain_load else (vehicles, packed.width)

    def indices(count: int) -> layout.Indices:
        return np.zeros(count + 16, dtype=np.uint32)

    def aligned(count: int, dtype: np.dtype[np.void]) -> Records:
        """In cache lines of its own: a visit fills just one, and no two workers write to one."""
        memory = np.zeros(count * dtype.itemsize + 4 * CACHE_LINE, dtype=np.uint8)
        return np.frombuffer(memory, dtype, count, CACHE_LINE + -memory.ctypes.data % CACHE_LINE)

    return Workspace(
        visits=aligned(vehicles * packed.width, layout.VISIT).reshape(vehicles, -1),
        routes=aligned(vehicles, layout.ROUTE),
        route_of=indices(places).view(np.int32),
        peaks=np.zeros((*profiled, 3, instance.demand.shape[1])),
        totals=aligned(1, layout.TOTALS),
        state=aligned(1, layout.STATE),
        pool=indices(2 * orders),
        keys=np.zeros(2 * orders),
        overlaps=np.zeros(vehicles),
        absent=indices(orders),
        absences=np.zeros(orders),
        marks=np.zeros(places, dtype=np.int64),
        focus=indices(orders),
        touched=indices(vehicles),
        spares=indices(vehicles),
        candidates=indices(2 * vehicles),
        swapped_visit=aligned(1, layout.VISIT),
        steps=aligned(packed.width + 2, layout.STEP),
        step_loads=np.zeros((packed.width + 2, instance.demand.shape[1])),
        drops=aligned(packed.width + 1, layout.DROP),
        labels=aligned(int(instance.vehicles["breaks"].max()) + 1, layout.LABEL),
        places=aligned(2 * packed.width, layout.PLACE),
        saved_totals=aligned(1, layout.TOTALS),
        saved_visits=aligned(2 * (orders + vehicles) + 2, layout.VISIT),
        saved_routes=aligned(vehicles, layout.ROUTE),
        best=np.zeros(orders, dtype=layout.GENE),
        rng=new_rng(0),
    )
