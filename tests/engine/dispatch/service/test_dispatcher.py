"""The real threads, journal and inbox."""

import errno
import json
import sqlite3
from dataclasses import replace

import pytest

from engine.dispatch.inbox import archive, folder_events
from engine.dispatch.planning import preview, replan
from engine.dispatch.requests.types import Request
from engine.dispatch.service import dispatcher as dispatcher_module
from engine.dispatch.service import publisher
from engine.dispatch.service.open import start_day
from engine.dispatch.snapshot import event_log
from engine.genetic.settings import Objective, SearchSettings
from engine.model.benchmark import Benchmark
from engine.routing.search import Search


def add(name, x=5):
    return Request.add({"id": name, "x": str(x), "y": "0"})


def plan_file(options):
    return json.loads((options.folder / "plan.json").read_text())


def planned(options):
    return {stop["id"] for route in plan_file(options)["routes"] for stop in route["stops"]}


def fail(*_, **__):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_snapshot_is_there_before_the_start_and_a_stopped_day_refuses(line, options):
    dispatcher = start_day(line.problem([line.order("a", 10)]), options)
    assert (dispatcher.snapshot.activity, dispatcher.snapshot.orders) == ("starting", {})
    waiting = dispatcher.submit(add("b"))
    dispatcher.stop()
    dispatcher.stop()
    answers = [waiting.result(), dispatcher.submit(add("c")).result()]
    assert [answer.text for answer in answers] == ["not applied: the day has stopped"] * 2


def test_an_answer_comes_after_the_snapshot_and_the_plan_file(running, options):
    day = running()
    answer = day.submit(add("c", 30)).result()
    assert (answer.added_distance, day.snapshot.orders["c"].new) == (20, True)
    assert day.snapshot.events[-1].text == answer.text
    assert planned(options) == {"a", "b", "c"}


def test_a_preview_changes_nothing_and_a_quiet_day_keeps_its_snapshot(running):
    day = running()
    day.preview(Request.cancel("a")).result()
    snapshot = day.snapshot
    assert day.preview(Request.cancel("b")).result().added_distance == -20
    assert day.snapshot is snapshot


def test_a_confirmed_request_gets_the_plan_that_was_previewed(running, monkeypatch):
    day = running()
    shown = day.preview(add("c")).result()
    monkeypatch.setattr(preview, "apply_requests", None)  # A second search might differ.
    answer = day.submit(add("c")).result()
    assert (answer.accepted, answer.text, answer.start) == (True, shown.text, shown.start)


def test_the_clock_drives_the_day_to_its_end(running, options, until, line):
    day = running(line.problem([line.order("a", 10), line.order("b", 20, known=300)]))
    assert list(day.snapshot.orders) == ["a"]
    day.set_pace(100_000)
    day.hold(False)
    until(lambda: day.snapshot.events and "the day is over" in day.snapshot.events[-1].text)
    assert (day.snapshot.counts.served, day.snapshot.orders["b"].stop.set_off) == (2, 300)
    until(lambda: plan_file(options)["now"] == pytest.approx(1000))


def test_the_clock_waits_for_the_first_plan_and_the_search_rests(line, options, until, monkeypatch):
    monkeypatch.setattr(dispatcher_module, "WARM_UP_SECONDS", 1000)
    with start_day(line.problem([line.order("a", 10)]), options) as day:
        day.hold(False)
        moved = until(lambda: (snapshot := day.snapshot).now and snapshot)
    assert moved.activity == "resting" and moved.progress.steps


def test_settings_are_echoed_and_marked(running, until):
    day = running()
    day.configure_search(SearchSettings(workers=1, population=7))
    day.configure_day(day.snapshot.day_settings.changed({"idle": "home"}))
    until(lambda: day.snapshot.day_settings.idle == "home")
    assert day.snapshot.search_settings.population == 7
    assert [point.mark for point in day.snapshot.history][-2:] == ["settings"] * 2


def test_an_order_added_cancelled_and_added_again_by_files_without_events(
    running, options, until, monkeypatch
):
    monkeypatch.setattr(folder_events.FolderEvents, "on_any_event", lambda *_: None)
    day = running()
    for count, action in enumerate(["add", "cancel", "add"], start=1):
        (options.inbox / "c.csv").write_text(f"action,id,x,y\n{action},c,5,0\n")
        until(lambda count=count: len(list(options.inbox.glob("done/*.csv"))) == count)
    assert day.snapshot.orders["c"].state == "planned"


def test_the_inbox_knows_of_a_shipment_that_came_later(running, options, until):
    day = running()
    day.submit(Request.of("add", id="s", from_x=3, from_y=0, x=5, y=0)).result()
    (options.inbox / "s.csv").write_text("action,id,Pickup x,Pickup y\nupdate,s,4,0\n")
    until((options.inbox / "done/s.csv").exists)
    assert [stop.place.x for stop in day.snapshot.orders["s"].order.stops] == [4, 5]


def test_a_benchmarks_own_objective_holds_for_its_day(running, line):
    family = Benchmark("PDPTW", fewest_vehicles=True)
    day = running(replace(line.problem([line.order("a", 10)]), benchmark=family))
    assert day.snapshot.search_settings.objective == Objective.FLEET


