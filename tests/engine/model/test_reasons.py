from dataclasses import replace
from math import inf

import numpy as np
import pytest

from engine.model.problem import Break, Order, Problem, Vehicle
from engine.model.reasons import Explainer
from engine.model.travel import MatrixTravel, Place

COLD = frozenset({"cold"})


def reason(problem, order_id="B"):
    return Explainer(problem).reason(problem.order_by_id[order_id]).text


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"B": {"demand": (60,)}}, "needs 60, and the largest vehicle holds 10"),
        (
            {"B": {"vehicle": "bike"}, "bike": {"capacity": (2,)}},
            "needs 5, and bike holds 2",
        ),
        (
            {"B": {"skills": COLD}, "bike": {"capacity": (2,), "skills": COLD}},
            "needs 5, and the largest vehicle with its skills holds 2",
        ),
        ({"B": {"skills": COLD}}, "needs the skill cold, which no vehicle has"),
        ({"B": {"vehicle": "bus"}}, "pinned to bus, which is not available"),
        (
            {"B": {"ready": 0, "due": 4}},
            "window out of reach: due 4, and the earliest arrival is 5",
        ),
        ({"B": {"known": 8}}, "window out of reach: due 12, and the earliest arrival is 13"),
        (
            {"van": {"shift_end": 16}, "bike": {"shift_end": 11}},
            "out of reach within the shift: even alone it ends at 17, and the shift ends at 16",
        ),
        ({"van": {"underway": True}, "bike": {"underway": True}}, "must be loaded at the depot"),
        ({"van": {"shift_end": 1}}, "crowded out"),
    ],
)
def test_the_reason_is_the_rule_that_leaves_no_vehicle(four_orders, vary, changes, expected):
    assert reason(vary(four_orders, **changes)).startswith(expected)


def test_an_empty_fleet_is_the_reason(four_orders):
    assert reason(replace(four_orders, vehicles=())) == "there is no vehicle"


def test_an_order_behind_a_closed_leg_is_cut_off():
    legs, depot = np.array([[0, inf], [1, 0]]), Place(row=0)
    vehicles = (Vehicle("van", depot, depot),)
    problem = Problem("island", (Order("B", Place(row=1)),), vehicles, MatrixTravel(legs, legs))
    assert reason(problem).startswith("cut off")


@pytest.mark.parametrize(("due", "expected"), [(110, "the driver's break"), (4, "window out of")])
def test_a_service_that_would_cover_the_break_window_names_the_break(due, expected):
    legs, depot = np.array([[0, 5.0], [5, 0]]), Place(row=0)
    order = Order("B", Place(row=1), ready=max(0, due - 10), due=due, service=170)
    van = Vehicle("van", depot, depot, breaks=(Break(30, 120, 200),))
    assert reason(Problem("long", (order,), (van,), MatrixTravel(legs, legs))).startswith(expected)
