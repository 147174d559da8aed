import json
from dataclasses import replace

import pytest

from engine.model.schedule import schedule
from engine.model.stated_plan import PlanRejectedError

QUICK = "--generations 3 --workers 1"


def test_prints_the_best_plan(routedesk, square):
    ending = routedesk("solve", square, QUICK)
    assert ending.code == 0
    assert "1 2 3" in ending.out
    assert "SQUARE: distance 14.0, 1 vehicle, 3 stops" in ending.out


def test_json_is_all_that_stdout_holds(routedesk, square):
    plan = routedesk("solve", square, QUICK, "--seed 7 --json --out plan.csv").json
    assert (plan["distance"], plan["vehicles"], plan["unplanned"]) == (14, 1, [])
    assert [stop["start"] for stop in plan["routes"][0]["stops"]] == [3, 8, 12]
    assert (plan["search"]["seed"], plan["search"]["workers"]) == (7, 1)


@pytest.mark.parametrize("name", ["plan.json", "plan.sol"])
def test_check_accepts_what_solve_wrote(routedesk, name):
    routedesk("generate --orders 30 --out day.txt")
    plan = routedesk("solve day.txt", QUICK, "--json --out", name).json
    checked = routedesk("check day.txt --json", name)
    assert (checked.code, checked.err) == (0, "")
    assert checked.json["distance"] == pytest.approx(plan["distance"])


def test_a_seed_and_generations_repeat_exactly(routedesk):
    routedesk("generate --orders 40 --out day.txt")
    first, second = (routedesk("solve day.txt --generations 3 --workers 2") for _ in range(2))
    assert first.out == second.out


def test_unplanned_orders_are_listed_and_no_error(routedesk, square):
    ending = routedesk("solve", square, QUICK, "--capacity 2")
    assert ending.code == 0
    assert "3 unplanned" in ending.out
    assert "needs 3" in ending.out


def test_flags_win_over_the_settings_file(routedesk, square, tmp_path):
    (tmp_path / "routedesk.toml").write_text("[search]\nseed = 5\nworkers = 1\n")
    search = routedesk("solve", square, "--generations 1 --seed 9 --json").json["search"]
    assert (search["seed"], search["workers"]) == (9, 1)


def test_tradeoff_shows_what_one_more_vehicle_buys(routedesk, tmp_path):
    # One vehicle must go east, west and east again; two need not cross the depot.
    (tmp_path / "zigzag.csv").write_text(
        "id,x,y,ready,due\na,10,0,0,10\nb,-10,0,30,30\nc,10,0,50,50\n"
    )
    command = f"solve zigzag.csv --depot 0,0 --vehicles 3 --tradeoff {QUICK}"
    plan = routedesk(command, "--json").json
    assert [(one["vehicles"], one["distance"]) for one in plan["tradeoff"]] == [(1, 60), (2, 40)]
    assert plan["vehicles"] == 2
    assert routedesk(command, "--json --vehicle-cost 25").json["vehicles"] == 1
    assert routedesk(command).out.splitlines()[2].split() == ["2", "40.0", "20.0", "33.3%"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--seconds -1", "seconds must be"),
        ("--seconds nan", "seconds must be"),
        ("--crossover 2", "crossover must be a number from 0 to 1"),
        ("--out plan.pdf", "use .csv"),
        ("--out nowhere/plan.csv", "there is no folder"),
        ("--settings none.toml", "cannot be read"),
    ],
)
def test_bad_flags_are_refused_before_the_search(routedesk, square, flags, message):
    ending = routedesk("solve", square, "--seconds 600", flags)
    assert (ending.code, ending.out) == (2, "")
    assert message in ending.err


@pytest.mark.parametrize("name", ["orders.csv", "fleet.csv"])
def test_an_input_is_never_overwritten(routedesk, tmp_path, name):
    for table in ("orders.csv", "fleet.csv"):
        (tmp_path / table).write_text("id,x,y\n1,1,1\n")
    ending = routedesk("solve orders.csv --fleet fleet.csv --out", name)
    assert ending.code == 2
    assert (tmp_path / name).read_text() == "id,x,y\n1,1,1\n"


def test_a_plan_that_fails_the_checker_is_not_printed(routedesk, square, monkeypatch, capsys):
    def faulty(problem, *_):
        return replace(schedule(problem, {"1": (("1", "2"),)}), unplanned=())

    monkeypatch.setattr("engine.routing.solve.solve", faulty)
    with pytest.raises(PlanRejectedError, match="order 3 is missing"):
        routedesk("solve", square)
    assert capsys.readouterr().out == ""


def test_a_json_file_holds_the_tradeoff_too(routedesk, square, tmp_path):
    printed = routedesk("solve", square, QUICK, "--tradeoff --json --out plan.json").json
    assert printed["tradeoff"]
    assert json.loads((tmp_path / "plan.json").read_text()) == printed
    assert routedesk("check", square, "plan.json").code == 0
