"""What the phases of one search share: settings, workers, the population and the best plan."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from engine.genetic.budget import Budget, Timer
from engine.genetic.progress import Tally
from engine.genetic.settings import Objective, SearchSettings
from engine.genetic.thread_pool import ThreadPool
from engine.routing.kernels.layout import Instance, Records
from engine.routing.packing import Packed
from engine.routing.population import Population, is_better, stacked
from engine.routing.worker import Worker

Job = TypeVar("Job")
Result = TypeVar("Result")

MOST_GENES = 8_000_000
"""Bounds a population's memory, at 32 bytes a gene."""


class Context:
    def __init__(self, packed: Packed, settings: SearchSettings, start: Records) -> None:
        self.packed, self.settings = packed, settings
        self.reseed()
        self.underway = sum(vehicle.underway for vehicle in packed.vehicles)
        self.timer = Timer(Budget())
        self.thread_pool: ThreadPool | None = None
        self.generation = self.stall = self.improvements = 0
        self.seconds = 0.0
        """Spent in the runs that have ended."""
        self.warm = False
        """The population comes from a given plan or from earlier search."""
        self.tallies: dict[str, Tally] = {}
        self.least_distance: dict[int, float] = {}
        self._workers = [Worker(packed)]
        self.restart([start])

    def reseed(self) -> None:
        self.generator = np.random.default_rng(self.settings.seed)

    def clock(self) -> tuple[float, int]:
        """Seconds and generations so far. It stands still between two runs."""
        running = self.timer.elapsed if self.thread_pool else 0.0
        return self.seconds + running, self.generation

    def restart(self, plans: Sequence[Records]) -> None:
        """Goes on from these plans alone, which are repaired to suit the present settings."""
        self.population = self.population_of([self.repaired(genes) for genes in plans])
        self.best = self.population_of([self.population.fittest])
        self.displayed = self.population
        self.improvements += 1
        self.stall = 0

    @property
    def instance(self) -> Instance:
        return self.packed.instance

    @property
    def fleet_first(self) -> bool:
        return self.settings.objective == Objective.FLEET

    @property
    def fleet_limit(self) -> int:
        """The cap that the user set. Like the kernels' limit, it counts vehicles under way."""
        return self.settings.max_vehicles or len(self.packed.vehicles)

    @property
    def useful_fleet(self) -> int:
        """The most vehicles with which a plan could still beat the best."""
        score = self.best.scores[0]
        if self.fleet_first and not score["missing"]:
            return int(score["used"]) + self.underway
        return self.fleet_limit

    @property
    def steps(self) -> int:
        return sum(worker.steps for worker in self._workers)

    def population_size(self, automatic: int) -> int:
        return min(self.settings.population or automatic, MOST_GENES // self.instance.order_count)

    def population_of(self, plans: list[Records]) -> Population:
        return Population(self.packed.repair_instance, self.fleet_first, stacked(plans))

    def repaired(self, genes: Records) -> Records:
        worker = self._workers[0]
        worker.seed(int(self.generator.integers(2**63)))
        worker.load(genes, self.fleet_limit, repair=True)
        return worker.present()

    def run_jobs(self, work: Callable[[Worker, Job], Result], jobs: Sequence[Job]) -> list[Result]:
        """Does the jobs on all threads."""
        assert self.thread_pool is not None
        while len(self._workers) < min(self.thread_pool.size, len(jobs)):
            self._workers.append(Worker(self.packed))

        def seeded(index: int, job: tuple[Job, int]) -> Result:
            self._workers[index].seed(job[1])
            return work(self._workers[index], job[0])

        seeds = self.generator.integers(2**63, size=len(jobs)).tolist()
        return self.thread_pool.map(seeded, list(zip(jobs, seeds, strict=True)))

    def offer(self, plans: Population) -> None:
        """Keeps the best of these plans if it is the best so far."""
        self._note_distances(plans)
        row = plans.ranking[0]
        within_limit = plans.scores[row]["used"] <= max(0, self.fleet_limit - self.underway)
        if within_limit and is_better(plans.merit(row), self.best.merit(0)):
            if plans.scores[row]["missing"] < self.best.scores[0]["missing"]:
                self.least_distance.clear()
            self.best.replace(0, plans.fittest)
            self.improvements += 1

    def fill_gaps(self) -> None:
        """Tries each order that the best plan leaves out in every vehicle."""
        if self.best.scores[0]["missing"]:
            self.offer(self.population_of([self.repaired(self.best.fittest)]))

    def tally(self, operator: str, used: int, helped: int) -> None:
        old = self.tallies.get(operator, Tally())
        self.tallies[operator] = Tally(old.used + int(used), old.helped + int(helped))

    def _note_distances(self, plans: Population) -> None:
        scores = plans.scores
        as_complete = scores["missing"] == self.best.scores[0]["missing"]
        whole = scores[as_complete & ~scores["infeasible"]]
        for used, distance in zip(whole["used"].tolist(), whole["distance"].tolist(), strict=True):
            self.least_distance[used] = min(distance, self.least_distance.get(used, distance))
