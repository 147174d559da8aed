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


@pytest.mark.parametrize(
    ("file", "rounding"),
    [
        ("HFVRP/X115-HVRP", "exact"),
        ("MDVRPTW/PR11A", "exact"),
        ("MTVRPTWR/C201R0.25", "dimacs"),
        ("PCVRPTW/R2_10_4", "dimacs"),
        ("SDVRPTW/PR02", "exact"),
    ],
)
def test_each_family_is_as_its_own_reader_has_it(public_data, file, rounding):
    def figures(items, names):
        values = np.hstack([getattr(item, name) for item in items for name in names.split()])
        return np.minimum(values, pyvrp.constants.MAX_VALUE).tolist()  # No limit, either way.

    def facts(data):
        fleet = "num_available capacity start_depot fixed_cost tw_late shift_duration profile"
        return (
            figures(data.vehicle_types(), f"{fleet} unit_distance_cost reload_depots"),
            figures(
                data.clients(), "tw_early tw_late service_duration release_time prize required"
            ),
            [one.delivery[0] + one.pickup[0] for one in data.clients()],
        )

    path = public_data / "families" / f"{file}.vrp"
    theirs, ours = pyvrp.read(path, rounding), PeerModel(engine.read(path), SearchSettings()).data
    assert facts(ours) == facts(theirs)
    assert np.array_equal(ours.distance_matrices(), theirs.distance_matrices())
