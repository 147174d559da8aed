import csv
import json
import math
from dataclasses import replace
from html.parser import HTMLParser
from itertools import combinations

import openpyxl
import pytest

from engine.formats.exports import WRITERS, export_plan
from engine.formats.exports.svg import Frame
from engine.model.errors import InputError
from engine.model.problem import Geometry, Kind, Order, Problem, Vehicle
from engine.model.schedule import schedule
from engine.model.travel import EarthTravel, Place

HOSTILE = [
    "=1+1",
    "+31 30 123",
    "@SUM(A1)",
    "<script>x</script>",
    "<r>x</r>",
    "{{ 7*7 }}",
    "\x1b[2J",
]


@pytest.fixture
def day():
    """A van of two trips, a bike, and an order that fits neither."""
    depot, hour = Place(5.12, 52.09), 3600

    def order(key, east, demand, **fields):
        place = Place(5.12 + east, 52.1)
        return Order(key, place, (demand,), Kind.DELIVERY, service=300, **fields)

    orders = (
        order("007", 0.01, 8, name="Café Süd", ready=9 * hour, extra=(("Phone", "030 1"),)),
        order("008", 0.02, 8, extra=(("Stop", "back door"),)),
        order("009", -0.01, 1),
        order("piano", -0.02, 99, name="Piano"),
    )
    van = Vehicle("Van 1", depot, depot, (10,), 8 * hour, reload=600)
    fleet = (van, replace(van, id="Bike"))
    problem = Problem("Monday", orders, fleet, EarthTravel(), Geometry.EARTH, clock_times=True)
    return problem, {"Van 1": (("007",), ("008",)), "Bike": (("009",),)}


@pytest.fixture
def export(tmp_path):
    def write(extension, problem, assignment):
        path = tmp_path / f"plan{extension}"
        export_plan(path, problem, schedule(problem, assignment))
        return path

    return write


def hostile(day, text):
    """The text as the name of the day, of a vehicle, of an order and of a column."""
    problem, assignment = day
    orders = tuple(replace(one, name=text, extra=((text, text),)) for one in problem.orders)
    fleet = (replace(problem.vehicles[0], id=text),)
    return replace(problem, name=text, orders=orders, vehicles=fleet), {text: assignment["Van 1"]}


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], ""
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.text += data


def test_csv_has_each_order_once_with_the_users_columns(day, export):
    rows = csv_rows(export(".csv", *day))
    assert [(row["vehicle"], row["trip"], row["stop"], row["id"]) for row in rows] == [
        ("Van 1", "1", "1", "007"),
        ("Van 1", "2", "2", "008"),
        ("Bike", "1", "1", "009"),
        ("", "", "", "piano"),
    ]
    assert (rows[0]["name"], rows[0]["start"], rows[0]["Phone"]) == ("Café Süd", "09:00", "030 1")
    assert rows[1]["Stop (order)"] == "back door"
    assert "needs 99" in rows[3]["reason"]


def test_the_workbook_has_a_summary_and_a_sheet_a_driver(day, export):
    book = openpyxl.load_workbook(export(".xlsx", *day))
    assert book.sheetnames == ["Summary", "Unplanned", "Van 1", "Bike", "Loading"]
    assert list(book["Summary"].values)[3][:3] == ("Total", 3, 3)
    assert [row[2] for row in book["Van 1"].values] == ["id", "007", "008"]


def test_vehicle_names_that_excel_refuses_still_get_a_sheet_each(day, export):
    names = ["summary", "History", "a/b:[c]", "'quoted'", "x" * 40 + "1", "x" * 40 + "2", "?"]
    problem = day[0]
    fleet = tuple(replace(problem.vehicles[0], id=name) for name in names)
    orders = tuple(replace(problem.orders[2], id=name) for name in names)
    assignment = {name: ((name,),) for name in names}
    path = export(".xlsx", replace(problem, orders=orders, vehicles=fleet), assignment)
    assert [sheet["C2"].value for sheet in openpyxl.load_workbook(path).worksheets[1:-1]] == names


def test_geojson_puts_longitude_first(day, export):
    features = json.loads(export(".geojson", *day).read_text())["features"]
    kinds = [feature["properties"]["feature"] for feature in features]
    assert kinds == ["route"] * 3 + ["depot"] + ["order"] * 4
    assert features[0]["geometry"]["coordinates"] == [[5.12, 52.09], [5.13, 52.1], [5.12, 52.09]]
    assert features[-1]["properties"]["state"] == "unplanned"


def test_the_page_needs_no_other_file(day, export):
    page = Page(export(".html", *day))
    assert page.tags.count("svg") == page.tags.count("section") == 3
    assert all(value.startswith("#") for name, value in page.attributes if name in ("href", "src"))
    for text in ("Café Süd", "030 1", "09:00", "needs 99", "estimate"):
        assert text in page.text


@pytest.mark.parametrize("text", HOSTILE)
def test_text_stays_text(day, export, text):
    shown = text.replace("\x1b", "\ufffd")
    cells = [cell for row in csv_rows(export(".csv", *hostile(day, text))) for cell in row.values()]
    assert not any(cell.startswith(("=", "+", "@", "\x1b")) for cell in cells)
    assert any(cell.endswith(shown) for cell in cells)
    book = openpyxl.load_workbook(export(".xlsx", *hostile(day, text)))
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    assert book.worksheets[-2]["D2"].value.strip() == shown
    page = Page(export(".html", *hostile(day, text)))
    assert shown in page.text
    assert page.tags == Page(export(".html", *hostile(day, "plain"))).tags


@pytest.mark.parametrize("extension", WRITERS)
@pytest.mark.parametrize("emptied", [("orders",), ("vehicles",), ("orders", "vehicles")])
def test_an_empty_day_is_written(day, export, extension, emptied):
    assert export(extension, replace(day[0], **dict.fromkeys(emptied, ())), {}).stat().st_size


def test_without_coordinates_there_is_no_map(day, export):
    problem = replace(day[0], geometry=Geometry.NONE)
    assert "svg" not in Page(export(".html", problem, day[1])).tags
    with pytest.raises(InputError, match="needs coordinates"):
        export(".geojson", problem, day[1])


def test_a_map_across_the_date_line_keeps_its_proportions():
    places = [Place(179.9, 60), Place(-179.9, 60), Place(179.9, 60.1)]
    west, east, north = map(Frame(places, Geometry.EARTH, 400, 400).point, places)
    assert east[0] - west[0] == pytest.approx(west[1] - north[1], rel=0.01)


def test_numbers_of_stops_at_one_door_do_not_cover_each_other():
    places = [Place(0, 0), *[Place(1, 1)] * 8]
    spots = Frame(places, Geometry.PLANE, 400, 400).badges(places)
    assert min(math.dist(*pair) for pair in combinations(spots, 2)) >= 19
    assert all(0 < coordinate < 400 for spot in spots for coordinate in spot)


def test_a_users_column_keeps_its_name_beside_one_that_follows_it(day, export):
    orders = tuple(replace(order, extra=(("date", "soon"),)) for order in day[0].orders)
    row = csv_rows(export(".csv", replace(day[0], orders=orders), day[1]))[0]
    assert (row["date"], row["date (plan)"]) == ("soon", "")
