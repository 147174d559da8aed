"""One thread's plan under change, and its calls into the kernels."""

import time
from math import inf
from typing import NamedTuple

import numpy as np

from engine.genetic.budget import Timer
from engine.jit.random_numbers import new_dice
from engine.routing.kernels import layout
from engine.routing.kernels.anneal import anneal
from engine.routing.kernels.genes import export
from engine.routing.kernels.layout import Flags, Records, Workspace
from engine.routing.kernels.preparation import load_plan
from engine.routing.packing import Packed

SECONDS_PER_CALL = 0.015
"""Compiled code cannot be interrupted, so it comes back this often."""


class Fines(NamedTuple):
    """Prices at which routes may run late or heavy for a while."""

    lateness: float
    overload: float
    tolerated: float
    """The prices are steered so that this many routes break each rule on average."""


class Stint(NamedTuple):
    """How long to anneal: until either limit is reached."""

    steps: int = 2**62
    seconds: float = inf


class Worker:
    def __init__(self, packed: Packed) -> None:
        self.instance = packed.instance
        self.space = _new_workspace(packed)
        self.state: Records = self.space.state[0]
        self.steps = 0
        self._steps_per_second = 2000.0

    def seed(self, seed: int) -> None:
        """Each job brings its own seed, so it does not matter which worker takes it."""
        self.space.dice[0] = seed
        self.space.absences[:] = 0.0

    def load(
        self,
        genes: Records,
        fleet_limit: int,
        *,
        mend: bool = False,
        fines: Fines | None = None,
        vehicles: Flags | bool = True,
    ) -> None:
        """Takes on the routes of the given vehicles. See `load_plan` for `mend`."""
        self.space.routes["mine"] = vehicles
        self.state["fleet_limit"] = fleet_limit
        self.allow(fines)
        load_plan(self.instance, self.space, genes, mend)

    def allow(self, fines: Fines | None) -> None:
        """Without fines every rule is hard; the loaded plan must then break none."""
        state = self.state
        state["soft"] = fines is not None
        state["lateness_price"], state["overload_price"], state["tolerated"] = fines or (1, 1, 1)

    @property
    def fines(self) -> Fines | None:
        state = self.state
        prices = Fines(state["lateness_price"], state["overload_price"], state["tolerated"])
        return prices if state["soft"] else None

    def anneal(
        self, timer: Timer, stint: Stint, hot: float, cold: float, *, squeezing: bool = False
    ) -> None:
        state = self.state
        state["steps"], state["temperature"] = 0, hot
        state["cooling"] = (cold / hot) ** (1 / stint.steps)
        now = time.perf_counter()
        deadline, done = now + min(stint.seconds, timer.seconds_left), 0
        while done < stint.steps and state["focus"] and not timer.expired:
            seconds = min(SECONDS_PER_CALL, deadline - now)
            wanted = min(stint.steps - done, max(16, int(self._steps_per_second * seconds)))
            anneal(self.instance, self.space, wanted, squeezing)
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
        export(self.instance, self.space, genes)

    def present(self) -> Records:
        genes = np.zeros(self.instance.order_count, dtype=layout.GENE)
        self.write_present(genes)
        return genes

    def best(self) -> Records:
        """The best plan since loading that breaks no rule; failing that, the present one."""
        return copy_of(self.space.best) if self.state["best_cost"] < inf else self.present()


def copy_of(genes: Records) -> Records:
    # As bytes, because numpy copies records one field at a time.
    return genes.view(np.uint8).copy().view(layout.GENE)


def _new_workspace(packed: Packed) -> Workspace:
    instance = packed.instance
    orders, vehicles, places = instance.order_count, len(instance.vehicles), len(instance.orders)
    profiled = (1, 1) if instance.plain_load else (vehicles, packed.width)

    def indices(count: int) -> layout.Indices:
        return np.zeros(count + 16, dtype=np.int32)

    def apart(count: int, dtype: np.dtype[np.void]) -> Records:
        """With room around it, so that no two workers write to one cache line."""
        return np.zeros(count + 4, dtype=dtype)[2:-2]

    return Workspace(
        visits=np.zeros((vehicles, packed.width), dtype=layout.VISIT),
        routes=apart(vehicles, layout.ROUTE),
        route_of=indices(places),
        peaks=np.zeros((*profiled, 2, instance.demand.shape[1])),
        totals=apart(2, layout.TOTALS),
        state=apart(1, layout.STATE),
        pool=indices(2 * orders),
        keys=np.zeros(places + vehicles),
        absent=indices(orders),
        absences=np.zeros(orders),
        marks=np.zeros(places, dtype=np.int64),
        focus=indices(orders),
        touched=indices(vehicles),
        spares=indices(vehicles),
        candidates=indices(2 * vehicles),
        saved_visits=np.zeros(2 * (orders + vehicles) + 2, dtype=layout.VISIT),
        saved_routes=apart(vehicles, layout.ROUTE),
        best=np.zeros(orders, dtype=layout.GENE),
        dice=new_dice(0),
    )
