import csv
import json
import time

import pytest

from engine.dispatch.service.open import open_day
from engine.dispatch.service.options import DayOptions
from engine.genetic.settings import SearchSettings


@pytest.fixture
def running_day(square, tmp_path):
    folder = tmp_path / "today"
    options = DayOptions(
        search=SearchSettings(workers=1), inbox=tmp_path / "inbox", folder=folder, pace=0
    )
    with open_day(square, options):
        plan, quiet_periods = folder / "plan.json", time.monotonic() + 300
        while not (plan.exists() and json.loads(plan.read_text())["routes"]):
            assert time.monotonic() < quiet_periods
            time.sleep(0.02)
        yield


def test_a_running_day_is_exported(routedesk, running_day, tmp_path):
    assert routedesk("export today --out stops.csv --out plan.html").code == 0
    with (tmp_path / "stops.csv").open() as file:
        assert sorted(row["id"] for row in csv.DictReader(file)) == ["1", "2", "3"]
    assert "SQUARE" in (tmp_path / "plan.html").read_text("utf-8")
    assert "never overwritten" in routedesk("export today --out today/plan.json").err


def test_a_folder_without_a_day(routedesk, tmp_path):
    ending = routedesk("export . --out stops.csv")
    assert ending.code == 2
    assert not list(tmp_path.iterdir())


def test_a_sheet_the_leftovers_and_the_report_go_to_stdout(routedesk, running_day, until):
    assert routedesk("export today").code == 2
    assert routedesk("export today --leftovers").out.splitlines()[1].startswith("1,,3,0,pickup,3")
    assert routedesk("report today --json").json["planned_basis"] == "present"
    assert routedesk("check today today/plan.json").code == 0
    assert routedesk("export today --vehicle 1").out.startswith("1: SQUARE")
    until(lambda: routedesk("report today --json").json["planned_basis"] == "sheets")
