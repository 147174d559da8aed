import pytest

from engine.dispatch.state.plan import day_problem
from engine.model.problem import Kind
from engine.model.stated_plan import check_stated_plan


def two_trips(line, *others):
    """A holds two of a to d. It is back from b at 40, and has reloaded at 45."""
    places = zip("abcd", (10, 20, -10, -20), strict=True)
    orders = [line.order(name, x, kind=Kind.DELIVERY) for name, x in places]
    day = line.day(orders, [line.van("A", capacity=2, reload=5), *others])
    day.day.assign({"A": (("a", "b"), ("c", "d"))})
    return day


def test_a_stop_of_the_next_trip_waits_for_the_goods_of_this_one(line):
    day = two_trips(line)
    day.day.configure(line.day([], progress="reported").day.settings)
    answer = day.at(100).ask("done", id="c")
    assert not answer.accepted
    assert "still has a, b on board" in answer.text
    day.ask_all(("done", {"id": "a", "time": 10}), ("done", {"id": "b", "time": 20}))
    assert day.ask("done", id="c").accepted


def test_a_position_takes_back_a_reload_that_cannot_have_been(line):
    day = two_trips(line).at(46)
    day.ask("position", vehicle="A", x=30, y=0)
    assert day.day.progress["A"].trips_closed == 0
    assert day.day.orders["c"].carrier is None


def test_a_late_breakdown_names_goods_that_never_came_back(line):
    day = two_trips(line, line.van("B", capacity=2)).at(10)
    day.ask("fail", id="a")
    day.at(60).ask("add", id="a", vehicle="B")
    answer = day.at(62).ask("breakdown", vehicle="A", time=30)
    assert "it had not brought back a, which another vehicle has" in answer.text


def test_a_second_set_of_goods_is_told(line):
    day = two_trips(line, line.van("B", capacity=2)).at(10)
    day.ask("fail", id="a")
    answer = day.ask("add", id="a", vehicle="B")
    assert answer.is_warning
    assert "it needs new goods: the first are on A" in answer.text
    assert "its goods were taken to be on A" in day.at(15).ask("done", id="b", vehicle="B").text


def test_a_late_report_is_not_credited_to_a_vehicle_that_got_the_order_since(line):
    day = line.five(line.van("B"), kind=Kind.PICKUP).at(20)
    day.ask("update", id="e", vehicle="B")
    answer = day.ask("done", id="e", time=18)
    assert not answer.accepted
    assert "got its place on B only at 20, so name who was there" in answer.text
    assert day.ask("done", id="e", time=18, vehicle="A").accepted


def test_an_order_is_not_served_before_a_failed_visit_to_it(line):
    day = line.five().at(12)
    day.ask("fail", id="a")
    day.at(40).ask("done", id="a")
    assert "could not serve order a at 12" in day.ask("done", id="a", time=12).text


def test_a_stop_can_be_done_at_the_moment_of_repair(line):
    day = line.five().at(5)
    day.ask("breakdown", vehicle="A")
    day.at(30).ask("vehicle", id="A")
    assert day.ask("done", id="a", vehicle="A").accepted


@pytest.mark.parametrize("visit_first", [False, True])
def test_a_position_and_a_visit_at_one_time_are_checked_in_their_turn(line, visit_first):
    day = line.five().at(22)
    rows = [("position", {"vehicle": "A", "x": 17, "y": 4}), ("done", {"id": "b"})]
    day.ask_all(*(rows[::-1] if visit_first else rows))
    verdict = check_stated_plan(day_problem(day.day), day.plan)
    assert verdict.distance == pytest.approx(day.plan.distance)


@pytest.mark.parametrize(
    ("action", "cells", "doubt"),
    [
        ("position", {"vehicle": "A", "x": -300, "y": 0}, "it can hardly have come 300"),
        ("delay", {"vehicle": "A", "minutes": 5, "time": 2}, "time has no effect on a delay"),
        ("vehicle", {"id": "A", "capacity": 2}, "more on board than it can hold"),
    ],
)
def test_what_is_odd_is_applied_with_a_warning(line, action, cells, doubt):
    answer = line.five(kind=Kind.DELIVERY).at(5).ask(action, **cells)
    assert (answer.accepted, answer.is_warning) == (True, True)
    assert doubt in answer.text


def test_a_new_window_says_that_it_ends_a_hold(line):
    day = line.five()
    day.ask("hold", id="c")
    assert "no longer held" in day.ask("update", id="c", due=300).text


def test_a_vehicle_that_never_left_is_not_said_to_have_broken_down(line):
    answer = line.five(line.van("B")).ask("breakdown", vehicle="A")
    assert answer.text.startswith("A is out of service, and does not leave")


def test_a_report_is_not_doubled_when_another_vehicle_came_later_in_vain(line):
    day = line.five(line.van("B"), kind=Kind.PICKUP).at(14)
    day.ask("fail", id="a")
    day.ask("done", id="a", vehicle="B", time=12)
    assert "already reported done" in day.ask("done", id="a", vehicle="B", time=12).text


def test_correcting_a_report_keeps_an_earlier_one_whose_entry_it_had_touched(line):
    day = line.five(line.van("B"), kind=Kind.PICKUP).at(70)
    day.ask("done", id="c", time=46)
    day.ask("done", id="b", time=60)
    day.ask("done", id="b", time=60, vehicle="B")
    assert (day.stops["c"].reported, day.stops["c"].finish) == (True, 46)


@pytest.mark.parametrize(
    ("cells", "doubted"), [({"time": 12}, True), ({"time": 40}, False), ({}, False)]
)
def test_a_visit_too_soon_after_the_last_report_is_doubted(line, cells, doubted):
    day = line.day([line.order("a", 10), line.order("b", 50)], [line.van("A")])
    day.day.assign({"A": (("a", "b"),)})
    day.at(cells.get("time", 12)).ask("done", id="a", time=10)
    answer = day.ask("done", id="b", **cells)
    assert answer.accepted
    assert ("can hardly have come 40" in answer.text) == doubted


def test_a_visit_before_its_window_is_doubted(line):
    day = line.day([line.order("a", 10, ready=100)], [line.van("A")]).at(20)
    answer = day.ask("done", id="a")
    assert answer.accepted and answer.is_warning
    assert "its window opens only at 100" in answer.text
