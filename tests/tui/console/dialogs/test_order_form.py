from dataclasses import replace

import pytest

from engine.formats.orders.orders import parse_order
from engine.formats.values.typed import typed_cells
from engine.model.errors import InputError
from engine.model.problem import Break, Geometry, Order, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from tui.console.dialogs.order_form import order_fields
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
