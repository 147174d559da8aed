import itertools
from dataclasses import replace
from threading import Event

import pytest

from engine.genetic.budget import Budget
from engine.genetic.settings import Objective, SearchSettings
from engine.model.checker import check_assignment
from engine.model.policy import Policy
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


def morning_and_evening(**policy):
    """One van drives 21 and works for 101; two drive 41, and work for 41 together."""
    orders = (Order("a", Place(10, 0), due=10), Order("b", Place(10.5, 0), ready=90.5))
    vehicles = tuple(Vehicle(name, DEPOT, DEPOT) for name in "12")
    return Problem("wait", orders, vehicles, PlaneTravel(), policy=Policy(**policy))


@pytest.mark.parametrize("preset", ["fast", "classic"])
def test_a_change_of_objective_takes_effect(preset):
    problem, settings = morning_and_evening(hour_cost=2), SearchSettings(preset=preset)
    start = {"1": (("a",),), "2": (("b",),)}
    search = Search(problem, replace(settings, objective=Objective.DISTANCE), [start])
    assert search.progress.best == 41
    search.run(FEW)
    assert search.progress.best == 21
    search.configure(settings)
    assert search.progress.best == 21 + 2 * 101


@pytest.mark.parametrize(("objective", "vehicles"), [("auto", 2), ("cost", 2), ("distance", 1)])
def test_a_price_on_hours_sends_a_second_van_rather_than_wait(objective, vehicles):
    settings = SearchSettings().changed({"objective": objective})
    assert solve(morning_and_evening(hour_cost=2), settings, FEW).vehicles == vehicles


@pytest.mark.parametrize("preset", ["fast", "classic"])
@pytest.mark.parametrize(("prize", "served"), [(21, 10), (19, 0)])
def test_remote_optional_orders_are_served_if_they_pay_together(preset, prize, served):
    orders = tuple(Order(str(number), Place(100, 0), prize=prize) for number in range(10))
    problem = Problem("remote", orders, (Vehicle("van", DEPOT, DEPOT),), PlaneTravel())
    search = Search(problem, SearchSettings(preset=preset))
    search.run(FEW)
    assert len(holders_in(search.best())) == served
    assert search.progress.best == pytest.approx(min(200, 10 * prize))


@pytest.mark.parametrize(("balance", "stops"), [(0, [2, 6]), (1, [4, 4])])
def test_balance_evens_out_the_days(balance, stops):
    places = [Place(10, 0)] * 6 + [Place(10, 2)] * 2
    orders = tuple(Order(str(n), place, service=20) for n, place in enumerate(places))
    vans = tuple(Vehicle(name, DEPOT, DEPOT, max_stops=6) for name in "12")
    problem = Problem("uneven", orders, vans, PlaneTravel(), policy=Policy(balance=balance))
    plan = solve(problem, SearchSettings(), FEW)
    assert sorted(len(route.stops) for route in plan.routes) == stops


@pytest.mark.parametrize("balance", [0, 1])
def test_balance_leaves_an_optional_order_worth_its_detour(balance):
    orders = (
        Order("required", Place(50, 0), service=10),
        Order("pays", Place(55, 0), service=5, prize=14),
        Order("does not", Place(-5, 0), service=5, prize=3),
    )
    van = Vehicle("van", DEPOT, DEPOT, shift_end=140)
    problem = Problem("prizes", orders, (van,), PlaneTravel(), policy=Policy(balance=balance))
    assert [entry.id for entry in solve(problem, SearchSettings(), FEW).unplanned] == ["does not"]
