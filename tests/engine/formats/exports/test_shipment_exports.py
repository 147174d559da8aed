import csv
import json
from dataclasses import replace

import openpyxl
import pytest

from engine.formats.exports import export_plan
from engine.formats.exports.changes import compare, given_sheet
from engine.formats.exports.driver_sheets import Export
from engine.formats.exports.orders_table import write_orders
from engine.formats.plans.check import check_plan_file
from engine.formats.plans.plan_json import dump_plan, load_plan
from engine.model.errors import InputError
from engine.model.plan import Unplanned
from engine.model.problem import Part
from engine.model.schedule import schedule
from tui.cli.printing.plan import print_plan

ORDERS = """\
id,name,lat,lon,window,demand,from_name,from_lat,from_lon,from_window,from_service,\
Pickup address,Address,Remark
s,Deli,48.2,11.5,10:00-12:00,5,Mill,48.15,11.55,08:00-09:00; 13:00-14:00,10,1 Mill Lane,2 Top St,Wet
o,Inn,48.3,11.4,,3,Depot Ltd,,,,,,3 Low St,
u,Far,48.4,11.3,,7,,48.35,11.35,09:00-10:00,90 s,,,
"""


@pytest.fixture
def problem(inputs):
    return inputs.read(ORDERS)


def planned(problem, *trip):
    plan = schedule(problem, {"Van": (trip or ("s", "o", "s"),)})
    return replace(plan, unplanned=(Unplanned("u", "no room"),))


@pytest.fixture
def written(problem, tmp_path):
    def write(extension):
        export_plan(path := tmp_path / f"plan.{extension}", problem, planned(problem))
        return path

    return write


def test_each_stop_has_a_row_with_its_own_place_window_and_load(written):
    rows = list(csv.DictReader(written("csv").read_text("utf-8-sig").splitlines()))
    names = ("stop", "id", "part", "name", "lat", "ready", "demand", "load", "Address", "from_lat")
    assert [[row[name] for name in names] for row in rows] == [
        ["1", "s", "pickup", "Mill", "48.15", "08:00", "5", "8", "", ""],
        ["2", "o", "", "Inn", "48.3", "00:00", "3", "5", "3 Low St", ""],
        ["3", "s", "delivery", "Deli", "48.2", "10:00", "5", "0", "2 Top St", ""],
        ["", "u", "", "Far", "48.4", "00:00", "7", "", "", "48.35"],
    ]


def test_the_workbook_has_both_stops_and_loads_no_shipment_at_the_depot(written):
    book = openpyxl.load_workbook(written("xlsx"))
    assert [row[3] for row in book["Van"].values] == ["name", "Mill", "Inn", "Deli"]
    assert [row[3] for row in book["Loading"].values] == ["id", "o", None]


def test_a_driver_sees_only_the_address_of_the_stop(written):
    pickup, delivery = written("txt").read_text().split("s Mill (pickup)")[1].split("s Deli (del")
    assert "Pick up 5 for stop 3; 08:00-09:00 or 13:00-14:00; then 8 on board" in pickup
    assert "1 Mill Lane" in pickup and "48.15000, 11.55000" in pickup and "Top St" not in pickup
    assert "Deliver 5 from stop 1; 10:00-12:00" in delivery and "Mill Lane" not in delivery
    assert "Wet" in pickup and "Wet" in delivery


def test_the_page_and_the_map_show_both_stops(written):
    page = written("html").read_text()
    for text in ("Pick up 5 for stop 3", "Deliver 5 from stop 1", "Pickup: 48.35000, 11.35000"):
        assert text in page
    assert page.count('class="unplanned"') == 2
    line, _depot, *stops = json.loads(written("geojson").read_text())["features"]
    assert [lat for _, lat in line["geometry"]["coordinates"]] == [48.1, 48.15, 48.3, 48.2, 48.1]
    assert [(s["properties"].get("part"), s["geometry"]["coordinates"][1]) for s in stops] == [
        *(("pickup", 48.15), (None, 48.3), ("delivery", 48.2)),
        *(("pickup", 48.35), ("delivery", 48.4)),
    ]


def test_the_printed_plan_names_each_part(problem, capsys):
    print_plan(problem, planned(problem))
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert "08:00 s Mill (pickup) 08:00-09:00 or 13:00-14:00 8" in lines
    assert "10:00 s Deli (delivery) 10:00-12:00 0" in lines


@pytest.mark.parametrize("extension", ["json", "sol"])
def test_a_written_plan_passes_its_check(problem, written, extension):
    assert check_plan_file(problem, written(extension)).violations == ()


def test_a_plan_keeps_its_parts(problem):
    content = dump_plan(planned(problem))
    stops = load_plan(content).routes[0].stops
    assert [stop.part for stop in stops] == [Part.PICKUP, None, Part.DELIVERY]
    content["routes"][0]["stops"][0]["part"] = "both"
    with pytest.raises(InputError, match="part must be pickup or delivery"):
        load_plan(content)


def test_check_works_out_missing_parts_and_refuses_swapped_ones(problem, inputs):
    def violations(first, last):
        content = dump_plan(planned(problem))
        for stop, part in zip(content["routes"][0]["stops"][::2], (first, last), strict=True):
            stop["part"] = part
        return check_plan_file(problem, inputs.write("plan.json", json.dumps(content))).violations

    assert not violations(None, None)
    assert violations("delivery", "pickup")


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_an_orders_table_reads_back_with_its_shipments(problem, inputs, extension):
    write_orders(path := inputs.folder / f"again.{extension}", problem)
    assert inputs.read(path.read_bytes(), name=path.name).orders == problem.orders


def test_a_change_is_marked_at_the_stop_that_it_concerns(problem):
    earlier, (shipment, *others) = given_sheet(problem, planned(problem), "Van"), problem.orders
    shipment = replace(shipment, origin=replace(shipment.origin, name="Old Mill"))
    changed = replace(problem, orders=(shipment, *others))
    changes = compare(changed, planned(changed), "Van", earlier)
    assert list(changes.marks.values()) == ["details changed"] and "s" not in changes.marks
    cancelled = replace(planned(problem, "o"), cancelled=("s",))
    assert compare(problem, cancelled, "Van", earlier).removed == {"s": "cancelled"}


def test_a_vehicle_that_starts_anywhere_has_no_first_leg(problem):
    free = replace(problem.vehicles[0], starts_anywhere=True, end=None)
    problem = replace(problem, vehicles=(free,))
    [tour] = Export(problem, planned(problem)).drivers[0].tours
    assert [place.y for place in tour.path] == [48.15, 48.3, 48.2]
