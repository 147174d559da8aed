"""Days on the wall clock, which is set by hand. Each order is ten minutes beyond the last."""

import json
from dataclasses import replace
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from engine.dispatch.requests.types import Request
from engine.dispatch.service.open import open_day, start_day
from engine.dispatch.service.reopen import reopen
from engine.dispatch.service.session import DaySession
from engine.dispatch.service.wall_clock import WallClock
from engine.dispatch.snapshot.types import Activity, CatchUp
from engine.formats.read_options import ReadOptions
from engine.model.errors import InputError

HOUR = 3600
BERLIN = ZoneInfo("Europe/Berlin")


class Office:
    def __init__(self, line, options, running, until):
        self.line, self.options, self._running, self._until = line, options, running, until
        self.instant, self.zone, self.day = 0.0, BERLIN, None
        self.shift(8, 17)

    def shift(self, start, end, **changes):
        """Three orders, which a van that leaves on time has served after 20, 40 and 60 minutes."""
        orders = [self.line.order(n, 600 * i, service=600) for i, n in enumerate("abc", start=1)]
        orders = [replace(o, ready=start * HOUR + 1200 * i + 600) for i, o in enumerate(orders)]
        orders[:2] = [replace(order, due=order.ready + 4 * HOUR) for order in orders[:2]]
        van = replace(self.line.van("A"), shift_start=start * HOUR, shift_end=end * HOUR)
        self.problem = replace(self.line.problem(orders, [van]), clock_times=True, **changes)

    def set(self, text, fold=0):
        self.instant = datetime.fromisoformat(text).replace(tzinfo=BERLIN, fold=fold).timestamp()

    def open(self, text, source=None, **changes):
        if self.day:
            self.day.stop(None)
        self.set(text)
        wall = WallClock(lambda: self.instant, self.zone)
        options = replace(self.options, **{"pace": None, "wall": wall} | changes)
        opened = open_day(source, options) if source else start_day(self.problem, options)
        self.day = self._running(opened=opened)
        self.day.ready.wait()
        return self.day.snapshot

    def reach(self, text, hours, fold=0):
        self.set(text, fold)
        self.wait(lambda snapshot: snapshot.now == pytest.approx(hours * HOUR))
        return self.day.snapshot

    def wait(self, condition):
        self._until(lambda: condition(self.day.snapshot))
        return self.day.snapshot

    def said(self, words):
        return any(words in event.text for event in self.day.snapshot.events)


@pytest.fixture
def office(line, options, running, until):
    return Office(line, options, running, until)


@pytest.mark.parametrize("played_to", [8, 12, 20])
def test_a_day_prepared_the_evening_before_starts_fresh(office, played_to):
    assert office.open("2026-03-01 20:00", pace=0).clock.date is None
    office.day.advance(played_to * HOUR).result()
    office.day.submit(Request.of("add", id="d", x=100, y=0)).result()
    snapshot = office.open("2026-03-02 07:30", live=True)
    assert (snapshot.now, snapshot.plan.date) == (7.5 * HOUR, "2026-03-02")
    assert (snapshot.counts.served, snapshot.counts.open) == (0, 4)
    assert office.said("starts afresh at 07:30")


def test_a_prepared_day_opened_late_starts_then_unless_the_drivers_left(office, tmp_path):
    for name, catch_up, served in (("late", False, 0), ("left", True, 2)):
        office.open("2026-03-01 20:00", pace=0, folder=tmp_path / name)
        snapshot = office.open(
            "2026-03-02 08:45", live=True, catch_up=catch_up, folder=tmp_path / name
        )
        assert (snapshot.now, snapshot.counts.served) == (8.75 * HOUR, served)
        assert snapshot.counts.open == 3 - served


def test_a_rehearsal_with_reports_cannot_go_live_ahead_of_the_wall(office):
    office.open("2026-03-01 20:00", pace=0)
    office.day.advance(9 * HOUR).result()
    assert office.day.submit(Request.done("a")).result().accepted
    with pytest.raises(InputError, match=r"(?s)played to 09:00.*--new"):
        office.open("2026-03-02 07:30", live=True)


def test_after_the_shifts_it_is_tomorrows_day(office):
    snapshot = office.open("2026-03-01 20:00", live=True)
    assert (snapshot.clock.date, snapshot.now, snapshot.counts.open) == ("2026-03-02", 0, 3)
    assert office.said("today's shifts have ended")
    assert office.reach("2026-03-02 07:00", 7).counts.open == 3


