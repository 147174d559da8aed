"""The fast search's operators for a table without charges. None sees the whole table."""

import numpy as np

from engine.genetic.budget import Timer
from engine.model.transport.table import Numbers
from engine.transport.kernels.descent import NOISE, set_prices, sweep
from engine.transport.kernels.tree import Tree
from engine.transport.kernels.workspace import Lanes, Workspace, sub_table
from engine.transport.network import Network

CROSSOVER_SWEEPS = 20
MUTATION_SWEEPS = 3


class LinearOperators:
    def __init__(self, network: Network) -> None:
        self._network = network

    def cross(self, tree: Tree, lanes: Lanes, space: Workspace, timer: Timer) -> int:
        """The best plan on the lanes that either parent has."""
        rates = self._network.costs
        sweeps = descend(self._network, rates, tree, lanes, CROSSOVER_SWEEPS, space, timer)
        return sweeps * len(lanes.columns)

    def mutate(self, tree: Tree, space: Workspace, timer: Timer) -> int:
        """Draws half of the rows and half of the columns, and brings in their lanes that save."""
        rates = self._network.costs
        generator = np.random.default_rng(space.rng[0])
        rows, columns = (generator.permutation(side)[: (side + 1) // 2] for side in rates.shape)
        lanes = sub_table(rows, np.sort(columns))
        sweeps = descend(self._network, rates, tree, lanes, MUTATION_SWEEPS, space, timer)
        return sweeps * len(rows) * len(columns)

    perturb = mutate

    def next_generation(self) -> None:
        """These operators are the same in every generation."""

    def is_optimal(self, tree: Tree, space: Workspace) -> bool:
        """A plan is optimal if no lane costs less than the prices of its two ends."""
        set_prices(self._network.costs, tree, space)
        here, there = np.split(space.prices, [len(self._network.supplies)])
        lowest = np.add.outer(here - NOISE * abs(here), there - NOISE * abs(there))
        return bool((self._network.costs >= lowest).all())


def descend(
    network: Network,
    rates: Numbers,
    tree: Tree,
    lanes: Lanes,
    limit: int,
    space: Workspace,
    timer: Timer,
) -> int:
    """Sweeps until no lane saves anything, or `limit` times. Returns how often."""
    for done in range(limit):
        if timer.expired or not sweep(network, rates, tree, lanes, space):
            return done + 1
    return limit
