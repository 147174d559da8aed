"""What the search asks of a population, however that keeps its plans."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from engine.genetic.budget import Timer
from engine.genetic.thread_pool import ThreadPool
from engine.transport.network import Shipments

NO_FATHER = -1


class Mating(NamedTuple):
    """How to make one child. Its own seed makes it the same on any worker."""

    mother: int
    father: int
    mutate: bool
    seed: int


class Population(Protocol):
    """Feasible plans, ranked cheapest first. Work stops soon after the timer expires."""

    costs: list[float]
    steps: int

    def size_for(self, wish: int, threads: int) -> int:
        """The size to keep, given the population setting."""

    def add_random(self, seeds: Sequence[int], pool: ThreadPool, timer: Timer) -> None: ...

    def breed(
        self, matings: Sequence[Mating], stagnant: bool, pool: ThreadPool, timer: Timer
    ) -> list[float]:
        """Moves on one generation, to no more plans than matings. Returns the children's costs."""

    def shipments(self, rank: int) -> Shipments: ...

    def is_optimal(self) -> bool:
        """True only with a proof that no plan is cheaper than the first."""
