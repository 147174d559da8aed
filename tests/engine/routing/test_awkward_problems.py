"""Small problems on which routing tools are known to stumble."""

from math import inf

import numpy as np
import pytest

from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings
from engine.model.checker import check_plan
from engine.model.problem import Kind, Order, Problem, Vehicle
from engine.model.travel import MatrixTravel, Place, PlaneTravel
from engine.routing.search import Search
from engine.routing.solve import solve

DEPOT = Place()
VAN = Vehicle("van", DEPOT, DEPOT, capacity=(30,))


@pytest.fixture(params=["fast", "classic"])
def plan_for(request):
    def plan_for(orders, vehicles=(VAN,), travel=None):
        problem = Problem("day", tuple(orders), tuple(vehicles), travel or PlaneTravel())
        plan = solve(problem, SearchSettings(preset=request.param), Budget(generations=3))
        assert check_plan(problem, plan).violations == ()
        return plan

    return plan_for


def unplanned(plan):
    return sorted(entry.id for entry in plan.unplanned)


def test_no_orders_and_no_vehicles(plan_for):
    assert plan_for([]).routes == ()
    assert unplanned(plan_for([Order("a", Place(1, 1))], vehicles=[])) == ["a"]


def test_orders_at_one_point_and_of_no_size_are_all_visited(plan_for):
    plan = plan_for([Order(name, DEPOT) for name in "abcde"])
    assert (len(plan.routes[0].stops), plan.distance) == (5, 0)


def test_what_fits_is_planned(plan_for):
    assert unplanned(plan_for([Order("big", DEPOT, (60,)), Order("a", DEPOT, (30,))])) == ["big"]
    thirds = [Order(name, Place(x, 0), (20,)) for x, name in enumerate("abc", 1)]
    assert len(plan_for(thirds).unplanned) == 2


def test_one_order_outweighs_all_of_a_lower_priority(plan_for):
    small = [Order(name, Place(1, 0), (10,)) for name in "abc"]
    plan = plan_for([*small, Order("urgent", Place(99, 0), (30,), priority=1)])
    assert unplanned(plan) == ["a", "b", "c"]


def test_a_shift_too_short_for_any_order(plan_for):
    brief = Vehicle("van", DEPOT, DEPOT, shift_end=5)
    assert unplanned(plan_for([Order(name, Place(9, 0)) for name in "ab"], [brief])) == ["a", "b"]


def test_a_far_order_finds_the_one_vehicle_that_reaches_it(plan_for):
    late = [Vehicle(str(number), DEPOT, DEPOT, shift_start=1) for number in range(30)]
    near = [Order(str(number), Place(number, 1)) for number in range(25)]
    plan = plan_for([*near, Order("far", Place(0, 100), due=100)], [*late, VAN])
    assert "far" in plan.assignment["van"][0]


def test_a_window_bounds_the_start_of_service(plan_for):
    assert plan_for([Order("a", Place(60, 0), due=60, service=20)]).unplanned == ()


def test_more_goods_than_one_trip_holds_take_further_trips(plan_for):
    van = Vehicle("van", DEPOT, DEPOT, capacity=(30,), reload=5)
    plan = plan_for([Order(name, Place(4, 0), (20,), Kind.DELIVERY) for name in "abc"], [van])
    assert ([route.trip for route in plan.routes], plan.distance) == ([1, 2, 3], 24)


def test_an_order_that_closed_legs_cut_off_is_left_out(plan_for):
    legs = np.array([[0, 1, inf], [1, 0, inf], [1, 1, 0]])
    depot, near, island = (Place(row=row) for row in range(3))
    orders = [Order("near", near), Order("island", island)]
    plan = plan_for(orders, [Vehicle("van", depot, depot)], MatrixTravel(legs, legs))
    assert unplanned(plan) == ["island"]


def test_taking_out_a_stop_can_make_the_next_one_late():
    legs = np.array([[0, 10, 40], [10, 0, 10], [40, 10, 0]], dtype=float)
    order = Order("C", Place(row=2), due=25)
    problem = Problem("day", (order,), (Vehicle("van", Place(row=0)),), MatrixTravel(legs, legs))
    assert Search(problem, SearchSettings(), [{"van": (("B", "C"),)}]).best() == {}
