"""Each operator yields plans that the checker accepts, at the cost that the kernel claims."""

import random

import numpy as np
import pytest

from engine.genetic.budget import Budget, Timer
from engine.genetic.settings import SearchSettings
from engine.routing.classic import new_batch
from engine.routing.evolution import Matings
from engine.routing.kernels.classic import MOST_LOSS, breed
from engine.routing.kernels.crossover import graft_routes
from engine.routing.packing import Packed
from engine.routing.population import Population, stacked
from engine.routing.regions import split
from engine.routing.search import Search
from engine.routing.worker import Penalties, Quota, Worker
from tests.engine.routing.random_problems import checked_cost, drawn_problem, holders_in

FEATURES = ["plain", "rules", "shipments", "rules shipments vroom", "prices"]


class Rig:
    def __init__(self, seed, features="plain"):
        self.problem = drawn_problem(seed, features)
        self.packed = Packed(self.problem, SearchSettings())
        self.worker = Worker(self.packed)
        self.worker.seed(seed)
        self.limit = len(self.problem.vehicles)
        self.rng = random.Random(seed)

    def scrambled(self):
        """Loads a plan drawn without regard to any rule, and repairs it."""
        trips = {vehicle.id: ([], []) for vehicle in self.problem.vehicles}
        for order in self.rng.sample(self.problem.orders, len(self.problem.orders)):
            trip = self.rng.choice(trips[self.rng.choice(list(trips))])
            trip.append(order.id)
            if order.origin and self.rng.random() < 0.9:
                trip.insert(self.rng.randrange(len(trip)), order.id)
        self.worker.load(self.packed.genes_of(trips), self.limit, repair=True)
        return self.worker.present()

    def anneal(self, **how):
        self.worker.anneal(Timer(Budget()), Quota(steps=150), 30.0, 1.0, **how)

    def plans(self, *genes):
        return Population(self.packed.instance, False, stacked(list(genes)))

    def verify(self, genes):
        """Returns the true cost."""
        cost = checked_cost(self.problem, self.packed.assignment_of(genes))
        claimed = self.plans(genes).scores[0]["cost"] + checked_cost(self.problem, {})
        assert claimed == pytest.approx(cost)
        return cost

    def verify_loaded(self):
        cost = self.verify(self.worker.present())
        assert self.worker.space.totals[0]["cost"] == pytest.approx(cost)


@pytest.fixture(params=FEATURES)
def rigs(request):
    return (Rig(seed, request.param) for seed in range(120))


def test_repairing_makes_any_plan_valid(rigs):
    for rig in rigs:
        rig.scrambled()
        rig.verify_loaded()


def test_neighbours_are_listed_when_first_needed_and_a_repair_needs_none():
    rig = Rig(6)
    rig.scrambled()
    assert "instance" not in vars(rig.packed)
    instance, count = rig.packed.instance, len(rig.problem.orders)
    gaps = np.minimum(instance.distance, instance.distance.T)[:count, :count]
    np.fill_diagonal(gaps, np.inf)
    assert (instance.neighbours[:, 0] == gaps.argmin(axis=1)).all()


