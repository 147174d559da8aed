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
