"""One run of a peer, as a process: a job and a seed in, an outcome out, pickled."""

import pickle
import sys
from collections.abc import Callable
from dataclasses import replace

from engine.experiments.bench.jobs import Job, Solver
from engine.experiments.bench.memory import PeakMemory
from engine.experiments.bench.outcome import Outcome, outcome_of
from engine.genetic.budget import Timer
from engine.model.checker import check_assignment
from engine.model.errors import InputError
from engine.model.plan import Assignment
from engine.model.problem import Problem
from engine.model.schedule import schedule


def run_once(job: Job, seed: int) -> Outcome:
    """Its clock starts where ours does, and our checker judges and prices its plan."""
    solve = _load(job.solver)
    timer = Timer(job.budget)
    with PeakMemory() as peak:
        problem = job.read()
        assignment, first_plan = solve(problem, job, seed, timer)
    seconds = timer.elapsed
    planned = {name for trips in assignment.values() for trip in trips for name in trip}
    left_out = [order.id for order in problem.orders if order.id not in planned]
    verdict = check_assignment(problem, assignment, left_out)
    if verdict.feasible:
        outcome = outcome_of(job, problem, schedule(problem, assignment), seconds)
    else:
        fault = f"has no valid plan: {verdict.violations[0]}"
        outcome = Outcome(cost=None, wall_seconds=seconds, cores=1, fault=fault)
    return replace(outcome, first_plan_seconds=first_plan, peak_mb=peak.megabytes)


def _load(solver: Solver) -> Callable[[Problem, Job, int, Timer], tuple[Assignment, float | None]]:
    """Only the peer that is asked for need be installed."""
    if solver == Solver.VROOM:
        from engine.experiments.bench.vroom_run import solve_with_vroom

        return solve_with_vroom
    from engine.experiments.bench.pyvrp_run import solve_with_pyvrp

    return solve_with_pyvrp


if __name__ == "__main__":
    try:
        sys.stdout.buffer.write(pickle.dumps(run_once(*pickle.load(sys.stdin.buffer))))
    except InputError as error:
        sys.exit(str(error))
