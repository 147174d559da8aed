"""Not every row of a table is an order or a vehicle for this day."""

import pytest

from engine.formats.orders.request_table import read_requests
from engine.model.travel import Place

ORDERS = "id,lat,lon,demand\na,48.2,11.5,5\nb,48.3,11.5,6\n"
DATED = "id,lat,lon,demand,{}\na,48,11,1,23/12/2026\nb,48,11,1,03/01/2027\nc,48,11,1,23/12/2026\n"


def ids(problem):
    return "".join(problem.order_by_id)


@pytest.mark.parametrize(
    "rest", [",,,11\n", "Subtotal North,,,11\nc,48,11,2\nSumme,,,13\n", "Итого:,,,11\n"]
)
def test_totals_are_left_out_with_or_without_a_label(inputs, rest):
    assert ids(inputs.read(ORDERS + rest)) in ("ab", "abc")
    assert inputs.warned("total", "left out")


def test_a_row_without_id_and_place_that_is_no_sum_is_bad(inputs):
    assert "row 4" in inputs.refusal(ORDERS + ",,,12\n")


@pytest.mark.parametrize(("first", "is_told"), [("0,North depot", True), ("7,Tile Depot", False)])
def test_a_depot_with_goods_is_an_order_and_is_told(inputs, first, is_told):
    orders = f"id,name,lat,lon,demand\n{first},48,11,2\n1,Mill,48.1,11,3\n"
    assert len(inputs.read(orders).orders) == 2
    assert bool(inputs.warned("row 2", "looks like the depot")) == is_told


def test_a_total_is_no_vehicle(inputs):
    fleet = "id,capacity\nV1,800\nTotal Energies van,700\nTotal,1500\n"
    problem = inputs.read(ORDERS, fleet, depot="48,11")
    assert list(problem.vehicle_by_id) == ["V1", "Total Energies van"]


def test_cancelled_and_finished_orders_are_left_out_and_the_status_is_carried(inputs):
    rows = zip("abcd", ("Open", "CANCELLED", "Delivered", "Query"), strict=True)
    text = "id,lat,lon,demand,Status\n" + "".join(f"{name},48,11,1,{word}\n" for name, word in rows)
    problem = inputs.read(text)
    assert (ids(problem), problem.orders[0].extra) == ("ad", (("Status", "Open"),))
    assert inputs.warned("row 3", '"CANCELLED"') and inputs.warned('"Query"', "planned")
    assert "is not added" in read_requests(inputs.write("r.csv", text), problem)[1].fault


def test_an_unavailable_vehicle_is_left_out(inputs):
    problem = inputs.read(ORDERS, "id,lat,lon,Available\nV1,48,11,yes\nV2,48,11,No\n")
    assert list(problem.vehicle_by_id) == ["V1"]


def test_several_delivery_dates_need_a_choice(inputs):
    text = DATED.format("Delivery Date")
    assert "2026-12-23 (2), 2027-01-03 (1). Choose one with --date" in inputs.refusal(text)
    assert ids(inputs.read(text, date="2027-01-03")) == "b"
    assert "no row's" in inputs.refusal(text, date="2027-03-01")
    assert ids(inputs.read(text, columns={"notes": ["Delivery Date"]})) == "abc"


def test_a_bare_date_may_be_anything_so_it_only_warns(inputs):
    assert ids(inputs.read(DATED.format("Date"))) == "abc"
    assert inputs.warned("several dates", "--date")
    assert ids(inputs.read(DATED.format("Date"), date="2026-12-23")) == "ac"


def test_one_delivery_date_is_the_days(inputs):
    assert inputs.read("id,lat,lon,Lieferdatum\na,48,11,03.01.2027\n").date == "2027-01-03"


def test_the_date_picks_among_dated_windows_too(inputs):
    rows = (
        f"{name},48,11,2026-12-{day} 09:00,2026-12-{day} 12:00\n"
        for name, day in zip("abc", (22, 23, 24), strict=True)
    )
    assert ids(inputs.read("id,lat,lon,ready,due\n" + "".join(rows), date="2026-12-23")) == "b"


@pytest.mark.parametrize("name", ["Depot", "0", "Склад"])
def test_the_depots_row_is_no_order(inputs, name):
    text = ORDERS.replace("\na,", f"\n{name},48.1,11.6,0\na,")
    assert ids(inputs.read(text)) == "ab"
    assert inputs.read(text, None, vehicles=1).vehicles[0].start == Place(11.6, 48.1)


def test_a_customer_may_be_a_warehouse_or_stand_at_the_depot(inputs):
    assert len(inputs.read(ORDERS + "Warehouse,48.4,11.4,0\nz,48.1,11.6,0\n").orders) == 4


def test_rows_without_ids_are_numbered(inputs):
    problem = inputs.read("Monday\n\nlat,lon\n48,11\n\n48.1,11\n", "lat,lon,capacity\n48,11,5\n")
    assert (ids(problem), list(problem.vehicle_by_id)) == ("12", ["1"])


def test_a_header_of_two_rows(inputs):
    order = inputs.read("Order,Place,,Window,\n,Lat,Lon,From,To\na,48,11,9:00,10:00\n").orders[0]
    assert (order.id, order.ready, order.due) == ("a", 32400, 36000)


def test_a_column_of_the_fleets_ids_pins_the_orders(inputs):
    assert inputs.order(**{"Assigned to": "Van"}).vehicle == "Van"


def test_minutes_since_midnight_are_read_where_the_header_says_so(inputs):
    assert inputs.order(tw_start_min="480").ready == 8 * 3600


def test_x_and_y_that_look_like_degrees_are_told(inputs):
    inputs.read("id,X,Y\na,-1.91,52.51\n", "id,X,Y\nV,-1.87,52.49\n")
    assert inputs.warned("look like degrees")


def test_x_and_y_are_degrees_where_the_times_are_clock_times(inputs):
    problem = inputs.read("id,location_y,location_x,due\na,48.2,11.5,9:30\n")
    assert problem.orders[0].place == Place(11.5, 48.2) and inputs.warned("as the longitude")
