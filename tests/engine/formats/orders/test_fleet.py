from math import inf

import pytest

from engine.model.problem import Vehicle
from engine.model.travel import Place

ORDERS = "id,lat,lon,demand\n1,48.2,11.5,5\n"
DEPOT = Place(11.6, 48.1)


def test_every_column(inputs):
    fleet = (
        "id,lat,lon,end_lat,end_lon,returns,capacity,shift,skills,fixed_cost,reload,count\n"
        "A,48.1,11.6,48.3,11.7,,500,08:00-17:00,Chilled,40,20,\n"
        "B,48.1,11.6,,,no,,,,,no,\n"
        "Van,48.1,11.6,,,,9,,,,,2\n"
    )
    assert inputs.read(ORDERS, fleet).vehicles == (
        Vehicle(
            "A", DEPOT, Place(11.7, 48.3), (500,), 28800, 61200, 40, frozenset({"chilled"}), 1200
        ),
        Vehicle("B", DEPOT, None, (inf,)),
        Vehicle("Van 1", DEPOT, DEPOT, (9,), reload=900),
        Vehicle("Van 2", DEPOT, DEPOT, (9,), reload=900),
    )


@pytest.mark.parametrize("depot", ["48.1,11.6", "48.1, 11.6", "48,1;11,6", "(48.1 11.6)"])
def test_flags_are_enough(inputs, depot):
    problem = inputs.read(
        ORDERS, None, depot=depot, vehicles=2, capacity="30", shift="8:00-17:00", reload="no"
    )
    assert problem.vehicles == tuple(Vehicle(n, DEPOT, DEPOT, (30,), 28800, 61200) for n in "12")


def test_flags_fill_what_a_row_leaves_empty(inputs):
    problem = inputs.read(ORDERS, "id,capacity\nA,\nB,7", depot="48.1,11.6", capacity=30)
    assert [(van.start, van.capacity) for van in problem.vehicles] == [
        (DEPOT, (30,)),
        (DEPOT, (7,)),
    ]
    assert inputs.warned("no shift is given")


def test_dimensions_pair_by_name(inputs):
    orders = "id,lat,lon,Volume,demand\n1,48.2,11.5,2,5"
    from_table = inputs.read(orders, "id,lat,lon,Capacity Volume,capacity\nA,48.1,11.6,4,500")
    from_flags = inputs.read(orders, None, depot="48.1,11.6", vehicles=1, capacity="500,volume=4")
    for problem in (from_table, from_flags):
        assert problem.dimensions == ("", "volume")
        assert (problem.orders[0].demand, problem.vehicles[0].capacity) == ((5, 2), (500, 4))


def test_a_demand_that_nothing_limits_is_told(inputs):
    inputs.read(ORDERS, "id,lat,lon,capactiy\nA,48.1,11.6,4")
    assert inputs.warned("is it capacity?") and inputs.warned("holds any demand")


@pytest.mark.parametrize(
    ("fleet", "options", "message"),
    [
        (None, {}, "--fleet FILE, or give --depot LAT,LON"),
        (None, {"depot": "48", "vehicles": 1}, '--depot: "48" is not LAT,LON'),
        (None, {"depot": "48,11", "vehicles": 1, "capacity": "big"}, '--capacity: "big" is not'),
        (None, {"depot": "48,11", "vehicles": 1, "shift": "8:00"}, "--shift: "),
        ("id,lat,lon\nA,48,11", {"vehicles": 3}, "--vehicles does not apply"),
        ("id,lat,lon\nA,48,11\nA,48,11", {}, 'fleet.csv, row 3: column id: "A" is also in row 2'),
        ("id,lat,lon,count\nA 1,48,11,\nA,48,11,2", {}, '"A 1" is also in row 2'),
        ("id,x,y\nA,0,0", {}, "lat and lon, as in the orders"),
        ("id,lat,lon,Break start\nA,48,11,12:00", {}, '"Break start": it looks like a break'),
        ("id,lat,lon,max_trips\nA,48,11,9", {}, '"max_trips": it looks like a limit'),
        ("id,lat,lon,shift_start\nA,48,11,1772440200", {}, "epoch seconds"),
        ("\n", {}, "fleet.csv: the file is empty"),
    ],
)
def test_refusals(inputs, fleet, options, message):
    assert message in inputs.refusal(ORDERS, fleet, **options)


def test_shifts_in_epoch_seconds_against_windows_since_midnight(inputs):
    fleet = "id,x,y,shift_start,shift_end\nA,0,0,1772438400,1772470800"
    message = inputs.refusal("id,x,y,ready,due\n1,1,1,28800,36000", fleet)
    assert "vehicle A is in epoch seconds" in message and "since midnight" in message


def test_no_orders_and_no_vehicles_are_a_problem_too(inputs):
    problem = inputs.read("id,lat,lon\n", "id,lat,lon\n")
    assert problem.orders == problem.vehicles == ()
