import pytest

from engine.formats import read_problem
from engine.formats.read_options import ReadOptions
from engine.formats.survey.read import survey_file
from engine.formats.survey.report import dump_survey

FLEET = "id,address,capacity,shift\nVan,1 Orchard Road,100,07:00-18:00\n"
MILL_3, ORCHARD_5 = (11.003, 48.001), (11.005, 48.002)


@pytest.fixture
def read(inputs, two_towns, monkeypatch):
    monkeypatch.setattr(read_problem, "with_roads", lambda problem, *_, **__: problem)
    return lambda table, fleet=FLEET, **more: inputs.read(table, fleet, map=two_towns, **more)


@pytest.mark.parametrize(
    "table",
    [
        'id,address\nA,"3 Mill Lane, Ashby"',
        "id,street,number,town\nA,Mill Lane,3,Ashby",
        "Order No,No,Street,City\nA,3,Mill Lane,Ashby",
        "Nr;Straße;Nr;Ort\nA;Mill Lane;3;Ashby",
        "Touren am Montag\n\nAuftrag;Straße und Hausnummer;PLZ/Ort\nA;Mill Lane 3;Ashby",
        "Number,Street,Town\nA,3 Mill Lane,Ashby",
        "Commande;N°;Rue;Ville\nA;3;Mill Lane;Ashby",
        "Pedido,Dirección de entrega,Localidad\nA,3 Mill Lane,Ashby",
        "Заказ;Город;Улица;Дом\nA;Ashby;Mill Lane;3",
        "id,Address,Town,Delivery address\nA,1 Mill Lane,Norton,3 Mill Lane Ashby",
        "id,Billing address,Address line 1,Address line 2,City\nA,1 Ring,3 Mill Lane,Flat 9,Ashby",
        "id,Address street,Address no,Address city\nA,Mill Lane,3.0,Ashby",
        "id,Customer no,Lieferadresse Straße,Lieferadresse Nr,Lieferort\nA,7,Mill Lane,3,Ashby",
        "id,Street number,Street name,Suburb\nA,3,Mill Lane,Ashby",
        "id,Pickup address\nA,3 Mill Lane Ashby",
        "id,Sender address,Address,lat,lon\nA,5 Orchard Road,3 Mill Lane Ashby,,",
    ],
)
def test_ordinary_headers_give_the_place(read, table):
    [order] = read(table + "\n").orders
    assert (order.id, order.place[:2], order.origin) == ("A", MILL_3, None)


def test_a_mapped_column_is_looked_up_and_one_listed_as_a_note_is_not(read):
    table = "id,Wohin,address\nA,3 Mill Lane Ashby,5 Orchard Road\n"
    [order] = read(table, columns={"address": "Wohin"}).orders
    assert order.place[:2] == MILL_3
    assert [text for _, text in order.extra] == ["3 Mill Lane Ashby", "5 Orchard Road"]


def test_coordinates_win_row_by_row(read, inputs):
    orders = read("id,address,lat,lon\nA,5 Orchard Road,,\nB,Nowhere 1,48.02,11.0\n").orders
    assert [order.place[:2] for order in orders] == [ORCHARD_5, (11.0, 48.02)]
    assert not inputs.warned("row")


def test_inexact_matches_are_told_and_kept(read, inputs):
    corrected, street = read("id,address\nA,5 Orchrad Road\nB,Quarry Walk\n").orders
    assert corrected.place[:2] == ORCHARD_5
    assert dict(corrected.extra)["address"] == "5 Orchrad Road"
    assert "Orchard Road" in (note := dict(corrected.extra)["Map address"])
    assert note.endswith("(corrected)")
    assert dict(street.extra)["Map address"].endswith("(street only)")
    assert inputs.warned("row 2", "corrected", "Orchard Road")
    assert inputs.warned("row 3", "only by its street")


def test_an_ambiguous_or_unknown_address_is_a_bad_row(read, inputs):
    table = "id,Adresse\nA,3 Mill Lane\nB,5 Orchard Road\nC,7 Harbour View\nD,\n"
    with pytest.raises(ValueError, match="--skip-bad-rows") as caught:
        read(table)
    ambiguous, unknown, empty, _ = str(caught.value).splitlines()
    assert ambiguous.startswith('orders.csv, row 2: column Adresse: "3 Mill Lane" is ambiguous')
    assert "Ashby" in ambiguous
    assert "Norton" in ambiguous
    assert unknown.startswith('orders.csv, row 4: column Adresse: "7 Harbour View" is not found')
    assert empty.startswith("orders.csv, row 5")
    assert [order.id for order in read(table, skip_bad_rows=True).orders] == ["B"]


@pytest.mark.parametrize(
    "header",
    [
        "from_address,from_town,address,from_window",
        "Pickup address,Pickup city,Delivery address,Pickup window",
        "Abholadresse,Abholort,Lieferadresse,Abholung Zeitfenster",
    ],
)
def test_a_second_address_makes_a_shipment(read, header):
    rows = "A,3 Mill Lane,Ashby,5 Orchard Road,08:00-09:00\nB,,,5 Orchard Road,\n"
    shipment, ordinary = read(f"id,{header}\n{rows}").orders
    assert (shipment.origin.place[:2], shipment.place[:2]) == (MILL_3, ORCHARD_5)
    assert shipment.origin.windows == ((8 * 3600, 9 * 3600),)
    assert ordinary.origin is None