def test_a_stated_date_holds(office):
    with pytest.raises(InputError, match="shifts of 2026-03-01 have ended"):
        office.open("2026-03-01 20:00", live=True, read=ReadOptions(date="2026-03-01"))
    assert not office.options.folder.exists()
    office.open("2026-03-01 09:00", pace=0, read=ReadOptions(date="2026-03-03"))
    assert office.open("2026-03-02 09:00", live=True).now == 0
    with pytest.raises(InputError, match="this is the day of 2026-03-03"):
        office.open("2026-03-02 09:00", read=ReadOptions(date="2026-03-02"))


@pytest.mark.parametrize(
    ("time", "date", "hours"), [("00:30", "2026-03-01", 24.5), ("10:00", "2026-03-02", 10)]
)
def test_a_night_shift_belongs_to_the_day_on_which_it_began(office, time, date, hours):
    office.shift(22, 30)
    snapshot = office.open(f"2026-03-02 {time}", live=True)
    assert (snapshot.clock.date, snapshot.now, snapshot.counts.open) == (date, hours * HOUR, 3)


@pytest.mark.parametrize("zone", ["UTC", "Asia/Tokyo", "America/Los_Angeles"])
def test_epoch_times_are_instants(office, zone):
    office.shift(8, 17, date="2026-03-02", epoch=1772409600.0)
    office.zone = ZoneInfo(zone)
    snapshot = office.open("2026-03-02 08:00", live=True)
    assert (snapshot.now, snapshot.counts.open) == (7 * HOUR, 3)


def test_a_live_day_resumes_live_and_takes_no_other_pace(office):
    office.open("2026-03-02 07:00", live=True)
    snapshot = office.open("2026-03-02 07:40")
    assert snapshot.clock.live
    office.reach("2026-03-02 07:45", 7.75)
    office.day.set_pace(60)
    assert office.wait(lambda _: office.said("has no other pace")).clock.pace == 1
    with pytest.raises(InputError, match=r"(?s)is live.*--pace 0"):
        office.open("2026-03-02 07:50", pace=60)
    snapshot = office.open("2026-03-02 12:00", pace=0)
    assert (snapshot.now, snapshot.clock.live, snapshot.clock.held) == (7.75 * HOUR, True, True)
    office.day.hold(False)
    assert office.wait(lambda snapshot: snapshot.clock.question).clock.question.stops == 3


@pytest.mark.parametrize(("answer", "served"), [(CatchUp.SERVED, 2), (CatchUp.REPORTED, 0)])
def test_a_jump_waits_for_an_answer_and_so_do_files(office, answer, served):
    office.open("2026-03-02 07:55", live=True)
    office.set("2026-03-02 08:45")
    question = office.wait(lambda snapshot: snapshot.clock.question).clock.question
    assert (question.since, question.until) == (pytest.approx(28_500), 31_500)
    assert (question.stops, question.day_over) == (2, False)
    (office.options.inbox / "new.csv").write_text("id,x,y\nd,100,0\n")
    assert not office.day.submit(Request.cancel("c")).result().accepted
    assert office.wait(lambda snapshot: snapshot.files).counts.served == 0
    office.day.catch_up(answer)
    snapshot = office.wait(lambda snapshot: "d" in snapshot.orders)
    assert (snapshot.orders["d"].order.known, snapshot.counts.served) == (31_500, served)
    assert not snapshot.alerts


def test_a_jump_over_one_stop_needs_no_answer(office):
    office.open("2026-03-02 07:00", live=True)
    assert office.reach("2026-03-02 08:30", 8.5).counts.served == 1


@pytest.mark.parametrize(
    ("remedy", "hours", "served"),
    [
        ({"catch_up": True}, 10, 3),
        ({"day": {"progress": "reported"}}, 10, 0),
        ({"pace": 0}, 7, 0),
        ({"new": True, "live": True}, 10, 0),
    ],
)
def test_an_unattended_jump_is_refused_and_each_remedy_works(office, remedy, hours, served):
    office.open("2026-03-02 07:00", live=True)
    names = "3 stops.*--catch-up.*--progress reported.*--pace 0.*--new"
    with pytest.raises(InputError, match=f"(?s){names}"):
        office.open("2026-03-02 10:00", unattended=True)
    snapshot = office.open("2026-03-02 10:00", unattended=True, **remedy)
    assert (snapshot.now, snapshot.counts.served) == (hours * HOUR, served)


def test_an_unattended_day_names_the_remedies_in_an_alert(office):
    office.open("2026-03-02 07:00", live=True, unattended=True)
    office.set("2026-03-02 10:00")
    assert "--catch-up" in office.wait(lambda snapshot: snapshot.alerts).alerts[0]


