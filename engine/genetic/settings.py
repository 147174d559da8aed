"""The settings of a genetic search."""

import os
from dataclasses import dataclass
from enum import StrEnum

from engine.model.settings import Settings, setting


class Preset(StrEnum):
    FAST = "fast"
    CLASSIC = "classic"


class Selection(StrEnum):
    ELITE = "elite"
    ROULETTE = "roulette"


class Objective(StrEnum):
    AUTO = "auto"
    DISTANCE = "distance"
    COST = "cost"
    FLEET = "fleet"


@dataclass(frozen=True, kw_only=True)
class SearchSettings(Settings):
    """The last three concern routing only."""

    preset: Preset = setting(Preset.FAST, "The tuned search, or that of Emelyanova (2009)")
    population: int = setting(
        0, "Plans kept as parents; 0 chooses by the problem and the budget", high=5000
    )
    selection: Selection = setting(
        Selection.ELITE, "Draw parents from the best plans, or from all by their cost"
    )
    crossover: float = setting(0.9, "Chance that a child has more than one parent", high=1)
    mutation: float = setting(1.0, "Chance that a child is mutated", high=1)
    stagnation: int = setting(
        10, "Generations without a gain before a stronger mutation is tried", low=1, high=1_000_000
    )
    workers: int = setting(0, "Threads that search; 0 uses every core", high=256)
    seed: int = setting(1, "The random seed", high=2**32 - 1)
    objective: Objective = setting(
        Objective.AUTO,
        "Least distance, least cost, or fewest vehicles first; auto is cost where a rate is stated",
    )
    vehicle_cost: float = setting(0.0, "Price of each vehicle used, as distance", high=1e9)
    max_vehicles: int = setting(0, "Use no more vehicles than this; 0 allows all", high=100_000)

    @property
    def threads(self) -> int:
        return self.workers or usable_cores()


def usable_cores() -> int:
    """The cores that this process may use, where the system tells; else all of them."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1
