"""Runs one job in this process, and measures it."""

import gc
import time
from dataclasses import replace
from threading import Event

from engine.experiments.bench.jobs import Job
from engine.experiments.bench.memory import PeakMemory
from engine.experiments.bench.outcome import Outcome, outcome_of
from engine.experiments.bench.peer import NAMES, run_peer
from engine.formats.transport.read import read_transport
from engine.model.schedule import schedule
from engine.model.stated_plan import require_valid
from engine.model.transport.method import Method
from engine.routing.search import Search
from engine.routing.solve import left_to_search
from engine.routing.warm_up import warm_up
from engine.transport.solve import solve_transport
from engine.transport.warm_up import warm_up as warm_up_transport


def measure(job: Job, interrupt: Event | None = None) -> Outcome:
    """Reading and set-up count against the budget; loading the program does not."""
    if job.solver in NAMES:
        return run_peer(job)
    gc.collect()  # What the last run left must not count as this one's memory.
    with PeakMemory() as peak:
        outcome = (_measure_table if job.instance.is_table else _measure_routing)(job, interrupt)
    return replace(outcome, peak_mb=peak.megabytes)


def _measure_routing(job: Job, interrupt: Event | None) -> Outcome:
    warm_up()
    began = time.perf_counter()
    problem = job.read()
    required = {order.id for order in problem.orders if order.prize is None}
    search = Search(problem, job.settings)
    first_plan: float | None = None

    def watch_for_full_plan(*_: object) -> None:
        nonlocal first_plan
        if first_plan is None:
            planned = (name for trips in search.best().values() for trip in trips for name in trip)
            if required.issubset(planned):
                first_plan = time.perf_counter() - began

    watch_for_full_plan()
    search.run(left_to_search(problem, job.budget, began), watch_for_full_plan, interrupt)
    watch_for_full_plan()
    plan = schedule(problem, search.best())
    seconds = time.perf_counter() - began
    require_valid(problem, plan)
    return replace(
        outcome_of(job, problem, plan, seconds),
        first_plan_seconds=first_plan,
        generations_run=search.progress.generation,
        steps=search.progress.steps,
        search_seconds=search.progress.seconds,
    )


def _measure_table(job: Job, interrupt: Event | None) -> Outcome:
    warm_up_transport()
    began = time.perf_counter()
    path, *charges = job.instance.files
    table = read_transport(path, charges[0] if charges else None)
    reading = time.perf_counter() - began
    budget = job.budget.less(reading)
    solution = solve_transport(table, Method(job.solver), job.settings, budget, None, interrupt)
    outcome = Outcome(
        cost=solution.plan.cost,
        wall_seconds=reading + solution.seconds,
        cores=job.settings.threads,
        bound=solution.bound,
    )
    if solution.search is None:
        return outcome
    generations = solution.search.generations
    seconds = generations * (solution.search.generation_seconds or 0.0)
    return replace(outcome, generations_run=generations, search_seconds=seconds)