@pytest.mark.parametrize("remedy", [{}, {"catch_up": True}, {"pace": 0}])
def test_yesterdays_day_leaves_todays_files_alone(office, remedy):
    office.open("2026-03-02 07:00", live=True)
    office.open("2026-03-02 18:00", catch_up=True)
    office.day.stop(None)
    (file := office.options.inbox / "new.csv").write_text("id,x,y\nd,100,0\n")
    question = office.open("2026-03-03 07:00", **remedy).clock.question
    assert remedy or (question.stops, question.day_over) == (0, True)
    assert "d" not in office.wait(lambda snapshot: snapshot.files).orders
    assert file.exists()
    office.open("2026-03-03 07:00", live=True, new=True)
    assert office.wait(lambda snapshot: "d" in snapshot.orders).clock.date == "2026-03-03"


def test_the_hour_that_does_not_exist_drives_no_vehicle(office):
    office.shift(1.75, 9)
    office.open("2026-03-29 01:40", live=True)
    assert office.said("go forward by 60 minutes at 02:00")
    office.reach("2026-03-29 01:50", 1 + 50 / 60)
    snapshot = office.reach("2026-03-29 03:01", 3 + 1 / 60)
    assert snapshot.counts.served == 0
    stops = snapshot.plan.routes[0].stops
    assert [stop.finish for stop in stops] == [3 * HOUR + 300 + 1200 * n for n in range(3)]


def test_the_hour_that_comes_twice_serves_nothing_twice_or_early(office):
    office.shift(2.5, 9)
    office.open("2026-10-25 02:25", live=True)
    assert office.reach("2026-10-25 02:55", 2 + 55 / 60).counts.served == 1
    assert office.reach("2026-10-25 02:40", 3, fold=1).counts.served == 1
    assert office.said("gone back to 02:00")
    assert office.reach("2026-10-25 03:15", 3.25).counts.served == 2


def test_hold_pace_and_a_picked_fleet_size_survive_a_resume(office):
    snapshot = office.open("2026-03-02 07:00", pace=0)
    office.day.set_pace(5)
    office.day.configure_search(replace(snapshot.search_settings, max_vehicles=1))
    snapshot = office.open("2026-03-02 07:00")
    assert (snapshot.clock.held, snapshot.clock.pace) == (True, 5)
    assert snapshot.search_settings.max_vehicles == 1
    search = replace(office.options.search, max_vehicles=3)
    snapshot = office.open("2026-03-02 07:00", pace=2, search=search)
    assert (snapshot.clock.held, snapshot.clock.pace) == (False, 2)
    assert snapshot.search_settings.max_vehicles == 3


def test_dated_requests_count_from_the_days_date(office):
    office.open("2026-03-02 07:00", live=True)
    rows = "id,x,y,due\ntoday,1,0,2026-03-02 12:00\nold,1,0,2026-03-01 12:00\n"
    (office.options.inbox / "new.csv").write_text(rows)
    snapshot = office.wait(lambda snapshot: "today" in snapshot.orders)
    assert snapshot.orders["today"].order.due == 12 * HOUR
    assert "old" not in snapshot.orders
    office.day.stop(None)
    assert json.loads((office.options.folder / "plan.json").read_text())["date"] == "2026-03-02"


def test_a_day_left_during_its_first_search_is_planned_again(office, monkeypatch):
    monkeypatch.setattr("engine.dispatch.service.dispatcher.WARM_UP_SECONDS", 1000)
    monkeypatch.setattr(DaySession, "activity", Activity.SEARCHING)
    assert office.open("2026-03-02 08:00", live=True).clock.warming
    snapshot = office.open("2026-03-02 09:30")
    assert (snapshot.now, snapshot.clock.question) == (9.5 * HOUR, None)
    assert snapshot.clock.warming and {view.state for view in snapshot.orders.values()} == {
        "planned"
    }


def test_a_day_opened_from_a_live_one_is_held(office, running, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    office.open("2026-03-02 08:00", live=True)
    (tmp_path / "left.csv").write_text("id,x,y\nz,1,1\n")
    (tmp_path / "fleet.csv").write_text("id,x,y\nA,0,0\n")
    resumed = replace(office.options, pace=None)
    day = running(opened=reopen(resumed, tmp_path / "left.csv", tmp_path / "fleet.csv", office.day))
    assert day.snapshot.clock.held and not day.snapshot.clock.live
