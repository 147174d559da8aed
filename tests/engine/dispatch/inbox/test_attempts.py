"""Files that make the program fail."""

import multiprocessing
import os
import signal
import sys
import time

import pytest

from engine.dispatch.inbox import request_file
from engine.dispatch.inbox.attempts import MAX_CRASHES, Attempts, Step
from engine.dispatch.service import session
from engine.dispatch.service.open import start_day

forks = pytest.mark.skipif(sys.platform != "linux", reason="the process is forked")


def die():
    os.kill(os.getpid(), signal.SIGKILL)


@pytest.fixture
def spoil(options, monkeypatch):
    """Drops three files, and makes the second one fail in the given step and way."""

    def drop(step, failure):
        options.inbox.mkdir()
        for number, name in enumerate(["before", "bad", "after"]):
            (options.inbox / f"{number}.csv").write_text(f"id,x,y\n{name},5,0\n")
        read, apply = request_file.read_requests, session.apply_as_previewed

        def spoilt_read(path, *rest):
            return failure() if path.name == "1.csv" else read(path, *rest)

        def spoilt_apply(day, requests, *rest):
            bad = any(request.order_id == "bad" for request in requests)
            return failure() if bad else apply(day, requests, *rest)

        if step == Step.READ:
            monkeypatch.setattr(request_file, "read_requests", spoilt_read)
        else:
            monkeypatch.setattr(session, "apply_as_previewed", spoilt_apply)

    return drop


@pytest.fixture
def crashes(line, options):
    """Restarts the day until it gets through the last file, and counts its deaths."""

    def serve():
        with start_day(line.problem([line.order("a", 10)]), options) as day:
            day.pause_search(True)
            while not (options.inbox / "done/2.csv").exists():
                time.sleep(0.01)

    def count():
        for deaths in range(2 * MAX_CRASHES):
            process = multiprocessing.get_context("fork").Process(target=serve, daemon=True)
            process.start()
            process.join(60)
            if process.exitcode != -signal.SIGKILL:
                assert process.exitcode == 0
                return deaths
        raise AssertionError("the day never gets through")

    return count


def names(folder):
    return sorted(path.name for path in folder.glob("*.csv"))


@pytest.mark.parametrize("step", Step)
def test_a_file_that_raises_fails_alone(spoil, running, options, until, step):
    spoil(step, lambda: 1 / 0)
    day = running()
    until((options.inbox / "done/2.csv").exists)
    assert list(day.snapshot.orders) == ["a", "b", "before", "after"]
    report = (options.inbox / "failed/1.csv.report.txt").read_text()
    assert f"not {step}: internal error: ZeroDivisionError" in report
    assert day.snapshot.alerts == ()


def test_an_error_after_the_journal_does_not_apply_a_file_again(
    running, options, until, monkeypatch
):
    day = running()
    monkeypatch.setattr(session, "side_effects", lambda *_: 1 / 0)
    (options.inbox / "late.csv").write_text("action,vehicle,minutes\ndelay,A,7\n")
    until((options.inbox / "done/late.csv").exists)
    assert day.snapshot.vehicles[0].next_stop.set_off == 7


@forks
@pytest.mark.parametrize("step", Step)
def test_a_file_that_kills_the_process_fails_alone(spoil, crashes, options, step):
    spoil(step, die)
    assert crashes() in (MAX_CRASHES, MAX_CRASHES + 1)  # A death in a batch blames no file.
    assert names(options.inbox / "done") == ["0.csv", "2.csv"]
    assert "ended abruptly" in (options.inbox / "failed/1.csv.report.txt").read_text()


def test_a_file_that_gets_through_after_unrelated_kills_is_cleared(tmp_path):
    unfinished = []
    for keys in [["a", "b"]] * MAX_CRASHES + [["a"]] * (MAX_CRASHES - 1):
        unfinished.append(Attempts(tmp_path).trying(Step.APPLY, keys))
        unfinished[-1].__enter__()
    attempts = Attempts(tmp_path)
    assert attempts.is_suspect("a") and attempts.is_suspect("b")
    assert attempts.fault(Step.APPLY, "a") == attempts.fault(Step.APPLY, "b") == ""
    with attempts.trying(Step.APPLY, ["a"]):
        assert Attempts(tmp_path).fault(Step.APPLY, "a")
    assert not Attempts(tmp_path).is_suspect("a")


def test_a_clean_stop_during_a_slow_file_is_no_crash(tmp_path):
    attempts = Attempts(tmp_path)
    with attempts.trying(Step.APPLY, ["a"]):
        attempts.close()
        assert not Attempts(tmp_path).is_suspect("a")
