"""The operators of the tuned search."""

from collections.abc import Iterator

import numpy as np

from engine.routing.context import Context
from engine.routing.cooling import FIRST_TOLERATED, Cooling, mean_penalties
from engine.routing.evolution import Matings
from engine.routing.fleet import prefers_fewer_vehicles, shrink_fleet
from engine.routing.horizon import Horizon
from engine.routing.kernels.crossover import graft_routes
from engine.routing.kernels.layout import Records
from engine.routing.kernels.preparation import focus_near
from engine.routing.population import Population, is_better
from engine.routing.worker import Penalties, Quota, Worker

CHILD_HOT, CHILD_COLD, PERTURBED_HOT = 1.0, 0.03, 2.0
STEPS_PER_ORDER = 25
FOCUS = 100
"""In a larger problem, a child is mutated around this many orders."""
MOST_GRAFTED = 12
CHILDREN_PER_THREAD = 4
TWIN_LEGS, TWIN_SHARE = 20, 0.15
"""Plans that differ in fewer legs, or in a larger problem in a smaller share of them, compete for
one place. Both shrink as the round goes on."""
FLEET_SHARE, ROOM_SHARE = 0.5, 0.15
"""Of a round, for removing vehicles: where that is the objective, and where it may merely pay."""
STEPS_TO_SETTLE_PENALTIES = 200_000
"""A shorter round would end before the penalties are right, so in it every rule is hard."""


class FastOperators:
    parents = 2
    perturbed_share = 0.25

    def __init__(self, context: Context, *, polish_only: bool) -> None:
        self._context, self._polish_only = context, polish_only
        self._size = 1
        self._penalties: Penalties | None = None
        self._is_large = context.instance.order_count > 1.5 * FOCUS

    def initialise(self, horizon: Horizon) -> Iterator[None]:
        context, threads = self._context, self._context.settings.threads
        self._size = _affordable_size(context, horizon)
        if self._polish_only:
            self._size = max(self._size, len(context.population), 4)
            return
        if horizon.expected_steps(threads) >= STEPS_TO_SETTLE_PENALTIES:
            self._penalties = _first_penalties(context)
        start = context.best.fittest
        if prefers_fewer_vehicles(context) or context.best.scores[0]["missing"]:
            share = FLEET_SHARE if context.fleet_first else ROOM_SHARE
            start = yield from shrink_fleet(context, horizon.part(share))
        count = min(self._size, context.population_size(self._size))
        cooling = Cooling(context, start, count, self._penalties)
        # The more plans there are, the more there is to gain by crossing them.
        share = 0.95 if count < max(2, threads) else 0.7 if count == 2 else 0.55
        for _ in cooling.run(horizon.part(share)):
            context.population = cooling.bests
            yield
        self._penalties = cooling.penalties
        context.population = cooling.bests
        self._place(context.best, 0, 0.0)

    def child_count(self) -> int:
        return CHILDREN_PER_THREAD * self._context.settings.threads

    def breed(self, matings: Matings) -> Population:
        context, count = self._context, len(matings.parents)
        centres = context.generator.integers(context.instance.order_count, size=count).tolist()
        shares = context.generator.random(count)

        def make(worker: Worker, child: int) -> tuple[Records, Penalties | None]:
            return self._make_child(worker, matings, child, centres[child], shares[child])

        results = context.run_jobs(make, range(count))
        self._penalties = mean_penalties([penalties for _, penalties in results]) or self._penalties
        return context.population_of([genes for genes, _ in results])

    def _make_child(
        self, worker: Worker, matings: Matings, child: int, centre: int, share: float
    ) -> tuple[Records, Penalties | None]:
        context, population = self._context, self._context.population
        instance, spacing = context.instance, context.packed.spacing
        mother, father = matings.parents[child]
        if context.timer.expired:
            return population.genes[mother], None
        if mother == father:
            father = (father + 1 + centre % max(1, len(population) - 1)) % len(population)
        score = population.scores[mother]
        routes = int(score["used"]) + context.underway
        limit = max(context.useful_fleet, routes)
        worker.load(population.genes[mother], limit)
        if matings.crossed[child] and mother != father:
            wanted = 1 + int(share * min(MOST_GRAFTED, routes / 2))
            graft_routes(instance, worker.space, population.genes[father], centre, wanted)
        if self._is_large:
            focus_near(instance, worker.space, centre, FOCUS)
        quota = Quota(steps=max(100, STEPS_PER_ORDER * int(worker.state["focus"])))
        lost_orders = worker.space.totals[0]["missing"] > score["missing"]
        if worker.state["absent"] and (lost_orders or matings.perturbed[child]):
            worker.anneal(context.timer, quota, spacing, spacing, squeezing=True)
        if not worker.state["absent"]:
            worker.set_penalties(self._penalties)
        if matings.perturbed[child]:
            worker.anneal(context.timer, quota, PERTURBED_HOT * spacing, CHILD_HOT * spacing)
        if matings.mutated[child]:
            worker.anneal(context.timer, quota, CHILD_HOT * spacing, CHILD_COLD * spacing)
        return worker.best(), worker.penalties

    def admit(self, children: Population, spent: float) -> None:
        self._context.population.keep_best(self._context.population_size(self._size))
        for row in children.ranking:
            self._place(children, row, spent)

    def _place(self, children: Population, row: int, spent: float) -> None:
        """A child improves its near twin if it has one, else it takes the worst plan's place."""
        context, population, genes = self._context, self._context.population, children.genes[row]
        size = context.population_size(self._size)
        legs = population.differences(genes) * context.instance.order_count
        twin, worst = int(legs.argmin()), population.ranking[-1]
        radius = TWIN_SHARE * context.instance.order_count if self._is_large else TWIN_LEGS
        if legs[twin] <= radius * (1 - spent) or size == 1:
            if context.fleet_limit >= len(context.instance.vehicles):
                population.improve(twin, genes)
            elif is_better(children.merit(row), population.merit(twin)):
                population.replace(twin, genes)
        elif len(population) < size:
            population.add(genes)
        elif is_better(children.merit(row), population.merit(worst)):
            population.replace(worst, genes)

    def gives_up(self, stall: int, horizon: Horizon) -> bool:
        return False


def _first_penalties(context: Context) -> Penalties:
    instance = context.instance
    mean_size = float(instance.orders["size"].mean()) or 1.0
    return Penalties(
        lateness=instance.distance_price / float(instance.vehicles["duration_scale"].max()),
        overload=context.packed.spacing / mean_size,
        tolerated=FIRST_TOLERATED,
    )


def _affordable_size(context: Context, horizon: Horizon) -> int:
    """Many plans where the budget is ample for the problem, and one where it is not."""
    threads, orders = context.settings.threads, context.instance.order_count
    # One plan takes about four steps for each pair of orders before a second one pays.
    surplus = max(0.0, horizon.expected_steps(threads) / orders**2 - 4)
    size = int(np.clip(1.5 * surplus**0.5, 1, 64))
    if orders < 200:
        size = max(size, threads)
    return size - size % threads if size > threads else size
