"""The fleet's rules for a vehicle whose first stop was reported."""

from dataclasses import replace

import pytest

from engine.model.plan import Rest
from engine.model.policy import Policy
from engine.model.problem import Break, Order, Problem, Vehicle
from engine.model.schedule import schedule
from engine.model.stated_plan import check_stated_plan
from engine.model.travel import Place, PlaneTravel

ORDERS = tuple(
    Order(name, Place(x, 0), service=1) for name, x in zip("abc", (10, 20, 20), strict=True)
)
PROBLEM = Problem(
    "line", ORDERS, (Vehicle("v", Place(0, 0), Place(0, 0), reload=1),), PlaneTravel()
)


def faults(planned_for, checked_by, trips=(("a", "b", "c"),), reported="a", **changes):
    plan = schedule(planned_for, {"v": trips})
    routes = [
        replace(route, stops=tuple(replace(s, reported=s.id in reported) for s in route.stops))
        for route in plan.routes
    ]
    routes[0] = replace(routes[0], **changes)
    return " ".join(check_stated_plan(checked_by, replace(plan, routes=tuple(routes))).violations)


@pytest.mark.parametrize(
    ("rule", "fault"),
    [
        ({"v": {"speed_factor": 0.5}}, "order b, arrives sooner than the leg allows"),
        ({"b": {"setup": 3}, "c": {"setup": 3}}, "order b, finishes before the service is over"),
        ({"b": {"windows": ((0, 15), (40, 50)), "due": 50}}, "starts between two windows"),
        ({"v": {"breaks": (Break(5, 14, 16),)}}, "takes no break of 5"),
    ],
)
def test_what_follows_a_report_keeps_each_rule(vary, rule, fault):
    ruled = vary(PROBLEM, **rule)
    assert faults(ruled, ruled) == ""
    assert fault in faults(PROBLEM, ruled)
    assert faults(PROBLEM, ruled, reported="abc") == ""


@pytest.mark.parametrize(
    ("limit", "used"),
    [("max_stops", 3), ("max_distance", 40), ("max_driving", 40), ("max_duration", 43)],
)
def test_a_limit_that_history_passed_is_a_fact(vary, limit, used):
    tight = vary(PROBLEM, v={limit: used - 1})
    assert faults(PROBLEM, vary(PROBLEM, v={limit: used})) == ""
    assert "over its limit" in faults(PROBLEM, tight)
    assert faults(PROBLEM, tight, reported="abc") == ""


def test_a_later_trip_waits_for_its_goods(vary):
    held, trips = vary(PROBLEM, c={"release": 30}), (("a",), ("b", "c"))
    assert faults(held, held, trips) == ""
    assert "before the trip's goods are released" in faults(PROBLEM, held, trips)


def test_the_vehicle_stands_still_during_a_break():
    assert "order b, arrives sooner" in faults(PROBLEM, PROBLEM, breaks=(Rest(14, 19),))


def test_lateness_within_the_allowance_is_no_fault(vary):
    due = vary(PROBLEM, b={"due": 18})
    assert "late at order b by 3" in faults(due, due)
    assert faults(due, replace(due, policy=Policy(late=3))) == ""
