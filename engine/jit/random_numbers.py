"""Random numbers for kernels: SplitMix64 on a state array that one thread owns."""

import numpy as np
from numpy.typing import NDArray

from engine.jit.compiler import inline

RandomState = NDArray[np.uint64]


def new_rng(seed: int) -> RandomState:
    # Padded to keep two threads' states out of one cache line.
    return np.full(16, seed, dtype=np.uint64)


@inline
def uniform(rng: RandomState) -> float:
    """From 0 up to, but never, 1."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = rng[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@inline
def below(rng: RandomState, limit: int) -> int:
    """A whole number from 0 up to, but never, `limit`."""
    return int(uniform(rng) * limit)


@inline
def shuffle(rng: RandomState, items: NDArray[np.integer], count: int) -> None:
    """Puts the first `count` items in random order."""
    for last in range(count - 1, 0, -1):
        other = below(rng, last + 1)
        items[last], items[other] = items[other], items[last]
