from math import inf

import pytest

from engine.formats.orders.orders import parse_order
from engine.formats.orders.request_table import read_requests
from engine.formats.read_options import ReadOptions
from engine.formats.survey.read import survey_file
from engine.formats.survey.report import dump_survey
from engine.model.errors import InputError
from engine.model.problem import Kind, Origin
from engine.model.travel import Place

HOUR = 3600
ROWS = (
    "\ns,5,48.15,11.55,08:00-09:00,10,Mill,48.2,11.5,10:00-12:00,5,Deli\no,3,,,,,,48.3,11.4,,,Inn\n"
)
OURS = "id,demand,from_lat,from_lon,from_window,from_service,from_name,lat,lon,window,service,name"
MILL = Origin(Place(11.55, 48.15), ((8 * HOUR, 9 * HOUR),), 600, name="Mill")
FROM = {"from_lat": "48.15", "from_lon": "11.55"}


def both_ends(pickup, delivery, names="lat,lon,window,service,name"):
    ends = (end.format(name) for end in (pickup, delivery) for name in names.split(","))
    return ",".join(["id", "demand", *ends])


@pytest.mark.parametrize(
    "header",
    [
        OURS,
        both_ends("from_{}", "to_{}"),
        both_ends(
            "Pick-up {}", "Drop-off {}", "Latitude,Longitude,Time Window,Duration (min),Name"
        ),
        both_ends("pickup{}", "delivery{}", "Lat,Lng,Window,Service,Name"),
        both_ends("Origin {}", "Destination {}"),
        both_ends("Ship from {}", "Ship to {}"),
        both_ends("Abholung {}", "Lieferung {}", "Breitengrad,Längengrad,Zeitfenster,Dauer,Name"),
        both_ends("{} enlèvement", "{} livraison", "Latitude,Longitude,Créneau,Durée,Nom"),
        both_ends("{} recogida", "{} entrega", "Latitud,Longitud,Ventana,Duración,Nombre"),
        both_ends("{} забора", "{} доставки", "Широта,Долгота,Окно,Длительность,Название"),
        both_ends("{} погрузки", "{} выгрузки", "Широта,Долгота,Окно,Время,Название"),
        ",,Pickup,,,,,Delivery,,,,\n" + both_ends("{}", "{}"),
        ",,From,,,,,To,,,,\n" + both_ends("{}", "{}"),
    ],
)
def test_both_ends_are_read_under_their_usual_headers(inputs, header):
    shipment, ordinary = inputs.read(header + ROWS).orders
    assert shipment.origin == MILL and shipment.kind == Kind.DELIVERY
    assert (shipment.place, shipment.name, shipment.service) == (Place(11.5, 48.2), "Deli", 300)
    assert shipment.time_windows == ((10 * HOUR, 12 * HOUR),)
    assert ordinary.origin is None and not shipment.extra and not inputs.warnings


@pytest.mark.parametrize(
    "cells",
    [
        {"from_coordinates": "48.15, 11.55", "from_ready": "8:00", "from_due": "9am"},
        {"Pickup": "48.15, 11.55", "Pickup from": "08:00", "Pickup until": "09:00"},
        {"From": "48.15, 11.55", "from_window": "8-9"},
        {**FROM, "from_window": "2026-12-23 08:00-09:00", "kind": "shipment"},
    ],
)
def test_other_forms_of_the_pickup(inputs, cells):
    assert inputs.order(**cells).origin == Origin(MILL.place, MILL.windows)


def test_a_pickup_has_several_windows_a_setup_and_units(inputs):
    cells = {"from_window": "8-9; 14-15", "from_setup": "2", "from_service (s)": "30"}
    windows = ((8 * HOUR, 9 * HOUR), (14 * HOUR, 15 * HOUR))
    assert inputs.order(**FROM, **cells).origin == Origin(MILL.place, windows, 30, 120)


def test_a_shipment_in_the_plane(inputs):
    problem = inputs.read("id,x,y,from_x,from_y,from_window\n1,5,6,1,2,10-20", "id,x,y\nv,0,0")
    assert problem.orders[0].origin == Origin(Place(1, 2), ((10, 20),))


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"from_lat": "48.15", "from_lon": ""}, "column from_lon: is empty"),
        ({**FROM, "kind": "pickup"}, "column kind: a row with a from_ place"),
        ({"kind": "shipment"}, "is called a shipment"),
        ({"from_window": "08:00-09:00"}, "from_lat and from_lon: are empty"),
        ({**FROM, "from_window": "14:00-15:00", "due": "12:00"}, "after the delivery closes"),
        ({**FROM, "from_due": "09:00", "release": "10:00"}, "after the pickup closes"),
        ({**FROM, "from_service": "soon"}, "column from_service"),
        ({"from_lat": "11.55", "from_lon": "48.15"}, "from_lat and from_lon: 11.55, 48.15"),
        ({"from_lat": "", "from_lon": "", "Pickup address": "1 Mill Lane"}, "cannot be looked up"),
    ],
)
def test_a_contradiction_makes_its_row_bad(inputs, cells, words):
    with pytest.raises(InputError) as caught:
        inputs.order(**cells)
    assert words in str(caught.value) and "row 2" in str(caught.value)


def test_an_address_is_never_dropped_in_silence(inputs):
    table = "id,lat,lon,from_address\n1,48.2,11.5,1 Mill Lane"
    note = (("from_address", "1 Mill Lane"),)
    assert "cannot be looked up" in inputs.refusal(table)
    assert inputs.read(table, columns={"notes": "from_address"}).orders[0].extra == note
    assert inputs.order(**FROM, from_address="1 Mill Lane").extra == note
    problem = inputs.read(table.replace("from_address", "Pickup address"))
    assert inputs.warned("Pickup address", "cannot be looked up")
    with pytest.raises(InputError, match="cannot be looked up"):
        parse_order({"from_address": "2 Mill Lane"}, problem, problem.orders[0])


