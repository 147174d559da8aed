import json

import pytest

from engine.routing import horizon
from tui.cli.main import run_command

DAY = """line

VEHICLE
NUMBER CAPACITY
2 100

CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME AVAIL. TIME
0 0 0 0 0 1000 0 0
1 10 0 1 0 900 0 0
2 30 0 1 0 900 0 0
3 0 0 1 0 900 0 0
4 40 0 500 0 900 0 0
5 -5 0 1 0 900 0 100
"""


@pytest.fixture
def simulate(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(horizon, "STEPS_PER_GENERATION", 200)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "day.txt").write_text(DAY)

    def run(*flags, code=0):
        assert run_command(["simulate", "day.txt", "--generations", "20", *flags]) == code
        return "".join(capsys.readouterr()) if code else capsys.readouterr().out

    return run


def test_one_day_as_json(simulate):
    day = json.loads(simulate("--json"))
    stops = {stop["id"]: stop for route in day["routes"] for stop in route["stops"]}
    assert (stops["5"]["known"], stops["5"]["set_off"]) == (100, 100)
    assert day["unplanned"] == [
        {"id": "4", "reason": "needs 500, and the largest vehicle holds 100"}
    ]
    assert (day["distance"], day["hindsight"]["distance"]) == (70, 70)
    assert (day["dynamism"]["degree"], day["refused"]) == (0.2, 1)


def test_a_best_known_value_stands_for_hindsight(simulate, tmp_path):
    (tmp_path / "records.csv").write_text("instance,distance\nline,56\n")
    assert "Above hindsight: +25.0%" in simulate("--best-known", "records.csv")


def test_several_shares_give_a_table_and_a_plot(simulate):
    lines = simulate("--dynamic", "0,1", "--dynamic", "0.4").splitlines()
    assert [line.split()[:2] for line in lines[1:4]] == [
        ["0", "0.00"],
        ["0.4", "0.40"],
        ["1", "1.00"],
    ]
    assert any("Distance against the degree of dynamism" in line for line in lines)


def test_several_files_give_a_row_each_and_the_mean(simulate):
    assert "2 of 10 (20.00%)" in simulate("day.txt").splitlines()[3]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--dynamic", "half"], "takes shares"),
        (["--cancel", "2"], "from 0 to 1"),
        (["day.txt", "--out", "plan.json"], "one day's plan"),
    ],
)
def test_bad_usage_is_told(simulate, flags, cause):
    assert cause in simulate(*flags, code=2)


def test_stops_are_assumed_whatever_the_settings_file_says(simulate, tmp_path):
    (tmp_path / "routedesk.toml").write_text('[day]\nprogress = "reported"\n')
    day = json.loads(simulate("--json"))
    assert [stop["state"] for route in day["routes"] for stop in route["stops"]] == ["served"] * 4
