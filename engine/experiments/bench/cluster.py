"""Runs a sweep on a Dask cluster. Its workers need routedesk, but not the files."""

import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from threading import Lock

from distributed import Client

from engine.experiments.bench.jobs import Job
from engine.experiments.bench.measure import measure
from engine.experiments.bench.outcome import Outcome
from engine.experiments.bench.sweep import Runner
from engine.model.errors import InputError
from engine.model.text import Warn

_CONNECT_SECONDS = 5
_LEAST_WINDOW = 64
# A worker with several threads would run several jobs at once, and spoil the times of all.
_ONE_AT_A_TIME = Lock()


@contextmanager
def cluster_runner(address: str, warn: Warn) -> Iterator[Runner]:
    """The scheduler gives the jobs of a lost worker to another."""
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f"no Dask scheduler answers at {address} ({error}); start one with `dask scheduler`"
        ) from None
    with client:
        threads = sum(client.nthreads().values())
        if not threads:
            warn(f"the cluster has no worker yet; waiting for `dask worker {address}`")
        executor = client.get_executor(pure=False)

        def submit(job: Job) -> Future[Outcome]:
            names = [file.name for file in job.instance.files]
            contents = [file.read_bytes() for file in job.instance.files]
            future: Future[Outcome] = executor.submit(measure_sent, job, names, contents)
            return future

        yield Runner(submit, window=max(_LEAST_WINDOW, 2 * threads))


def measure_sent(job: Job, names: Sequence[str], contents: Sequence[bytes]) -> Outcome:
    with _ONE_AT_A_TIME, tempfile.TemporaryDirectory() as folder:
        files = tuple(Path(folder, name) for name in names)
        for file, content in zip(files, contents, strict=True):
            file.write_bytes(content)
        return measure(replace(job, instance=replace(job.instance, files=files)))
