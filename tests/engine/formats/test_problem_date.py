import json
from datetime import date, timedelta

import pytest

import engine
from engine.dispatch.storage.day_folder import fingerprint_of
from engine.dispatch.storage.problem_json import problem_from_json, problem_to_json
from engine.formats.read_options import ReadOptions

MARCH_2 = 1772409600


@pytest.fixture
def read(tmp_path):
    def read(due, shift="08:00-17:00", **options):
        (path := tmp_path / "orders.csv").write_text(f"id,lat,lon,due\na,52,5,{due}\n")
        return engine.read(path, depot="52,5.1", vehicles=1, shift=shift, **options)

    return read


@pytest.mark.parametrize(
    ("due", "options", "expected"),
    [
        ("12:00", {}, None),
        ("12:00", {"date": "2026-03-02"}, "2026-03-02"),
        ("2026-03-02 12:00", {}, "2026-03-02"),
        ("02.03.2026 12:00", {}, "2026-03-02"),
        ("2 March 2026 12:00", {}, "2026-03-02"),
        ("03/25/2026 12:00", {}, "2026-03-25"),
        ("03/02/2026 12:00", {}, None),
        ("03/02/2026 12:00", {"date": "2026-03-02"}, "2026-03-02"),
        ("2026-03-03 01:00", {"shift": "22:00-06:00"}, "2026-03-02"),
    ],
)
def test_a_table_gives_the_day_its_date(read, due, options, expected):
    assert read(due, **options).date == expected


def test_a_date_is_a_word_or_iso_and_a_row_of_another_day_is_left_out(read):
    assert read("12:00", date="Tomorrow").date == str(date.today() + timedelta(days=1))
    with pytest.raises(engine.InputError, match="must be like 2026-03-02"):
        read("12:00", date="2/3/26")
    with pytest.warns(UserWarning, match="its times are not on 2026-03-03"):
        assert not read("2026-03-02 12:00", date="2026-03-03").orders


def test_times_with_a_zone_and_epoch_times_are_instants(read, tmp_path):
    assert read("2026-03-02T12:00+01:00").epoch == MARCH_2 - 3600
    van = {"id": 1, "start": [5, 52], "time_window": [MARCH_2 + 100, MARCH_2 + 900]}
    (path := tmp_path / "in.json").write_text(json.dumps({"vehicles": [van], "jobs": []}))
    with pytest.warns(UserWarning, match="epoch seconds"):
        stored = problem_from_json(problem_to_json(engine.read(path)))
    assert (stored.date, stored.epoch) == ("2026-03-02", MARCH_2)


def test_a_solved_plan_has_the_date(read):
    plan = engine.solve(read("2026-03-02 12:00"), generations=1, workers=1)
    assert plan.date == "2026-03-02"


def test_a_day_is_resumed_without_repeating_its_date():
    dated = ReadOptions(date="2026-03-02")
    assert fingerprint_of([], dated, None) == fingerprint_of([], ReadOptions(), None)
