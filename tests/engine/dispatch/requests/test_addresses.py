import pytest

from engine.dispatch.inbox.request_file import read_request_file
from engine.dispatch.requests import addresses
from engine.formats.orders import request_table
from engine.model.problem import Geometry, Kind, Order, Problem, Vehicle
from engine.model.travel import EarthTravel, Place

DEPOT = Place(11.0, 48.001)
NOTES = (("Straße", "Mill Lane"), ("Nr", "3"), ("Ort", "Ashby"))


@pytest.fixture
def day(worked, two_towns, monkeypatch):
    for module in (addresses, request_table):
        monkeypatch.setattr(module, "map_of", lambda _: two_towns)
    order = Order("a", Place(11.0031, 48.0011), (1,), Kind.DELIVERY, extra=NOTES)
    van = Vehicle("A", DEPOT, DEPOT, (9,), 600, 36000)
    problem = Problem("towns", (order,), (van,), EarthTravel(), Geometry.EARTH, True)
    return worked(problem)


def order_of(day, name="a"):
    order = day.day.orders[name].order
    return order.place[:2], dict(order.extra)


def test_an_order_is_added_by_its_address(day):
    answer = day.ask("add", id="b", address="5 Orchrad Road")
    assert answer.is_warning
    assert "corrected" in answer.text
    assert order_of(day, "b")[0] == (11.005, 48.002)
    assert "Map address" in order_of(day, "b")[1]
    day.ask("update", id="b", address="6 Orchard Road")
    assert order_of(day, "b") == ((11.006, 48.002), {"address": "6 Orchard Road"})


def test_an_update_changes_the_parts_that_it_names(day):
    day.ask("update", id="a", town="Norton")
    assert order_of(day) == ((11.003, 48.03), {**dict(NOTES), "Ort": "Norton"})
    day.ask("update", id="a", number=4)
    assert order_of(day)[0] == (11.004, 48.03)
    day.ask("update", id="a", address="5 Orchard Road, Ashby")
    assert order_of(day) == ((11.005, 48.002), {"address": "5 Orchard Road, Ashby"})
    assert "whole address" in day.ask("update", id="a", number=7).text


def test_the_same_address_or_given_coordinates_are_not_looked_up(day):
    day.ask("update", id="a", address="Mill Lane 3, Ashby", demand=2)
    assert order_of(day)[0] == (11.0031, 48.0011)
    day.ask("update", id="a", address="The old barn", lat=48.02, lon=11.0)
    assert order_of(day) == ((11.0, 48.02), {"address": "The old barn"})


def test_an_unknown_address_changes_nothing(day):
    answer = day.ask("update", id="a", address="7 Harbour View, Ashby")
    assert (answer.accepted, answer.error.column) == (False, "address")
    assert order_of(day) == ((11.0031, 48.0011), dict(NOTES))


def test_a_pickup_moves_alone(day):
    day.ask("add", id="s", address="5 Orchard Road", from_address="2 Orchard Road")
    day.ask("update", id="s", part="pickup", address="1 Orchard Road")
    order = day.day.orders["s"].order
    assert (order.origin.place.x, order.place.x) == (11.001, 11.005)


def test_a_file_places_orders_vehicles_and_positions(day, tmp_path):
    path = tmp_path / "new.csv"
    path.write_text(
        "action,id,vehicle,Adresse,capacity\nadd,b,,5 Orchard Road,\nvehicle,B,,2 Orchard Road,5\n"
        "position,,A,7 Orchard Road,\nadd,c,,3 Mill Lane,\n"
    )
    requests = read_request_file(path, day.day.base_problem, {}).requests
    answers = [day.ask(**request.cells) for request in requests]
    assert [answer.accepted for answer in answers] == [True, True, True, False]
    assert order_of(day, "b")[0] == (11.005, 48.002)
    assert day.day.vehicle("B").start[:2] == (11.002, 48.002)
    assert day.day.progress["A"].reports[-1].place[:2] == (11.007, 48.002)


@pytest.mark.parametrize("place", [{"address": "6 Orchard Road"}, {"lat": 48.002, "lon": 11.006}])
def test_an_order_that_is_added_again_with_a_place_tells_what_it_loses(day, place):
    cells = {"name": "Elm", "demand": 2, "due": "09:00", "from_address": "2 Orchard Road"}
    day.ask("add", id="s", address="5 Orchard Road", gate="left", **cells)
    day.ask("cancel", id="s")
    answer = day.ask("add", id="s", **place)
    assert answer.is_warning
    assert "has lost its pickup, name, kind, window, demand, notes (" in answer.text
    day.ask("undo")
    assert "lost" not in day.ask("add", id="s", gate="right", **place, **cells).text


def test_an_update_does_not_change_the_town_unless_it_names_one(day):
    day.ask("update", id="a", address="3 Mill Lane, Norton")
    answer = day.ask("update", id="a", address="5 Orchard Road")
    assert (answer.accepted, order_of(day)[0]) == (False, (11.003, 48.03))
    assert "is in Ashby" in answer.text
    day.ask("update", id="a", address="5 Orchard Road Ashby")
    assert order_of(day)[0] == (11.005, 48.002)


def test_without_its_map_a_day_refuses_only_the_rows_that_need_it(day, tmp_path, monkeypatch):
    for module in (addresses, request_table):
        monkeypatch.setattr(module, "map_of", lambda _: tmp_path / "gone.osm")
    path = tmp_path / "new.csv"
    path.write_text("action,id,address\nadd,b,5 Orchard Road\ncancel,a,\n")
    requests = read_request_file(path, day.day.base_problem, {}).requests
    added, cancelled = (day.ask(**request.cells) for request in requests)
    assert (added.accepted, cancelled.accepted) == (False, True)
    assert "give lat and lon" in added.text
