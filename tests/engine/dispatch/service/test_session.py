"""What the session does by itself as time passes, with no thread."""

from contextlib import closing

import pytest

from engine.dispatch.requests.types import Request
from engine.dispatch.scenario import make_scenario
from engine.dispatch.service.session import DaySession
from engine.dispatch.snapshot.event_log import Topic
from engine.dispatch.state.day import Day
from engine.dispatch.state.settings import DaySettings
from engine.dispatch.storage.day_folder import SHEETS_FILE
from engine.dispatch.storage.journal import DayHeader, Journal
from engine.genetic.settings import SearchSettings
from engine.model.policy import Policy


@pytest.fixture
def session_of(tmp_path, line):
    def start(orders, vehicles=None, **settings):
        scenario = make_scenario(line.problem(orders, vehicles))
        journal.begin(DayHeader(scenario, "", "2026-03-02"))
        day = Day(scenario.opening, DaySettings(**settings), 0.0)
        session = DaySession(day, scenario, journal, SearchSettings(workers=1), planned=False)
        session.pause_search(True)
        session.replan()
        return session

    with closing(Journal(tmp_path)) as journal:
        yield start


def send(session, action, **cells):
    session.record(session.apply([Request.of(action, **cells)]))


def log(session):
    return [event.text for event in session.event_log.events]


def test_the_log_says_when_a_later_plan_changes_an_answer(session_of, line):
    session = session_of([])
    send(session, "add", id="a", x=10, y=0)
    send(session, "add", id="b", x=-20, y=0, due=20)
    assert log(session)[-1] == "order a has changed: now A at 50, and no longer A at 10"


def test_a_request_that_makes_another_stop_late_says_so(session_of, line):
    session = session_of([line.order("a", 10, due=10), line.order("b", -20)])
    send(session, "next", id="b")
    assert log(session)[-1] == "now late: a by 40"


def test_goods_are_planned_at_the_moment_when_they_reach_the_depot(session_of, line):
    session = session_of([])
    send(session, "add", id="a", x=10, y=0, kind="delivery", known=60)
    session.advance(500)
    assert (session.day.now, session.day.holders()) == (60, {"a": "A"})


def test_stops_that_a_silent_vehicle_would_miss_go_to_another(session_of, line):
    orders = [line.order("a", 10, due=10), line.order("b", 20, ready=200, due=210, service=1)]
    fleet = [line.van("A"), line.van("B", at=20, fixed_cost=100)]
    session = session_of(orders, fleet, progress="reported")
    session.advance(199)
    assert session.day.holders() == {"b": "A"}
    session.advance(201)
    assert session.day.holders() == {"b": "B"}


def test_going_back_to_assumed_progress_serves_nothing_at_once(session_of, line):
    session = session_of([line.order("a", 10, service=5)], progress="reported")
    session.advance(100)
    session.configure_day(session.day_settings.changed({"progress": "assumed"}))
    assert session.day.pending("A").finish == pytest.approx(105)


def test_once_sheets_are_out_no_order_moves_for_a_small_saving(session_of, line, tmp_path):
    session = session_of(
        [line.order("a", 10)], [line.van("A"), line.van("B", at=-1)], steadiness=50
    )
    (tmp_path / SHEETS_FILE).touch()
    session.take_better_plan()
    send(session, "add", id="b", x=30, y=0, vehicle="B")
    assert session.day.holders() == {"a": "A", "b": "B"}


def test_the_policy_reaches_the_problem_and_is_kept_in_the_journal(session_of, line):
    session = session_of([line.order("a", 10)])
    session.configure_day(session.day_settings.changed({"hour_cost": 3, "late": 20}))
    stored = session.journal.load(session.scenario)
    assert stored.base_problem.policy == Policy(hour_cost=3, late=20)
    assert DaySettings.for_problem(stored.base_problem).hour_cost == 3


def test_a_clock_that_goes_on_is_no_repaired_fault(session_of):
    session = session_of([])
    session.alert(Topic.CLOCK, "waiting")
    session.alert(Topic.CLOCK, "")
    assert log(session)[-1] == "waiting" and not session.event_log.alerts
