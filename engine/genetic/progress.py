"""What a search tells about itself. Nothing here grows with the length of a run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Tally(NamedTuple):
    """How often an operator was used, and how often its child beat the parent."""

    used: int = 0
    helped: int = 0


@dataclass(frozen=True)
class Progress:
    """Counts run from the making of the search, over all its runs."""

    best: float = 0.0
    mean: float = 0.0
    generation: int = 0
    steps: int = 0
    seconds: float = 0.0
    stall: int = 0
    """Generations since the best plan last improved."""
    diversity: float = 0.0
    """From 0, where all plans are alike, to 1, where they share nothing."""
    population: int = 1
    improvements: int = 0
    """Goes up whenever the best plan changes."""
    operators: Mapping[str, Tally] = field(default_factory=dict)
    tradeoff: Mapping[int, float] = field(default_factory=dict)
    """Routing only: the least distance seen with each number of vehicles."""


Listener = Callable[[Progress], None]
