"""One seed of PyVRP at its default settings, as a process: a job in, an outcome out, pickled."""

import pickle
import sys

import pyvrp

from engine.experiments.bench.jobs import Job
from engine.experiments.bench.memory import PeakMemory
from engine.experiments.bench.outcome import Outcome
from engine.experiments.bench.pyvrp_model import PeerModel
from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_problem
from engine.genetic.budget import Timer
from engine.model.checker import check_assignment
from engine.model.errors import InputError

_COST_WHILE_INFEASIBLE = 2**63 - 1


def run_seed(job: Job, seed: int) -> Outcome:
    """Its clock starts where ours does, and our checker states its distance."""
    timer = Timer(job.budget)
    first_plan: float | None = None

    def should_stop(best_cost: int) -> bool:
        nonlocal first_plan
        if first_plan is None and best_cost < _COST_WHILE_INFEASIBLE:
            first_plan = timer.elapsed
        return timer.expired

    with PeakMemory() as peak:
        problem = read_problem(job.instance.files[0], ReadOptions(rounding=job.rounding))
        problem = problem.with_hindsight()
        model = PeerModel(problem, job.settings)
        result = pyvrp.solve(model.data, should_stop, seed, collect_stats=False)
    seconds = timer.elapsed
    verdict = check_assignment(problem, model.assignment(result.best))
    return Outcome(
        cost=verdict.distance if verdict.feasible else None,
        wall_seconds=seconds,
        cores=1,
        vehicles=verdict.vehicles if verdict.feasible else None,
        first_plan_seconds=first_plan,
        peak_mb=peak.megabytes,
    )


if __name__ == "__main__":
    try:
        sys.stdout.buffer.write(pickle.dumps(run_seed(*pickle.load(sys.stdin.buffer))))
    except InputError as error:
        sys.exit(str(error))
