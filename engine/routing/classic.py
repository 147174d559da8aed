"""The operators of the published scheme."""

from collections.abc import Iterator

import numpy as np

from engine.routing.context import Context
from engine.routing.evolution import Births
from engine.routing.horizon import Horizon
from engine.routing.kernels import layout
from engine.routing.kernels.classic import Brood, breed
from engine.routing.kernels.layout import Records
from engine.routing.population import Population, is_better
from engine.routing.worker import Worker

USUAL_POPULATION = 100
USUAL_GENERATIONS = 1000
"""Stands in for the generation limit where the budget is in seconds."""
WORK_PER_CALL = 2_000_000


class ClassicOperators:
    parents = 3
    shaken_share = 1.0

    def __init__(self, context: Context) -> None:
        self._context = context

    def found(self, horizon: Horizon) -> Iterator[None]:
        context, count = self._context, self.brood_size()
        never = np.zeros(count, dtype=np.bool_)
        births = Births(np.zeros((count, 1), dtype=np.intp), never, never, never)
        context.population = self._make(context.packed.genes_of({})[None], births)
        context.on_show = context.population
        context.offer(context.population)
        yield

    def brood_size(self) -> int:
        return self._context.population_size(USUAL_POPULATION)

    def breed(self, births: Births) -> Population:
        population = self._context.population
        ranks = np.argsort(population.ranking)[births.parents]
        best_first = population.ranking[np.sort(ranks, axis=1)]
        parents = np.where(births.crossed[:, None], best_first, births.parents)
        return self._make(population.genes, births._replace(parents=parents))

    def admit(self, children: Population, spent: float) -> None:
        """The children replace the population, but for its best plan."""
        old = self._context.population
        if is_better(old.merit(old.ranking[0]), children.merit(children.ranking[0])):
            children.replace(children.ranking[-1], old.leader)
        self._context.population = children

    def gives_up(self, stall: int, horizon: Horizon) -> bool:
        return stall > (horizon.budget.generations or USUAL_GENERATIONS) / 5

    def _make(self, plans: Records, births: Births) -> Population:
        context, count = self._context, len(births.parents)
        children = np.zeros((count, context.instance.order_count), dtype=layout.GENE)

        def make_share(worker: Worker, share: slice) -> None:
            slots = np.zeros(context.instance.order_count, dtype=layout.SLOT)
            reached = np.zeros(2, dtype=np.int64)
            brood = Brood(
                plans=plans,
                **{name: part[share] for name, part in births._asdict().items()},
                children=children[share],
                slots=slots,
                reached=reached,
                fleet_first=context.fleet_first,
            )
            worker.load(context.best.leader, context.fleet_limit)
            while not breed(context.instance, worker.space, brood, WORK_PER_CALL):
                if context.timer.expired:
                    brood.children[reached[0] :] = context.population.leader
                    break
            worker.steps += int(reached[0])

        size = -(-count // context.settings.threads)
        context.share_out(
            make_share, [slice(first, first + size) for first in range(0, count, size)]
        )
        return Population(context.instance, context.fleet_first, children)
