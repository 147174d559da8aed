import json
from math import inf

import pytest
import xlsxwriter

from engine.formats.orders.orders import parse_order
from engine.model.errors import InputError
from engine.model.schedule import schedule
from engine.model.travel import CLOSED, EarthTravel

ORDERS = "id,lat,lon,demand\na,48.2,11.5,1\nb,48.3,11.4,1\n"
DURATIONS = [[0, 312.4, 600], [60, 0, 120], [180, 240, 0]]


@pytest.fixture
def read(inputs):
    return lambda content: inputs.read(ORDERS, matrix=inputs.write("matrix", content))


def places(problem):
    return [problem.vehicles[0].start, *(order.place for order in problem.orders)]


def test_json_has_seconds_and_metres(read):
    metres = [[0, 1500, 2000], [1, 0, 1], [1, 1, 0]]
    problem = read(json.dumps({"durations": DURATIONS, "distances": metres}))
    depot, a, _ = places(problem)
    assert problem.travel.leg(depot, a) == (1.5, 312.4)
    assert problem.travel.legs(places(problem)).duration.tolist() == DURATIONS


def test_osrm_gives_a_little_below_zero_for_neighbours(read):
    metres = [[0, 1500, 1500], [1500, 0, -0.1], [1500, 0.1, 0]]
    problem = read(json.dumps({"durations": DURATIONS, "distances": metres}))
    assert problem.travel.leg(*places(problem)[1:]).distance == 0


@pytest.mark.parametrize(
    "content",
    [
        "0,5.5,10\n1,0,2\n3,4,0",
        "0;5,5;10\n1;0;2\n3;4;0",
        "Driving times\n,b,depot,z,a\ndepot,10,0,9,5.5\na,2,1,9,0\nz,9,9,0,9\nb,0,3,9,4",
        ",b,Name,a,depot,Remarks\ndepot,10,Yard,5.5,0,\na,2,Elm,0,1,2nd gate\nb,0,Oak,4,3,\nBy car",
        "minutes,VAN,A,B\nVan,,5.5,10\na,1,,2\nb,3,4,",
        json.dumps(
            {"ids": ["b", "a", "Van"], "durations": [[0, 240, 180], [120, 0, 60], [600, 330, 0]]}
        ),
    ],
)
def test_rows_go_by_id_or_by_position(read, content):
    problem = read(content)
    legs = problem.travel.legs(places(problem))
    assert legs.duration.tolist() == [[0, 330, 600], [60, 0, 120], [180, 240, 0]]
    assert legs.distance[0, 2] == 5 and "distances are an estimate" in problem.travel.label


@pytest.mark.parametrize(
    ("name", "corner", "leg"),
    [
        ("m.csv", "miles", (16.09344, 1931.2128)),
        ("m.csv", "Distance (m)", (0.01, 1.2)),
        ("m.csv", "Time (m)", (5, 600)),
        ("m.csv", "Duration (s)", (1 / 12, 10)),
        ("m.csv", "hours", (300, 36000)),
        ("m.csv", "Расстояние в метрах\n", (0.01, 1.2)),
        ("m.csv", "Fahrzeit in Sekunden\nvon/nach", (1 / 12, 10)),
        ("m.csv", "Driving times at 30 km/h\n", (5, 600)),
        ("legs_miles.csv", "Distance", (16.09344, 1931.2128)),
        ("legs_miles.csv", "minutes", (5, 600)),
        ("times_rush_hour.csv", "", (5, 600)),
    ],
)
def test_a_stated_unit_is_converted(inputs, name, corner, leg):
    content = f"{corner},depot,a,b\ndepot,0,10,1\na,1,0,1\nb,1,1,0"
    problem = inputs.read(ORDERS, matrix=inputs.write(name, content))
    assert problem.travel.leg(*places(problem)[:2]) == pytest.approx(leg)


def test_a_workbook_has_a_sheet_of_each(inputs):
    with xlsxwriter.Workbook(inputs.folder / "m.xlsx") as book:
        for name, entry in (("km", 1.125), ("minutes", 4)):
            sheet = book.add_worksheet(name)
            for row in range(3):
                sheet.write_row(row, 0, [entry] * 3)
    problem = inputs.read(ORDERS, matrix=inputs.folder / "m.xlsx")
    assert problem.travel.leg(*places(problem)[:2]) == (1.125, 240)


