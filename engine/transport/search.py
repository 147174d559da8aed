"""The genetic search for a transport plan: one loop for both presets."""

import math
from collections.abc import Sequence
from dataclasses import replace
from threading import Event

import numpy as np

from engine.genetic.budget import Budget, Timer
from engine.genetic.progress import Listener, Progress, Tally
from engine.genetic.selection import select
from engine.genetic.settings import Preset, SearchSettings
from engine.genetic.thread_pool import ThreadPool
from engine.model.transport.plan import SearchSummary, TransportPlan, tidy
from engine.transport.charge_operators import ChargeOperators
from engine.transport.kernels.matrix import new_scratch
from engine.transport.linear_operators import LinearOperators
from engine.transport.matrices import MatrixPopulation, random_plan
from engine.transport.network import (
    Balanced,
    Shipments,
    cost_of,
    make_plan,
    to_matrix,
    to_shipments,
)
from engine.transport.population import NO_FATHER, Mating, Population
from engine.transport.trees import TreePopulation

STALL_LIMIT = 300
"""Generations without a gain after which a search with no budget rests."""


class TransportSearch:
    """An Evolution. It has a plan from the start, and is never told the optimum."""

    def __init__(
        self,
        balanced: Balanced,
        start: Shipments,
        settings: SearchSettings,
        bound: float = -math.inf,
    ) -> None:
        """With charges, only a plan that reaches the lower `bound` is proven optimal."""
        if settings.preset == Preset.CLASSIC:
            # The published scheme starts from chance alone; a greedy plan would flatter it.
            scratch = new_scratch(balanced.network, settings.seed)
            start = to_shipments(random_plan(balanced.network, start, scratch))
        self._balanced, self._settings, self._best = balanced, settings, start
        self._bound, self._generator = bound, np.random.default_rng(settings.seed)
        self._population: Population | None = None
        cost = cost_of(balanced.network, start)
        self.progress = Progress(best=cost, mean=cost)
        self.proven = False
        self._breeding_seconds = 0.0

    def summary(self, progress: Progress) -> SearchSummary:
        """The time of a generation is a mean; making the first population does not count."""
        generations = self.progress.generation
        mean = self._breeding_seconds / generations if generations else None
        return SearchSummary(
            progress.seconds, progress.generation, mean, progress.population, progress.steps
        )

    def best(self) -> TransportPlan:
        return make_plan(self._balanced, self._best)

    def configure(self, settings: SearchSettings) -> None:
        if settings.preset != self._settings.preset:
            self._population, self.proven = None, False
        if settings.seed != self._settings.seed:
            self._generator = np.random.default_rng(settings.seed)
        self._settings = settings

    def run(
        self, budget: Budget, listener: Listener | None = None, interrupt: Event | None = None
    ) -> None:
        """Ends early if the best plan is proven optimal."""
        timer, settings = Timer(budget, interrupt), self._settings
        earlier, generations = self.progress.seconds, 0
        with ThreadPool(settings.threads, timer.interrupt) as pool:
            population = self._population = self._population or self._new_population(timer)
            size = population.size_for(settings.population, pool.size)
            if size > len(population.costs):
                population.add_random(self._seeds(size - len(population.costs)), pool, timer)
            while True:
                self._update_progress(population, earlier + timer.elapsed)
                if listener:
                    listener(self.progress)
                resting = budget.unlimited and min(generations, self.progress.stall) >= STALL_LIMIT
                if self.proven or resting or not timer.allows(generations):
                    return
                self._breed(population, size, pool, timer)
                generations += 1

    def _new_population(self, timer: Timer) -> Population:
        network = self._balanced.network
        if self._settings.preset == Preset.CLASSIC:
            return MatrixPopulation(network, self._best)
        if network.charges.any():
            return TreePopulation(network, self._best, ChargeOperators(network, self._best, timer))
        return TreePopulation(network, self._best, LinearOperators(network))

    def _breed(self, population: Population, size: int, pool: ThreadPool, timer: Timer) -> None:
        settings, progress, started = self._settings, self.progress, timer.elapsed
        parents, steps = population.costs, population.steps
        mothers = select(parents, size, settings.selection, self._generator)
        fathers = select(parents, size, settings.selection, self._generator)
        crossed = self._generator.random(size) < settings.crossover
        mutated = self._generator.random(size) < settings.mutation
        partners = np.where(crossed, fathers, NO_FATHER).tolist()
        matings = list(map(Mating, mothers, partners, mutated.tolist(), self._seeds(size)))
        # The published scheme for this problem has no extra mutation.
        stagnant = settings.preset == Preset.FAST and progress.stall > settings.stagnation
        children = population.breed(matings, stagnant, pool, timer)

        helped = np.less(children, np.take(parents, mothers))
        uses = {"crossover": crossed, "mutation": mutated, "stagnation": np.full(size, stagnant)}
        tallies = {}
        for name, used in uses.items():
            old = progress.operators.get(name, Tally())
            tallies[name] = Tally(old.used + int(used.sum()), old.helped + int(helped[used].sum()))
        self.progress = replace(
            progress,
            generation=progress.generation + 1,
            stall=progress.stall + 1,
            steps=progress.steps + population.steps - steps,
            operators=tallies,
        )
        self._breeding_seconds += timer.elapsed - started

    def _update_progress(self, population: Population, seconds: float) -> None:
        progress, leader = self.progress, population.shipments(0)
        # Summed in one way for both presets, and so that a plan found again is no gain.
        cost = cost_of(self._balanced.network, leader)
        if cost < progress.best:
            self._best = leader
            progress = replace(progress, best=cost, stall=0, improvements=progress.improvements + 1)
        self.proven = population.is_optimal() or tidy(progress.best) <= self._bound
        self.progress = replace(
            progress,
            mean=float(np.mean(population.costs)),
            population=len(population.costs),
            diversity=self._difference(leader, population.shipments(len(population.costs) // 2)),
            seconds=seconds,
        )

    def _difference(self, one: Shipments, other: Shipments) -> float:
        """The share of the goods that two plans send by different lanes."""
        others = to_matrix(self._balanced.network, other)[one.rows, one.columns]
        return float(np.maximum(one.units - others, 0).sum() / max(1, one.units.sum()))

    def _seeds(self, count: int) -> Sequence[int]:
        seeds: list[int] = self._generator.integers(2**62, size=count).tolist()
        return seeds
