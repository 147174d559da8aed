from dataclasses import replace

import pytest

from engine.genetic.settings import SearchSettings
from engine.model.costs import vehicle_figures
from engine.model.policy import Policy
from engine.model.problem import Order, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from engine.model.vehicle_schedule import schedule_vehicle
from engine.routing.objective import Prices, route_cost

VAN = Vehicle("van", Place(), Place(), fixed_cost=7, cost_per_km=2, cost_per_hour=3)
ORDER = Order("a", Place(10, 0), ready=50, service=5)


def priced(van, objective="auto", **policy):
    problem = Problem("one", (ORDER,), (van,), PlaneTravel(), policy=Policy(**policy))
    routes = schedule_vehicle(problem, van, [("a",)])
    cost = route_cost(problem, SearchSettings().changed({"objective": objective}), van, routes)
    return cost, vehicle_figures(problem, van, routes).cost


@pytest.mark.parametrize("objective", ["auto", "cost", "fleet"])
@pytest.mark.parametrize(("worked", "hours"), [(None, 25), (30, 65)])
def test_a_route_costs_what_the_model_says(objective, worked, hours):
    assert priced(replace(VAN, worked=worked), objective) == (7 + 2 * 20 + 3 * hours,) * 2


def test_the_objective_distance_ignores_the_rates():
    assert priced(VAN, "distance")[0] == 7 + 20


def test_balance_adds_in_proportion_to_its_weight():
    none, half, full = (priced(VAN, balance=weight)[0] for weight in (0, 0.5, 1))
    assert full - half == pytest.approx(half - none)
    assert half > none


def test_the_cost_of_a_move_is_a_distance_at_the_fleets_rates():
    problem = Problem("one", (ORDER,), (VAN,), PlaneTravel(), move_cost=4)
    assert Prices(problem, SearchSettings()).move_cost == 4 * (2 + 3)
