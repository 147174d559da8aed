"""The published operators, on plans kept as matrices of units. All keep every total."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.jit.compiler import inline, kernel, routine
from engine.jit.random_numbers import RandomState, below, new_rng, shuffle, uniform
from engine.model.transport.table import Numbers
from engine.transport.network import Indices, Network, Units

ATTEMPTS = 8
FALLBACK_MUTATIONS = 20


class Scratch(NamedTuple):
    """One worker's working arrays, for a table of m rows and n columns."""

    rng: RandomState
    rows: NDArray[np.int32]
    """(m,) Row numbers; the first few make the sub-table at hand."""
    columns: NDArray[np.int32]
    row_left: Units
    """(m,) By row number, what is still to be placed; in crossover, how far the row was read."""
    column_left: Units
    placed: Units
    """(m + n, 3) Row, column and units of a refill that is not yet certain to succeed."""
    odd: NDArray[np.bool_]
    """(m, n) The cells in which the parents' sum is odd."""


def new_scratch(network: Network, seed: int = 0) -> Scratch:
    rows, columns = network.costs.shape
    return Scratch(
        new_rng(seed),
        np.zeros(rows, dtype=np.int32),
        np.zeros(columns, dtype=np.int32),
        np.zeros(rows, dtype=np.int64),
        np.zeros(columns, dtype=np.int64),
        np.zeros((rows + columns, 3), dtype=np.int64),
        np.zeros((rows, columns), dtype=np.bool_),
    )


@kernel
def randomise(network: Network, plan: Units, scratch: Scratch) -> None:
    """Turns any feasible plan into a random one."""
    rows, columns = plan.shape
    for _ in range(ATTEMPTS):
        if _refill(network, plan, scratch, rows, columns):
            return
    # So many lanes are closed that the corner rule keeps running into them.
    for _ in range(FALLBACK_MUTATIONS):
        _mutate(network, plan, scratch)


@kernel
def breed(
    network: Network,
    parents: Units,
    orders: Indices,
    children: Units,
    costs: Numbers,
    scratch: Scratch,
) -> None:
    """Makes child k from `orders[k]`: mother, father or -1, whether to mutate, and a seed."""
    for index in range(len(orders)):
        mother, father = orders[index, 0], orders[index, 1]
        scratch.rng[0] = orders[index, 3]
        child = children[index]
        _cross(parents[mother], parents[mother if father < 0 else father], child, scratch)
        if orders[index, 2]:
            _mutate(network, child, scratch)
        costs[index] = matrix_cost(network, child)


@kernel
def matrix_cost(network: Network, plan: Units) -> float:
    total = 0.0
    for row in range(plan.shape[0]):
        for column in range(plan.shape[1]):
            cost = plan[row, column] * network.costs[row, column] + network.charges[row, column]
            total += cost if plan[row, column] else 0.0
    return total


@routine
def _cross(mother: Units, father: Units, child: Units, scratch: Scratch) -> None:
    """Halves the sum. Each row and column has an even number of odd cells, so those form closed
    trails, and every second cell of a trail gets the odd unit."""
    rows, columns = child.shape
    for row in range(rows):
        scratch.row_left[row] = 0
        for column in range(columns):
            both = mother[row, column] + father[row, column]
            child[row, column] = both >> 1
            scratch.odd[row, column] = both & 1
    for column in range(columns):
        scratch.column_left[column] = 0
    for start in range(rows):
        row, share = start, below(scratch.rng, 2)
        while True:
            column = _take_odd(scratch.odd[row], scratch.row_left, row)
            if column < 0:
                break
            child[row, column] += share
            row = _take_odd(scratch.odd[:, column], scratch.column_left, column)
            child[row, column] += 1 - share
            if row == start:
                share = below(scratch.rng, 2)


@inline
def _take_odd(line: NDArray[np.bool_], read: Units, index: int) -> int:
    """Clears and returns the next odd cell of a row or column; -1 if it has none."""
    for position in range(read[index], len(line)):
        if line[position]:
            line[position] = False
            read[index] = position + 1
            return position
    read[index] = len(line)
    return -1


@routine
def _mutate(network: Network, plan: Units, scratch: Scratch) -> None:
    """Refills a random sub-table; small ones are as likely as large ones on a log scale."""
    rows, columns = plan.shape
    for _ in range(ATTEMPTS):
        height = min(rows, int(1 + rows ** uniform(scratch.rng) + 0.5))
        width = min(columns, int(1 + columns ** uniform(scratch.rng) + 0.5))
        if _refill(network, plan, scratch, height, width):
            return


@routine
def _refill(network: Network, plan: Units, scratch: Scratch, height: int, width: int) -> bool:
    """Draws a sub-table and fills it anew. False, with no change, if closed lanes prevent it."""
    _draw_order(scratch.rows, scratch.row_left, scratch.rng)
    _draw_order(scratch.columns, scratch.column_left, scratch.rng)
    for row in scratch.rows[:height]:
        for column in scratch.columns[:width]:
            scratch.row_left[row] += plan[row, column]
            scratch.column_left[column] += plan[row, column]
    count = _random_corners(network, scratch, height, width)
    if count < 0:
        return False
    for row in scratch.rows[:height]:
        for column in scratch.columns[:width]:
            plan[row, column] = 0
    for cell in scratch.placed[:count]:
        plan[cell[0], cell[1]] = cell[2]
    return True


@routine
def _draw_order(order: NDArray[np.int32], left: Units, rng: RandomState) -> None:
    for index in range(len(order)):
        order[index], left[index] = index, 0
    shuffle(rng, order, len(order))


@routine
def _random_corners(network: Network, scratch: Scratch, height: int, width: int) -> int:
    """The north-west corner rule with the next cell drawn at random. Returns how many cells it
    placed, or -1 at a dead end. Spent rows and columns move to the back of the sub-table."""
    rows, columns, count = scratch.rows, scratch.columns, 0
    while height and width:
        down, across = below(scratch.rng, height), below(scratch.rng, width)
        row = rows[down]
        for _ in range(width):
            column = columns[across]
            units = min(scratch.row_left[row], scratch.column_left[column])
            if units == 0 or network.costs[row, column] < np.inf:
                break
            across = (across + 1) % width
        else:
            return -1
        if units:
            cell = scratch.placed[count]
            cell[0], cell[1], cell[2] = row, column, units
            scratch.row_left[row] -= units
            scratch.column_left[column] -= units
            count += 1
        if scratch.row_left[row] == 0:
            height -= 1
            rows[down], rows[height] = rows[height], row
        if scratch.column_left[column] == 0:
            width -= 1
            columns[across], columns[width] = columns[width], column
    return count
