"""Runs another solver on the same clock and cores as our search, in processes that can be stopped.

PyVRP has one thread, so it gets one seed a core, and the best counts. VROOM uses the cores itself.
"""

import pickle
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from math import inf

from engine.experiments.bench.jobs import Job, Solver
from engine.experiments.bench.outcome import Outcome
from engine.genetic.settings import Objective
from engine.model.errors import InputError

NAMES = {Solver.PYVRP: "PyVRP", Solver.VROOM: "VROOM"}
_CHILD = "engine.experiments.bench.peer_process"
# Beside its budget, a peer gets this long to load and to finish its last step.
_GRACE_SECONDS, _GRACE_SHARE = 8.0, 0.1


def run_peer(job: Job) -> Outcome:
    cores = job.settings.threads
    count = cores if job.solver == Solver.PYVRP else 1
    seeds = [(job.settings.seed * cores + core) % 2**32 for core in range(count)]
    with ThreadPoolExecutor(count) as waiters:
        outcomes = list(waiters.map(lambda seed: _in_own_process(job, seed), seeds))
    first_plans = [one.first_plan_seconds for one in outcomes if one.first_plan_seconds is not None]
    return replace(
        min(outcomes, key=lambda outcome: _rank(job, outcome)),
        wall_seconds=max(outcome.wall_seconds for outcome in outcomes),
        cores=cores,
        first_plan_seconds=min(first_plans, default=None),
        peak_mb=sum(outcome.peak_mb or 0.0 for outcome in outcomes) or None,
        fault=_fault(outcomes),
    )


def _in_own_process(job: Job, seed: int) -> Outcome:
    began, budget = time.perf_counter(), job.budget.seconds or 0.0
    limit = budget * (1 + _GRACE_SHARE) + _GRACE_SECONDS
    # Not through multiprocessing: a cluster's worker is a daemon, which it allows no children.
    # With -P, a folder named `engine` where the user stands is not taken for ours.
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-m", _CHILD],
            input=pickle.dumps((job, seed)),
            capture_output=True,
            check=False,
            timeout=limit,
        )
    except subprocess.TimeoutExpired:
        fault = f"overran its {budget:g} s, and was stopped after {limit:.0f} s"
        return Outcome(cost=None, wall_seconds=time.perf_counter() - began, cores=1, fault=fault)
    if child.returncode:
        cause = child.stderr.decode(errors="replace").strip().splitlines()[-1:]
        said = cause[0] if cause else f"exit {child.returncode}"
        raise InputError(f"{NAMES[job.solver]} failed: {said}")
    outcome: Outcome = pickle.loads(child.stdout)
    return outcome


def _fault(outcomes: list[Outcome]) -> str | None:
    faults = [outcome.fault for outcome in outcomes if outcome.fault]
    if 0 < len(faults) < len(outcomes):
        return f"{faults[0]} ({len(faults)} of its {len(outcomes)} seeds)"
    return faults[0] if faults else None


def _rank(job: Job, outcome: Outcome) -> tuple[float, ...]:
    if outcome.cost is None:
        return (inf,)
    vehicles = outcome.vehicles or 0
    first = vehicles if job.settings.objective == Objective.FLEET else 0
    return outcome.unplanned, first, outcome.cost + job.settings.vehicle_cost * vehicles
