"""Headers are known by their words and their cells, and none is dropped in silence."""

import pytest

from engine.formats.columns.vocabulary import FLEET, ORDERS
from engine.formats.sheets.sheet import Line, Sheet
from engine.formats.tables.header import read_header
from engine.model.text import ignore

ORDER_HEADERS = {
    ("id", "A1"): "delivery_id, ClientID, node_id, OrderNumber, Auftrag, Auftragsnummer, "
    "N° commande, Número de pedido, Номер заявки, Consignment Ref",
    ("name", "Elm Bakery"): "Store Name, Kundenname, Nom du client, Cliente, Наименование клиента",
    ("lat", "52.51"): "Breitengrad, dropoff_lat, Customer Latitude, Latitud, GPS широта, geo.lat",
    ("lon", "-1.91"): "Längengrad, DestinationLng, Longitud, Drop_Longitude",
    ("x", "12"): "location_x, X-Koordinate, Coordenada X",
    ("coordinates", "52.51, -1.91"): "Coordinates, lat/lon, GPS, Ubicación, Координаты, Somewhere",
    ("ready", "14:00"): "tw_early, From Time, Deliver After, Time window from, Open Time, "
    "TimeWindowStart1, Earliest Delivery, Zeitfenster von, Lieferzeit ab, Début créneau, "
    "Hora inicio, Доставка с, Time window (from), No earlier than, time_min",
    ("due", "10am"): "Deliver By, Finish, Close Time, TimeWindowEnd1, Latest arrival, Spätestens, "
    "Heure de fin, Entrega hasta, Доставить до, No later than, time_max, "
    "Window stop",
    ("window", "14:00-16:00"): "Delivery Time, Créneau, Lieferzeitfenster, Franja horaria, "
    "Opening hours, Время доставки, Öffnungszeiten, Appointment",
    ("service", "10"): "service_time_min, service_seconds, Unloading time, Entladezeit, Standzeit, "
    "Durée de livraison, Tiempo de servicio, Время на точке, Stop duration (mins)",
    ("demand", "12"): "total_weight_kg, package_weight, Gross Weight, Gewicht, Poids (kg), Peso, "
    "Вес груза, Bruttogewicht, Anzahl Paletten, volume_m3, No. of parcels, Order qty, "
    "Quantities, Weight #1, Order size (kg)",
    ("priority", "High"): "Priority level, Priorität, Prioridad, Срочность",
    ("skills", "fridge"): "Vehicle features, Required equipment",
    ("date", "23/12/2026"): "Delivery Date, Due Date, Lieferdatum, Fecha de entrega, Дата доставки",
    ("status", "Cancelled"): "Status, Order status, État, Статус заказа",
}
FLEET_HEADERS = {
    ("id", "AB12 CDE"): "Registration, Kennzeichen, Véhicule, Matrícula, Госномер, Truck No",
    ("capacity", "800"): "Load Capacity (kg), Vehicle Capacity, Nutzlast, Charge utile, Capacidad, "
    "Max Volume, Pallet spaces, Pallets, Объём (м3), MaxPayloadKg, Ladekapazität",
    ("shift_start", "07:00"): "Earliest start, Schichtbeginn, Heure de départ, Inicio de turno",
    ("shift_end", "16:00"): "Finish, Latest return, Arbeitsende, Fin de jornada, Окончание работы",
    ("shift", "07:00-16:00"): "Arbeitszeit, Horaires, Driver hours, Shifts, График работы",
    ("fixed_cost", "£45"): "startup_cost, Fixkosten, Coût fixe, Cost per day",
    ("end_lat", "52.5"): "End Location Lat, destination_latitude",
    ("lat", "52.5"): "home_lat, Start Breitengrad, warehouse latitude",
    ("status", "no"): "Available, Verfügbar, Active",
}


def column(vocabulary, title, *cells):
    sheet = Sheet(
        "", [Line(number, [text]) for number, text in enumerate((title, *cells))], keyed=True
    )
    header = read_header(sheet, "table.csv", vocabulary, {}, ignore)
    header.recogniser.judge_the_rest([other for other in header.columns if not other.field])
    return header.columns[0]


