import csv

import pytest

from engine.model.errors import InputError
from engine.model.settings import Rule
from tui.cli.options.bench import parse_list

QUICK = "--generations 2 --workers 1"


def rows_of(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def test_a_grid_runs_every_combination(routedesk, square):
    grid = "--population 2,4 --selection elite,roulette --seed 1-2"
    runs = routedesk("bench", square, QUICK, grid, "--json").json["runs"]
    chosen = {(run["population"], run["selection"], run["seed"]) for run in runs}
    assert len(chosen) == len(runs) == 8
    for run in runs:
        assert run["cost"] == 14
        assert 0 < run["first_plan_seconds"] <= run["wall_seconds"]
        assert run["peak_mb"] > 10


def test_gaps_come_from_the_users_table(routedesk, square, tmp_path):
    (tmp_path / "records.csv").write_text("Instance;Distance\nsquare;12,5\n")
    ending = routedesk("bench", square, QUICK, "--best-known records.csv")
    assert ending.out.splitlines()[2].split()[2:5] == ["14.00", "12.50", "12.00%"]


def test_a_folder_with_plans_tables_and_strays(routedesk, square, tmp_path):
    (tmp_path / "square.sol").write_text("Route #1: 1\nRoute #2: 2 3\nCost 18\n")
    (tmp_path / "notes.txt").write_text("hello")
    routedesk("generate table --sources 3 --destinations 3 --out table.csv")
    ending = routedesk("bench .", QUICK, "--method ga,exact --json")
    runs = {(run["instance"], run["solver"]): run for run in ending.json["runs"]}
    assert list(runs) == [("square", "ga"), ("table", "ga"), ("table", "exact")]
    assert runs["square", "ga"]["best_cost"] == 18
    assert runs["table", "exact"]["gap_percent"] == 0
    assert ending.code == 0
    assert "passed over notes.txt" in ending.err


def test_resumes_after_a_crash_in_the_middle_of_a_row(routedesk, square, tmp_path):
    command, results = f"bench square.txt {QUICK} --seed 1-3 --out r.csv", tmp_path / "r.csv"
    routedesk(command)
    before = rows_of(results)
    results.write_bytes(results.read_bytes()[:-30])
    assert "holds 2 of 3 runs" in routedesk(command).err
    after = rows_of(results)
    assert after[:2] == before[:2]
    assert [row["seed"] for row in after] == ["1", "2", "3"]


def test_a_changed_file_or_setting_is_run_again(routedesk, square, tmp_path):
    command = f"bench square.txt {QUICK} --out r.md"
    for flags in ("", "", "--round nearest", "--mutation 0.5"):
        routedesk(command, flags)
    square.write_text(square.read_text().replace("2 10", "3 10"))
    routedesk(command)
    assert len(rows_of(tmp_path / "r.runs.csv")) == 4
    assert "| square | routedesk | 14.00 |" in (tmp_path / "r.md").read_text()


def test_one_failure_does_not_end_the_sweep(routedesk, square, tmp_path):
    (tmp_path / "cut-off.txt").write_text("1 2\n2\n1 1\n5 -\n")
    ending = routedesk("bench cut-off.txt square.txt", QUICK, "--json")
    assert ending.code == 2
    assert "error: cut-off, ga" in ending.err
    assert [run["instance"] for run in ending.json["runs"]] == ["square"]


def test_the_peer_runs_once_for_a_grid_of_our_own_settings(routedesk, square):
    pytest.importorskip("pyvrp")
    flags = "--seconds 0.1 --workers 2 --population 2,4 --peer pyvrp --json"
    runs = routedesk("bench", square, flags).json["runs"]
    assert [run["solver"] for run in runs] == ["ga", "pyvrp", "ga"]
    assert runs[1]["cores"] == 2
    assert runs[1]["cost"] >= 14


def test_a_record_under_another_rounding_gives_no_gap(routedesk, public_data):
    command = ("bench", public_data / "solomon" / "C101.txt", QUICK, "--json")
    exact = routedesk(*command)
    assert exact.json["runs"][0]["gap_percent"] is None
    assert "--round dimacs" in exact.err
    assert routedesk(*command, "--round dimacs").json["runs"][0]["best_cost"] == 827.3


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--population 10,many", "population must be a whole number"),
        ("--selection elite,", "selection must be elite or roulette"),
        ("--seed 5-1", "must rise"),
        ("--seed 1-9000 --population 1-100", "more than the limit"),
        ("--peer pyvrp --generations 3", "--peer"),
        ("--out r.xlsx", ".csv or .md"),
        ("--out mine.csv", "is left alone"),
        ("missing.txt", "no such file"),
    ],
)
def test_refusals(routedesk, square, tmp_path, flags, message):
    (tmp_path / "mine.csv").write_text("id,x,y\n1,2,3")
    ending = routedesk("bench", square, flags)
    assert (ending.code, ending.out) == (2, "")
    assert message in ending.err
    assert (tmp_path / "mine.csv").read_text() == "id,x,y\n1,2,3"


def test_lists_and_ranges():
    assert parse_list("seed", "1-3, 7,2", Rule("", int)) == [1, 2, 3, 7]
    assert parse_list("mutation", "1e-3,0.5", Rule("", float)) == [0.001, 0.5]
    with pytest.raises(InputError):
        parse_list("seed", "1-9999999999", Rule("", int))
