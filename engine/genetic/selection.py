"""Draws parents from a population that is ranked best first."""

from collections.abc import Sequence

import numpy as np

from engine.genetic.settings import Selection

ELITE_SHARE = 0.5


def select(
    costs: Sequence[float], count: int, selection: Selection, generator: np.random.Generator
) -> list[int]:
    """`count` ranks, drawn with replacement."""
    size = len(costs)
    if selection == Selection.ELITE:
        elite = min(size, max(2, round(size * ELITE_SHARE)))
        return [int(rank) for rank in generator.integers(elite, size=count)]
    # Plans differ by a few percent, so the wheel is cut by each one's lead over the worst.
    leads = max(costs) - np.asarray(costs, dtype=np.float64)
    shares = leads + (leads.max() / size or 1.0)
    return [int(rank) for rank in generator.choice(size, size=count, p=shares / shares.sum())]
