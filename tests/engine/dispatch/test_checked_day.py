"""The checker on the plans of days with reports."""

from dataclasses import replace

import pytest

from engine.dispatch.state.plan import day_problem
from engine.formats.plans.plan_json import dump_plan, load_plan
from engine.model.stated_plan import check_stated_plan


@pytest.fixture
def day(line):
    return line.day([line.order("a", 10, due=12), line.order("b", 20, due=26), line.order("c", 30)])


def check(day, plan=None):
    return check_stated_plan(day_problem(day.day), load_plan(dump_plan(plan or day.plan)))


@pytest.mark.parametrize(
    ("time", "action", "cells", "distance"),
    [
        (6, "done", {"id": "a"}, 60),
        (2, "delay", {"vehicle": "A", "minutes": -4}, 60),
        (30, "fail", {"id": "c"}, 60),
        (15, "position", {"vehicle": "A", "x": 18, "y": 0}, 60),
        (55, "position", {"vehicle": "A", "x": 30, "y": 40}, 120),
        (15, "breakdown", {"vehicle": "A"}, 15),
        (5, "breakdown", {"vehicle": "A"}, 5),
    ],
)
def test_a_report_breaks_no_rule_and_its_driving_counts(day, time, action, cells, distance):
    assert day.at(time).ask(action, **cells).accepted
    verdict = check(day)
    assert (verdict.violations, verdict.vehicles) == ((), 1)
    assert verdict.distance == pytest.approx(distance) == day.plan.distance


def test_a_stop_that_was_reported_late_is_late(day):
    day.at(14).ask("done", id="a", time=14)
    assert check(day).violations == (
        "vehicle A is late at order a by 2, as reported: it is due at 12",
    )


def test_what_follows_the_last_report_must_be_drivable(day):
    day.at(6).ask("done", id="a")
    (route,) = day.plan.routes
    a, b, c = route.stops
    hasty = replace(route, stops=(a, replace(b, arrive=b.arrive - 3), c))
    (violation,) = check(day, replace(day.plan, routes=(hasty,))).violations
    assert "order b, arrives sooner than the leg allows" in violation


def test_a_failed_visit_stays_where_it_was_when_the_address_is_put_right(day):
    day.at(30).ask("fail", id="c", due=500)
    assert day.ask("update", id="c", x=25, y=0).accepted
    assert check(day).distance == pytest.approx(60) == day.plan.distance
