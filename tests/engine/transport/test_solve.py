import math
from threading import Event

import numpy as np
import pytest
from hypothesis import given

from engine.experiments.transport_costs import Costs
from engine.experiments.transport_tables import generate_table
from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings
from engine.model.errors import InputError
from engine.model.transport.method import Method
from engine.model.transport.table import CLOSED
from engine.transport.solve import solve_transport
from tests.engine.transport.tables import assert_keeps_totals, least_cost, small_tables, table_of

both_methods = pytest.mark.parametrize("method", Method)


def solve(table, method, generations=100):
    solution = solve_transport(
        table, method, SearchSettings(workers=1), Budget(generations=generations)
    )
    assert_keeps_totals(table, solution.plan)
    return solution


def assert_agrees_with_enumeration(table, method, generations):
    expected = least_cost(table)
    if math.isinf(expected):
        with pytest.raises(InputError, match="has no solution"):
            solve(table, method)
    else:
        solution = solve(table, method, generations)
        assert solution.plan.cost == pytest.approx(expected)
        assert solution.bound <= expected + 1e-9
        assert solution.gap == 0 or (table.charges is not None and method == Method.GENETIC)


@both_methods
@given(small_tables())
def test_small_tables_agree_with_enumeration(method, table):
    assert_agrees_with_enumeration(table, method, 100)


@both_methods
@given(small_tables(charged=True))
def test_small_tables_with_charges_agree_with_enumeration(method, table):
    assert_agrees_with_enumeration(table, method, 2)


@both_methods
@pytest.mark.parametrize(
    ("supplies", "demands", "costs", "expected"),
    [
        pytest.param([10, 10], [10, 10], [[5, 1], [1, 5]], 20, id="degenerate"),
        pytest.param([1] * 9, [1] * 9, np.full((9, 9), 0.1), 0.9, id="all tied"),
        pytest.param([3, 3], [3, 3], [[0.1, 0.2], [0.2, 0.3]], 1.2, id="tied decimals"),
        pytest.param(
            [1000, 1000],
            [1000, 1000],
            2**30 + np.array([[0, 1], [1, 3]]),
            2000 * (2**30 + 1),
            id="costs near 2^30",
        ),
        pytest.param([1, 1], [1, 1], [[1e-9, 2e-9], [2e-9, 4e-9]], 4e-9, id="tiny costs"),
        pytest.param([0.1, 0.2], [0.3], [[1], [2]], 0.5, id="decimal amounts"),
        pytest.param([1e12, 1], [1, 1e12], [[1, 2], [3, 1]], 2e12, id="largest amounts"),
        pytest.param([0], [0], [[4]], 0, id="nothing to ship"),
    ],
)
def test_awkward_numbers_give_the_optimum(method, supplies, demands, costs, expected):
    solution = solve(table_of(supplies, demands, costs), method)
    assert (solution.plan.cost, solution.gap) == (expected, 0)
    assert not solution.plan.unshipped and not solution.plan.unmet


@both_methods
@pytest.mark.parametrize("offset", [0.1, 2**30, 1e11])
def test_a_cost_added_to_every_lane_changes_no_choice(method, offset):
    table = generate_table(25, 25)
    dearer = table_of(table.supplies, table.demands, table.costs + offset)
    expected = solve(table, Method.EXACT).plan.cost + offset * table.supplies.sum()
    assert solve(dearer, method).plan.cost == pytest.approx(expected, rel=0, abs=1e-6)


@both_methods
def test_a_huge_cost_works_as_a_closed_lane(method):
    table = generate_table(30, 30, Costs.PLANE, closed=0.6)
    dear = table_of(table.supplies, table.demands, np.minimum(table.costs, 1e12))
    assert solve(dear, method).plan.cost == solve(table, Method.EXACT).plan.cost


@both_methods
def test_the_dearest_goods_stay_unshipped(method):
    plan = solve(table_of([5, 5], [7], [[1], [2]]), method).plan
    assert (plan.cost, plan.unshipped, plan.unmet) == (9, {"S2": 3}, {})


@both_methods
def test_the_dearest_demand_stays_unmet(method):
    plan = solve(table_of([6.5], [4, 4], [[3, 1]]), method).plan
    assert (plan.cost, plan.unshipped, plan.unmet) == (11.5, {}, {"D1": 1.5})


