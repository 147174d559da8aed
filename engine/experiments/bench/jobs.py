"""One run to make, and the grid that multiplies instances into such runs."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from enum import StrEnum
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from engine.experiments.best_known import Record
from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_problem
from engine.genetic.budget import Budget
from engine.genetic.settings import Objective, SearchSettings
from engine.model.errors import InputError
from engine.model.problem import Problem
from engine.model.travel import Rounding

MAX_JOBS = 100_000


class Solver(StrEnum):
    GENETIC = "ga"
    EXACT = "exact"
    PYVRP = "pyvrp"
    VROOM = "vroom"


@dataclass(frozen=True)
class Instance:
    files: tuple[Path, ...]
    """Its own file, and then a transport table's charges if it has any."""
    digest: str
    group: str
    """Its class, by which results are summed up."""
    size: int
    """Orders, or a transport table's lanes."""
    is_table: bool = False
    records: Mapping[Objective, Record] = field(default_factory=dict)
    record_needs: Mapping[Objective, Rounding] = field(default_factory=dict)
    """Where a record exists only under another rounding than the one in use: that rounding."""
    objective: Objective = Objective.DISTANCE
    """What `auto` means for it."""
    is_request: bool = False
    """A VROOM request, taken by VROOM's costs and priorities."""
    prefix: str = ""
    """Tells it from another instance of the same name."""

    @property
    def name(self) -> str:
        return self.prefix + self.files[0].stem


@dataclass(frozen=True)
class Job:
    instance: Instance
    solver: Solver
    settings: SearchSettings
    budget: Budget
    rounding: Rounding | None = None

    def __post_init__(self) -> None:
        if self.settings.objective == Objective.AUTO:  # Results and their keys name what was used.
            settings = replace(self.settings, objective=self.instance.objective)
            object.__setattr__(self, "settings", settings)

    def read(self) -> Problem:
        options = ReadOptions(rounding=self.rounding, vroom_costs=self.instance.is_request)
        return read_problem(self.instance.files[0], options).with_hindsight()

    @property
    def choices(self) -> dict[str, Any]:
        """All that was chosen for this run, under the names of the flags."""
        chosen = {"solver": self.solver, "round": self.rounding}
        return chosen | asdict(self.budget) | asdict(self.settings)

    @property
    def key(self) -> str:
        """Equal for two jobs only if they run the same content in the same way."""
        chosen = (f"{name}={value}" for name, value in self.choices.items())
        text = " ".join([self.instance.files[0].stem, self.instance.digest, *chosen])
        text += " as VROOM" * self.instance.is_request
        return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]

    @property
    def record(self) -> Record | None:
        return self.instance.records.get(self.settings.objective)


@dataclass(frozen=True)
class Grid:
    """Every combination of these is run on every instance."""

    base: SearchSettings
    values: Mapping[str, Sequence[object]]
    """A setting's name to the values that it takes in turn."""
    budgets: Sequence[Budget]
    table_solvers: Sequence[Solver] = (Solver.GENETIC,)
    routing_solvers: Sequence[Solver] = (Solver.GENETIC,)
    rounding: Rounding | None = None

    def jobs(self, instances: Sequence[Instance]) -> list[Job]:
        """Rivals run one after the other, so that a drift in the machine's speed hits all alike."""
        count = len(instances) * len(self.budgets) * prod(map(len, self.values.values()))
        if count > MAX_JOBS:
            raise InputError(f"{count:,} runs are more than the limit of {MAX_JOBS:,}; split them")
        variants = [
            self.base.changed(dict(zip(self.values, chosen, strict=True)))
            for chosen in product(*self.values.values())
        ]
        variants.sort(key=lambda settings: settings.seed)
        jobs = (
            Job(instance, solver, _settings_read_by(solver, settings), budget, self.rounding)
            for instance, settings, budget in product(instances, variants, self.budgets)
            for solver in (self.table_solvers if instance.is_table else self.routing_solvers)
        )
        return list({job.key: job for job in jobs}.values())


def _settings_read_by(solver: Solver, settings: SearchSettings) -> SearchSettings:
    """The others are left at their defaults, so that a rival is not run again for each of them."""
    if solver == Solver.GENETIC:
        return settings
    shared = ("workers", "seed", "objective", "vehicle_cost", "max_vehicles")
    return replace(SearchSettings(), **{name: getattr(settings, name) for name in shared})
