"""The sizes of the nested areas into which OSRM divides a map."""

from math import ceil, log2

_SMALLEST = 32
_LARGEST_SHARE = 0.3
_BITS = 62
"""OSRM packs a road's area at every level into one number of 64 bits."""


def area_sizes(directed_roads: int) -> list[int]:
    """Rising. A table is quicker with more levels than OSRM's own, which suit single routes."""
    ratio = 4
    while True:
        sizes = [max(int(directed_roads * _LARGEST_SHARE), _SMALLEST * ratio)]
        while sizes[-1] // ratio >= _SMALLEST:
            sizes.append(sizes[-1] // ratio)
        # Areas are seldom full, so there are more of them than their size suggests.
        if sum(ceil(log2(3 * directed_roads / size + 2)) for size in sizes) <= _BITS:
            return sizes[::-1]
        ratio += 1
