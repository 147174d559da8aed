from dataclasses import replace

import pytest

from engine.dispatch.emulator import play
from engine.dispatch.planning import replan as replanning
from engine.dispatch.scenario import make_scenario
from engine.dispatch.state.settings import DaySettings
from engine.experiments.routing_instances import generate_problem
from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings
from engine.model.problem import Kind, Origin
from engine.model.stated_plan import check_stated_plan
from engine.model.travel import Place

PROBLEM = generate_problem(20)


def played(scenario):
    return play(scenario, DaySettings(), SearchSettings(workers=1), Budget(generations=20))


def appearances(share, seed=1):
    orders = make_scenario(PROBLEM, share, seed=seed).problem.orders
    return {(order.id, order.known) for order in orders if order.known}


def test_a_larger_share_holds_back_the_same_orders_and_more():
    assert [len(appearances(share)) for share in (0, 0.25, 0.5)] == [0, 5, 10]
    assert appearances(0.25) < appearances(0.5) != appearances(0.5, seed=2)


def test_the_degrees_of_dynamism(line):
    orders = [line.order("a", 1), line.order("b", 1, known=500)]
    assert make_scenario(line.problem(orders)).dynamism == (0.5, 0.25)
    orders[1] = replace(orders[1], due=600)
    assert make_scenario(line.problem(orders)).dynamism == (0.5, pytest.approx(0.45))


def test_a_played_day_is_driven_to_its_end_passes_the_checker_and_repeats():
    scenario = make_scenario(PROBLEM, 0.5, 0.2)
    day = played(scenario)
    assert check_stated_plan(day.problem, day.plan).violations == ()
    assert {stop.state for route in day.plan.routes for stop in route.stops} == {"served"}
    assert day.plan.cancelled and set(day.plan.cancelled) <= set(scenario.cancellations)
    assert played(scenario).plan.routes == day.plan.routes


def test_the_planner_never_sees_an_order_before_its_time(monkeypatch):
    scenario, seen, real = make_scenario(PROBLEM, 1.0), [], replanning.remaining_problem

    def spy(day, *rest, **named):
        problem = real(day, *rest, **named)
        seen.extend((order.id, day.now) for order in problem.orders)
        return problem

    monkeypatch.setattr(replanning, "remaining_problem", spy)
    played(scenario)
    assert len(dict(seen)) == 20
    assert all(scenario.problem.order_by_id[name].known <= now for name, now in seen)


def test_shipments_appear_in_time_for_their_pickups_and_are_driven(line):
    origins = [Origin(Place(x, 0), ((0, 40 * x),)) for x in range(5, 11)]
    orders = [
        line.order(f"s{number}", -20, 8, kind=Kind.DELIVERY, origin=origin)
        for number, origin in enumerate(origins)
    ]
    scenario = make_scenario(line.problem(orders, [line.van("A"), line.van("B")]), 1.0, 0.3)
    assert all(0 < one.known < one.stops[0].due for one in scenario.problem.orders)
    day = played(scenario)
    assert check_stated_plan(day.problem, day.plan).violations == ()
    served = [stop for route in day.plan.routes for stop in route.stops if stop.state == "served"]
    assert len(served) == 2 * (6 - len(day.plan.cancelled)) >= 8