def test_a_time_that_may_be_of_either_end_is_refused(inputs):
    with pytest.raises(InputError, match="of the pickup or of the delivery"):
        inputs.order(**FROM, from_time="08:00")


def test_a_bare_time_beside_two_marked_places_is_the_deliverys_with_a_warning(inputs):
    table = both_ends("Pickup {}", "Drop {}", "lat,lon") + ",Ready\n1,5,48.15,11.55,48.2,11.5,8:00"
    assert inputs.read(table).orders[0].ready == 8 * HOUR
    assert inputs.warned("Ready", "is read as the delivery's")


def test_tables_with_one_place_keep_their_meaning(inputs):
    [order] = inputs.read("id,Pickup lat,Pickup lon,Pickup window\n1,48.2,11.5,08:00-09:00").orders
    assert (order.origin, order.place, order.due) == (None, Place(11.5, 48.2), 9 * HOUR)
    assert inputs.order(from_name="Mill").extra == (("from_name", "Mill"),)
    assert inputs.order(from_service="Express").extra == (("from_service", "Express"),)
    assert inputs.order(Ladebreite="1.2", Ladelänge="2.4").origin is None
    table = "id,lat,lon,Sender lat,Sender lon\n1,48.2,11.5,48.1,11.6\n2,48.3,11.5,48.1,11.6"
    assert not any(order.origin for order in inputs.read(table).orders)
    assert inputs.warned("Sender lat", "no effect")


def test_senders_that_differ_make_shipments_with_a_warning(inputs):
    table = "id,lat,lon,Sender lat,Sender lon\n1,48.2,11.5,48.1,11.6\n2,48.3,11.5,48.2,11.7"
    assert all(order.origin for order in inputs.read(table).orders)
    assert inputs.warned("Sender lat", "makes shipments")


def test_changes_keep_the_rest_of_the_pickup(inputs):
    problem = inputs.read(OURS + ROWS)
    shipment = problem.orders[0]
    assert parse_order({"demand": "2"}, problem, shipment).origin == MILL
    changed = parse_order({"from_due": "-"}, problem, shipment).origin
    assert changed == Origin(MILL.place, ((8 * HOUR, inf),), 600, name="Mill")
    assert parse_order({"from_lat": "-"}, problem, shipment).origin is None


def test_requests_name_a_pickup_and_a_part(inputs):
    problem = inputs.read(OURS + ROWS)

    def cells(text):
        [row] = read_requests(inputs.write("requests.csv", text), problem)
        return row.cells

    assert cells("action,id,Part\ndone,s,Abholung\n")["part"] == "pickup"
    assert cells("action,id,Part\nupdate,s,Pickup\n")["part"] == "pickup"
    assert cells("action,id,Part\nupdate,s,P-17\n")["Part"] == "P-17"
    assert cells("action,id,Part\nadd,s,P-17\n")["Part"] == "P-17"
    assert cells("action,id,Pickup window\nupdate,s,9-10\n")["from_ready"].endswith("9:00")
    assert cells("action,id,Pickup lat,Pickup lon\nupdate,s,48.1,11.5\n")["from_lat"] == "48.1"


def test_a_collected_shipment_is_still_planned_and_a_collected_pickup_is_not(inputs):
    header = "id,from_lat,from_lon,lat,lon,Status\n"
    rows = "1,48.2,11.5,48.1,11.6,Collected\n2,48.2,11.5,48.1,11.6,Picked up\n"
    rows += "3,,,48.1,11.6,Collected\n4,48.2,11.5,48.1,11.6,Delivered\n"
    assert [order.id for order in inputs.read(header + rows).orders] == ["1", "2"]


def test_collect_from_and_deliver_to_are_the_names(inputs):
    header = "Ref,Collect from,Collect lat,Collect lon,Deliver to,Deliver lat,Deliver lon\n"
    [order] = inputs.read(header + "1,Mill,48.2,11.5,Shop,48.1,11.6\n").orders
    assert [stop.name for stop in order.stops] == ["Mill", "Shop"]


def test_a_matrix_has_rows_for_the_pickups(inputs):
    def leg(matrix, table=OURS + ROWS):
        problem = inputs.read(table, matrix=inputs.write("minutes.csv", matrix))
        pickup, delivery = problem.orders[0].stops
        return problem.travel.leg(pickup.place, delivery.place).duration / 60

    matrix = "minutes,depot,s,o,{0}\ndepot,0,1,2,3\ns,4,0,5,6\no,7,8,0,9\n{0},10,11,12,0\n"
    assert leg(matrix.format("s pickup")) == 11
    assert leg(matrix.format("Mill"), OURS.replace("from_name", "from_place") + ROWS) == 11
    assert leg(matrix.format("x"), OURS + ROWS.replace("48.15,11.55", "48.3,11.4")) == 8
    assert leg("0,1,2,3\n4,0,5,6\n7,8,0,9\n10,11,12,0\n") == 11
    with pytest.raises(InputError, match='no row "s pickup"'):
        leg(matrix.format("x"))


def test_the_survey_shows_how_the_pickup_is_read(inputs):
    path = inputs.write("orders.csv", both_ends("Pickup {}", "Delivery {}") + ROWS)
    columns = dump_survey(survey_file(path, ReadOptions()))["tables"][0]["columns"]
    understood = {column["field"]: column["samples"][0]["understood"] for column in columns}
    assert (understood["from_window"], understood["window"]) == ("08:00-09:00", "10:00-12:00")
    assert (understood["from_lat"], understood["from_service"]) == ("48.15", "10 min")
