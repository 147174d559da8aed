"""What a stored day of addresses hands out."""

import json
from dataclasses import replace

import pytest

from engine.dispatch.handouts.leftovers import leftovers_text
from engine.dispatch.handouts.report import export_report
from engine.dispatch.handouts.sheets import export_day, sheet_text
from engine.dispatch.requests.types import Request
from engine.dispatch.service.open import open_day
from engine.formats.read_options import ReadOptions
from engine.maps.extract import CREDIT


@pytest.fixture
def day(running, options, two_towns, osrm_programs, tmp_path):
    orders, fleet = tmp_path / "orders.csv", tmp_path / "fleet.csv"
    orders.write_text('id,address,ready\na,"5 Orchard Road, Ashby",16:00\n')
    fleet.write_text('id,end address,shift\nVan,"3 Mill Lane, Norton",08:00-18:00\n')
    read = ReadOptions(map=two_towns, fleet=fleet, depot="1 Mill Lane, Ashby")
    return running(opened=open_day(orders, replace(options, read=read)))


def test_a_sheet_tells_where_the_day_starts_and_ends(day, tmp_path):
    day.stop(None)
    export_day(day.snapshot.folder, tmp_path / "day.html")
    for text in (sheet_text(day.snapshot.folder, "Van"), (tmp_path / "day.html").read_text()):
        start, end = text.split("End of the day")
        assert "1 Mill Lane, Ashby; 48.00100, 11.00100" in start
        assert "3 Mill Lane, Norton; 48.03000, 11.00300" in end


def test_an_end_that_moves_loses_its_address(day):
    cells = {"id": "Van", "end_lat": "48.004", "end_lon": "11.002"}
    day.submit(Request.of("vehicle", **cells)).result()
    day.stop(None)
    text = sheet_text(day.snapshot.folder, "Van")
    assert "48.00400, 11.00200" in text and "Norton" not in text and "1 Mill Lane" in text


def test_the_report_and_the_leftovers_credit_the_map(day, tmp_path):
    day.stop(None)
    export_report(day.snapshot.folder, tmp_path / "report.json")
    assert json.loads((tmp_path / "report.json").read_text())["credit"] == CREDIT
    told = []
    assert CREDIT not in leftovers_text(day.snapshot.folder, told.append)
    assert CREDIT in " ".join(told)
