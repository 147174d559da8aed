import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from engine.dispatch.requests.types import Request
from engine.dispatch.service.open import open_day, start_day
from engine.dispatch.storage import journal
from engine.dispatch.storage.day_folder import day_files, has_orders_to_come, read_day
from engine.formats.read_options import ReadOptions
from engine.model.errors import InputError


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "orders.csv"
    path.write_text("id,x,y,demand\na,10,0,1\nb,20,0,1\n")
    return path


@pytest.fixture
def options(options):
    return replace(options, read=ReadOptions(depot="0,0", vehicles=1, capacity=10))


def test_a_resumed_day_shows_its_plan_before_the_search_starts(running, table, options):
    day = running(opened=open_day(table, options))
    day.submit(Request.cancel("b")).result()
    assert read_day(options.folder)[1].cancelled == ("b",)
    day.stop(None)
    resumed = open_day(table, options)
    resumed.stop()
    assert table.resolve() in day_files(options.folder)
    assert resumed.snapshot.orders == day.snapshot.orders
    assert resumed.snapshot.events[0].text.startswith("cancelled order b")


def test_a_plan_that_arrives_exactly_at_a_windows_end_is_resumed(running, line):
    problem = line.problem([line.order("a", 0.1, due=0.1), line.order("b", 0.3, due=0.3)])
    running(problem).stop(None)
    counts = running(problem).snapshot.counts
    assert (counts.open, counts.late) == (2, 0)


def test_another_problem_is_refused_and_new_keeps_the_old_day(running, table, options):
    running(opened=open_day(table, options)).stop(None)
    table.write_text("id,x,y\nz,1,1\n")
    with pytest.raises(InputError, match=r"(?s)another problem.*--new"):
        open_day(table, options)
    by_folder = open_day(options.folder, options)
    by_folder.stop()
    assert list(by_folder.snapshot.orders) == ["a", "b"]
    fresh = running(opened=open_day(table, replace(options, new=True)))
    assert list(fresh.snapshot.orders) == ["z"]
    assert list(read_day(options.folder / "earlier/1")[0].order_by_id) == ["a", "b"]


@pytest.mark.parametrize(("other", "noun"), [("inbox", "day"), ("folder", "inbox")])
def test_a_second_program_is_refused(table, options, tmp_path, other, noun):
    first = open_day(table, options)
    with pytest.raises(InputError, match=f"another routedesk is using the {noun} "):
        open_day(table, replace(options, **{other: tmp_path / "other"}))
    first.stop()
    open_day(table, replace(options, **{other: tmp_path / "other"})).stop()


def test_a_bad_file_leaves_the_running_day_alone_and_a_good_one_replaces_it(
    running, table, options, tmp_path
):
    day, bad = running(opened=open_day(table, options)), tmp_path / "bad.csv"
    bad.write_text("id,x,y\na,east,0\n")
    elsewhere = replace(options, folder=tmp_path / "other")
    with pytest.raises(InputError, match="row 2"):
        open_day(bad, elsewhere, day)
    assert not elsewhere.folder.exists()
    assert day.submit(Request.cancel("a")).result().accepted
    again = running(opened=open_day(table, options, day))
    assert again.snapshot.counts.cancelled == 1
    assert not day.submit(Request.cancel("b")).result().accepted


def test_a_folder_tells_whether_its_day_has_orders_to_come(running, line, until, options):
    problem = line.problem([line.order("a", 10, known=100)])
    assert not has_orders_to_come(options.folder, "line")
    day = running(problem)
    assert has_orders_to_come(options.folder, "line")
    assert not has_orders_to_come(options.folder, "another")
    day.set_pace(100_000)
    day.hold(False)
    until(lambda: day.snapshot.counts.served)
    assert not has_orders_to_come(options.folder, "line")


def test_a_later_format_and_a_damaged_journal_are_told_and_kept(running, line, options):
    running().stop(None)
    path = options.folder / journal.NAME
    with closing(sqlite3.connect(path)) as database:
        database.execute(f"PRAGMA user_version = {journal.FORMAT + 1}")
    with pytest.raises(InputError, match="use a later routedesk"):
        read_day(options.folder)
    path.write_bytes(b"not a database" * 100)
    with pytest.raises(InputError, match="is damaged"):
        running()
    running(new=True)
    assert (options.folder / "earlier/1" / journal.NAME).read_bytes().startswith(b"not a")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"live": True, "pace": None}, "--live needs clock times"),
        ({"live": True}, "both set the clock"),
        ({"pace": float("nan")}, "the pace must be"),
        ({"dynamic": 50}, "from 0 to 1"),
        ({"folder": Path("same"), "inbox": Path("same")}, "cannot be both"),
        ({"inbox": Path(__file__)}, "it is a file"),
    ],
)
def test_bad_options_are_named(line, options, changes, cause):
    with pytest.raises(InputError, match=cause):
        start_day(line.problem([]), replace(options, **changes))
