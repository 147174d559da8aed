"""Every operator keeps row and column totals, and keeps to open lanes."""

import numpy as np
import pytest
from hypothesis import given, strategies

from engine.experiments.transport_tables import generate_table
from engine.genetic.budget import Budget, Timer
from engine.model.transport.table import CLOSED
from engine.transport.charge_operators import ChargeOperators
from engine.transport.first_plan import first_plan
from engine.transport.kernels.annealing import anneal
from engine.transport.kernels.matrix import breed, new_scratch
from engine.transport.kernels.tree import tree_cost
from engine.transport.kernels.workspace import listed_lanes, new_workspace, sub_table
from engine.transport.linear_operators import LinearOperators
from engine.transport.matrices import random_plan
from engine.transport.network import balance, cost_of, to_matrix, to_shipments
from engine.transport.population import NO_FATHER
from engine.transport.tree_plans import tree_of, tree_shipments

seeds = strategies.integers(0, 2**32)


@strategies.composite
def parents(draw, charges=False):
    """A network and two random plans on it."""
    sides = strategies.integers(1, 9)
    closed = draw(strategies.sampled_from([0, 0.3, 0.9]))
    table = generate_table(
        draw(sides), draw(sides), seed=draw(seeds), closed=closed, charges=charges
    )
    balanced = balance(table)
    scratch = new_scratch(balanced.network, draw(seeds))
    plans = [random_plan(balanced.network, first_plan(balanced), scratch) for _ in range(2)]
    return balanced.network, *plans


def assert_feasible(network, plan):
    assert (plan >= 0).all() and not plan[network.costs == CLOSED].any()
    assert plan.sum(axis=1).tolist() == network.supplies.tolist()
    assert plan.sum(axis=0).tolist() == network.demands.tolist()


def checked_plan(network, tree):
    shipments = tree_shipments(network, tree)
    assert_feasible(network, to_matrix(network, shipments))
    assert tree_cost(tree) == pytest.approx(cost_of(network, shipments))
    return to_matrix(network, shipments)


def classic_child(network, mother, father, *, cross, mutate, seed):
    orders = np.array([[0, 1 if cross else NO_FATHER, mutate, seed]], dtype=np.intp)
    children, costs = np.zeros_like(mother)[None], np.zeros(1)
    breed(network, np.array([mother, father]), orders, children, costs, new_scratch(network))
    assert_feasible(network, children[0])
    assert costs[0] == pytest.approx(cost_of(network, to_shipments(children[0])))
    return children[0]


@given(parents())
def test_initialisation(family):
    network, mother, father = family
    assert_feasible(network, mother)
    assert_feasible(network, father)


@given(parents(), seeds)
def test_classic_crossover_halves_the_parents_sum(family, seed):
    _, mother, father = family
    child = classic_child(*family, cross=True, mutate=False, seed=seed)
    assert abs(2 * child - mother - father).max() <= 1


@given(parents(charges=True), seeds)
def test_classic_mutation(family, seed):
    child = classic_child(*family, cross=False, mutate=True, seed=seed)
    assert child.sum() == family[1].sum()


def test_classic_mutation_brings_in_new_plans():
    balanced = balance(generate_table(8, 8))
    plan = to_matrix(balanced.network, first_plan(balanced))
    children = [
        classic_child(balanced.network, plan, plan, cross=False, mutate=True, seed=seed)
        for seed in range(40)
    ]
    assert len({child.tobytes() for child in children}) > 10


@given(parents())
def test_a_plan_with_cycles_becomes_a_tree(family):
    network = family[0]
    blend = classic_child(*family, cross=True, mutate=False, seed=1)
    plan = checked_plan(network, tree_of(network, blend))
    assert np.count_nonzero(plan) < sum(plan.shape)


@given(parents(), seeds)
def test_fast_mutation_never_costs_more(family, seed):
    network, mother, _ = family
    tree, space = tree_of(network, mother), new_workspace(network)
    space.rng[0], before = seed, tree_cost(tree)
    LinearOperators(network).mutate(tree, space, Timer(Budget()))
    checked_plan(network, tree)
    assert tree_cost(tree) <= before


@given(parents())
def test_fast_crossover_is_no_worse_than_either_parent(family):
    network, mother, father = family
    tree, other = tree_of(network, mother.copy()), tree_of(network, father.copy())
    best_parent = min(tree_cost(tree), tree_cost(other))
    lanes = listed_lanes(np.flatnonzero(mother + father), mother.shape[1])
    LinearOperators(network).cross(tree, lanes, new_workspace(network), Timer(Budget()))
    checked_plan(network, tree)
    assert tree_cost(tree) <= best_parent


@given(parents(charges=True), seeds)
def test_operators_for_charges(family, seed):
    network, mother, father = family
    timer, space = Timer(Budget()), new_workspace(network)
    space.rng[0] = seed
    operators = ChargeOperators(network, to_shipments(mother), timer)
    lanes = listed_lanes(np.flatnonzero(mother + father), mother.shape[1])
    tree = tree_of(network, mother)
    operators.cross(tree, lanes, space, timer)
    checked_plan(network, tree)
    for operator in (operators.mutate, operators.perturb):
        operator(tree, space, timer)
        checked_plan(network, tree)


@given(parents(charges=True), seeds)
def test_annealing_predicts_the_true_change_in_cost(family, seed):
    """With no heat, only a wrong prediction could raise the cost or miss the best plan."""
    network, mother, _ = family
    tree, space = tree_of(network, mother), new_workspace(network)
    best, space.rng[0] = tree.copy(), seed
    everywhere = sub_table(*map(np.arange, mother.shape))
    for _ in range(20):
        before = tree_cost(tree)
        anneal(network, tree, best, everywhere, space, 1, 1e-9, 1e-9, False)
        assert tree_cost(best) == tree_cost(tree) <= before
