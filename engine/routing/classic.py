"""The operators of the published scheme."""

from collections.abc import Iterator

import numpy as np

from engine.routing.context import Context
from engine.routing.evolution import Matings
from engine.routing.horizon import Horizon
from engine.routing.kernels import layout
from engine.routing.kernels.classic import Batch, breed
from engine.routing.kernels.layout import Records
from engine.routing.population import Population, is_better
from engine.routing.worker import Worker

USUAL_POPULATION = 100
USUAL_GENERATIONS = 1000
"""Stands in for the generation limit where the budget is in seconds."""
WORK_PER_CALL = 2_000_000


class ClassicOperators:
    parents = 3
    perturbed_share = 1.0

    def __init__(self, context: Context) -> None:
        self._context = context

    def initialise(self, horizon: Horizon) -> Iterator[None]:
        context, count = self._context, self.child_count()
        never = np.zeros(count, dtype=np.bool_)
        matings = Matings(np.zeros((count, 1), dtype=np.intp), never, never, never)
        context.population = self._make(context.packed.genes_of({})[None], matings)
        context.displayed = context.population
        context.offer(context.population)
        yield

    def child_count(self) -> int:
        return self._context.population_size(USUAL_POPULATION)

    def breed(self, matings: Matings) -> Population:
        population = self._context.population
        ranks = np.argsort(population.ranking)[matings.parents]
        best_first = population.ranking[np.sort(ranks, axis=1)]
        parents = np.where(matings.crossed[:, None], best_first, matings.parents)
        return self._make(population.genes, matings._replace(parents=parents))

    def admit(self, children: Population, spent: float) -> None:
        """The children replace the population, but for its best plan."""
        old = self._context.population
        if is_better(old.merit(old.ranking[0]), children.merit(children.ranking[0])):
            children.replace(children.ranking[-1], old.fittest)
        self._context.population = children

    def gives_up(self, stall: int, horizon: Horizon) -> bool:
        return stall > (horizon.budget.generations or USUAL_GENERATIONS) / 5

    def _make(self, plans: Records, matings: Matings) -> Population:
        context, count = self._context, len(matings.parents)
        children = np.zeros((count, context.instance.order_count), dtype=layout.GENE)

        def make_share(worker: Worker, share: slice) -> None:
            own = Matings._make(column[share] for column in matings)
            batch = new_batch(plans, own, children[share], context.fleet_first)
            worker.load(context.best.fittest, context.fleet_limit)
            while not breed(context.instance, worker.space, batch, WORK_PER_CALL):
                if context.timer.expired:
                    batch.children[batch.progress[0]["child"] :] = context.population.fittest
                    break
            worker.steps += int(batch.progress[0]["child"])

        size = -(-count // context.settings.threads)
        context.run_jobs(
            make_share, [slice(first, first + size) for first in range(0, count, size)]
        )
        return Population(context.instance, context.fleet_first, children)


def new_batch(plans: Records, matings: Matings, children: Records, fleet_first: bool) -> Batch:
    orders = children.shape[1]
    return Batch(
        plans=plans,
        **matings._asdict(),
        children=children,
        slots=np.zeros(orders, dtype=layout.SLOT),
        draw_order=np.arange(orders, dtype=np.uint32),
        discarded=np.zeros((matings.parents.shape[1], orders), dtype=np.bool_),
        progress=np.zeros(1, dtype=layout.BATCH_PROGRESS),
        fleet_first=fleet_first,
    )
