import numpy as np
import pytest

import engine
from engine.genetic.settings import SearchSettings
from engine.model.checker import check_assignment

pyvrp = pytest.importorskip("pyvrp")

from engine.experiments.bench.pyvrp_model import PeerModel  # noqa: E402


def solved(problem, **settings):
    model = PeerModel(problem, SearchSettings(**settings))
    best = pyvrp.solve(model.data, pyvrp.stop.MaxIterations(200), collect_stats=False).best
    return check_assignment(problem, model.assignment(best))


def test_its_plan_is_the_optimum_by_our_checker(four_orders):
    verdict = solved(four_orders)
    assert (verdict.feasible, verdict.distance) == (True, 20)


def test_unlike_vehicles_keep_their_own_routes(four_orders, vary):
    verdict = solved(vary(four_orders, van={"capacity": (4,)}, bike={"capacity": (6,)}))
    assert (verdict.feasible, verdict.vehicles) == (True, 2)


def test_a_rule_that_is_not_passed_on_is_refused(four_orders, vary):
    with pytest.raises(engine.InputError, match="cover pins"):
        solved(vary(four_orders, A={"vehicle": "van"}))


@pytest.mark.parametrize(
    ("pattern", "rounding"), [("homberger/RC1_10_1.vrp", "dimacs"), ("road/*-k15.txt", "none")]
)
def test_it_gets_what_its_own_reader_would_give_it(public_data, pattern, rounding):
    (path,) = public_data.glob(pattern)
    theirs = pyvrp.read(path, rounding)
    ours = PeerModel(engine.read(path, rounding="dimacs"), SearchSettings()).data
    assert np.array_equal(ours.distance_matrix(0), theirs.distance_matrix(0))
    assert np.array_equal(ours.duration_matrix(0), theirs.duration_matrix(0))
    assert ours.num_vehicles == theirs.num_vehicles
    assert [(c.pickup, c.tw_early, c.tw_late, c.service_duration) for c in ours.clients()] == [
        (c.delivery, c.tw_early, c.tw_late, c.service_duration) for c in theirs.clients()
    ]
