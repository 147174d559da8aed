"""What the kernels that improve a tree work with."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.jit.random_numbers import RandomState, new_rng
from engine.model.transport.table import Numbers
from engine.transport.kernels.tree import Marks
from engine.transport.network import Indices, Network

PATH = np.dtype([("room", "i8"), ("slope", "f8"), ("freed", "f8"), ("opened", "f8")], align=True)


class Lanes(NamedTuple):
    """Lanes that may enter: from `rows[k]` to each of `columns[starts[k]:ends[k]]`."""

    rows: Indices
    starts: Indices
    ends: Indices
    columns: Indices


class Workspace(NamedTuple):
    """One worker's arrays, with an entry for each node."""

    rng: RandomState
    marks: Marks
    stack: Indices
    prices: Numbers
    paths: NDArray[Any]


def new_workspace(network: Network) -> Workspace:
    nodes = sum(network.costs.shape)
    return Workspace(
        new_rng(0),
        np.zeros(nodes, dtype=np.bool_),
        np.zeros(nodes, dtype=np.intp),
        np.zeros(nodes),
        np.zeros(nodes, dtype=PATH),
    )


def sub_table(rows: Indices, columns: Indices) -> Lanes:
    return Lanes(rows, np.zeros_like(rows), np.full_like(rows, len(columns)), columns)


def listed_lanes(positions: Indices, width: int) -> Lanes:
    """From sorted positions in a flattened table."""
    all_rows, columns = np.divmod(positions, width)
    rows, starts, counts = np.unique(all_rows, return_index=True, return_counts=True)
    return Lanes(rows, starts, starts + counts, columns)
