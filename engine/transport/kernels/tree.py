"""A plan as a spanning tree of lanes, and the pivot that swaps one lane for another.

Nodes 0 to m-1 are the sources and the rest the destinations. Each node holds the lane to its
parent, which may be empty. Closed lanes can split the network; then each part has its own root.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.jit.compiler import inline, kernel, routine
from engine.transport.network import Network, Units

NODE = np.dtype([("parent", "i8"), ("units", "i8"), ("cost", "f8"), ("charge", "f8")], align=True)
Tree = NDArray[Any]
Marks = NDArray[np.bool_]

ROOT = -1
UNLIMITED = 2**62


@kernel
def build_tree(network: Network, plan: Units, tree: Tree, marks: Marks) -> None:
    """Makes a tree of a feasible matrix, which it uses up. Cycles in the plan are pivoted away."""
    rows, columns = plan.shape
    for node in range(len(tree)):
        _set_lane(tree, node, ROOT, 0, 0.0, 0.0)
    parts = len(tree)
    for row in range(rows):
        for column in range(columns):
            if plan[row, column] and _join(network, tree, row, rows + column, plan[row, column]):
                plan[row, column] = 0
                parts -= 1
    for row in range(rows):
        for column in range(columns):
            if plan[row, column]:
                pivot(network, tree, marks, row, rows + column, plan[row, column])
            elif parts > 1 and network.costs[row, column] < np.inf:
                parts -= _join(network, tree, row, rows + column, 0)


@routine
def pivot(
    network: Network, tree: Tree, marks: Marks, source: int, destination: int, carried: int
) -> None:
    """Brings in an open lane that already has `carried` units, pushes round the cycle that it
    closes until another lane is empty, and drops that one. `marks` is all False before and after.
    """
    rows = len(network.supplies)
    mark_path(tree, marks, source, True)
    apex = destination
    while not marks[apex]:
        apex = tree[apex]["parent"]
    mark_path(tree, marks, source, False)

    # Of tied lanes the last one on the way round from the apex leaves, which works against cycling.
    room, leaving = UNLIMITED, ROOT
    node = source
    while node != apex:
        if node < rows and tree[node]["units"] < room:
            room, leaving = tree[node]["units"], node
        node = tree[node]["parent"]
    node = destination
    while node != apex:
        if node >= rows and tree[node]["units"] <= room:
            room, leaving = tree[node]["units"], node
        node = tree[node]["parent"]

    _push(tree, rows, source, apex, -room)
    _push(tree, rows, destination, apex, room)
    tree[leaving]["parent"] = ROOT
    if leaving < rows:
        _attach(network, tree, source, destination, room + carried)
    else:
        _attach(network, tree, destination, source, room + carried)


@inline
def mark_path(tree: Tree, marks: Marks, node: int, mark: bool) -> None:
    while node != ROOT:
        marks[node] = mark
        node = tree[node]["parent"]


@kernel
def tree_cost(tree: Tree) -> float:
    total = 0.0
    for lane in tree:
        if lane["units"]:
            total += lane["units"] * lane["cost"] + lane["charge"]
    return total


@routine
def copy_tree(tree: Tree, copy: Tree) -> None:
    for node in range(len(tree)):
        copy[node] = tree[node]


@inline
def _push(tree: Tree, rows: int, node: int, apex: int, units: int) -> None:
    """On the way up, lanes held by sources gain and those held by destinations lose."""
    while node != apex:
        tree[node]["units"] += units if node < rows else -units
        node = tree[node]["parent"]


@routine
def _join(network: Network, tree: Tree, source: int, destination: int, units: int) -> bool:
    if _root(tree, source) == _root(tree, destination):
        return False
    _attach(network, tree, destination, source, units)
    return True


@inline
def _root(tree: Tree, node: int) -> int:
    while tree[node]["parent"] != ROOT:
        node = tree[node]["parent"]
    return node


@routine
def _attach(network: Network, tree: Tree, node: int, parent: int, units: int) -> None:
    """Hangs a node's whole tree under `parent`, turning round the path to its old root."""
    row, column = min(node, parent), max(node, parent) - len(network.supplies)
    cost, charge = network.costs[row, column], network.charges[row, column]
    while node != ROOT:
        lane = tree[node]
        above, old = lane["parent"], (lane["units"], lane["cost"], lane["charge"])
        _set_lane(tree, node, parent, units, cost, charge)
        units, cost, charge = old
        parent, node = node, above


@inline
def _set_lane(tree: Tree, node: int, parent: int, units: int, cost: float, charge: float) -> None:
    lane = tree[node]
    lane["parent"], lane["units"], lane["cost"], lane["charge"] = parent, units, cost, charge
