from dataclasses import replace
from math import inf

import numpy as np
import pytest

from engine.formats.orders.orders import parse_order
from engine.formats.values.cells import parse_time_in_shift
from engine.model.errors import InputError
from engine.model.problem import Kind, Problem
from engine.model.travel import MatrixTravel, Place

HOUR = 3600
NIGHT = "id,lat,lon,shift_start,shift_end\nOwl,48.1,11.6,20:00,04:00\n"


@pytest.mark.parametrize(
    ("ready", "due", "hours"),
    [
        ("22:00", "02:00", (22, 26)),
        ("01:00", "02:00", (25, 26)),
        ("00:00", "02:00", (24, 26)),
        ("", "02:00", (0, 26)),
        ("01:00", "", (25, inf)),
        ("18:00", "", (18, inf)),
        ("18:00", "21:00", (18, 21)),
        ("2026-03-02 22:00", "2026-03-03 02:00", (22, 26)),
    ],
)
def test_a_window_runs_past_midnight_where_a_shift_does(inputs, ready, due, hours):
    order = inputs.order(NIGHT, ready=ready, due=due)
    assert (order.ready / HOUR, order.due / HOUR) == hours


def test_a_report_in_the_small_hours_belongs_to_the_night(inputs):
    problem = inputs.read("id,lat,lon", NIGHT)
    assert [parse_time_in_shift(text, problem) / HOUR for text in ("21:00", "01:00")] == [21, 25]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"ready": "22:00", "due": "02:00"}, "row 2: column due: .* no shift runs past midnight"),
        ({"lat": "11.6", "lon": "48.1"}, "row 2: .* are latitude and longitude swapped"),
        ({"lat": "120", "lon": "48"}, "column lat: .* swapped"),
        ({"lat": "0", "lon": "0"}, "address was probably not found"),
        ({"demand": "-1"}, "column demand: .* negative"),
        ({"demand": "nan"}, "column demand: .* not a number"),
        ({"kind": "both"}, "neither delivery nor pickup"),
        ({"priority": "1.5"}, "not a whole number"),
        ({"vehicle": "Bus"}, 'no vehicle "Bus"; the fleet has Van'),
        ({"demand_volume": "2"}, "no capacity_volume"),
    ],
)
def test_a_bad_cell_is_named(inputs, cells, message):
    with pytest.raises(InputError, match=message):
        inputs.order(**cells)


def test_a_far_order_is_not_taken_for_a_slip(inputs):
    assert inputs.order(lat="52.52° N", lon="3.4 W").place == Place(-3.4, 52.52)


def test_an_order_of_another_date_is_refused(inputs):
    rows = [
        f"{n},48,11,2026-03-{day} 08:00,2026-03-{day} 09:00"
        for n, day in enumerate((12, 12, 19, 10))
    ]
    message = inputs.refusal("\n".join(["id,lat,lon,ready,due", *rows]))
    assert [line[:17] for line in message.splitlines()[:-1]] == [
        "orders.csv, row 4",
        "orders.csv, row 5",
    ]


def test_times_in_two_zones_are_refused(inputs):
    with pytest.raises(InputError, match="several zones"):
        inputs.order(ready="2026-03-02T08:00Z", due="2026-03-02T10:00+02:00")


def test_an_update_changes_only_its_cells(inputs):
    problem = inputs.read("id,lat,lon,demand,due,skills,note\n1,48.2,11.5,5,10:00,Cold; lift,a")
    [order] = problem.orders
    assert order.skills == {"cold", "lift"}
    assert parse_order({"id": "1"}, problem, order) == order
    changed = parse_order({"lat": "48.3", "due": "-", "demand": "0", "note": "b"}, problem, order)
    assert changed == replace(
        order, place=Place(11.5, 48.3), due=inf, demand=(0,), extra=(("note", "b"),)
    )


def test_a_new_order_takes_the_days_kind_and_units(inputs):
    problem = inputs.read("id,x,y", "id,x,y\nA,0,0")
    order = parse_order({"id": "9", "x": "1", "y": "2", "service": "10"}, problem)
    assert (order.kind, order.service) == (Kind.DELIVERY, 10)
    with pytest.raises(InputError, match="with x and y times are plain numbers"):
        parse_order({"id": "9", "x": "1", "y": "2", "due": "08:30"}, problem)
    with pytest.raises(InputError, match="given as x and y"):
        parse_order({"id": "9", "lat": "1", "lon": "2"}, problem)


def test_with_a_bare_matrix_a_new_order_names_its_row():
    problem = Problem("m", (), (), MatrixTravel(np.zeros((3, 3)), np.zeros((3, 3))))
    assert parse_order({"id": "9", "location_index": "2"}, problem).place.row == 2
    for cells in ({"x": "1", "y": "1"}, {"location_index": "3"}):
        with pytest.raises(InputError, match="from 0 to 2"):
            parse_order({"id": "9", **cells}, problem)


@pytest.mark.parametrize(
    ("cells", "column", "cause"),
    [
        ({"id": ""}, "id", "is empty"),
        ({"demand": "much"}, "demand", '"much" is not a number'),
        ({"lat": "91"}, "lat", "91 is not from -90 to 90"),
        ({"lat": "", "lon": ""}, "lat and lon", "are empty"),
        ({"ready": "10:00", "due": "09:00"}, "due", "the window closes"),
        ({"demand_volume": "2"}, "demand_volume", "the fleet has no such capacity"),
    ],
)
def test_an_error_has_its_column_and_its_cause_apart(inputs, cells, column, cause):
    with pytest.raises(InputError) as caught:
        parse_order({"id": "1", "lat": "48.2", "lon": "11.5"} | cells, inputs.read("id,lat,lon"))
    assert caught.value.column == column
    assert caught.value.cause.startswith(cause)
