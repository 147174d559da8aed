import pytest
from hypothesis import given, settings, strategies

from engine.experiments.transport_costs import Costs
from engine.experiments.transport_tables import generate_table
from engine.genetic.budget import Budget, Timer
from engine.model.transport.method import Method
from engine.transport.bound import lower_bound
from engine.transport.exact import optimum
from engine.transport.first_plan import first_plan
from engine.transport.network import balance, cost_of, relax
from engine.transport.solve import solve_transport
from tests.engine.transport.tables import table_of


def bounds(table):
    """The linear bound, and ours."""
    balanced = balance(table)
    relaxed, start = relax(balanced.network), first_plan(balanced)
    linear = cost_of(relaxed, optimum(relaxed, start))
    return linear, lower_bound(balanced.network, start, Timer(Budget()))


@settings(max_examples=30)
@given(
    strategies.integers(0, 2**32),
    strategies.sampled_from(Costs),
    strategies.sampled_from([0, 0.4]),
    strategies.sampled_from([1, 0.5, 1000]),
    strategies.sampled_from([0, 9, -9]),
)
def test_the_bound_lies_between_the_linear_one_and_the_optimum(seed, costs, closed, lot, surplus):
    made = generate_table(3, 4, costs, seed, closed=closed, charges=True)
    made.supplies[0] += 0 if closed else surplus
    table = table_of(made.supplies * lot, made.demands * lot, made.costs / lot, made.charges)
    linear, ours = bounds(table)
    assert linear - 1e-6 <= ours <= solve_transport(table, Method.EXACT, budget=Budget()).plan.cost


def test_the_bound_is_well_above_the_linear_one():
    linear, ours = bounds(generate_table(20, 20, charges=True))
    assert ours > 1.1 * linear


def test_amounts_too_fine_keep_the_linear_bound():
    made = generate_table(6, 6, charges=True)
    table = table_of(made.supplies + 1e-6, made.demands + 1e-6, made.costs, made.charges)
    linear, ours = bounds(table)
    assert ours == pytest.approx(linear)


def test_a_search_that_reaches_the_bound_stops():
    solution = solve_transport(generate_table(7, 7, charges=True), budget=Budget(generations=50))
    assert solution.gap == 0 and solution.search.generations < 50
