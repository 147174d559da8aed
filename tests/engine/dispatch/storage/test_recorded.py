import json
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from engine.dispatch.service.open import open_day
from engine.dispatch.storage import journal
from engine.dispatch.storage.day_folder import read_day
from engine.formats.plans.plan_json import dump_plan

RECORDED = Path(__file__).parent / "recorded"


def as_far_as(expected, actual):
    """Without the fields that were added after the day was recorded."""
    if isinstance(expected, dict):
        return {key: as_far_as(value, actual[key]) for key, value in expected.items()}
    if isinstance(expected, list):
        return [as_far_as(*pair) for pair in zip(expected, actual, strict=True)]
    return actual


@pytest.mark.parametrize("version", range(1, journal.FORMAT + 1))
def test_a_day_recorded_in_any_format_so_far_goes_on(running, options, until, version):
    """Never remake these files. A new format adds its own, and still opens the others."""
    options.folder.mkdir()
    with closing(sqlite3.connect(options.folder / journal.NAME)) as database:
        database.executescript((RECORDED / f"format-{version}.sql").read_text())
    expected = json.loads((RECORDED / f"format-{version}.json").read_text())
    plan = dump_plan(read_day(options.folder)[1])
    for key in ("now", "distance", "routes", "cancelled"):
        assert as_far_as(expected[key], plan[key]) == expected[key]
    day = running(opened=open_day(options.folder, replace(options, pace=1e6)))
    until(lambda: "the day is over" in day.snapshot.events[-1].text)
    states = {name: view.state for name, view in day.snapshot.orders.items()}
    assert states == expected["final_states"]


def test_a_format_1_day_whose_vehicles_have_left_may_have_been_live(options):
    options.folder.mkdir()
    with closing(sqlite3.connect(options.folder / journal.NAME)) as database:
        database.executescript((RECORDED / "format-1.sql").read_text())
    with closing(journal.Journal(options.folder)) as stored:
        header = stored.header()
        calendar = stored.load(header.scenario).calendar
    assert (calendar.date, calendar.was_live, calendar.live) == (header.date, True, False)
