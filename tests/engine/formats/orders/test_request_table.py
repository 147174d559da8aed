import pytest

from engine.formats.orders.request_table import read_requests
from engine.model.errors import InputError


@pytest.fixture
def requests(inputs):
    problem = inputs.read("id,lat,lon,demand")
    return lambda text: read_requests(
        inputs.write("r.csv", text), problem, warn=inputs.warnings.append
    )


def test_rows_come_by_our_names(requests):
    rows = requests("Действие;Order No;Машина;Минуты;Note\nОтмена;0017;;;ill\nDELAY;;Van;2,5;\n")
    assert [(row.number, row.cells) for row in rows] == [
        (2, {"action": "cancel", "id": "0017", "Note": "ill"}),
        (3, {"action": "delay", "vehicle": "Van", "minutes": "2,5"}),
    ]


def test_a_bad_row_spoils_no_other(requests):
    rows = requests("action,id\ncancel,1,surplus\ncancel,2\n")
    assert [bool(row.fault) for row in rows] == [True, False]


def test_one_json_object_is_one_request(requests):
    [row] = requests('{"action": "add", "id": 7, "skills": ["a", "b"], "demand": [3], "due": null}')
    assert row.cells == {"action": "add", "id": "7", "skills": "a;b", "demand": "3"}


def test_a_date_is_said_to_be_taken_for_today(requests, inputs):
    [row] = requests("action,id,time\ndone,1,2026-03-02 09:15")
    assert row.cells["time"] == "09:15"
    assert inputs.warned("2026-03-02 is taken to be today")


def test_a_cancellation_under_another_header_is_not_an_add(requests):
    with pytest.raises(InputError, match="rename it to action"):
        requests("todo,id,lat,lon\ncancel,1,48,11")


def test_a_file_that_is_no_table_of_requests(requests):
    with pytest.raises(InputError, match="no column id or action"):
        requests("Dear all,\nthe office is closed.")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF\x00\x80\x01" * 50, "this is neither text nor a workbook"),
        (b"\xef\xbb\xbfid\xff", "byte 5 is not valid UTF-8"),
        (b"PK\x03\x04 cut short", "the workbook is damaged"),
        ('id\n"1\n', "row 2: a cell opens a quote"),
        ('[{"id": 1} 2]', "line 1, column 12: not valid JSON"),
        ('{"id": 1, "id": 2}', 'the key "id" appears twice'),
        ("[" * 30, "the JSON is nested deeper"),
        ('{"orders": [{"note": 1}]}', 'list "orders": there is no column id or action'),
        ("id,window 9\n1,08:00-09:00", 'column "window 9": it looks like a further time'),
        ("id,due,due\n1,08:00,09:00", 'column "due": "due" and "due" may both be'),
        ("id,due\n1,2026-03-02 08:00Z\n2,2026-03-02 08:00+01", "the times are in several zones"),
        ("todo,id\ncancel,1", 'the column "todo" holds actions'),
    ],
)
def test_an_error_about_the_file_has_its_name_and_its_cause_apart(requests, content, cause):
    with pytest.raises(InputError) as caught:
        requests(content)
    assert caught.value.file == "r.csv"
    assert caught.value.cause.startswith(cause)
    assert str(caught.value).startswith("r.csv")


def test_rows_about_vehicles_have_the_fleets_columns(requests, inputs):
    text = "Action;ID;Weight;Max load;Working hours\nadd;7;3;;\nVehicle;Van;;800;9:00-17:00\n"
    assert [row.cells for row in requests(text + "undo;;;;\n")] == [
        {"action": "add", "id": "7", "demand": "3"},
        {"action": "vehicle", "id": "Van", "capacity": "800"}
        | {"shift_start": "9:00", "shift_end": "17:00"},
        {"action": "undo"},
    ]
    assert inputs.warnings == []


@pytest.mark.parametrize("header", ["id,lat,lon,capacity", "Vehicle,Lat,Lon,Shift start"])
def test_a_fleet_table_is_not_a_list_of_orders(requests, header):
    with pytest.raises(InputError, match="these are vehicles"):
        requests(f"{header}\nVan 9,52.1,5.1,8\n")
