import pytest

from engine.experiments.bench.instances import find_instances
from engine.experiments.bench.jobs import Grid
from engine.experiments.best_known import read_best_known
from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings


@pytest.fixture
def table_jobs(tmp_path):
    """Six seeds on a transport table whose optimum is 20."""
    path = tmp_path / "table.txt"
    path.write_text("2 2\n10 10\n10 10\n1 5\n5 1\n")
    grid = Grid(SearchSettings(), {"seed": range(6)}, [Budget(1)], table_solvers=["exact"])
    return grid.jobs(find_instances([path], None, read_best_known(), pytest.fail))
