"""Threads that share out one generation's jobs."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from threading import Event
from typing import Self, TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")


class ThreadPool:
    """The calling thread is worker 0. Kernels release the interpreter lock, so all run at once."""

    def __init__(self, size: int, interrupt: Event) -> None:
        self.size = size
        self._interrupt = interrupt
        self._pool = ThreadPoolExecutor(max(1, size - 1), thread_name_prefix="worker")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        if error_type is not None:
            self._interrupt.set()  # Ctrl-C or a fault must not wait for the other workers.
        self._pool.shutdown()

    def map(self, work: Callable[[int, Job], Result], jobs: Sequence[Job]) -> list[Result]:
        """Calls `work(worker, job)` for each job, and returns the results in the jobs' order."""
        results: dict[int, Result] = {}
        tickets = count()

        def take_jobs(worker: int) -> None:
            while (index := next(tickets)) < len(jobs):
                results[index] = work(worker, jobs[index])

        others = [
            self._pool.submit(take_jobs, worker) for worker in range(1, min(self.size, len(jobs)))
        ]
        take_jobs(0)
        for other in others:
            other.result()
        return [results[index] for index in range(len(jobs))]
