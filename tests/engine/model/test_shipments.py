"""Times, loads and broken rules of shipments, on a line where they can be worked out by eye."""

from dataclasses import replace

import pytest

from engine.model.checker import check_assignment
from engine.model.problem import Break, Kind, Order, Origin, Part, Problem, Vehicle
from engine.model.schedule import schedule
from engine.model.travel import Place, PlaneTravel


def shipment(name, origin, goal, amount):
    return Order(name, Place(goal), (amount,), Kind.DELIVERY, origin=Origin(Place(origin)))


def problem_with(**vehicle):
    van = replace(Vehicle("van", Place(0), Place(0), (10.0,), reload=0.0), **vehicle)
    orders = (shipment("a", 10, 30, 6), shipment("b", 20, 40, 6))
    return Problem("line", orders, (van,), PlaneTravel())


def test_goods_are_on_board_only_between_the_two_stops():
    (route,) = schedule(problem_with(), {"van": (("a", "a", "b", "b"),)}).routes
    assert [(stop.part, stop.start, stop.load) for stop in route.stops] == [
        (Part.PICKUP, 10, (6,)),
        (Part.DELIVERY, 30, (0,)),
        (Part.PICKUP, 40, (6,)),
        (Part.DELIVERY, 60, (0,)),
    ]
    assert route.distance == 100


@pytest.mark.parametrize(
    ("trips", "fault"),
    [
        ((("a", "b", "a", "b"),), "carries 12, over its capacity of 10"),
        ((("a", "a", "b"),), "only one of the two stops of shipment b"),
        ((("a", "a", "b"), ("b",)), "only one of the two stops of shipment b"),
        ((("a", "a", "a", "b", "b"),), "order a appears 3 times"),
    ],
)
def test_the_checker_names_the_broken_rule(trips, fault):
    violations = check_assignment(problem_with(), {"van": trips}).violations
    assert any(fault in violation for violation in violations)


def test_a_vehicle_that_starts_anywhere_drives_no_first_leg():
    plan = schedule(problem_with(starts_anywhere=True), {"van": (("a", "a"),)})
    assert (plan.routes[0].stops[0].start, plan.distance) == (0, 50)


def test_a_break_waits_until_the_load_allows_it():
    rest = Break(5, 15, 60, max_load=(0.0,))
    problem = problem_with(breaks=(rest,), takes_every_break=True)
    problem = replace(problem, orders=(shipment("a", 0, 30, 6),))
    (route,) = schedule(problem, {"van": (("a", "a"),)}).routes
    pickup, delivery = route.stops
    ((start, finish),) = route.breaks
    assert finish <= pickup.start or start >= delivery.finish
    assert 15 <= start <= 60
