from dataclasses import replace

import pytest

import engine


@pytest.fixture
def day(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem = line.problem([line.order("a", 10, due=10), line.order("b", 20, known=15)])
    problem = replace(problem, clock_times=True)
    with engine.open_day(problem, pace=0, workers=1, date="2026-03-02") as day:
        yield day


def test_a_program_moves_the_clock_and_sends_requests(day):
    day.advance(15)
    assert (day.now, list(day.problem.order_by_id)) == (15, ["a", "b"])
    assert day.preview("cancel", id="b").accepted
    assert not day.plan.cancelled
    assert day.send("done", id="a", time=12).accepted
    assert not day.send("cancel", id="nobody").accepted
    day.stop()
    first = engine.read_day("days/line")[1].routes[0].stops[0]
    assert (first.id, first.finish, first.reported) == ("a", 12, True)
    with engine.open_day("days/line", workers=1) as again:
        assert again.now == 15


def test_a_dated_time_counts_from_the_days_date(day):
    assert day.send("add", id="c", x=1, y=0, due="2026-03-03 01:00").accepted
    assert day.problem.order_by_id["c"].due == 25 * 3600
    with pytest.raises(engine.InputError, match="is not on the day, 2026-03-02"):
        day.send("add", id="d", x=1, y=0, due="2026-03-01 12:00")


def test_mistakes_are_input_errors(day):
    day.advance("00:01")
    with pytest.raises(engine.InputError, match="cannot go back from 00:01"):
        day.advance(5)
    with pytest.raises(engine.InputError, match="served or reported"):
        day.catch_up("yes")
    with pytest.raises(engine.InputError, match="shift cannot change a Problem"):
        engine.open_day(day.problem, shift="08:00-17:00")
    day.stop()
    with pytest.raises(engine.InputError, match="has stopped"):
        day.advance(100)
