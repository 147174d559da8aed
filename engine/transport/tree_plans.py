"""Plans into trees and back."""

import numpy as np

from engine.transport.kernels.tree import NODE, Marks, Tree, build_tree
from engine.transport.network import Indices, Network, Shipments, Units


def tree_of(network: Network, plan: Units) -> Tree:
    """Uses up the matrix."""
    nodes = sum(plan.shape)
    tree = np.zeros(nodes, dtype=NODE)
    build_tree(network, plan, tree, np.zeros(nodes, dtype=np.bool_))
    return tree


def tree_lanes(network: Network, tree: Tree, wanted: Marks) -> tuple[Indices, Indices]:
    """The rows and columns of the lanes that the wanted nodes hold."""
    nodes, parents = np.flatnonzero(wanted), tree["parent"][wanted]
    return np.minimum(nodes, parents), np.maximum(nodes, parents) - len(network.supplies)


def tree_shipments(network: Network, tree: Tree) -> Shipments:
    used = tree["units"] > 0
    return Shipments(*tree_lanes(network, tree, used), tree["units"][used])
