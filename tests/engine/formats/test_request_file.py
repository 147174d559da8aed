import pytest

from engine.formats.orders.request_table import read_requests
from engine.model.errors import InputError


@pytest.fixture
def requests(desk):
    problem = desk.read("id,lat,lon,demand")
    return lambda text: read_requests(desk.write("r.csv", text), problem, warn=desk.warnings.append)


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


def test_a_date_is_said_to_be_taken_for_today(requests, desk):
    [row] = requests("action,id,time\ndone,1,2026-03-02 09:15")
    assert row.cells["time"] == "09:15"
    assert desk.warned("2026-03-02 is taken to be today")


def test_a_cancellation_under_another_header_is_not_an_add(requests):
    with pytest.raises(InputError, match="rename it to action"):
        requests("todo,id,lat,lon\ncancel,1,48,11")


def test_a_file_that_is_no_table_of_requests(requests):
    with pytest.raises(InputError, match="no column id or action"):
        requests("Dear all,\nthe office is closed.")
