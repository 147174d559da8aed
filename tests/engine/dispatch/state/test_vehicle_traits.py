"""What only a VROOM request says of a vehicle holds all day, too."""

from dataclasses import replace

import pytest

from engine.dispatch.planning.remaining_problem import rank, remaining_problem
from engine.dispatch.state.plan import day_problem
from engine.model.order import TypeTimes
from engine.model.problem import Break
from engine.model.stated_plan import check_stated_plan
from engine.model.travel import PlaneTravel, Rounding


def driven(day):
    (route,) = day.at(2000).plan.routes
    verdict = check_stated_plan(day_problem(day.day), day.plan)
    assert (verdict.violations, verdict.distance) == ((), pytest.approx(route.distance))
    return route


def test_a_vehicle_drives_by_its_profile_and_serves_by_its_type(line, worked):
    order = line.order("a", 10.4, service=5, by_type=(TypeTimes("slow", 9, 1),))
    problem = line.problem([order], [line.van("A", profile="rough", type="slow")])
    route = driven(worked(replace(problem, profiles={"rough": PlaneTravel(Rounding.NEAREST)})))
    assert (route.distance, route.stops[0].start, route.stops[0].finish) == (20, 10, 20)


def test_an_open_start_has_no_first_leg_and_later_ones_count(line):
    day = line.day([line.order("a", 10, service=5)], [line.van("A", starts_anywhere=True)])
    day.at(3).ask("done", id="a")
    day.ask("add", id="b", x=30, y=0)
    route = driven(day)
    assert (route.distance, route.stops[1].start) == (50, 23)


@pytest.mark.parametrize(("is_set_up", "finish"), [(True, 5), (False, 12)])
def test_a_first_stop_at_the_start_may_need_no_setup(line, is_set_up, finish):
    day = line.day(
        [line.order("a", 0, service=5, setup=7)], [line.van("A", set_up_at_start=is_set_up)]
    )
    assert driven(day).stops[0].finish == finish


@pytest.mark.parametrize("idle", ["home", "wait"])
@pytest.mark.parametrize("has_end", [True, False])
def test_every_break_is_taken_even_after_the_last_stop(line, idle, has_end):
    van = line.van("A", breaks=(Break(10, 200, 250),), takes_every_break=True)
    day = line.day(
        [line.order("a", 10, due=10)], [van if has_end else replace(van, end=None)], idle=idle
    )
    assert len(day.at(15).plan.routes[0].breaks) == 1
    assert driven(day).breaks == ((200, 210),)


def test_a_waiting_driver_rests_in_the_next_window(line):
    rest = Break(10, 2, 60, ((2, 4), (50, 60)))
    day = line.day(
        [line.order("a", 1, service=20, due=1)], [line.van("A", breaks=(rest,))], idle="wait"
    )
    assert driven(day).breaks == ((50, 60),)


def test_a_driver_does_not_wait_with_more_on_board_than_his_break_allows(line):
    van = line.van("A", breaks=(Break(10, 50, 60, max_load=(0,)),))
    route = driven(line.day([line.order("a", 10)], [van], idle="wait"))
    assert (route.breaks, route.end) == ((), 20)


def test_the_day_costs_what_its_legs_and_hours_cost(line, worked):
    van = line.van("A", cost_per_km=0, cost_per_driving_hour=2, cost_per_service_hour=3)
    orders = [line.order("a", 10, service=5, due=10), line.order("b", 20, service=5)]
    day = worked(replace(line.problem(orders, [van]), leg_costs={"": PlaneTravel()}))
    assert day.plan.cost == day.at(12).plan.cost == 40 + 2 * 40 + 3 * 10
    day.at(30).ask("fail", id="b")
    assert day.plan.cost == 40 + 2 * 40 + 3 * 5


def test_summed_priorities_outweigh_promises(line, worked):
    orders = [line.order("a", 1, priority=2), line.order("b", 2, priority=1), line.order("c", 3)]
    day = worked(replace(line.problem(orders), sums_priorities=True)).at(0.5).day
    a, b, c = (rank(day, order, {"b", "c"}) for order in orders)
    assert 2 * b > a > b + c and c > 0


def test_only_the_first_plan_sets_out_from_the_given_one(line, worked):
    """Both ways round are equally long, so the search has no reason to change either."""
    for trip in ("ab", "ba"):
        problem = line.problem([line.order("a", 10), line.order("b", -10)])
        day = worked(replace(problem, start={"A": (tuple(trip),)})).day
        assert day.assignment == {"A": (tuple(trip),)}
        assert remaining_problem(day, {}).start == {}
