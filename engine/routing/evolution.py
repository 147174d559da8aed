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


class Births(NamedTuple):
    """What is to be done for each child of a generation."""

    parents: NDArray[np.intp]
    """[child, parent]: rows of the population. A child that is not crossed copies its first."""
    crossed: Flags
    mutated: Flags
    shaken: Flags
    """Gets the stagnation mutation."""


class Operators(Protocol):
    parents: int
    shaken_share: float
    """The share of children that a stagnant search shakes."""

    def found(self, horizon: Horizon) -> Iterator[None]:
        """Fills the population, yielding whenever there is something new to show."""

    def brood_size(self) -> int: ...

    def breed(self, births: Births) -> Population: ...

    def admit(self, children: Population, spent: float) -> None:
        """Makes the next population from this one and the children."""

    def gives_up(self, stall: int, horizon: Horizon) -> bool: ...


def evolve(context: Context, operators: Operators, horizon: Horizon) -> Iterator[None]:
    """Yields after each generation."""
    yield from operators.found(horizon)
    breeding, stall = horizon.part(1.0), 0
    while breeding.spent < 1 and not operators.gives_up(stall, horizon):
        leading = context.population.merit(context.population.ranking[0])
        births = _plan_births(context, operators, stagnant=stall > context.settings.stagnation)
        children = operators.breed(births)
        _tally(context, births, children)
        context.offer(children)
        operators.admit(children, breeding.spent)
        population = context.on_show = context.population
        context.offer(population)
        stall = 0 if is_better(population.merit(population.ranking[0]), leading) else stall + 1
        yield


def _plan_births(context: Context, operators: Operators, *, stagnant: bool) -> Births:
    settings, generator, population = context.settings, context.generator, context.population
    count = operators.brood_size()
    ranks = select(population.costs(), count * operators.parents, settings.selection, generator)
    return Births(
        parents=population.ranking[ranks].reshape(count, -1),
        crossed=generator.random(count) < settings.crossover,
        mutated=generator.random(count) < settings.mutation,
        shaken=generator.random(count) < operators.shaken_share * stagnant,
    )


def _tally(context: Context, births: Births, children: Population) -> None:
    old, new = context.population.scores[births.parents[:, 0]], children.scores
    gains = (new["missing"] == old["missing"]) & (new["cost"] < old["cost"] - 1e-7)
    gains = (gains | (new["missing"] < old["missing"])) & ~new["broken"]
    applied = {"crossover": births.crossed, "mutation": births.mutated, "stagnation": births.shaken}
    for operator, children_made in applied.items():
        context.tally(operator, children_made.sum(), (children_made & gains).sum())
