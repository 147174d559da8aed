"""A break from its planned time to the log, through delays, late reports and undo."""

import pytest

from engine.dispatch.snapshot.build import vehicle_views
from engine.dispatch.state.driving import position
from engine.model.problem import Break, Kind


@pytest.fixture
def lunch(line):
    """A serves a at 10 and b at 50, each for 10. By default it rests from 30 to 50, at x = 20."""

    def start(window=(30, 35), **settings):
        orders = [
            line.order(name, x, kind=Kind.DELIVERY, service=10, due=due)
            for name, x, due in (("a", 10, 10), ("b", 50, 500))
        ]
        van = line.van("A", breaks=(Break(20, *window),))
        return line.day(orders, [van], **{"idle": "home"} | settings)

    return start


def breaks(day):
    return [rest for route in day.plan.routes for rest in route.breaks]


def view(day):
    return vehicle_views(day.day, day.plan.routes)[0]


def test_a_break_on_a_leg_is_taken_as_planned_and_the_vehicle_stands_still(lunch):
    day = lunch()
    seen = [
        (position(day.at(time).day, "A").x, view(day).state, breaks(day))
        for time in (25, 40, 60, 500)
    ]
    states = ["driving", "on a break", "driving", "finished"]
    assert seen == [(x, s, [(30, 50)]) for x, s in zip((15, 20, 30, 0), states, strict=True)]
    assert (day.stops["b"].start, day.plan.routes[0].driving) == (80, 100)


def test_a_break_that_is_taken_is_no_longer_owed(lunch):
    day = lunch()
    assert day.at(5).day.vehicle_from_now("A").breaks == (Break(20, 30, 35),)
    assert day.at(60).day.vehicle_from_now("A").breaks == ()


def test_a_delay_on_the_road_leaves_the_break_in_its_window(lunch):
    day = lunch().at(5)
    day.ask("delay", vehicle="A", minutes=28)
    assert breaks(day) == [(35, 55)]
    assert day.stops["a"].start == 58


def test_a_break_that_a_long_service_pushes_past_its_window_is_late(lunch):
    day = lunch().at(15)
    answer = day.ask("delay", vehicle="A", minutes=30)
    assert "its break starts 15 late" in answer.text and answer.is_warning
    assert (breaks(day.at(500)), view(day).break_late) == ([(50, 70)], 15)


def test_a_delay_during_a_break_makes_it_longer(lunch):
    day = lunch().at(40)
    day.ask("delay", vehicle="A", minutes=5)
    assert (breaks(day), day.stops["b"].start) == ([(30, 55)], 85)


@pytest.mark.parametrize(("order", "time"), [("a", 18), ("a", 92), ("b", 88)])
def test_a_break_stays_taken_across_a_late_report_and_its_undo(lunch, order, time):
    day = lunch(window=(30, 100)).at(95)
    day.ask("done", id=order, time=time)
    assert breaks(day) == [(60, 80)]
    day.at(99).ask("undo")
    assert breaks(day.at(500)) == [(60, 80)]


def test_undo_puts_back_a_break_that_the_delay_had_moved(lunch):
    day = lunch().at(15)
    day.ask("delay", vehicle="A", minutes=30)
    day.at(55).ask("undo")
    assert (breaks(day), day.stops["b"].start, view(day).break_late) == ([(30, 50)], 80, 0)


@pytest.mark.parametrize(("minutes", "start"), [(-5, 75), (-90, 50)])
def test_a_negative_delay_during_a_break_shortens_only_the_leg(lunch, minutes, start):
    day = lunch().at(40)
    day.ask("delay", vehicle="A", minutes=minutes)
    assert (breaks(day), day.stops["b"].start) == ([(30, 50)], start)


def test_a_negative_delay_during_a_break_at_a_stop_is_refused(lunch):
    day = lunch(window=(20, 20)).at(25)
    assert "no leg to shorten" in day.ask("delay", vehicle="A", minutes=-10).text
    assert breaks(day) == [(20, 40)]


@pytest.mark.parametrize("length", [20, 45])
def test_a_taken_break_does_not_count_for_a_new_one_with_a_later_window(lunch, length):
    day = lunch().at(55)
    day.ask("vehicle", id="A", **{"break": length, "break_window": "100-100"})
    expected = [(30, 50), (100, 100 + length)]
    assert breaks(day) == expected
    day.ask("done", id="a", time=18)
    assert (breaks(day.at(500)), view(day).break_late) == (expected, 0)


def test_a_break_is_not_taken_while_a_stop_before_it_awaits_its_report(lunch):
    day = lunch(progress="reported").at(60)
    assert breaks(day) == [(60, 80)]
    assert day.day.progress["A"].breaks == ()


def test_a_report_of_work_during_the_break_puts_it_straight_after(lunch):
    day = lunch(window=(30, 100)).at(95)
    day.ask("done", id="a", time=70)
    assert breaks(day) == [(70, 90)]


def test_a_position_during_a_break_neither_ends_nor_restarts_it(lunch):
    day = lunch()
    for time in (35, 45):
        day.at(time).ask("position", vehicle="A", x=22, y=0)
    assert (breaks(day), day.stops["b"].start) == ([(30, 50)], 78)


def test_a_break_that_passed_at_the_depot_is_not_owed_on_a_further_trip(line):
    day = line.day([line.order("a", 10)], [line.van("A", reload=0, breaks=(Break(20, 50, 60),))])
    assert breaks(day.at(100)) == []
    day.ask("add", id="b", x=10, y=0)
    assert (breaks(day), day.stops["b"].start, view(day).break_late) == ([(50, 70)], 110, 0)


def test_one_late_stop_does_not_put_the_break_where_it_makes_another_late(line):
    dues = (("a", 10, 5), ("b", 20, 25), ("c", 90, 500))
    orders = [line.order(name, x, due=due) for name, x, due in dues]
    day = line.day(orders, [line.van("A", breaks=(Break(20, 0, 100),))])
    day.day.assign({"A": (("a", "b", "c"),)})
    assert ([stop.late for stop in day.stops.values()], breaks(day)) == ([5, 0, 0], [(20, 40)])
