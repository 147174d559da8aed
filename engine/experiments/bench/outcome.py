"""What one run achieved, and how that compares with the best known."""

from dataclasses import dataclass

from engine.experiments.bench.jobs import Job
from engine.experiments.best_known import Record
from engine.genetic.settings import Objective
from engine.model.costs import lost_prizes, plan_cost
from engine.model.plan import Plan
from engine.model.problem import Problem


@dataclass(frozen=True, kw_only=True)
class Outcome:
    cost: float | None
    """By the run's objective, as the checker found it; None if no plan was valid."""
    wall_seconds: float
    """From the opening of the file to the finished plan."""
    cores: int
    vehicles: int | None = None
    unplanned: int = 0
    """Stops left out, but for optional ones, whose prizes are in the cost."""
    bound: float | None = None
    """Of a transport table: its optimum, or with charges a cost that no plan is under."""
    first_plan_seconds: float | None = None
    """Until a plan first held every order."""
    generations_run: int | None = None
    steps: int | None = None
    search_seconds: float | None = None
    """The part of the time in which generations and steps were counted."""
    peak_mb: float | None = None
    lost_priority: int | None = None
    """Of a VROOM request: the sum over the tasks left out."""
    fault: str | None = None
    """What went wrong with a peer."""


def outcome_of(job: Job, problem: Problem, plan: Plan, seconds: float) -> Outcome:
    """Every solver's plan is priced here."""
    left_out = (problem.order_by_id[entry.id] for entry in plan.unplanned)
    stops = [stop for order in left_out if order.prize is None for stop in order.stops]
    objective = job.settings.objective
    by_cost = objective == Objective.COST
    return Outcome(
        cost=plan_cost(problem, plan) if by_cost else plan.distance + lost_prizes(problem, plan),
        wall_seconds=seconds,
        cores=job.settings.threads,
        vehicles=plan.vehicles,
        unplanned=len(stops),
        lost_priority=sum(stop.priority for stop in stops) if job.instance.is_request else None,
    )


@dataclass(frozen=True)
class Result:
    job: Job
    outcome: Outcome

    @property
    def is_full(self) -> bool:
        return self.outcome.cost is not None and not self.outcome.unplanned

    @property
    def counts(self) -> bool:
        """A request may hold more than its fleet can do, so there a plan counts without them."""
        return self.is_full or (self.job.instance.is_request and self.outcome.cost is not None)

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