@pytest.mark.parametrize("closed", [None, 4294967295])
def test_a_closed_leg_cuts_off_only_its_order(read, closed):
    problem = read(json.dumps([[0, 60, closed], [60, 0, closed], [60, 60, 0]]))
    depot, _, b = places(problem)
    assert problem.travel.leg(depot, b) == CLOSED
    assert problem.travel.legs(places(problem)).distance[0, 2] == inf
    [left] = schedule(problem, {"Van": (("a",),)}).unplanned
    assert left.id == "b" and "cut off" in left.reason


def test_a_later_place_is_estimated_and_a_known_one_is_not(read):
    problem = read(json.dumps(DURATIONS))
    depot, a, _ = places(problem)
    new = parse_order({"id": "c", "lat": "48.15", "lon": "11.55"}, problem).place
    assert problem.travel.leg(depot, new) == EarthTravel().leg(depot, new)
    legs = problem.travel.legs([depot, new, a])
    assert legs.duration[0].tolist() == pytest.approx(
        [0, problem.travel.leg(depot, new).duration, 312.4]
    )
    assert parse_order({"id": "c", "lat": "48.2", "lon": "11.5"}, problem).place == a


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"durations": [[0, 1], [1, 0]]}', "durations has 2 rows; 3 x 3 is expected"),
        ("0,1,2\n1,0\n1,2,0", "row 2: has 2 figures; it needs 3"),
        ("0,1,2\n1,0,-4\n1,2,0", 'row 2: column 3: "-4" is negative'),
        (",depot,a\ndepot,0,1\na,1,0", 'no row for order "b"'),
        (",a,b\na,0,1\nb,1,0", 'no row "Van"'),
        (",depot,a,b\ndepot,0,1,1\na,1,0,1", '"b" has a column but no row'),
        (",depot,a\ndepot,0\na,1,0", "row 2: has 1 figure; it needs 2"),
        (",depot,a\ndepot,0,1,5\na,1,0", "row 2: has 3 figures; it needs 2"),
        (",depot,a\ndepot,0,x\na,1,0", 'row 2: column 3 ("a"): "x" is not a number'),
        (",depot,a\ndepot,0,1\na,1,0\na,2,0", '2 rows have the id "a"'),
        ("m,depot,a\ndepot,0,1\na,1,0", '"m" may mean more than one unit'),
        ('{"times": []}', "holds no matrix"),
    ],
)
def test_refusals(inputs, content, message):
    assert message in inputs.refusal(ORDERS, matrix=inputs.write("matrix", content))


def square(corner, figure):
    return f"{corner},depot,a,b\ndepot,0,{figure},1\na,1,0,1\nb,1,1,0\n"


@pytest.mark.parametrize(
    ("corner", "figure", "seconds", "told"),
    [
        ("Mileage", "10", 16.09344 * 120, "read as miles"),
        ("Distance", "10", 1200, "read as kilometres"),
        ("From/To", "10", 600, "read as minutes"),
        ("From/To", "1:30", 5400, "hours and minutes"),
        ("hours", "0:20:30", 1230, "hours and minutes"),
        ("Time (mm:ss)", "1:30", 90, ""),
        ("minutes", "10", 600, ""),
    ],
)
def test_what_is_assumed_of_the_figures_is_told(inputs, read, corner, figure, seconds, told):
    problem = read(square(corner, figure))
    assert problem.travel.leg(*places(problem)[:2]).duration == pytest.approx(seconds)
    assert inputs.warned(told) == bool(told)


def test_distances_are_not_written_as_times(read):
    with pytest.raises(InputError, match="labelled as distances"):
        read(square("km", "1:30"))


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (square("km", 7) + "Total,2,8,2\n", "row 5: is a total"),
        ("km,depot,a,b,Sum\ndepot,0,7,1,8\na,1,0,1,2\nb,1,1,0,2\n", '"Sum" is a total'),
        (square("", 7).replace("\n", "\n,km,km,km\n", 1), "row 2: is read as the unit"),
    ],
)
def test_totals_and_a_row_of_units_are_left_out(inputs, read, content, told):
    problem = read(content)
    assert problem.travel.leg(*places(problem)[:2]).distance == 7
    assert inputs.warned(told)
