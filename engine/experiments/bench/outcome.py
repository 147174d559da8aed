"""What one run achieved, and how that compares with the best known."""

from dataclasses import dataclass

from engine.experiments.bench.jobs import Job
from engine.experiments.best_known import Record


@dataclass(frozen=True, kw_only=True)
class Outcome:
    cost: float | None
    """The distance as the checker found it, or a table's cost; None if no plan was valid."""
    wall_seconds: float
    """From the opening of the file to the finished plan."""
    cores: int
    vehicles: int | None = None
    unplanned: int = 0
    bound: float | None = None
    """Of a transport table: its optimum, or with charges a cost that no plan is under."""
    first_plan_seconds: float | None = None
    """Until a plan first held every order."""
    generations_run: int | None = None
    steps: int | None = None
    search_seconds: float | None = None
    """The part of the time in which generations and steps were counted."""
    peak_mb: float | None = None


@dataclass(frozen=True)
class Result:
    job: Job
    outcome: Outcome

    @property
    def is_full(self) -> bool:
        return self.outcome.cost is not None and not self.outcome.unplanned

    @property
    def record(self) -> Record | None:
        bound = self.outcome.bound
        return self.job.record if bound is None else Record(bound)

    @property
    def gap(self) -> float | None:
        """In percent; none for a plan with orders left out, or another fleet than the record's."""
        record, cost = self.record, self.outcome.cost
        if record is None or cost is None or not self.is_full:
            return None
        if record.vehicles not in (None, self.outcome.vehicles):
            return None
        scale = abs(record.distance) or abs(cost) or 1.0
        return round(100 * (cost - record.distance) / scale, 9) + 0.0