@pytest.mark.parametrize(
    ("supplies", "demands", "costs", "words"),
    [
        (
            [5, 5],
            [5, 5],
            [[1, CLOSED], [1, CLOSED]],
            "cut off destination D2. The demand there is 5, and no",
        ),
        (
            [3, 9],
            [2, 2, 8],
            [[1, 1, 1], [CLOSED, CLOSED, 1]],
            "cut off destinations D1, D2. The demand there is 4, and open lanes come only "
            "from source S1, with a sup",
        ),
        (
            [5, 5],
            [2, 20],
            [[1, CLOSED], [1, 1]],
            "cut off destination D2 from source S1. The supply there is 5",
        ),
    ],
)
def test_a_table_that_cannot_be_met_names_who_is_cut_off(supplies, demands, costs, words):
    with pytest.raises(InputError, match=words):
        solve_transport(table_of(supplies, demands, costs))


def test_charges_change_the_plan_and_the_default_method():
    costs = [[1, 2], [2, 1]]
    linear = solve(table_of([5, 5], [5, 5], costs), None)
    charged = solve(table_of([5, 5], [5, 5], costs, [[20, 1], [1, 20]]), None, generations=2)
    assert (linear.method, linear.plan.cost) == (Method.EXACT, 10)
    assert (charged.method, charged.plan.cost, charged.plan.charges) == (Method.GENETIC, 22, 2)


def test_the_search_matches_branch_and_bound_on_a_table_with_charges():
    table = generate_table(7, 7, charges=True)
    exact, genetic = solve(table, Method.EXACT), solve(table, Method.GENETIC, generations=10)
    assert exact.gap == 0
    assert genetic.bound <= genetic.plan.cost == exact.plan.cost


@pytest.mark.parametrize("many", [10**3, 10**6, 10**8, 10**11])
@pytest.mark.parametrize("unit", [1, 1000])
def test_a_lane_that_ships_little_pays_its_whole_charge(many, unit):
    """D2 lacks one unit. S1 has it to spare, but the lane from S3 has the lower charge."""
    supplies, demands = np.divide([many + 1, many, 4], unit), np.divide([many, many + 1], unit)
    costs, charges = np.multiply([[1, 1], [1, 1], [3, 3]], unit), [[7, 900], [900, 7], [950, 40]]
    solution = solve(table_of(supplies, demands, costs, charges), Method.EXACT)
    assert (solution.plan.cost, solution.gap) == (2 * many + 3 + 7 + 7 + 40, 0)
    assert solution.plan.flows[-1][:3] == ("S3", "D2", 1 / unit)


def test_amounts_in_billions_with_charges():
    many = 2 * 10**9
    supplies, demands = [5, many + 5, many + 1], [4, many + 5, many + 3]
    costs = [[2, 0, 0], [0, 0, 2], [0, 0, 2]]
    charges = [[100, 9000, 100], [5000, 5000, 5000], [100, 5000, 10]]
    solution = solve(table_of(supplies, demands, costs, charges), Method.EXACT)
    # S1 and S3 serve D3, S2 serves D2, and D1 takes 4 from S3, which leaves D3 one unit short.
    assert (solution.plan.cost, solution.gap) == (2 * (many - 3) + 100 + 5000 + 100 + 10, 0)


@both_methods
def test_an_interrupt_still_gives_a_plan_and_a_true_bound(method):
    table, interrupt = generate_table(30, 30, charges=True), Event()
    interrupt.set()
    solution = solve_transport(table, method, budget=Budget(), interrupt=interrupt)
    assert_keeps_totals(table, solution.plan)
    assert 0 < solution.bound < solution.plan.cost


def test_branch_and_bound_refuses_a_table_past_its_limit():
    with pytest.raises(InputError, match=r"100,000 open lanes.*--method ga"):
        solve_transport(generate_table(320, 320, charges=True), Method.EXACT)


@pytest.mark.parametrize(
    ("supplies", "costs", "words"),
    [([-1], [[1]], "supplies must be from 0"), ([1], [[np.nan]], "costs"), ([1], [1], "shape")],
)
def test_a_table_checks_itself(supplies, costs, words):
    with pytest.raises(InputError, match=words):
        table_of(supplies, [1], costs)
