from importlib.resources import files

import numpy as np
import pytest

from engine.experiments.bench.instances import find_instances
from engine.experiments.bench.jobs import Job, Solver
from engine.experiments.bench.measure import measure
from engine.experiments.best_known import read_best_known
from engine.experiments.transport_costs import Costs
from engine.experiments.transport_tables import generate_table
from engine.formats.transport.read import read_transport
from engine.formats.transport.write import write_table
from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings
from engine.model.errors import InputError
from engine.model.transport.method import Method
from engine.transport.solve import solve_transport


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("random-5x5", generate_table(5, 5)),
        ("closed-18x18", generate_table(18, 18, closed=0.3)),
        ("plane-100x100", generate_table(100, 100, Costs.PLANE)),
        ("fixed-50x50", generate_table(50, 50, charges=True)),
    ],
)
def test_a_seed_gives_the_bundled_table(name, table):
    bundled = read_transport(files("instances") / "transport" / f"{name}.csv")
    assert np.array_equal(bundled.costs, table.costs)
    assert np.array_equal(bundled.supplies, table.supplies)


@pytest.mark.parametrize("closed", [0, 0.5, 1])
def test_a_generated_table_can_be_met_in_full(closed):
    plan = solve_transport(generate_table(7, 12, closed=closed)).plan
    assert plan.flows and not plan.unshipped and not plan.unmet


@pytest.mark.parametrize("arguments", [{"sources": 0}, {"sources": 2001}, {"closed": 1.5}])
def test_bad_wishes_are_refused(arguments):
    with pytest.raises(InputError, match=r"from [01] to"):
        generate_table(**{"sources": 3, "destinations": 3, **arguments})


def test_a_benchmark_finds_the_charges_beside_the_table(tmp_path):
    table = generate_table(4, 4, charges=True)
    files = write_table(tmp_path / "a.csv", table)
    (instance,) = find_instances([tmp_path], None, read_best_known(), pytest.fail)
    assert instance.files == tuple(files)
    outcome = measure(Job(instance, Solver.EXACT, SearchSettings(workers=1), Budget(5)))
    assert outcome.cost == solve_transport(table, Method.EXACT).plan.cost
