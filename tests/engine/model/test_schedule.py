from itertools import permutations

from engine.model.checker import check_plan
from engine.model.schedule import schedule
from engine.model.travel import Place


def times(route):
    return [(stop.set_off, stop.arrive, stop.start, stop.finish) for stop in route.stops]


def test_a_vehicle_sets_off_just_in_time(four_orders):
    (route,) = schedule(four_orders, {"van": (("A", "B"),)}).routes
    assert times(route) == [(0, 3, 3, 4), (6, 10, 10, 12)]
    assert (route.distance, route.end) == (12, 17)


def test_no_vehicle_sets_off_before_the_order_is_known(four_orders, vary):
    (route,) = schedule(vary(four_orders, C={"known": 7}), {"van": (("C",),)}).routes
    assert times(route) == [(7, 10, 10, 11)]


def test_deliveries_empty_a_vehicle_and_pickups_fill_it(four_orders):
    (route,) = schedule(four_orders, {"van": (("A", "B", "D", "C"),)}).routes
    assert [stop.load for stop in route.stops] == [(5,), (0,), (3,), (9,)]


def test_a_further_trip_starts_after_the_return_and_the_reload(four_orders, vary):
    assignment = {"van": (("A", "B"), ("C", "D"))}
    plan = schedule(vary(four_orders, van={"reload": 5}), assignment)
    assert [(route.trip, route.end) for route in plan.routes] == [(1, 17), (2, 35)]
    assert times(plan.routes[1])[0] == (22, 25, 25, 26)
    assert (plan.vehicles, plan.distance, plan.assignment) == (1, 24, assignment)


def test_a_late_stop_says_by_how_much(four_orders):
    (route,) = schedule(four_orders, {"van": (("B", "A"),)}).routes
    assert [stop.late for stop in route.stops] == [0, 6]


def test_a_vehicle_under_way_with_no_orders_still_drives_home(four_orders, vary):
    (route,) = schedule(vary(four_orders, van={"underway": True, "start": Place(3, 4)}), {}).routes
    assert (route.vehicle, route.stops, route.distance) == ("van", (), 5)


def test_orders_in_no_route_are_listed(four_orders):
    plan = schedule(four_orders, {"van": (("A", "B"),)})
    assert [entry.id for entry in plan.unplanned] == ["C", "D"]


def test_schedule_and_checker_agree_on_every_plan_of_four_orders(four_orders):
    for sequence in permutations("ABCD"):
        for cut in (1, 2, 3):
            plan = schedule(four_orders, {"van": (sequence[:cut],), "bike": (sequence[cut:],)})
            verdict = check_plan(four_orders, plan)
            late = sum(stop.late > 0 for route in plan.routes for stop in route.stops)
            assert abs(verdict.distance - plan.distance) < 1e-9
            assert late == sum("is late" in violation for violation in verdict.violations)
