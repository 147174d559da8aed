"""The population of the fast search: spanning trees, where children compete with parents."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from engine.genetic.budget import Timer
from engine.genetic.thread_pool import ThreadPool
from engine.transport.kernels.matrix import Scratch, new_scratch
from engine.transport.kernels.tree import ROOT, Tree, tree_cost
from engine.transport.kernels.workspace import Lanes, Workspace, listed_lanes, new_workspace
from engine.transport.matrices import random_plan
from engine.transport.network import Indices, Network, Shipments, to_matrix
from engine.transport.population import NO_FATHER, Mating
from engine.transport.tree_plans import tree_lanes, tree_of, tree_shipments

USUAL_SIZE = 12
SIMILAR_SHARE = 0.9
"""Two plans with this share of their lanes in common compete for one place."""
COMPARED_MEMBERS = 16


class Operators(Protocol):
    """Each changes a tree in place and returns the number of lanes that it tried."""

    def cross(self, tree: Tree, lanes: Lanes, space: Workspace, timer: Timer) -> int:
        """Improves the mother's tree with the lanes of both parents."""

    def mutate(self, tree: Tree, space: Workspace, timer: Timer) -> int: ...

    def perturb(self, tree: Tree, space: Workspace, timer: Timer) -> int:
        """The mutation of a new random plan, and the extra one of a search that has stalled."""

    def next_generation(self) -> None: ...

    def is_optimal(self, tree: Tree, space: Workspace) -> bool: ...


class Member(NamedTuple):
    tree: Tree
    cost: float
    used: frozenset[int]
    steps: int


class TreePopulation:
    def __init__(self, network: Network, start: Shipments, operators: Operators) -> None:
        self._network, self._operators = network, operators
        self._spaces: dict[int, Workspace] = defaultdict(lambda: new_workspace(network))
        self._scratches: dict[int, Scratch] = defaultdict(lambda: new_scratch(network))
        self._members = [self._member(tree_of(network, to_matrix(network, start)), 0)]
        self.costs = [self._members[0].cost]
        self.steps = 0

    def size_for(self, wish: int, threads: int) -> int:
        return wish or max(USUAL_SIZE, threads)

    def add_random(self, seeds: Sequence[int], pool: ThreadPool, timer: Timer) -> None:
        def make(worker: int, seed: int) -> Member | None:
            if timer.expired:
                return None
            space, scratch = self._spaces[worker], self._scratches[worker]
            space.rng[0] = scratch.rng[0] = seed
            tree = tree_of(self._network, random_plan(self._network, self.shipments(0), scratch))
            return self._member(tree, self._operators.perturb(tree, space, timer))

        self._select_survivors(pool.map(make, seeds), len(self._members) + len(seeds))

    def breed(
        self, matings: Sequence[Mating], stagnant: bool, pool: ThreadPool, timer: Timer
    ) -> list[float]:
        def make(worker: int, mating: Mating) -> Member | None:
            if timer.expired:
                return None
            return self._child(mating, stagnant, self._spaces[worker], timer)

        children = pool.map(make, matings)
        self._select_survivors(children, len(matings))
        self._operators.next_generation()
        return [child.cost if child else np.inf for child in children]

    def shipments(self, rank: int) -> Shipments:
        return tree_shipments(self._network, self._members[rank].tree)

    def is_optimal(self) -> bool:
        return self._operators.is_optimal(self._members[0].tree, self._spaces[0])

    def _child(self, mating: Mating, stagnant: bool, space: Workspace, timer: Timer) -> Member:
        space.rng[0] = mating.seed
        tree, steps = self._members[mating.mother].tree.copy(), 0
        if mating.father != NO_FATHER:
            both = [self._positions(parent) for parent in (tree, self._members[mating.father].tree)]
            lanes = listed_lanes(np.union1d(*both), len(self._network.demands))
            steps += self._operators.cross(tree, lanes, space, timer)
        if stagnant:
            steps += self._operators.perturb(tree, space, timer)
        if mating.mutate:
            steps += self._operators.mutate(tree, space, timer)
        return self._member(tree, steps)

    def _select_survivors(self, made: Sequence[Member | None], size: int) -> None:
        """Keeps the cheapest; of two similar plans only the better, unless both fit."""
        newcomers = [member for member in made if member]
        self.steps += sum(member.steps for member in newcomers)
        distinct: list[Member] = []
        similar: list[Member] = []
        # A newcomer wins a tie, so that pivots which move nothing can add up to one that does.
        for member in sorted(newcomers + self._members, key=lambda member: member.cost):
            is_similar = any(_are_similar(member, rival) for rival in distinct[-COMPARED_MEMBERS:])
            (similar if is_similar else distinct).append(member)
        self._members = sorted((distinct + similar)[:size], key=lambda member: member.cost)
        self.costs = [member.cost for member in self._members]

    def _member(self, tree: Tree, steps: int) -> Member:
        rows, columns, _ = tree_shipments(self._network, tree)
        used = frozenset((rows * len(self._network.demands) + columns).tolist())
        return Member(tree, tree_cost(tree), used, steps)

    def _positions(self, tree: Tree) -> Indices:
        rows, columns = tree_lanes(self._network, tree, tree["parent"] != ROOT)
        return rows * len(self._network.demands) + columns


def _are_similar(one: Member, other: Member) -> bool:
    return len(one.used & other.used) >= SIMILAR_SHARE * len(one.used)
