"""The population of the published scheme: whole matrices, replaced each generation."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from engine.genetic.budget import Timer
from engine.genetic.thread_pool import ThreadPool
from engine.model.transport.table import Numbers
from engine.transport.kernels.matrix import Scratch, breed, matrix_cost, new_scratch, randomise
from engine.transport.network import Network, Shipments, Units, to_matrix, to_shipments
from engine.transport.population import NO_FATHER, Mating

USUAL_SIZE = 200
MAX_CELLS = 50_000_000
"""Of one generation; two are held at a time, in 800 MB."""
CELLS_A_CALL = 500_000


def random_plan(network: Network, feasible: Shipments, scratch: Scratch) -> Units:
    plan = to_matrix(network, feasible)
    randomise(network, plan, scratch)
    return plan


class MatrixPopulation:
    def __init__(self, network: Network, start: Shipments) -> None:
        self._network = network
        self._scratches: dict[int, Scratch] = defaultdict(lambda: new_scratch(network))
        self._plans = to_matrix(network, start)[None]
        self._spare = self._plans[:0]
        self._ranking = np.zeros(1, dtype=np.intp)
        self.costs = [matrix_cost(network, self._plans[0])]
        self.steps = 0

    def size_for(self, wish: int, threads: int) -> int:
        return min(wish or USUAL_SIZE, MAX_CELLS // self._network.costs.size)

    def add_random(self, seeds: Sequence[int], pool: ThreadPool, timer: Timer) -> None:
        known = len(self.costs)
        plans, costs = self._allocate(known + len(seeds))
        plans[:known], costs[:known] = self._plans[self._ranking], self.costs

        def make(worker: int, place: int) -> None:
            if not timer.expired:
                self._scratches[worker].rng[0] = seeds[place - known]
                plans[place] = plans[0]
                randomise(self._network, plans[place], self._scratches[worker])
                costs[place] = matrix_cost(self._network, plans[place])

        pool.map(make, range(known, len(plans)))
        self._replace(plans, costs)

    def breed(
        self, matings: Sequence[Mating], stagnant: bool, pool: ThreadPool, timer: Timer
    ) -> list[float]:
        orders = np.array(matings, dtype=np.intp)
        parents = orders[:, :2]
        parents[:] = np.where(parents == NO_FATHER, NO_FATHER, self._ranking[parents])
        children, costs = self._allocate(len(orders))
        batch = max(1, min(CELLS_A_CALL // self._network.costs.size, -(-len(orders) // pool.size)))

        def make(worker: int, first: int) -> None:
            if not timer.expired:
                part, scratch = slice(first, first + batch), self._scratches[worker]
                breed(
                    self._network, self._plans, orders[part], children[part], costs[part], scratch
                )

        pool.map(make, range(0, len(orders), batch))
        made: list[float] = costs.tolist()
        self.steps += int(np.isfinite(costs).sum())
        if costs.min() > self.costs[0]:
            worst = costs.argmax()
            children[worst], costs[worst] = self._plans[self._ranking[0]], self.costs[0]
        self._replace(children, costs)
        return made

    def shipments(self, rank: int) -> Shipments:
        return to_shipments(self._plans[self._ranking[rank]])

    def is_optimal(self) -> bool:
        return False

    def _allocate(self, count: int) -> tuple[Units, Numbers]:
        """Space for plans; a cost stays infinite until its plan is made."""
        if len(self._spare) != count:
            self._spare = np.empty((count, *self._network.costs.shape), dtype=np.int64)
        return self._spare, np.full(count, np.inf)

    def _replace(self, plans: Units, costs: Numbers) -> None:
        self._plans, self._spare = plans, self._plans
        self._ranking = np.argsort(costs, kind="stable")[: np.isfinite(costs).sum()]
        self.costs = costs[self._ranking].tolist()
