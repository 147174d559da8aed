from pathlib import Path

import pytest

from engine.experiments.bench.instances import group_of
from engine.experiments.bench.jobs import Instance, Job, Solver
from engine.experiments.bench.outcome import Outcome, Result
from engine.experiments.bench.results_file import ResultsFile
from engine.experiments.bench.summary import markdown, summarise
from engine.experiments.best_known import Record
from engine.genetic.budget import Budget
from engine.genetic.settings import Objective, SearchSettings


def result(name, cost, vehicles=3, unplanned=0, **settings):
    records = {Objective.DISTANCE: Record(100), Objective.FLEET: Record(200, 3)}
    instance = Instance((Path(f"{name}.txt"),), "", group_of(name, 100), 100, records=records)
    job = Job(instance, Solver.GENETIC, SearchSettings(**settings), Budget(5))
    measured = {"wall_seconds": 5.25, "cores": 2, "steps": 1000, "search_seconds": 5.0}
    return Result(job, Outcome(cost=cost, vehicles=vehicles, unplanned=unplanned, **measured))


def rows(table):
    return [dict(zip(table.rows[0], row, strict=True)) for row in table.rows[1:]]


def test_gaps_by_instance_and_class():
    runs = [result("R101", 101), result("R101", 103, seed=2), result("C201", 105)]
    by_instance, by_class, effort = map(rows, summarise(runs))
    assert (by_instance[0]["Gap"], by_instance[0]["Worst gap"]) == ("2.00%", "3.00%")
    assert [(row["Class"], row["Mean gap"], row["Total cost"]) for row in by_class] == [
        ("R1/100", "2.000%", "102.0"),
        ("C2/100", "5.000%", "105.0"),
        ("All", "3.000%", "207.0"),
    ]
    assert (effort[0]["Most over budget"], effort[0]["Steps/s"]) == ("+0.25 s", "200")


def test_the_fleet_gap_counts_only_where_the_fleet_equals_the_record():
    runs = [result("R101", 202, objective="fleet"), result("R102", 150, 4, objective="fleet")]
    (row,) = rows(summarise(runs)[1])
    assert (row["Vehicles"], row["Record"]) == ("7", "6")
    assert (row["At record fleet"], row["Mean gap"]) == ("1/2", "1.000%")


def test_leaving_orders_out_earns_no_gap_and_no_total():
    (row,) = rows(summarise([result("R101", 50, unplanned=1), result("R102", 102)])[1])
    assert (row["No full plan"], row["Mean gap"]) == ("1", "2.000%")
    assert "Total cost" not in row


def test_a_variant_is_named_by_what_varies():
    runs = [result("R101", 100, population=size, seed=size, mutation=0.5) for size in (10, 50)]
    names = [row["Solver"] for row in rows(summarise(runs)[2])]
    assert names == ["routedesk population=10", "routedesk population=50"]


def test_a_name_stays_text_in_markdown():
    assert r"| a\|\<b\> |" in markdown(summarise([result("a|<b>", 100)]))


def test_outcomes_come_back_from_the_file(tmp_path):
    runs = [result("=день,1", 100.5), result("R101", None, None)]
    file = ResultsFile(tmp_path / "runs.csv")
    for run in runs:
        file.add(run)
    assert ResultsFile(file.path).outcomes == {run.job.key: run.outcome for run in runs}
    assert "'=день" in file.path.read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "group"),
    [
        ("rc208", "RC2/100"),
        ("C1_10_4", "C1/100"),
        ("X-n101-k25", "X"),
        ("ORTEC-VRPTW-ASYM-d3e0d9ae-d1-n212-k15", "ORTEC"),
        ("mixed-tight-100-seed7", "mixed-tight-100"),
        ("monday", "monday"),
    ],
)
def test_classes(name, group):
    assert group_of(name, 100) == group
