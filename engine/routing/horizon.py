"""A stretch of search with a known end, measured in seconds, generations or both."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from engine.genetic.budget import Budget
from engine.routing.worker import Quota

USUAL_STEPS_PER_SECOND = 150_000
STEPS_PER_SECOND_WITH_RULES = 40_000
STEPS_PER_GENERATION = 20_000
LONGEST_QUOTA = 0.05
FEWEST_GENERATIONS = 40
"""Annealing holds one temperature through a generation, so it needs about this many."""

Reading = tuple[float, int]
"""Seconds and generations that the search has spent."""


@dataclass(frozen=True)
class Horizon:
    budget: Budget
    clock: Callable[[], Reading]
    began: Reading
    has_rules: bool = False

    @property
    def spent(self) -> float:
        """From 0 to 1."""
        limits = (self.budget.seconds, self.budget.generations)
        shares = [
            (now - began) / limit if limit else 1.0
            for now, began, limit in zip(self.clock(), self.began, limits, strict=True)
            if limit is not None
        ]
        return min(1.0, max(shares))

    def part(self, share: float) -> "Horizon":
        """This share of what is left, from now."""
        share *= 1 - self.spent
        seconds, generations = self.budget.seconds, self.budget.generations
        budget = Budget(seconds and seconds * share, generations and round(generations * share))
        return replace(self, budget=budget, began=self.clock())

    def expected_steps(self, threads: int) -> float:
        if self.budget.generations is not None:
            return self.budget.generations * STEPS_PER_GENERATION
        speed = STEPS_PER_SECOND_WITH_RULES if self.has_rules else USUAL_STEPS_PER_SECOND
        return (self.budget.seconds or 0.0) * threads * speed

    def quota(self, jobs: int, threads: int) -> Quota:
        """Each job's share of a generation. Counted in steps, a run repeats exactly; counted in
        seconds, all threads finish together."""
        if self.budget.generations is not None:
            return Quota(steps=max(1, STEPS_PER_GENERATION // jobs))
        turns = -(-jobs // threads)
        seconds = (self.budget.seconds or 0.0) / FEWEST_GENERATIONS / turns
        return Quota(seconds=min(max(seconds, 0.002), LONGEST_QUOTA))
