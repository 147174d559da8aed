import csv
import json
from dataclasses import replace

import openpyxl
import pytest

from engine.dispatch.handouts import given_sheets
from engine.dispatch.handouts.sheets import export_day, sheet_text
from engine.model.errors import InputError


def rows(day, path, **options):
    export_day(day.folder, path, **options)
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


def test_a_first_sheet_has_a_loading_list_and_no_marks(day):
    text = sheet_text(day.folder, " VAN1")
    assert "loading list: 7 in all" in text
    assert "stop 2: b (2, chilled)" in text
    assert "since" not in text
    with pytest.raises(InputError, match="no vehicle Van 9"):
        sheet_text(day.folder, "Van 9")


def test_changes_are_marked_in_every_copy_until_the_next_change(day, tmp_path):
    sheet_text(day.folder, "Van 1")
    day.ask("cancel", id="b")
    day.ask("add", id="d", x=15, y=0, ready=50, due=50, vehicle="Van 1")
    day.ask("update", id="c", ready=100)
    text = sheet_text(day.folder, "Van 1")
    assert "b: removed, cancelled" in text
    assert "d  [added]" in text
    assert "c  [later, was 30; details changed]" in text
    assert sheet_text(day.folder, "Van 1") == text
    table = rows(day, tmp_path / "v.csv", vehicle="Van 1")
    assert [table[name]["change"] for name in "abd"] == ["", "removed, cancelled", "added"]
    day.ask("cancel", id="d")
    text = sheet_text(day.folder, "Van 1")
    assert "d: removed" in text
    assert "b: removed" not in text


def test_one_stop_that_jumps_ahead_is_the_only_one_moved(stored, line):
    orders = [line.order(name, 1, ready=n, due=500) for n, name in enumerate("abcd")]
    day = stored(line.problem(orders))
    sheet_text(day.folder, "A")
    last = list(day.worked.stops)[-1]
    day.ask("next", id=last)
    assert f"Stop 1, {last}: moved in sequence" in sheet_text(day.folder, "A")


def test_a_driver_who_loses_every_stop_still_gets_a_sheet(day, tmp_path):
    export_day(day.folder, tmp_path / "all.html")
    for name in "abc":
        day.ask("cancel", id=name)
    export_day(day.folder, tmp_path / "all.html", tmp_path / "all.xlsx")
    assert "c: removed, cancelled" in (tmp_path / "all.html").read_text("utf-8")
    assert openpyxl.load_workbook(tmp_path / "all.xlsx")["Notices"].max_row == 4


def test_only_sheets_that_were_written_count_as_handed_out(day, tmp_path):
    record = day.folder / "sheets.json"
    export_day(day.folder, *(tmp_path / f"a.{kind}" for kind in ("json", "geojson", "csv", "sol")))
    for refused in (tmp_path / "a.sol", record):
        with pytest.raises(InputError):
            export_day(day.folder, refused, vehicle="Van 1")
    assert not record.exists()
    export_day(day.folder, tmp_path / "a.xlsx")
    assert list(json.loads(record.read_text())["vehicles"]) == ["Van 1"]


def test_a_record_that_cannot_be_read_or_written_stops_no_export(day, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    (day.folder / "sheets.json").write_text('{"format": 1, "vehicles": {"Van 1": [3]}}')
    monkeypatch.setattr(given_sheets, "replace_file", refuse)
    notes = []
    assert "7 in all" in sheet_text(day.folder, "Van 1", notes.append)
    assert "cannot be read" in notes[0]
    assert "cannot be written" in notes[1]


def test_after_a_breakdown_the_loads_add_up(day, tmp_path):
    day.at(11)
    day.ask("cancel", id="c")
    day.at(15)
    day.ask("breakdown", vehicle="Van 1")
    text = sheet_text(day.folder, "Van 1")
    for part in ("Broke down at 15", "7 in all", "then 6 on board", "for no stop: 6"):
        assert part in text
    assert "b (2, chilled): stranded" in text
    assert "c (4): cancelled" in text
    assert rows(day, tmp_path / "v.csv", vehicle="Van 1")["b"]["state"] == "on board"


def test_facts_and_estimates_stay_apart(day, tmp_path):
    day.at(10)
    day.ask("done", id="a")
    day.at(20)
    day.ask("fail", id="b", reason="<b>shut</b>")
    day.at(40)
    table = rows(day, tmp_path / "all.csv")
    assert [(table[n]["state"], table[n]["reported"]) for n in "ac"] == [
        ("served", "yes"),
        ("served", "no"),
    ]
    assert table["b"]["failed"] == "Van 1 at 20: <b>shut</b>"
    export_day(day.folder, tmp_path / "v.html", vehicle="Van 1")
    page = (tmp_path / "v.html").read_text("utf-8")
    assert page.count("✓") == page.count(">assumed<") == 1
    assert "failed: &lt;b&gt;shut" in page


def test_a_night_sheet_from_the_evening_keeps_its_departure_after_a_failure(stored, line):
    van = replace(line.van("A", shift_end=30 * 3600), shift_start=23 * 3600)
    orders = [line.order("a", 1800, due=24 * 3600), line.order("b", 7200)]
    day = stored(replace(line.problem(orders, [van]), clock_times=True))
    day.at(23 * 3600)
    text = sheet_text(day.folder, "A")
    assert "as of" not in text and "23:00 to 03:00+1" in text and "by 00:00+1" in text
    day.at(23.5 * 3600)
    day.ask("fail", id="a")
    text = sheet_text(day.folder, "A")
    assert "as of 23:30" in text and "23:00 to 03:00+1" in text and "23:00  Set off" in text
