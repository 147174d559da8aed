from dataclasses import replace

import pytest

from engine.dispatch.requests.lookup import with_plain_cells
from engine.dispatch.requests.types import Request
from engine.formats.orders.orders import parse_order
from engine.formats.values.typed import typed_cells
from engine.model.errors import InputError
from engine.model.problem import Break, Geometry, Kind, Order, Origin, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from tui.console.dialogs.order_form import order_fields, with_kind
from tui.console.dialogs.vehicle_form import vehicle_fields

PLACE = Place(-1.9, 52.5)
CITY = Problem("city", (), (Vehicle("A", PLACE),), PlaneTravel(), Geometry.EARTH, True)


@pytest.mark.parametrize(
    "text", ["52.48, -1.91", "52.48,-1.91", "(52.48 -1.91)", "52,48; -1,91", "52.48 N, 1.91 W"]
)
def test_one_field_takes_both_coordinates(text):
    order = parse_order(typed_cells(CITY, {"id": "1", "lat": text, "lon": ""}), CITY)
    assert order.place[:2] == (-1.91, 52.48)


def test_a_decimal_comma_is_no_pair_and_two_longitudes_are_refused():
    assert typed_cells(CITY, {"lat": "52,48", "lon": "1"}) == {"lat": "52,48", "lon": "1"}
    with pytest.raises(InputError, match="also given"):
        typed_cells(CITY, {"lat": "52.48, -1.91", "lon": "-1.8"})


@pytest.mark.parametrize(
    ("text", "time"),
    [("1400", "14:00"), ("930", "9:30"), ("14", "14:00"), ("9.05", "9:05"), ("2pm", "2pm")],
)
def test_short_times_are_clock_times_only_in_a_day_that_has_them(text, time):
    assert typed_cells(CITY, {"due": text}) == {"due": time}
    assert typed_cells(replace(CITY, clock_times=False), {"due": text}) == {"due": text}


def test_contact_fields_take_the_day_s_own_headers_and_can_be_cleared():
    extra = (("Email address", "a@b"), ("Hotel", "no"), ("Delivery Address", "1 Row"), ("Tel", "5"))
    order = Order("1", PLACE, extra=extra)
    problem = replace(CITY, orders=(order,))
    names = {field.label: field.name for field in order_fields(problem)}
    assert (names["Address"], names["Phone"]) == ("Delivery Address", "Tel")
    assert names["Notes"] == "notes"
    assert parse_order({"Tel": "-"}, problem, order).extra == extra[:3]


def test_a_form_has_the_rules_that_the_day_uses():
    order = Order("1", PLACE, setup=300).with_windows([(28800, 36000), (50400, 57600)])
    problem = replace(CITY, orders=(order, Order("2", PLACE, prize=5)))
    values = {field.name: field.value for field in order_fields(problem, order)}
    assert (values["window"], values["setup"]) == ("08:00-10:00; 14:00-16:00", "5 min")
    assert values["prize"] == ""
    assert values.keys().isdisjoint(("ready", "due", "release", "collect"))


def test_a_vehicle_s_form_holds_its_rules():
    van = Vehicle("A", PLACE, cost_per_hour=18, breaks=(Break(1800, 43200, 46800),))
    fields = vehicle_fields(replace(CITY, vehicles=(van,)), van)
    assert [(field.name, field.value) for field in fields[-3:]] == [
        ("cost_per_hour", "18"),
        ("break", "30 min"),
        ("break_window", "12:00-13:00"),
    ]


def test_a_shipment_s_form_holds_its_pickup_and_keeps_the_two_addresses_apart():
    origin = Origin(Place(-1.8, 52.4), ((32400, 39600),), 300, name="Mill")
    extra = (("Pickup address", "1 Mill Lane"), ("Drop address", "2 Row"))
    order = Order("1", PLACE, kind=Kind.DELIVERY, extra=extra, origin=origin)
    fields = order_fields(replace(CITY, orders=(order,)), order)
    assert {field.label: field.value for field in fields if field.label.startswith("Pickup")} == {
        "Pickup lat": "52.4",
        "Pickup lon": "-1.8",
        "Pickup name": "Mill",
        "Pickup window": "09:00-11:00",
        "Pickup service": "5 min",
        "Pickup address": "1 Mill Lane",
    }
    assert next(field.value for field in fields if field.label == "Address") == "2 Row"


@pytest.mark.parametrize("window", ["09:00-11:00", "9:00 - 11:00", "0900-1100", "9-11"])
def test_a_pickup_s_place_makes_a_shipment_even_in_a_day_of_pickups(window):
    cells = {field.name: field.value for field in order_fields(CITY, every_rule=True)}
    cells |= {"lat": "52.5, -1.9", "from_lat": "52.4, -1.8", "from_window": window}
    request = Request.add(with_kind(typed_cells(CITY, cells | {"from_service": "5"}), Kind.PICKUP))
    origin = parse_order(with_plain_cells(request, CITY).order_cells, CITY).origin
    assert origin == Origin(Place(-1.8, 52.4), ((32400, 39600),), 300)
