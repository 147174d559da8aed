import os
import socket
from threading import Event

import pytest

from engine.experiments.bench.outcome import Result
from engine.experiments.bench.sweep import sweep
from engine.model.errors import InputError

distributed = pytest.importorskip("distributed")

from engine.experiments.bench import cluster  # noqa: E402


def test_no_run_is_lost_with_a_worker(table_jobs, tmp_path):
    doomed = tmp_path / "the first worker to take a job dies"

    def die_in_the_first_job():
        from engine.experiments.bench import cluster

        measure = cluster.measure

        def measure_or_die(job):
            assert job.instance.files[0].parent != tmp_path  # It works on the copy that was sent.
            try:
                doomed.mkdir()
            except FileExistsError:
                return measure(job)
            os._exit(1)

        cluster.measure = measure_or_die

    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address="127.0.0.1:0",
        local_directory=tmp_path / "dask",
        silence_logs=50,
    ) as local:
        with distributed.Client(local) as client:
            client.wait_for_workers(2)
            client.run(die_in_the_first_job)
        with cluster.cluster_runner(local.scheduler_address, pytest.fail) as runner:
            endings = list(sweep(table_jobs, runner, Event()))
    assert doomed.exists()
    assert all(isinstance(ending, Result) for ending in endings), endings
    assert sorted((one.job.settings.seed, one.outcome.cost) for one in endings) == [
        (seed, 20) for seed in range(6)
    ]


def test_an_address_where_no_scheduler_listens(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with (
            pytest.raises(InputError, match="no Dask scheduler answers"),
            cluster.cluster_runner(address, pytest.fail),
        ):
            pass
