"""One seed of PyVRP at its default settings."""

import pyvrp

from engine.experiments.bench.jobs import Job
from engine.experiments.bench.pyvrp_model import PeerModel
from engine.genetic.budget import Timer
from engine.model.plan import Assignment
from engine.model.problem import Problem

_COST_WHILE_INFEASIBLE = 2**63 - 1


def solve_with_pyvrp(
    problem: Problem, job: Job, seed: int, timer: Timer
) -> tuple[Assignment, float | None]:
    """Its plan, and when it first had a valid one."""
    first_plan: float | None = None

    def should_stop(best_cost: int) -> bool:
        nonlocal first_plan
        if first_plan is None and best_cost < _COST_WHILE_INFEASIBLE:
            first_plan = timer.elapsed
        return timer.expired

    model = PeerModel(problem, job.settings)
    result = pyvrp.solve(model.data, should_stop, seed, collect_stats=False)
    return model.assignment(result.best), first_plan