def test_every_time_in_the_kernels_follows_the_vehicles_own_scale():
    """A fleet at half speed on a matrix of half the times makes the very same plans."""
    for seed in range(60):
        rig, slow = (Rig(seed, FEATURES[seed // 20]) for _ in range(2))
        instance = slow.packed.instance
        instance.duration[:] /= 2
        instance.duration_to[:] = instance.duration.T
        instance.vehicles["duration_scale"] *= 2
        plans = []
        for one in (rig, slow):
            one.scrambled()
            one.anneal()
            plans.append(one.packed.assignment_of(one.worker.present()))
        assert plans[0] == plans[1]


@pytest.mark.parametrize("squeezing", [False, True])
def test_annealing_keeps_plans_valid_and_never_loses_the_best(rigs, squeezing):
    for rig in rigs:
        start = rig.scrambled()
        rig.anneal(squeezing=squeezing)
        rig.verify_loaded()
        rig.verify(rig.worker.best())
        both = rig.plans(start, rig.worker.best())
        assert both.merit(1)[1] <= both.merit(0)[1]


@pytest.mark.parametrize("features", ["plain", "prices"])
def test_a_walk_through_late_plans_reports_only_feasible_ones(features):
    strayed = 0
    for rig in (Rig(seed, features) for seed in range(120)):
        rig.scrambled()
        rig.worker.set_penalties(Penalties(0.05, 0.05, 2.0))
        rig.anneal()
        strayed += rig.plans(rig.worker.present()).scores[0]["infeasible"]
        rig.verify(rig.worker.best())
    assert strayed > 10


def test_grafting_gives_a_valid_child(rigs):
    for rig in rigs:
        father, _ = rig.scrambled(), rig.scrambled()
        centre = rig.rng.randrange(len(father))
        graft_routes(rig.packed.instance, rig.worker.space, father, centre, rig.rng.randint(1, 3))
        rig.verify_loaded()


def test_joining_better_parts_is_no_worse_than_either_parent(rigs):
    for rig in rigs:
        start = rig.scrambled()
        rig.anneal()
        plans = rig.plans(start, start, rig.worker.present())
        plans.improve(0, plans.genes[2])
        rig.verify(plans.genes[0])
        _, missing, _, cost = plans.merit(0)
        assert (False, missing, 0, cost - 1e-6) <= min(plans.merit(1), plans.merit(2))


def test_regions_share_out_orders_vehicles_and_the_fleet_limit(rigs):
    for rig in rigs:
        genes = rig.scrambled()
        regions = split(rig.packed.instance, genes, 3, rig.limit, np.random.default_rng(1))
        assert (sum(region.orders.astype(int) for region in regions) == 1).all()
        assert (sum(region.vehicles.astype(int) for region in regions) == 1).all()
        assert sum(region.fleet_limit for region in regions) == rig.limit
        for region in regions:
            vehicles = genes["vehicle"][region.orders]
            assert region.vehicles[vehicles[vehicles >= 0]].all()


@pytest.mark.parametrize("operator", ["initialisation", "crossed", "mutated", "perturbed"])
def test_each_classic_operator_gives_a_valid_child(rigs, operator):
    for rig in rigs:
        plans = stacked([rig.scrambled() for _ in range(3)])
        if operator == "initialisation":
            plans = rig.packed.genes_of({})[None]
        parents = np.arange(len(plans))[None]
        flags = [np.array([operator == name]) for name in ("crossed", "mutated", "perturbed")]
        child = np.zeros_like(plans[:1])
        batch = new_batch(plans, Matings(parents, *flags), child, False)
        # So little work a call that the kernel has to pick up where it left off.
        while not breed(rig.packed.instance, rig.worker.space, batch, 50):
            pass
        rig.verify(child[0])


def test_a_classic_mutation_that_costs_too_much_is_undone(rigs):
    changed = 0
    for rig in rigs:
        if rig.packed.instance.has_optional:
            continue  # The child may take some at a loss before it is mutated.
        rig.scrambled()
        rig.anneal()
        plans = stacked([rig.worker.best()])
        child = np.zeros_like(plans)
        flags = [np.array([flag]) for flag in (False, True, False)]
        batch = new_batch(plans, Matings(np.zeros((1, 1), dtype=np.intp), *flags), child, False)
        assert breed(rig.packed.instance, rig.worker.space, batch, 10**9)
        before, after = (
            (rig.plans(genes).merit(0)[1], rig.verify(genes)) for genes in (plans[0], child[0])
        )
        assert after <= (before[0], before[1] * (1 + MOST_LOSS) + 1e-6)
        changed += after != before
    assert changed


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"objective": "fleet", "selection": "roulette"},
        {"vehicle_cost": 25, "stagnation": 1},
        {"max_vehicles": 2},
        {"objective": "distance"},
        {"preset": "classic", "population": 6, "stagnation": 1},
    ],
    ids=str,
)
@pytest.mark.parametrize("features", ["plain", "rules", "rules shipments vroom"])
def test_a_whole_search_claims_the_true_cost(changes, features):
    settings = SearchSettings(workers=2).changed(changes)
    for seed in range(8):
        problem = drawn_problem(seed, features, count=230 if seed < 2 else None)
        search = Search(problem, settings)
        search.run(Budget(generations=4))
        best = search.best()
        assert search.progress.best == pytest.approx(checked_cost(problem, best, settings))
        for other in search.assignments():
            checked_cost(problem, other)
        underway = {vehicle.id for vehicle in problem.vehicles if vehicle.underway}
        used = underway | set(holders_in(best).values())
        assert len(used) <= max(settings.max_vehicles or len(problem.vehicles), len(underway))
