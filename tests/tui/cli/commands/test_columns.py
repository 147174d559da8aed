import subprocess
import sys
from pathlib import Path

import pytest

ORDERS = (
    "Order No,lat,lon,Weight (t),Zzz,Phone,Status\n"
    "A,52.1,5.1,0.2,10:00,0612345678,open\n"
    "B,52.11,5.12,0.35,11:30,0612345679,cancelled\n"
)
FLEET = "id,lat,lon,Max Weight (kg),shift\nV,52.09,5.11,800,08:00-17:00\n"


@pytest.fixture(autouse=True)
def tables(tmp_path):
    (tmp_path / "o.csv").write_text(ORDERS)
    (tmp_path / "f.csv").write_text(FLEET)


def by_header(survey):
    return {column["header"]: column for column in survey["tables"][0]["columns"]}


def test_an_amount_shows_its_conversion_and_its_capacity(routedesk):
    survey = routedesk("columns o.csv --fleet f.csv --json").json
    weight = by_header(survey)["Weight (t)"]
    assert (weight["field"], weight["unit"], weight["converted_to"]) == ("demand", "t", "kg")
    assert "Max Weight (kg)" in weight["limited_by"]
    assert [sample["understood"] for sample in weight["samples"]] == ["200 kg", "350 kg"]
    assert [by_header(survey)[name]["state"] for name in ("Zzz", "Phone")] == ["doubtful", "note"]
    assert [row["row"] for row in survey["tables"][0]["left_out"]] == [3]
    assert "0.2 -> 200 kg" in routedesk("columns o.csv --fleet f.csv").out


def test_the_suggested_lines_settle_a_refused_table(routedesk):
    Path("f.csv").write_text("id,lat,lon,capacity,Speed\nV,52.09,5.11,800,30\n")
    before = routedesk("columns o.csv --fleet f.csv --json").json
    assert "Speed" in before["error"]
    Path("routedesk.toml").write_text("\n".join(before["settings"]))
    after = routedesk("columns o.csv --fleet f.csv --json").json
    assert (after["error"], after["settings"]) == (None, [])


def test_bad_rows_are_found_without_a_fleet(routedesk):
    Path("o.csv").write_text("id,lat,lon,due\nA,52.1,5.1,10:00\nB,52.1,5.1,soonish\n")
    survey = routedesk("columns o.csv --json").json
    assert "row 3" in survey["error"]
    good, bad = by_header(survey)["due"]["samples"]
    assert good["understood"] == "10:00"
    assert "soonish" in bad["fault"]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (ORDERS, "orders"),
        (FLEET, "fleet"),
        ("action,id\ncancel,A\n", "requests"),
        (",a,b\na,0,3\nb,4,0\n", "matrix"),
        ('{"durations": [[0, 1], [1, 0]]}', "matrix"),
        (",a,b,supply\ns,1,2,5\nt,3,4,5\ndemand,4,6,\n", "transport"),
        (
            '{"vehicles": [{"id": 1, "start": [5, 52]}], "jobs": [{"id": 1, "location": [5, 52]}]}',
            "vroom",
        ),
    ],
)
def test_a_file_alone_is_told_for_what_it_is(routedesk, text, kind):
    Path("some.txt").write_text(text)
    survey = routedesk("columns some.txt --json").json
    assert (survey["format"], survey["error"]) == (kind, None)


def test_a_benchmark_file_is_counted(routedesk, square):
    assert "Solomon file" in (out := routedesk("columns", square).out)
    assert "3 orders" in out


def test_unknown_headers_are_shown_and_not_the_first_row(routedesk):
    Path("o.csv").write_text("Zzz,Hoch,Quer\nN1,52.1,5.13\n")
    assert list(by_header(routedesk("columns o.csv --json").json)) == ["Zzz", "Hoch", "Quer"]


def test_a_missing_file_is_an_error(routedesk):
    assert routedesk("columns none.csv").code == 2


def test_an_entry_for_no_header_is_mentioned(routedesk):
    Path("routedesk.toml").write_text('[columns]\ndue = ["Zzz", "Gone"]\n')
    survey = routedesk("columns o.csv --json").json
    assert survey["unused_settings"] == [{"field": "due", "header": "Gone"}]


def test_the_search_is_not_loaded(tmp_path):
    code = (
        "import sys; from tui.cli.main import run_command;"
        "sys.exit(run_command(['columns', 'f.csv']) or 'numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=False).returncode == 0


def test_solve_says_on_stderr_what_was_read_as_what(routedesk):
    ending = routedesk("solve o.csv --fleet f.csv --generations 1 --json")
    assert ending.json["routes"]
    assert '"Weight (t)" as demand (t)' in ending.err
    assert '"lat"' not in ending.err
    assert 'no effect on the plan: "Phone"' in ending.err
    assert ending.err.count("routedesk columns o.csv --fleet f.csv") == 1
