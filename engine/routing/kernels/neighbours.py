"""Each order's nearest orders."""

from math import inf

import numpy as np
from numpy.typing import NDArray

from engine.genetic.compiler import inline, kernel
from engine.routing.kernels.layout import Instance

FAR = 1e300


@kernel
def find_neighbours(
    instance: Instance, waiting: float, lateness: float, gaps: NDArray[np.float64]
) -> None:
    """Fills `instance.neighbours`. `gaps` is scratch space with a cell for each rank.

    Two orders are as far apart as the shorter leg between them, plus a price for the waiting
    and for the lateness that serving one right after the other must bring.
    """
    count, ranks = instance.neighbours.shape
    for order in range(count):
        nearest = instance.neighbours[order]
        gaps[:] = inf
        # Orders are numbered along a curve, so going outward finds near ones first.
        for offset in range(1, 2 * count):
            other = order + (offset + 1 >> 1 if offset & 1 else -(offset >> 1))
            if not 0 <= other < count:
                continue
            there, back = instance.distance[order, other], instance.distance_to[order, other]
            if min(there, back, FAR) >= gaps[ranks - 1]:
                continue
            drive = instance.duration[order, other] * instance.duration_scale
            there += _mismatch(instance, order, other, drive, waiting, lateness)
            drive = instance.duration_to[order, other] * instance.duration_scale
            back += _mismatch(instance, other, order, drive, waiting, lateness)
            gap, rank = min(there, back, FAR), ranks - 1
            if gap < gaps[rank]:
                while rank > 0 and gaps[rank - 1] > gap:
                    gaps[rank], nearest[rank] = gaps[rank - 1], nearest[rank - 1]
                    rank -= 1
                gaps[rank], nearest[rank] = gap, other


@inline
def _mismatch(
    instance: Instance, first: int, second: int, drive: float, waiting: float, lateness: float
) -> float:
    one, other = instance.orders[first], instance.orders[second]
    if drive == inf:
        return inf
    wait = max(0.0, other.ready - (one.due + one.service + drive))
    late = max(0.0, one.ready + one.service + drive - other.due)
    return float(waiting * wait + lateness * late)
