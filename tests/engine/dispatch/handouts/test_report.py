import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from engine.dispatch.handouts.report import export_report, read_report, report_text
from engine.formats.exports.day_report import dump_report
from engine.model.problem import Break


def test_the_day_is_compared_with_the_plan_that_it_set_out_with(day):
    day.at(15)
    day.ask("done", id="a", time=15)
    day.ask("cancel", id="c")
    day.at(25)
    day.ask("fail", id="b", reason="shut")
    day.at(100)
    report = dump_report(read_report(day.folder))
    assert (report["over"], report["planned_basis"]) == (True, "departure")
    assert report["total"] == {
        "planned": {"stops": 3, "distance": 60, "hours": 60, "on_time": 1, "cost": 60},
        **{"reported": 1, "assumed": 0, "to_do": 0, "failed": 1, "cancelled": 1, "left_over": 1},
        **{"on_time_reported": 0, "on_time_assumed": None, "distance": 40, "hours": 45},
        "cost": 40,
    }
    assert report["vehicles"] == [{"vehicle": "Van 1", "broke_down": None} | report["total"]]
    assert report["failed"] == [{"id": "b", "vehicle": "Van 1", "time": 25, "reason": "shut"}]


def test_a_day_that_is_not_over_counts_only_what_is_driven(day):
    assert "No vehicle has left yet" in report_text(day.folder)
    day.at(15)
    assert read_report(day.folder).total.distance == 15
    text = report_text(day.folder)
    assert "The day is not over: 2 stops to do, 1 vehicle out." in text
    assert "0 stops reported served, and 1 only assumed" in text


@pytest.mark.parametrize("extension", ["txt", "html", "xlsx", "csv", "json"])
def test_a_day_of_format_1_has_no_planned_figures(tmp_path, extension):
    script = Path(__file__).parents[1] / "storage/recorded/format-1.sql"
    with closing(sqlite3.connect(tmp_path / "journal.sqlite")) as database:
        database.executescript(script.read_text())
    report = export_report(tmp_path, tmp_path / f"report.{extension}")
    assert dump_report(report)["total"]["planned"] is None
    assert "What was planned is not known" in report_text(tmp_path)
    assert (tmp_path / f"report.{extension}").stat().st_size


def test_the_cost_counts_rates_and_breaks_are_listed_once_they_begin(stored, line):
    van = line.van("A", cost_per_km=2, cost_per_hour=0.5, breaks=(Break(6, 10, 10),))
    day = stored(line.problem([line.order("a", 10, due=10), line.order("b", 20)], [van]))
    assert not read_report(day.folder).breaks
    day.at(100)
    report = dump_report(read_report(day.folder))
    assert report["breaks"] == [{"vehicle": "A", "start": 10, "finish": 16}]
    assert report["total"]["cost"] == report["total"]["planned"]["cost"] == 2 * 40 + 46 / 2
    assert "103.00" in report_text(day.folder)
