"""The genetic loop. The two presets differ only in the operators that they bring to it."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from engine.genetic.selection import select
from engine.routing.context import Context
from engine.routing.horizon import Horizon
from engine.routing.kernels.layout import Flags
from engine.routing.population import Population, is_better


class Matings(NamedTuple):
    """What is to be done for each child of a generation."""

    parents: NDArray[np.intp]
    """[child, parent]: rows of the population. A child that is not crossed copies its first."""
    crossed: Flags
    mutated: Flags
    perturbed: Flags
    """Gets the stagnation mutation."""


class Operators(Protocol):
    parents: int
    perturbed_share: float
    """The share of children that a stagnant search perturbs."""

    def initialise(self, horizon: Horizon) -> Iterator[None]:
        """Fills the population, yielding whenever there is something new to show."""

    def child_count(self) -> int: ...

    def breed(self, matings: Matings) -> Population: ...

    def admit(self, children: Population, spent: float) -> None:
        """Makes the next population from this one and the children."""

    def gives_up(self, stall: int, horizon: Horizon) -> bool: ...


def evolve(context: Context, operators: Operators, horizon: Horizon) -> Iterator[None]:
    """Yields after each generation."""
    yield from operators.initialise(horizon)
    breeding, stall = horizon.part(1.0), 0
    while breeding.spent < 1 and not operators.gives_up(stall, horizon):
        leading = context.population.merit(context.population.ranking[0])
        matings = _plan_matings(context, operators, stagnant=stall > context.settings.stagnation)
        children = operators.breed(matings)
        _tally(context, matings, children)
        context.offer(children)
        operators.admit(children, breeding.spent)
        population = context.displayed = context.population
        context.offer(population)
        stall = 0 if is_better(population.merit(population.ranking[0]), leading) else stall + 1
        yield


def _plan_matings(context: Context, operators: Operators, *, stagnant: bool) -> Matings:
    settings, generator, population = context.settings, context.generator, context.population
    count = operators.child_count()
    ranks = select(population.costs(), count * operators.parents, settings.selection, generator)
    return Matings(
        parents=population.ranking[ranks].reshape(count, -1),
        crossed=generator.random(count) < settings.crossover,
        mutated=generator.random(count) < settings.mutation,
        perturbed=generator.random(count) < operators.perturbed_share * stagnant,
    )


def _tally(context: Context, matings: Matings, children: Population) -> None:
    old, new = context.population.scores[matings.parents[:, 0]], children.scores
    gains = (new["missing"] == old["missing"]) & (new["cost"] < old["cost"] - 1e-7)
    gains = (gains | (new["missing"] < old["missing"])) & ~new["infeasible"]
    applied = (matings.crossed, matings.mutated, matings.perturbed)
    for operator, made in zip(("crossover", "mutation", "stagnation"), applied, strict=True):
        context.tally(operator, made.sum(), (made & gains).sum())
