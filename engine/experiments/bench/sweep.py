"""Runs jobs through an executor, here or on a cluster, and yields them as they end."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from threading import Event
from typing import NamedTuple

from engine.experiments.bench.jobs import Job
from engine.experiments.bench.measure import measure
from engine.experiments.bench.outcome import Outcome, Result
from engine.model.errors import InputError, describe

_POLL_SECONDS = 0.2


@dataclass(frozen=True)
class Runner:
    submit: Callable[[Job], Future[Outcome]]
    window: int
    """How many jobs are handed over at a time."""


class Failure(NamedTuple):
    job: Job
    cause: str


@contextmanager
def local_runner() -> Iterator[Runner]:
    """One job at a time, since each may use every core."""
    interrupt = Event()

    def submit(job: Job) -> Future[Outcome]:
        nonlocal interrupt
        interrupt = Event()  # A search that fails sets its own, which must not cut the next short.
        return executor.submit(measure, job, interrupt)

    with ThreadPoolExecutor(1, thread_name_prefix="bench") as executor:
        try:
            yield Runner(submit, window=1)
        finally:
            interrupt.set()


def sweep(jobs: Iterable[Job], runner: Runner, interrupt: Event) -> Iterator[Result | Failure]:
    """One job's failure does not end the sweep. After an interrupt, no job cut short is yielded."""
    waiting = iter(jobs)
    running: dict[Future[Outcome], Job] = {}
    try:
        while not interrupt.is_set():
            for job in islice(waiting, runner.window - len(running)):
                running[runner.submit(job)] = job
            if not running:
                return
            for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                if not interrupt.is_set():
                    yield _result_of(running.pop(future), future)
    finally:
        for future in running:
            future.cancel()


def _result_of(job: Job, future: Future[Outcome]) -> Result | Failure:
    if future.cancelled():
        return Failure(job, "the cluster dropped it")
    if (error := future.exception()) is None:
        return Result(job, future.result())
    return Failure(job, str(error) if isinstance(error, InputError) else describe(error))
