"""`routedesk run --headless` as a real process."""

import json
import sqlite3
import sys
import time
from contextlib import closing
from datetime import UTC, datetime
from random import Random

import pytest

from engine.dispatch.service.open import open_day
from engine.dispatch.service.options import DayOptions
from engine.dispatch.service.wall_clock import WallClock
from engine.dispatch.storage.day_folder import read_day
from engine.formats.read_options import ReadOptions
from tui.cli.main import run_command

FLEET = "id,x,y,capacity,shift_end\nA,0,0,1000,100000\nB,0,0,1000,100000\n"
ORDERS = "id,x,y,kind,ready,vehicle\nnear,1,0,pickup,0,A\nlast,5,0,pickup,90000,B\n"
RUN = ["run", "orders.csv", "--fleet", "fleet.csv", "--headless", "--workers", "1"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "orders.csv").write_text(ORDERS)
    (tmp_path / "fleet.csv").write_text(FLEET)
    (tmp_path / "inbox").mkdir()
    return tmp_path


def test_killed_while_files_arrive_it_applies_each_request_once(folder, launch, until):
    chance, inbox, day, dropped = Random(1), folder / "inbox", folder / "days/orders", 0
    served = {}

    def drop():
        nonlocal dropped
        dropped += 1
        rows = f"add,n{dropped},{dropped % 7},1,pickup,A,\ndelay,,,,,B,100\n"
        (inbox / "draft.tmp").write_text(f"action,id,x,y,kind,vehicle,minutes\n{rows}")
        (inbox / "draft.tmp").rename(inbox / f"{dropped}.csv")

    def filed():
        return len(list(inbox.glob("done/*.csv")))

    def served_stops():
        stops = (stop for route in read_day(day)[1].routes for stop in route.stops)
        return {stop.id: stop for stop in stops if stop.state == "served"}

    for _ in range(2):
        process, before = launch(*RUN, "--pace", "5"), filed()
        for _ in range(20):
            drop()
        until(lambda before=before: filed() > before, process)
        for _ in range(chance.randrange(20, 30)):
            drop()
            time.sleep(0.03)
        before = filed()
        until(lambda before=before: filed() > before or filed() == dropped, process)
        process.kill()
        process.wait()
        assert served.items() <= served_stops().items()
        served = served_stops()

    process = launch(*RUN, "--pace", "5")
    drop()
    until(lambda: filed() == dropped and served_stops(), process)
    process.terminate()
    assert process.wait(60) == 0 or sys.platform == "win32"
    assert served.items() <= served_stops().items()
    assert len(read_day(day)[0].orders) == dropped + 2
    assert not (inbox / "failed").exists()
    with closing(sqlite3.connect(day / "journal.sqlite")) as journal:
        query = "SELECT min(time), count(*) FROM requests WHERE cells LIKE '%delay%'"
        first, delays = journal.execute(query).fetchone()
        (record,) = journal.execute("SELECT record FROM vehicles WHERE key = '\"B\"'").fetchone()
    free = json.loads(record)["log"][-1]["finish"]
    assert (delays, free) == (dropped, pytest.approx(first + 100 * dropped))
    assert json.loads((day / "plan.json").read_text())["now"] == pytest.approx(read_day(day)[1].now)
    assert "added order n1: A at" in (folder / "log").read_text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["run", "absent.csv", "--headless"], "absent.csv: there is no such file"),
        (["run", "inbox"], "not a day's folder"),
        ([*RUN, "--pace", "-1"], "the pace must be"),
        ([*RUN, "--steadiness", "-1"], "steadiness must be"),
        ([*RUN, "--fixed", "fleet.csv"], "--fixed is for transport tables"),
        (RUN[:4], "the console needs a terminal"),
    ],
)
def test_bad_usage_is_told(folder, capsys, arguments, cause):
    assert run_command(arguments) == 2
    assert cause in capsys.readouterr().err


def test_a_live_day_of_long_ago_is_refused_with_the_remedies(folder, routedesk, until):
    (folder / "stops.csv").write_text("id,lat,lon\na,52,5\nb,52.01,5\n")
    wall = WallClock(datetime(2020, 3, 2, 7, tzinfo=UTC).timestamp, UTC)
    read = ReadOptions(depot="52,5.1", vehicles=1, shift="08:00-17:00")
    with open_day(folder / "stops.csv", DayOptions(read=read, live=True, wall=wall)) as day:
        day.pause_search(True)
        day.ready.wait()
        until(lambda: not day.snapshot.clock.warming)
    ending = routedesk("run days/stops --headless")
    assert ending.code == 2
    assert all(word in ending.err for word in ("2020-03-02", "2 stops", "--catch-up", "--new"))
    assert read_day(folder / "days/stops")[1].now == 7 * 3600
