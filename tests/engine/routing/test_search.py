import itertools
from dataclasses import replace
from threading import Event

import pytest

from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings
from engine.model.checker import check_assignment
from engine.model.problem import Order, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from engine.routing.search import Search
from engine.routing.solve import solve, tradeoff
from tests.engine.routing.random_problems import checked_cost, holders_in, random_problem

DEPOT = Place()
FEW = Budget(generations=4)


def two_wings():
    """Windows make one vehicle cross the depot three times (80), where two drive 40."""
    stops = {"a": (10, 10), "b": (-10, 30), "c": (10, 50), "d": (-10, 70)}
    orders = tuple(Order(name, Place(x, 0), ready=at, due=at) for name, (x, at) in stops.items())
    vehicles = tuple(Vehicle(name, DEPOT, DEPOT) for name in "123")
    return Problem("wings", orders, vehicles, PlaneTravel())


@pytest.mark.parametrize("preset", ["fast", "classic"])
@pytest.mark.parametrize("count", [30, 230])
def test_a_seed_and_generations_repeat_exactly(preset, count):
    problem = random_problem(4, count)
    settings = SearchSettings(preset=preset, workers=2, population=4 * (preset == "classic"))
    first, again = (solve(problem, settings, FEW) for _ in range(2))
    assert first.routes == again.routes
    assert first.search.steps == again.search.steps > 0


@pytest.mark.parametrize("seed", range(5))
def test_it_finds_the_best_of_all_sequences(seed):
    problem = random_problem(2 * seed, 6)
    orders = tuple(Order(order.id, order.place) for order in problem.orders)
    van = Vehicle("van", problem.vehicles[0].start, problem.vehicles[0].start)
    problem = Problem("tour", orders, (van,), problem.travel)
    tours = itertools.permutations(order.id for order in orders)
    shortest = min(check_assignment(problem, {"van": (tour,)}).distance for tour in tours)
    assert solve(problem, SearchSettings(), FEW).distance == pytest.approx(shortest)


@pytest.mark.parametrize(
    ("changes", "vehicles", "distance"),
    [
        ({}, 2, 40),
        ({"objective": "fleet"}, 1, 80),
        ({"vehicle_cost": 39}, 2, 40),
        ({"vehicle_cost": 41}, 1, 80),
        ({"max_vehicles": 1}, 1, 80),
        ({"objective": "fleet", "preset": "classic"}, 1, 80),
    ],
)
def test_objectives_trade_vehicles_against_distance(changes, vehicles, distance):
    plan = solve(two_wings(), SearchSettings().changed(changes), Budget(generations=8))
    assert (plan.vehicles, plan.distance, plan.unplanned) == (vehicles, distance, ())


def test_the_tradeoff_lists_each_useful_fleet_size():
    plans = tradeoff(two_wings(), SearchSettings(), FEW)
    assert [(plan.vehicles, plan.distance) for plan in plans] == [(1, 80), (2, 40)]


def test_new_settings_take_effect_between_runs():
    search = Search(two_wings(), SearchSettings())
    search.run(FEW)
    assert search.progress.best == 40
    search.configure(SearchSettings(max_vehicles=1, workers=3))
    search.run(FEW)
    assert (search.progress.best, len(search.best())) == (80, 1)
    search.configure(SearchSettings(preset="classic", population=7, vehicle_cost=50))
    search.run(FEW)
    assert (search.progress.best, search.progress.population) == (130, 7)


def test_a_start_is_kept_as_it_is_where_it_is_valid():
    start = {"3": (("a", "b", "c", "d"),)}
    assert Search(two_wings(), SearchSettings(), [start]).best() == start


def test_a_start_from_another_problem_is_mended():
    start = {"3": (("c", "gone", "a", "a"),), "sold": (("b",),)}
    best = Search(two_wings(), SearchSettings(), [start]).best()
    assert check_assignment(two_wings(), best).feasible


def test_an_interrupted_search_goes_on_and_then_rests():
    problem = random_problem(6, 5)
    search, interrupt = Search(problem, SearchSettings()), Event()
    search.run(Budget(), lambda _: interrupt.set(), interrupt)
    assert search.progress.generation == 1
    search.run(Budget())
    assert search.progress.generation > 1
    assert search.progress.best == pytest.approx(checked_cost(problem, search.best()))


def test_an_order_stays_with_its_holder_unless_moving_saves_more_than_it_costs():
    problem = replace(two_wings(), holders=dict.fromkeys("abcd", "2"))
    for move_cost, used in [(21, 1), (19, 2)]:
        plan = solve(replace(problem, move_cost=move_cost), SearchSettings(), FEW)
        assert plan.vehicles == used
        assert "2" in holders_in(plan.assignment).values()
