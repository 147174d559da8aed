"""One place's turn in the lower bound for fixed charges: two passes of dynamic programming."""

import numpy as np

from engine.jit.compiler import inline, kernel
from engine.model.transport.table import Numbers
from engine.transport.network import Indices, Units

PASSED_ON = 0.5
SPARE_ROWS = 4


@kernel
def pass_on_regrets(
    own: Numbers,
    other: Numbers,
    place: int,
    limits: Units,
    order: Indices,
    ceiling: float,
    work: Numbers,
) -> float:
    """The least that a place pays if it may spread its total over its lanes as it likes.

    `own[place, lane, units]` is its share of a lane's cost, and `other[lane, place, units]` the
    share of the lane's far end. Part of what each choice would cost the place above its best, up
    to `ceiling`, moves to the far end. That changes neither the sum of the shares nor the result.
    `work` has SPARE_ROWS more rows than there are lanes, and a column for each of 0 to the total.
    """
    count, total = len(order), work.shape[1] - 1
    _cost_to_finish(own[place], limits, order, work)
    least = work[0, 0]
    so_far, following, around = work[count + 1], work[count + 2], work[count + 3]
    _start(so_far, 0)
    for turn in range(count):
        lane = order[turn]
        shares, limit = own[place, lane], limits[lane]
        _start(around, -1)
        for placed in range(total + 1):
            room = min(limit, total - placed)
            _lower(around[: room + 1], work[turn + 1, placed:], so_far[placed])
        _start(following, -1)
        for units in range(limit + 1):
            regret = PASSED_ON * min(around[units] + shares[units] - least, ceiling)
            shares[units] -= regret
            other[lane, place, units] += regret
            _lower(following[units:], so_far, shares[units])
        so_far, following = following, so_far
    return float(least)


@inline
def _cost_to_finish(shares: Numbers, limits: Units, order: Indices, work: Numbers) -> None:
    """`work[turn, placed]`: the least cost of placing the rest on the lanes from that turn on."""
    count, total = len(order), work.shape[1] - 1
    _start(work[count], total)
    for turn in range(count - 1, -1, -1):
        lane = order[turn]
        _start(work[turn], -1)
        for units in range(limits[lane] + 1):
            _lower(work[turn, : total + 1 - units], work[turn + 1, units:], shares[lane, units])


@inline
def _start(costs: Numbers, free: int) -> None:
    """Nothing can be reached yet, but the entry `free`."""
    for index in range(len(costs)):
        costs[index] = 0.0 if index == free else np.inf


@inline
def _lower(costs: Numbers, before: Numbers, step: float) -> None:
    for index in range(len(costs)):
        costs[index] = min(costs[index], before[index] + step)
