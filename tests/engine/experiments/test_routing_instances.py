import math
from dataclasses import replace
from statistics import fmean

import pytest

from engine.experiments.routing_instances import Layout, Windows, generate_problem
from engine.formats.benchmarks.solomon import solomon_text
from engine.formats.benchmarks.vrplib import vrplib_text
from engine.formats.read_problem import read_problem
from engine.model.checker import check_assignment
from engine.model.errors import InputError


@pytest.mark.parametrize("windows", Windows)
@pytest.mark.parametrize(
    ("layout", "size"), [*((layout, 200) for layout in Layout), (Layout.MIXED, 1)]
)
def test_each_order_can_be_served_alone(layout, size, windows):
    problem = generate_problem(size, layout, windows, 3)
    vehicle = problem.vehicles[0]
    assert len(problem.orders) == size
    for order in problem.orders:
        drive = problem.travel.leg(vehicle.start, order.place).duration
        assert max(drive, order.ready) <= order.due <= vehicle.shift_end - drive - order.service
        assert 0 < order.demand[0] <= vehicle.capacity[0]


def test_the_seed_decides():
    assert generate_problem(20, seed=4) == generate_problem(20, seed=4)
    assert generate_problem(20, seed=4).orders != generate_problem(20, seed=5).orders


def test_clusters_lie_closer_and_wide_windows_are_wider():
    def gap(layout):
        points = [order.place[:2] for order in generate_problem(100, layout).orders]
        return fmean(sorted(math.dist(a, b) for b in points)[1] for a in points)

    def width(windows):
        return fmean(o.due - o.ready for o in generate_problem(100, windows=windows).orders)

    assert gap(Layout.CLUSTERED) < gap(Layout.MIXED) < gap(Layout.RANDOM)
    assert width(Windows.WIDE) > 4 * width(Windows.TIGHT)


@pytest.mark.parametrize("write", [solomon_text, vrplib_text])
def test_a_written_problem_reads_back(tmp_path, write):
    problem = generate_problem(30)
    (tmp_path / "p").write_text(write(problem))
    assert read_problem(tmp_path / "p") == problem


def test_the_largest_size():
    assert len(generate_problem(12_000).orders) == 12_000
    with pytest.raises(InputError, match="from 1 to 12,000"):
        generate_problem(12_001)


def test_with_rules_each_order_can_still_be_served_on_its_own():
    problem = generate_problem(100, rules=True)
    for rule in ("windows", "release", "setup", "collect", "prize"):
        assert any(getattr(order, rule) for order in problem.orders)
    for order in problem.orders:
        alone = replace(problem, orders=(order,))
        assert check_assignment(alone, {"1": ((order.id,),)}).feasible
