"""Improves a tree under linear costs, with lanes from a given part of the table."""

import numpy as np

from engine.jit.compiler import kernel
from engine.jit.random_numbers import below
from engine.model.transport.table import Numbers
from engine.transport.kernels.tree import ROOT, Tree, pivot
from engine.transport.kernels.workspace import Lanes, Workspace
from engine.transport.network import Network

NOISE = 1e-14


@kernel
def sweep(network: Network, rates: Numbers, tree: Tree, lanes: Lanes, space: Workspace) -> int:
    """Gives each row its lane that saves most for each unit, if any does. Returns the pivots."""
    rows, count, prices = len(network.supplies), len(lanes.rows), space.prices
    set_prices(rates, tree, space)
    first, pivots = below(space.rng, count), 0
    for turn in range(count):
        index = (first + turn) % count
        row = lanes.rows[index]
        lowest, entering = np.inf, 0
        for column in lanes.columns[lanes.starts[index] : lanes.ends[index]]:
            offer = rates[row, column] - prices[rows + column]
            if offer < lowest:
                lowest, entering = offer, rows + column
        if lowest < prices[row] - NOISE * (abs(prices[row]) + abs(prices[entering])):
            pivot(network, tree, space.marks, row, entering, 0)
            set_prices(rates, tree, space)
            pivots += 1
    return pivots


@kernel
def set_prices(rates: Numbers, tree: Tree, space: Workspace) -> None:
    """Prices the nodes so that the two ends of each lane in the tree add up to its rate."""
    rows, prices, priced = len(rates), space.prices, space.marks
    for start in range(len(tree)):
        node, depth = start, 0
        while node != ROOT and not priced[node]:
            space.stack[depth] = node
            node, depth = tree[node]["parent"], depth + 1
        for level in range(depth - 1, -1, -1):
            node = space.stack[level]
            parent = tree[node]["parent"]
            if parent == ROOT:
                prices[node] = 0.0
            else:
                prices[node] = rates[min(node, parent), max(node, parent) - rows] - prices[parent]
            priced[node] = True
    for node in range(len(tree)):
        priced[node] = False