def test_good_rows_apply_and_the_report_names_the_bad_ones(running, options, until):
    day = running()
    (options.inbox / "mixed.csv").write_text("id,x,y\nc,5,0\nd,east,0\ne,6,0\n")
    until((options.inbox / "failed/mixed.csv").exists)
    report = (options.inbox / "failed/mixed.csv.report.txt").read_text().splitlines()
    assert report[0] == "mixed.csv: 2 applied, 1 refused"
    assert report[1].startswith("row 3: refused: column x")
    assert (planned(options), day.snapshot.files[0].status) == (set("abce"), "failed")


def test_500_files_dropped_while_the_program_was_off(running, options, until):
    options.inbox.mkdir()
    for number in range(500):
        action = "cancel" if number % 2 else "add"
        (options.inbox / f"{number}.csv").write_text(
            f"action,id,x,y\n{action},n{number // 2},5,0\n"
        )
    day = running()
    until(lambda: day.snapshot.counts.cancelled == 250)
    assert len(day.snapshot.events) == event_log.KEPT
    assert not (options.inbox / "failed").exists()


def test_a_file_applied_but_not_put_away_counts_once_after_a_restart(
    running, options, until, monkeypatch
):
    with monkeypatch.context() as patch:
        patch.setattr(archive, "replace_file", fail)
        day = running()
        (options.inbox / "late.csv").write_text("action,vehicle,minutes\ndelay,A,7\n")
        until(lambda: day.snapshot.alerts)
        day.stop(None)
    day = running()
    until((options.inbox / "done/late.csv").exists)
    assert day.snapshot.vehicles[0].next_stop.set_off == 7


def test_with_a_full_disk_nothing_is_acknowledged_and_nothing_is_lost(running, options, until):
    day = running()
    database, before = day._session.journal.database, day.snapshot.plan.routes
    day._post(database.execute, "PRAGMA max_page_count = 1")
    large = {"id": "c", "x": "5", "y": "0", "note": "n" * 50_000}
    answer = day.submit(Request.add(large)).result()
    assert not answer.accepted and "disk is full" in answer.text
    assert any(event.level == "error" and "full" in event.text for event in day.snapshot.events)
    assert day.snapshot.plan.routes == before
    (options.inbox / "c.json").write_text(json.dumps(large))
    for _ in range(5):
        day.preview(add("d")).result()
    assert not any("works again" in event.text for event in day.snapshot.events)
    assert [event.level for event in day.snapshot.events].count("error") == 1
    day._post(database.execute, "PRAGMA max_page_count = 100000")
    until((options.inbox / "done/c.json").exists)
    assert (planned(options), day.snapshot.alerts) == (set("abc"), ())


def test_the_clock_stands_while_commitments_cannot_be_recorded(running, until, monkeypatch):
    day = running()

    def refuse(*_):
        raise sqlite3.OperationalError("anchored to write a readonly database")

    with monkeypatch.context() as patch:
        patch.setattr(day._session.journal.database, "put", refuse)
        day.hold(False)
        until(lambda: day.snapshot.alerts)
        assert (day.snapshot.now, day.snapshot.counts.served) == (0, 0)
    until(lambda: day.snapshot.now and not day.snapshot.alerts)


def test_a_plan_file_that_cannot_be_written_is_an_alert(running, options, until, monkeypatch):
    day = running()
    with monkeypatch.context() as patch:
        patch.setattr(publisher, "write_plan", fail)
        assert day.submit(add("c")).result().accepted
        assert "No space left" in until(lambda: day.snapshot.alerts)[0]
    until(lambda: not day.snapshot.alerts)
    assert "c" in planned(options)


@pytest.mark.parametrize("broken", [(replan, "replan"), (Search, "run")])
def test_after_an_error_in_the_search_the_last_plan_stands(running, until, monkeypatch, broken):
    day = running()
    with monkeypatch.context() as patch:
        patch.setattr(*broken, lambda *_: 1 / 0)
        day.pause_search(False)
        assert day.submit(add("c")).result().accepted
        assert "ZeroDivisionError" in until(lambda: day.snapshot.alerts)[0]
        assert day.snapshot.activity == "failed"
        assert day.snapshot.orders["a"].vehicle == "A"
        assert day.snapshot.orders["c"].reason in ("", "the search has failed")
    day.pause_search(False)
    until(lambda: not day.snapshot.alerts)
    assert day.snapshot.counts.open == 3


def test_after_an_internal_error_the_search_goes_on_and_the_alert_is_lifted(running, monkeypatch):
    day = running()
    day.pause_search(False)
    with monkeypatch.context() as patch:
        patch.setattr(preview, "apply_requests", lambda *_: 1 / 0)
        assert not day.submit(add("c")).result().accepted
        assert "ZeroDivisionError" in day.snapshot.alerts[0]
        assert day._session.search._background.latest.state != "paused"
    assert day.submit(add("c")).result().accepted
    assert day.snapshot.alerts == ()


def test_many_stray_files_take_one_line_of_the_log(running, options, until):
    options.inbox.mkdir()
    for number in range(200):
        (options.inbox / f"{number}.pdf").touch()
    day = running()
    lines = until(lambda: [e.text for e in day.snapshot.events if "left alone" in e.text])
    assert [text[:9] for text in lines] == ["200 files"]
