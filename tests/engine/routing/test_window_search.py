import random
from dataclasses import replace

import pytest

import engine
from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings
from engine.model.policy import Policy
from engine.model.problem import Order, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from engine.routing import horizon
from engine.routing.window_search import search_for

DEPOT = Place(0, 0)


@pytest.fixture(autouse=True)
def short_generations(monkeypatch):
    monkeypatch.setattr(horizon, "STEPS_PER_GENERATION", 300)


def problem_of(orders, vans=1, **policy):
    fleet = tuple(Vehicle(f"v{n}", DEPOT, DEPOT, shift_end=1000) for n in range(vans))
    return Problem("line", tuple(orders), fleet, PlaneTravel(), policy=Policy(**policy))


def starts(orders, vans=1, **policy):
    plan = engine.solve(problem_of(orders, vans), generations=3, workers=1, **policy)
    return {stop.id: stop.start for route in plan.routes for stop in route.stops}


def order(name, x, due, **fields):
    return Order(name, Place(x, 0), due=due, **fields)


ON_THE_WAY = [order("a", 10, 10, service=20), order("b", 20, 45)]


def test_a_margin_is_kept_even_by_a_second_vehicle():
    assert starts(ON_THE_WAY, vans=2) == {"a": 10, "b": 40}
    assert starts(ON_THE_WAY, vans=2, margin=10) == {"a": 10, "b": 20}


def test_a_margin_costs_no_order_its_place():
    assert starts(ON_THE_WAY, margin=10) == {"a": 10, "b": 40}


def test_others_give_up_their_margin_for_an_order_that_would_stay_out():
    orders = [order("a", 10, 10, service=20), order("b", 20, 45), order("c", 30, 55)]
    assert starts(orders, margin=20) == {"a": 10, "b": 40, "c": 50}


def test_an_order_is_late_only_if_it_would_stay_out():
    orders = [order("a", 10, 10, service=20), order("b", 20, 20, service=30)]
    assert len(starts(orders)) == len(starts(orders, late=19)) == 1
    assert starts(orders, late=60) in ({"a": 10, "b": 40}, {"b": 20, "a": 60})
    assert starts(orders, vans=2, late=60) == {"a": 10, "b": 20}


def test_a_little_lateness_goes_before_a_shorter_route():
    sides = [Order(name, Place(10, y), service=30) for name, y in (("left", 5), ("right", -5))]
    assert starts([*sides, order("between", 20, 15)], late=80)["between"] == 20


def test_a_late_order_takes_the_place_only_of_a_less_important_one():
    near, far = order("near", -50, 50), order("far", 20, 15, service=100)
    assert list(starts([near, far], late=10)) == ["near"]
    assert list(starts([near, replace(far, priority=1)], late=10)) == ["far"]


def test_a_running_search_wins_back_the_margin_of_the_plan_that_it_starts_from():
    problem = problem_of(ON_THE_WAY, vans=2, margin=10)
    search = search_for(problem, SearchSettings(workers=1), [{"v0": (("a", "b"),)}])
    before = search.progress.improvements
    assert search.best() == {"v0": (("a", "b"),)}
    search.run(Budget(generations=2))
    assert len(search.best()) == 2
    assert search.progress.improvements > before


@pytest.mark.parametrize("seed", range(25))
def test_neither_setting_serves_fewer_orders(seed):
    rng = random.Random(seed)
    orders = []
    for number in range(6):
        ready = rng.uniform(0, 60)
        place = Place(rng.uniform(-30, 30), rng.uniform(-30, 30))
        orders.append(Order(str(number), place, ready=ready, due=ready + 25, service=10))
    plain = len(starts(orders, vans=2))
    assert len(starts(orders, vans=2, margin=15)) == plain
    problem = problem_of(orders, vans=2, margin=15, late=20)
    plan = engine.solve(problem, generations=3, workers=1)
    stops = [stop for route in plan.routes for stop in route.stops]
    assert engine.check(problem, plan).feasible
    assert sum(not stop.late for stop in stops) >= plain
