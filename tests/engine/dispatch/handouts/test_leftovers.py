import csv
from dataclasses import replace

import pytest

from engine.dispatch.handouts.leftovers import write_leftovers
from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_problem

HOSTILE = ["=1+1", "+44 121", "'=x", "-x", "x;=1+1", 'a "b", c', "two\nlines", "Café 北", "007"]
PLANE = (
    "id,x,y,capacity,capacity_volume,shift,skills\nV,0,0,9,9,0-500,cold",
    "id,x,y,demand,demand_volume,kind,ready,due,service,priority,skills,vehicle,known",
    [
        "1.234,-0.30000000000000004,1.125,2,pickup,5,90.5,0.25,3,cold;tail lift,V,",
        "2,1e-7,99,,,,0,,,,,",
    ],
)
NIGHT = (
    "id,lat,lon,capacity,shift\nV,52.5,-1.9,9,22:00-06:00",
    "id,lat,lon,demand,window,service",
    ["52.512345678,-1.91,1,23:30-01:00,90 s", "52.5,-1.8,2,02:00-03:00:30,7.5", "52.4,-1.9,1,,"],
)
RULES = (
    "id,lat,lon,capacity,capacity_volume,shift\nV,52.5,-1.9,9,9,22:00-06:00",
    "id,lat,lon,window,release,setup,collect,collect_volume,prize",
    [
        "52.5,-1.91,before 23:00; 23:30-01:00; after 03:00,00:15,90 s,1.125,,0",
        "52.5,-1.8,02:00-03:00;04:00-05:00,,7.5,,0.30000000000000004,12.5",
        "52.4,-1.9,,,,,,",
    ],
)
PLANE_RULES = (
    "id,x,y,capacity\nV,0,0,9",
    "id,x,y,window,release,setup,prize",
    ["1,2,0-0; 5.5-90,,0.25,teddy bear", "3,4,10-20; 30-,12,,cup"],
)


@pytest.mark.parametrize("extension", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    ("fleet", "header", "rows"),
    [PLANE, NIGHT, RULES, PLANE_RULES],
    ids=["plane", "night", "rules", "plane rules"],
)
def test_the_table_reads_back_as_the_same_orders(stored, tmp_path, extension, fleet, header, rows):
    (tmp_path / "fleet.csv").write_text(fleet)
    with (tmp_path / "orders.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow([*header.split(","), "name", "Phone", "@note", "Customer"])
        for n, text in enumerate(HOSTILE):
            cells = rows[n % len(rows)].split(",")
            table.writerow([text, *cells, text, text if n else "", text, "Ltd"])
    options = ReadOptions(fleet=tmp_path / "fleet.csv")
    today = read_problem(tmp_path / "orders.csv", options, print)
    assert write_leftovers(stored(today).folder, tmp_path / f"left{extension}") == len(HOSTILE)
    assert read_problem(tmp_path / f"left{extension}", options, print).orders == today.orders


def test_nothing_of_today_leaks_into_tomorrow(day, tmp_path):
    morning = {name: record.order for name, record in day.worked.day.orders.items()}
    day.ask("hold", id="c", minutes=5)
    day.at(20)
    day.ask("fail", id="b", ready=100, due=120)
    day.ask("add", id="d", x=5, y=0)
    day.ask("add", id="e", x=5, y=0)
    day.ask("cancel", id="e")
    day.ask("breakdown", vehicle="Van 1")
    notes = []
    write_leftovers(day.folder, tmp_path / "left.csv", warn=notes.append)
    (tmp_path / "fleet.csv").write_text("id,x,y,capacity\nother,0,0,9")
    read = read_problem(tmp_path / "left.csv", ReadOptions(fleet=tmp_path / "fleet.csv"), print)
    added = replace(day.worked.day.orders["d"].order, known=0)
    assert read.orders == (morning["b"], morning["c"], added)
    assert notes == ["the table leaves out 1 stop that nobody reported, only assumed served: a"]
