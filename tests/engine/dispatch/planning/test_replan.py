"""Days that break other planners."""

from math import inf

import numpy as np
import pytest

from engine.dispatch.planning.apply import apply_requests
from engine.dispatch.planning.replan import ReplanOptions
from engine.dispatch.requests.types import Request
from engine.genetic.settings import SearchSettings
from engine.model.problem import Kind, Order, Problem, Vehicle
from engine.model.travel import MatrixTravel, Place


def test_a_day_without_orders_takes_its_first(line):
    day = line.day([])
    assert day.plan.routes == ()
    assert day.ask("add", id="a", x=10, y=0).text == "added order a: A at 10, +20.0"


def test_an_order_at_the_depot_is_served(line):
    day = line.day([line.order("a", 0)]).at(2000)
    assert (day.stops["a"].state, day.plan.distance) == ("served", 0)


def test_without_vehicles_every_order_says_so(line):
    day = line.day([line.order("a", 10)], [])
    assert "there is no vehicle" in day.ask("add", id="b", x=1, y=0).text
    assert day.at(50).reasons == dict.fromkeys("ab", "there is no vehicle")


def test_the_last_open_order_can_be_cancelled(line):
    day = line.day([line.order("a", 10), line.order("b", 20, ready=500)]).at(100)
    assert day.ask("cancel", id="b").accepted
    assert (day.at(2000).plan.distance, day.plan.cancelled) == (20, ("b",))


def test_what_fits_is_planned_and_the_rest_has_reasons(line):
    orders = [line.order(name, 10, 20) for name in "abc"]
    day = line.day(
        [*orders, line.order("big", 5, 60), line.order("cold", 5, skills=frozenset({"ice"}))]
    )
    for time in (0, 2000):
        reasons = day.at(time).reasons
        assert reasons.pop("big") == "needs 60, and the largest vehicle holds 30"
        assert reasons.pop("cold") == "needs the skill ice, which no vehicle has"
        assert [reason[:11] for reason in reasons.values()] == ["crowded out"] * 2


def test_an_unplanned_order_is_tried_again_at_every_change(line):
    day = line.day([line.order("a", 10, 20, ready=500)])
    answer = day.ask("add", id="b", x=5, y=0, demand=20)
    assert answer.is_warning and "unplanned: crowded out" in answer.text
    day.ask("cancel", id="a")
    assert day.carriers == {"b": "A"}


def test_only_a_higher_priority_takes_the_place_of_a_promised_order(line):
    day = line.day([line.order("far", 100, 20, ready=500)]).at(1)
    day.ask("add", id="near", x=1, y=0, demand=20, ready=500)
    assert list(day.carriers) == ["far"]
    day.ask("add", id="urgent", x=200, y=0, demand=20, priority=1)
    assert list(day.carriers) == ["urgent"]


def test_a_shift_too_short_for_any_order(line):
    day = line.day([line.order("a", 10), line.order("b", 20)], [line.van("A", shift_end=5)])
    assert [reason[:29] for reason in day.reasons.values()] == ["out of reach within the shift"] * 2


def test_a_far_order_goes_to_the_one_vehicle_that_can_reach_it_at_once(line):
    fleet = [*(line.van(f"near {number}") for number in range(30)), line.van("far", at=400)]
    day = line.day([line.order(str(x), x) for x in range(1, 40)], fleet).at(10)
    day.ask("add", id="z", x=500, y=0, due=110)
    assert (day.carriers["z"], day.stops["z"].set_off) == ("far", 10)


@pytest.mark.parametrize("helper", [False, True])
def test_a_cancellation_that_makes_a_route_late_stands(worked, helper):
    legs = np.full((5, 5), 100.0)
    np.fill_diagonal(legs, 0)
    legs[0, 1], legs[1, 2], legs[2, 3], legs[1, 3], legs[4, 3] = 1, 10, 10, 40, 20
    depot, a, b, c, yard = (Place(row=row) for row in range(5))
    orders = (Order("a", a, due=1), Order("b", b, due=11), Order("c", c, due=25))
    fleet = (Vehicle("A", depot), Vehicle("B", yard))[: 1 + helper]
    day = worked(Problem("detour", orders, fleet, MatrixTravel(legs, legs))).at(0.5)
    assert day.ask("cancel", id="b").accepted
    assert (day.carriers["c"], day.stops["c"].late) == (("B", 0) if helper else ("A", 16))


def test_a_window_bounds_the_start_of_service(line):
    day = line.day([line.order("a", 59, due=60, service=20)]).at(2000)
    assert (day.stops["a"].finish, day.stops["a"].late) == (79, 0)


def test_five_orders_at_one_point_and_one_of_no_size_are_all_visited(line):
    day = line.day([*(line.order(name, 7) for name in "abcde"), line.order("nothing", 3, 0)])
    assert [stop.state for stop in day.at(2000).stops.values()] == ["served"] * 6


def test_goods_cut_off_by_a_closed_leg_ride_back(worked):
    legs = np.full((4, 4), 10.0)
    np.fill_diagonal(legs, 0)
    legs[1, 3] = legs[0, 3] = inf
    depot, *places = (Place(row=row) for row in range(4))
    orders = tuple(
        Order(name, place, (1,), Kind.DELIVERY, due=due)
        for name, place, due in zip("abc", places, (10, 20, 30), strict=True)
    )
    day = worked(Problem("closed", orders, (Vehicle("A", depot, depot),), MatrixTravel(legs, legs)))
    day.at(1).ask("cancel", id="b")
    assert list(day.reasons) == ["c"]
    assert day.at(2000).plan.distance == 20


@pytest.mark.parametrize(("steadiness", "vehicle"), [(0, "B"), (50, "A")])
def test_an_order_leaves_a_vehicle_on_the_road_only_for_a_real_saving(line, steadiness, vehicle):
    orders = [line.order("a", 10, due=10), line.order("b", 20, ready=500)]
    day = line.day(orders, [line.van("A"), line.van("B", at=-1)], steadiness=steadiness).at(5)
    day.ask("add", id="c", x=30, y=0, ready=600, vehicle="B")
    assert day.carriers["b"] == vehicle


def test_an_order_that_finds_no_room_changes_no_route(line):
    day = line.day([line.order(name, x) for name, x in zip("abc", (10, 20, 30), strict=True)])
    day.day.assign({"A": (("c", "a", "b"),)})
    request = Request.of("add", id="z", x=5, y=0, demand=99)
    outcome = apply_requests(day.day, [request], ReplanOptions(SearchSettings(workers=1)))
    assert outcome.day.assignment == day.day.assignment


def test_a_skill_that_has_broken_down_is_not_said_never_to_have_been_there(line):
    ice = frozenset({"ice"})
    day = line.day([line.order("a", 10, skills=ice)], [line.van("A", skills=ice), line.van("B")])
    day.ask("breakdown", vehicle="A")
    assert day.reasons["a"].endswith("which no vehicle has, among those still at work")
