"""Simulated annealing over pivots, each judged by its true cost, charges included."""

import math

import numpy as np

from engine.jit.compiler import inline, kernel
from engine.jit.random_numbers import below, uniform
from engine.transport.kernels.tree import (
    ROOT,
    UNLIMITED,
    Tree,
    copy_tree,
    mark_path,
    pivot,
    tree_cost,
)
from engine.transport.kernels.workspace import Lanes, Workspace
from engine.transport.network import Network

MAX_RISE = 12.0
"""A rise of this many temperatures is refused without a draw."""
IDLE_WEIGHT = 0.3

Path = tuple[int, float, float, float]
"""Pushing along a path: the units it has room for, the cost for each unit, the charges of the
lanes that a full push empties, and the charges of the empty lanes that any push opens."""


@kernel
def anneal(
    network: Network,
    tree: Tree,
    best: Tree,
    lanes: Lanes,
    space: Workspace,
    steps: int,
    hot: float,
    cold: float,
    tries_others: bool,
) -> None:
    """Tries about `steps` pivots while cooling, and keeps in `best` the cheapest tree seen.
    With `tries_others`, each row that is visited also tries one lane from anywhere in the table."""
    rows, columns = network.costs.shape
    cost, best_cost = tree_cost(tree), tree_cost(best)
    done = 0
    while done < steps:
        temperature = hot * (cold / hot) ** (done / steps)
        index = below(space.rng, len(lanes.rows))
        source, start, end = lanes.rows[index], lanes.starts[index], lanes.ends[index]
        done += end - start + 1
        _trace(tree, rows, source, space)
        for slot in range(start, end + tries_others):
            column = lanes.columns[slot] if slot < end else below(space.rng, columns)
            destination = rows + column
            rate, charge = network.costs[source, column], network.charges[source, column]
            in_tree = tree[source]["parent"] == destination or tree[destination]["parent"] == source
            if in_tree or rate == np.inf:
                continue
            room, slope, freed, opened = _cycle(tree, rows, destination, space)
            change = room * (slope + rate) + charge + opened - freed if room else 0.0
            # A pivot that moves nothing swaps two empty lanes; cheap ones are of more use later.
            rise = change if room else IDLE_WEIGHT * (charge - freed)
            if rise > MAX_RISE * temperature:
                continue
            if rise > 0 and uniform(space.rng) >= math.exp(-rise / temperature):
                continue
            mark_path(tree, space.marks, source, False)
            pivot(network, tree, space.marks, source, destination, 0)
            _trace(tree, rows, source, space)
            cost += change
            if cost < best_cost:
                best_cost = cost
                copy_tree(tree, best)
        mark_path(tree, space.marks, source, False)


@inline
def _trace(tree: Tree, rows: int, source: int, space: Workspace) -> None:
    """Marks the way from a source to its root, and notes at each node the path so far.
    All lanes of that source share this half of their cycle."""
    path, node = (UNLIMITED, 0.0, 0.0, 0.0), source
    while node != ROOT:
        space.marks[node] = True
        noted = space.paths[node]
        noted["room"], noted["slope"], noted["freed"], noted["opened"] = path
        path = _losing(path, tree, node) if node < rows else _gaining(path, tree, node)
        node = tree[node]["parent"]


@inline
def _cycle(tree: Tree, rows: int, destination: int, space: Workspace) -> Path:
    """The path through the tree from a destination to the source that was traced."""
    path, node = (UNLIMITED, 0.0, 0.0, 0.0), destination
    while not space.marks[node]:
        path, node = _losing(path, tree, node), tree[node]["parent"]
        if space.marks[node]:
            break
        path, node = _gaining(path, tree, node), tree[node]["parent"]
    rest = space.paths[node]
    room, slope, freed, opened = path
    room, freed = _tighter(room, freed, rest["room"], rest["freed"])
    return room, slope + rest["slope"], freed, opened + rest["opened"]


@inline
def _losing(path: Path, tree: Tree, node: int) -> Path:
    room, slope, freed, opened = path
    room, freed = _tighter(room, freed, tree[node]["units"], tree[node]["charge"])
    return room, slope - tree[node]["cost"], freed, opened


@inline
def _gaining(path: Path, tree: Tree, node: int) -> Path:
    room, slope, freed, opened = path
    lane = tree[node]
    return room, slope + lane["cost"], freed, opened + lane["charge"] * (lane["units"] == 0)


@inline
def _tighter(room: int, freed: float, other_room: int, other_freed: float) -> tuple[int, float]:
    # Multiplying by the comparisons avoids branches that the processor cannot predict.
    return min(room, other_room), freed * (room <= other_room) + other_freed * (other_room <= room)
