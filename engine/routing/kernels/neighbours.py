"""Each order's nearest orders."""

from math import inf

import numpy as np
from numpy.typing import NDArray

from engine.jit.compiler import kernel
from engine.routing.kernels.layout import Instance

FAR = 1e300


@kernel
def find_neighbours(instance: Instance, gaps: NDArray[np.float64]) -> None:
    """Fills `instance.neighbours`, by the shorter of the two legs between two orders. `gaps` is
    scratch space with a cell for each rank."""
    count, ranks = instance.neighbours.shape
    for order in range(count):
        nearest = instance.neighbours[order]
        gaps[:] = inf
        # Orders are numbered along a curve, so going outward finds near ones first.
        for offset in range(1, 2 * max(order, count - order) + 1):
            other = order + (offset + 1 >> 1 if offset & 1 else -(offset >> 1))
            if not 0 <= other < count:
                continue
            gap = min(instance.distance[order, other], instance.distance_to[order, other], FAR)
            rank = ranks - 1
            if gap < gaps[rank]:
                while rank > 0 and gaps[rank - 1] > gap:
                    gaps[rank], nearest[rank] = gaps[rank - 1], nearest[rank - 1]
                    rank -= 1
                gaps[rank], nearest[rank] = gap, other
