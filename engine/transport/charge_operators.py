"""The fast search's operators for a table with fixed charges: annealed runs of pivots."""

import math
from itertools import pairwise

import numpy as np

from engine.genetic.budget import Timer
from engine.model.transport.table import CLOSED
from engine.transport.exact import lowest_lanes
from engine.transport.kernels.annealing import anneal
from engine.transport.kernels.descent import set_prices
from engine.transport.kernels.tree import Tree
from engine.transport.kernels.workspace import (
    Lanes,
    Workspace,
    listed_lanes,
    new_workspace,
    sub_table,
)
from engine.transport.linear_operators import descend
from engine.transport.network import Network, Shipments, capacities, relax, to_matrix
from engine.transport.tree_plans import tree_of

SHORTLIST = 8
RELAXATION_SWEEPS = 100
STEPS_A_CALL = 200_000

# Steps of one mutation for each source and destination. They grow, so a short run is a good one.
FIRST_EFFORT, GROWTH, LAST_EFFORT = 200, 1.15, 4000
CROSSOVER_SHARE = 0.2

# Temperatures, as shares of the mean charge of a lane in a good plan.
CROSSOVER_HEAT, MUTATION_HEAT, PERTURB_HEAT, COLD = 0.4, 0.2, 0.4, 0.05


class ChargeOperators:
    def __init__(self, network: Network, start: Shipments, timer: Timer) -> None:
        self._network = network
        self._effort = float(FIRST_EFFORT)
        space = new_workspace(network)
        rates = relax(network).costs
        relaxed = tree_of(network, to_matrix(network, start))
        everywhere = sub_table(*(np.arange(side) for side in rates.shape))
        descend(network, rates, relaxed, everywhere, RELAXATION_SWEEPS, space, timer)
        set_prices(rates, relaxed, space)
        prices = np.add.outer(*np.split(space.prices, [len(rates)]))
        regrets = (rates - prices) * capacities(network)
        self._shortlist = listed_lanes(lowest_lanes(regrets, SHORTLIST, CLOSED), rates.shape[1])
        paid = relaxed["charge"][relaxed["units"] > 0]
        self._charge = float(paid.mean() if paid.any() else network.charges.mean())

    def cross(self, tree: Tree, lanes: Lanes, space: Workspace, timer: Timer) -> int:
        return self._anneal(tree, lanes, CROSSOVER_HEAT, CROSSOVER_SHARE, space, timer)

    def mutate(self, tree: Tree, space: Workspace, timer: Timer) -> int:
        return self._anneal(tree, self._shortlist, MUTATION_HEAT, 1, space, timer)

    def perturb(self, tree: Tree, space: Workspace, timer: Timer) -> int:
        return self._anneal(tree, self._shortlist, PERTURB_HEAT, 1, space, timer)

    def next_generation(self) -> None:
        self._effort = min(self._effort * GROWTH, LAST_EFFORT)

    def is_optimal(self, tree: Tree, space: Workspace) -> bool:
        return False

    def _anneal(
        self, tree: Tree, lanes: Lanes, heat: float, share: float, space: Workspace, timer: Timer
    ) -> int:
        """Leaves in `tree` the best plan of the run's cool end, even if the parent was better."""
        steps = math.ceil(self._effort * share * len(tree))
        calls = max(2, math.ceil(steps / STEPS_A_CALL))
        temperatures = np.geomspace(heat, COLD, calls + 1) * self._charge
        current, tries_others, done = tree.copy(), lanes is self._shortlist, 0
        for call, (hot, cold) in enumerate(pairwise(temperatures)):
            if timer.expired:
                break
            if call == 1:
                tree[:] = current
            anneal(
                self._network, current, tree, lanes, space, steps // calls, hot, cold, tries_others
            )
            done += steps // calls
        return done