@pytest.mark.parametrize(
    "header", ["address,end_address", "Depot address,End address", "Start,End"]
)
def test_a_fleet_starts_and_ends_at_addresses(read, header):
    fleet = f"id,{header},capacity\nVan,3 Mill Lane Ashby,5 Orchard Road,9\n"
    [van] = read("id,address\nA,2 Orchard Road\n", fleet).vehicles
    assert (van.start[:2], van.end[:2]) == (MILL_3, ORCHARD_5)


def test_a_town_alone_is_no_pickup(read):
    with pytest.raises(ValueError, match="row 2: column from_town: is no place"):
        read("id,address,from_street,from_town\nA,5 Orchard Road,,Ashby\n")


def test_the_depot_may_be_an_address_or_a_row(read):
    table = "id,address,demand\nA,2 Orchard Road,1\n"
    assert read(table, None, depot="3 Mill Lane, Ashby", vehicles=1).vehicles[0].start[:2] == MILL_3
    problem = read(table + "Depot,5 Orchard Road,\n", None, vehicles=1)
    assert (len(problem.orders), problem.vehicles[0].start[:2]) == (1, ORCHARD_5)
    with pytest.raises(ValueError, match=r"--depot: .* is ambiguous"):
        read(table, None, depot="3 Mill Lane", vehicles=1)


def test_a_customer_called_total_is_no_total(read):
    table = "name,address,lat,lon\nElm,2 Orchard Road,,\nTotal garage,5 Orchard Road,,\n"
    assert len(read(table).orders) == 2


def test_without_a_map_an_address_is_a_note_and_messages_name_the_flag(inputs):
    placed = "id,lat,lon,street,town\nA,48.2,11.5,3 Mill Lane,Ashby\n"
    assert inputs.read(placed).orders[0].extra == (("street", "3 Mill Lane"), ("town", "Ashby"))
    assert "--map" in inputs.refusal("id,Straße,Ort\nA,Mill Lane 3,Ashby\n")
    assert "--map" in inputs.refusal(placed + "B,,,5 Orchard Road,Ashby\n")
    assert "--map" in inputs.refusal(placed, FLEET)
    assert "--map" in inputs.refusal(placed, None, depot="3 Mill Lane, Ashby", vehicles=1)
    assert "--map" not in inputs.refusal("id,demand\nA,1\n")


def test_a_survey_shows_the_grades(inputs, two_towns):
    path = inputs.write("orders.csv", "id,Rue,Ville\nA,5 Orchrad Road,Ashby\nB,9 Harbour View,\n")
    survey = dump_survey(survey_file(path, ReadOptions(map=two_towns)))
    _, street, town = survey["tables"][0]["columns"]
    assert (street["field"], town["field"]) == ("street", "town")
    assert [s["understood"].partition(":")[0] for s in street["samples"]] == ["corrected", "none"]
    assert "row 3" in survey["error"]


@pytest.mark.parametrize(
    ("table", "typed"),
    [
        ("id,Straße,Hausnr.,Zusatz,Ort\nA,Mill Lane,3,c,Ashby", "Mill Lane 3 c, Ashby"),
        ("id,Straße,Adresszusatz,Ort\nA,Mill Lane 3,c,Ashby", "Mill Lane 3 c, Ashby"),
        ("id,address,number_suffix\nA,5 Orchard Road,c", "5 c Orchard Road"),
        ("id,Street,Municipality\nA,5 Orchard Road,Norton", "5 Orchard Road, Norton"),
        ("id,Street,Country\nA,55 Orchard Road,AT", "55 Orchard Road, Austria"),
    ],
)
def test_every_part_of_an_address_is_looked_up(read, table, typed):
    with pytest.raises(ValueError, match=f'"{typed}" is not found'):
        read(table + "\n")


def test_a_remark_is_no_suffix_and_a_second_line_is_told_of(read, inputs):
    [order] = read("id,Street,Zusatz,Address 2,Land\nA,5 Orchard Road,Kühlware,Yard,DE\n").orders
    assert order.place[:2] == ORCHARD_5
    assert inputs.warned("Address 2", "not looked up")
    assert not inputs.warned("row 2")


GRADED = 'id,address,lat,lon,match,found\nA,{},{},11.003,exact,"Mill Lane 3, Ashby"\n'


def test_coordinates_from_locate_follow_a_mended_address(read, inputs):
    [order] = read(GRADED.format("5 Orchard Road", 48.001)).orders
    assert order.place[:2] == ORCHARD_5
    assert "Orchard Road" in dict(order.extra)["found"]
    assert inputs.warned("row 2", "new address")
    with pytest.raises(ValueError, match="is not found"):
        read(GRADED.format("7 Harbour View", 48.001))
    [typed] = read(GRADED.format("3 Mill Lane Ashby", 48.0015)).orders
    assert typed.place[:2] == (11.003, 48.0015)


@pytest.mark.parametrize(
    ("address", "is_told"), [("3 Mill Ln", False), ("4 Mill Lane", True), ("3 Orchard Road", True)]
)
def test_without_a_map_a_mended_address_is_told_of(inputs, address, is_told):
    inputs.read(GRADED.format(address, 48.001))
    assert bool(inputs.warned("row 2", "run locate again")) == is_told


def test_a_swapped_depot_is_blamed_and_not_the_addresses(read):
    with pytest.raises(ValueError, match=r"^--depot: 11, 48 is far .* is it 48, 11\?$"):
        read("id,address\nA,5 Orchard Road\n", None, depot="11,48", vehicles=1)
