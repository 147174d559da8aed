from dataclasses import replace
from math import inf

import numpy as np
import pytest

from engine.model.checker import check_assignment, check_plan
from engine.model.problem import Order, Problem, Vehicle
from engine.model.schedule import schedule
from engine.model.travel import MatrixTravel, Place

GOOD = {"van": (("A", "B"),), "bike": (("C", "D"),)}


def test_a_good_plan_has_the_distance_worked_by_hand(four_orders):
    verdict = check_assignment(four_orders, GOOD)
    assert (verdict.feasible, verdict.distance, verdict.vehicles) == (True, 24, 2)


@pytest.mark.parametrize(
    ("assignment", "violation"),
    [
        ({"van": (("A", "B"),), "bike": (("C",),)}, "order D is missing"),
        ({"van": (("A", "B", "D"),), "bike": (("C", "D"),)}, "order D appears 2 times"),
        ({"van": (("A", "B", "E"),), "bike": (("C", "D"),)}, "order E is not in the problem"),
        ({"van": (("A", "B"),), "bus": (("C", "D"),)}, "vehicle bus is not in the fleet of 2"),
        (
            {"van": (("B", "A"),), "bike": (("C", "D"),)},
            "vehicle van is late at order A by 6: it is due at 10",
        ),
        ({"van": (("A", "B"), ("C", "D"))}, "vehicle van makes 2 trips, but cannot reload"),
    ],
)
def test_each_broken_sequence_is_named(four_orders, assignment, violation):
    assert check_assignment(four_orders, assignment).violations == (violation,)


@pytest.mark.parametrize(
    ("changes", "violation"),
    [
        ({"van": {"capacity": (8,)}}, "van carries 9, over its capacity of 8"),
        ({"bike": {"capacity": (8,)}}, "bike carries 9, over its capacity of 8"),
        ({"bike": {"load": (2,)}}, "bike carries 11, over its capacity of 10"),
        ({"van": {"shift_end": 16}}, "van ends at 17, after its shift ends at 16"),
        ({"van": {"shift_start": 5}}, "van is late at order B by 1: it is due at 12"),
        ({"B": {"known": 9}}, "van is late at order B by 1: it is due at 12"),
        ({"A": {"vehicle": "bike"}}, "van serves order A, which is pinned to bike"),
        ({"A": {"skills": frozenset({"cold"})}}, "van lacks the skill cold for order A"),
        (
            {"van": {"underway": True}, "A": {"on_board": True}},
            "van delivers order B on a trip for which it was not loaded",
        ),
    ],
)
def test_each_broken_rule_is_named(four_orders, vary, changes, violation):
    verdict = check_assignment(vary(four_orders, **changes), GOOD)
    assert verdict.violations == (f"vehicle {violation}",)


def test_load_is_checked_along_the_route(four_orders, vary):
    problem = vary(four_orders, A={"due": inf}, B={"due": inf})
    assert check_assignment(problem, {"van": (("A", "B", "D", "C"),)}).feasible
    assert check_assignment(problem, {"van": (("A", "C", "B", "D"),)}).violations == (
        "vehicle van carries 11, over its capacity of 10",
    )


def test_a_window_bounds_the_start_of_service_and_includes_its_end(four_orders, vary):
    assert check_assignment(vary(four_orders, A={"due": 3, "service": 5}), GOOD).feasible
    assert not check_assignment(vary(four_orders, A={"due": 2.999}), GOOD).feasible


def test_a_further_trip_waits_for_the_reload(four_orders, vary):
    two_trips = {"van": (("A", "B"), ("C", "D"))}
    verdict = check_assignment(vary(four_orders, van={"reload": 5}), two_trips)
    assert (verdict.feasible, verdict.distance, verdict.vehicles) == (True, 24, 1)
    assert check_assignment(vary(four_orders, van={"reload": 6}), two_trips).violations == (
        "vehicle van is late at order D by 1: it is due at 30",
    )


def test_a_route_with_no_end_stops_at_its_last_order(four_orders, vary):
    assert check_assignment(vary(four_orders, van={"end": None}), GOOD).distance == 19


def test_orders_may_be_openly_left_out_but_only_once(four_orders):
    plan = schedule(four_orders, {"van": (("A", "B"),)})
    assert check_plan(four_orders, plan).feasible
    assert check_plan(four_orders, replace(plan, cancelled=("C",))).violations == (
        "order C appears 2 times",
    )


def test_a_closed_leg_is_closed_in_one_direction_only():
    legs = np.array([[0, 1, 2], [1, 0, inf], [2, 4, 0]])
    depot = Place(row=0)
    orders = (Order("A", Place(row=1)), Order("B", Place(row=2)))
    problem = Problem("one way", orders, (Vehicle("van", depot, depot),), MatrixTravel(legs, legs))
    assert check_assignment(problem, {"van": (("B", "A"),)}).distance == 7
    assert check_assignment(problem, {"van": (("A", "B"),)}).violations == (
        "vehicle van takes a closed leg to order B",
    )