@pytest.mark.parametrize(
    ("vocabulary", "field", "cell", "titles"),
    [
        (vocabulary, *key, titles)
        for vocabulary, headers in ((ORDERS, ORDER_HEADERS), (FLEET, FLEET_HEADERS))
        for key, titles in headers.items()
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 16 else "",
)
def test_a_header_is_known_by_its_words(vocabulary, field, cell, titles):
    fields = {title: column(vocabulary, title, cell).field for title in titles.split(", ")}
    assert {title: found for title, found in fields.items() if found != field} == {}


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Address", ["4 Elm Row"]),
        ("House number", ["12"]),
        ("Phone", ["0121 4960000"]),
        ("Postcode", ["90210"]),
        ("Price", ["12.50"]),
        ("Order date", ["2026-12-01", "2026-12-02"]),
        ("Created at", ["2026-12-01 10:15"]),
        ("From", ["Mill Lane"]),
        ("Type", ["A", "B", "C"]),
        ("Size", ["Large"]),
        ("House number", ["8-12", "10-14"]),
        ("State", ["TX", "OK"]),
        ("Pallet no", ["17", "17"]),
        ("N° colis", ["4400172", "4400173"]),
        ("Total", ["19.90", "7.50"]),
        ("Customer class", ["C", "D"]),
        ("Pickup", ["no", "no"]),
    ],
)
def test_a_remark_is_carried_without_a_word(title, cells):
    found = column(ORDERS, title, *cells)
    assert (found.state, found.field) == ("note", "")


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Delivery Time", ["10:00"]),
        ("Whenever", ["1pm-3pm"]),
        ("Notes", ["9:00-12:00"]),
        ("Unit weight", ["3"]),
        ("Height (cm)", ["120"]),
        ("Amount", ["129.99", "15.00"]),
        ("Driver", ["Ann"]),
        ("Refrigerated", ["yes"]),
        ("Flag", ["cancelled", "fine"]),
        ("P or D", ["P", "D"]),
        ("Is collection", ["no", "yes"]),
        ("What", ["collect", "install"]),
        ("Weight #2", ["3"]),
        ("Stop sequence", ["2"]),
    ],
)
def test_what_looks_as_if_it_mattered_is_doubtful(title, cells):
    assert column(ORDERS, title, *cells).state == "doubtful"


@pytest.mark.parametrize(
    "title",
    [
        *("avg_speed_kmh", "break_2_duration", "break start", "max_trips", "max stop time"),
    ],
)
def test_a_rule_of_the_fleet_that_cannot_be_kept_refuses_the_table(title):
    assert column(FLEET, title, "30").state == "refused"


@pytest.mark.parametrize("title", ["fuel_cost_per_km", "overtime rate", "Max height", "Kegs"])
def test_other_figures_of_the_fleet_are_doubtful(title):
    assert column(FLEET, title, "2.5").state == "doubtful"


def test_a_third_kind_of_order_does_not_hide_the_pickups():
    assert column(ORDERS, "Job type", "P", "D", "S").field == "kind"


def test_a_doubt_gives_the_mapping_only_for_a_field_that_is_lacking(inputs):
    fleet = "id,lat,lon,capacity,shift\nV1,48,11,90,08:00-17:00\n"
    inputs.read("id,lat,lon,Weight as quoted,Slack time,service\na,48,11,5,7,9\n", fleet)
    assert inputs.warned("Weight as quoted", 'set demand = "Weight as quoted" under [columns]')
    assert inputs.warned("Slack time", "looks like a time")
    assert not inputs.warned("Slack time", "[columns]")


def test_words_that_orders_share_with_some_vehicles_are_doubtful(inputs):
    fleet = "id,lat,lon,Badge,Owner\nV1,48,11,red,us\nV2,48,11,blue,us\n"
    inputs.read("id,lat,lon,Badge,Owner\na,48,11,red,us\n", fleet)
    assert inputs.warned("Badge", "skills")
    assert not inputs.warned("Owner")


def test_a_hint_is_given_only_for_a_slip_that_the_cells_bear_out(inputs):
    inputs.order(servise="five", Prioirty="3")
    assert [text.partition("is it")[2] for text in inputs.warnings] == [" priority?"]
