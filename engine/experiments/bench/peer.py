"""Runs PyVRP on the same clock and cores as our search: one seed a core, and the best counts."""

import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from math import inf

from engine.experiments.bench.jobs import Job
from engine.experiments.bench.outcome import Outcome
from engine.genetic.settings import Objective
from engine.model.errors import InputError

_ONE_SEED = "engine.experiments.bench.pyvrp_run"


def run_pyvrp(job: Job) -> Outcome:
    cores = job.settings.threads
    seeds = [(job.settings.seed * cores + core) % 2**32 for core in range(cores)]
    with ThreadPoolExecutor(cores) as waiters:
        outcomes = list(waiters.map(lambda seed: _in_own_process(job, seed), seeds))
    first_plans = [one.first_plan_seconds for one in outcomes if one.first_plan_seconds is not None]
    return replace(
        min(outcomes, key=lambda outcome: _rank(job, outcome)),
        wall_seconds=max(outcome.wall_seconds for outcome in outcomes),
        cores=cores,
        first_plan_seconds=min(first_plans, default=None),
        peak_mb=sum(outcome.peak_mb or 0.0 for outcome in outcomes),
    )


def _in_own_process(job: Job, seed: int) -> Outcome:
    # Not through multiprocessing: a cluster's worker is a daemon, which it allows no children.
    # With -P, a folder named `engine` where the user stands is not taken for ours.
    child = subprocess.run(
        [sys.executable, "-P", "-m", _ONE_SEED],
        input=pickle.dumps((job, seed)),
        capture_output=True,
        check=False,
    )
    if child.returncode:
        cause = child.stderr.decode(errors="replace").strip().splitlines()[-1:]
        raise InputError(f"PyVRP failed: {cause[0] if cause else f'exit {child.returncode}'}")
    outcome: Outcome = pickle.loads(child.stdout)
    return outcome


def _rank(job: Job, outcome: Outcome) -> tuple[float, float]:
    if outcome.cost is None:
        return inf, inf
    vehicles = outcome.vehicles or 0
    first = vehicles if job.settings.objective == Objective.FLEET else 0
    return first, outcome.cost + job.settings.vehicle_cost * vehicles
