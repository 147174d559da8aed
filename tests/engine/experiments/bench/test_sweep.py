from threading import Event

from engine.experiments.bench.sweep import local_runner, sweep


def test_every_job_ends_once(table_jobs):
    with local_runner() as runner:
        results = list(sweep(table_jobs, runner, Event()))
    assert [result.job for result in results] == table_jobs
    assert {result.outcome.cost for result in results} == {20}


def test_an_interrupt_starts_no_further_job(table_jobs):
    interrupt, results = Event(), []
    with local_runner() as runner:
        for result in sweep(table_jobs, runner, interrupt):
            results.append(result)
            interrupt.set()
    assert len(results) == 1


def test_a_failure_does_not_cut_the_next_job_short(table_jobs, monkeypatch):
    def failing(job, interrupt):
        was_set = interrupt.is_set()
        interrupt.set()
        raise RuntimeError(was_set)

    monkeypatch.setattr("engine.experiments.bench.sweep.measure", failing)
    with local_runner() as runner:
        causes = [failure.cause for failure in sweep(table_jobs, runner, Event())]
    assert causes == ["RuntimeError: False"] * 6
