"""An amount may need a second column: its unit, or the number of items."""

import pytest

FLEET = "id,lat,lon,Capacity (kg),shift\nVan,48.1,11.6,1000,8-17\n"


def table(titles, *rows):
    return f"id,lat,lon,{titles}\n" + "".join(f"{n},48,11,{row}\n" for n, row in enumerate(rows))


def demands(inputs, *arguments, **options):
    return [order.demand[0] for order in inputs.read(table(*arguments), FLEET, **options).orders]


@pytest.mark.parametrize(
    ("titles", "rows"),
    [
        ("Weight,UoM", ("0.5,t", "20,kg")),
        ("Gewicht,ME", ("0.5,TO", "20,KG")),
        ("Masse,Jednostka", ("500,kg", "20000,g")),
        ("Unit,Weight", ("t,0.5", "t,0.02")),
        ("Weight,Qty,Weight unit", ("0.5,7,t", "20,7,kg")),
        ("Weight (kg),Qty,UoM", ("500,7,EA", "20,7,KG")),
        ("Weight,Unit", ("500,G", "20,4b")),
        ("Weight,Size", ("500,L", "20,L")),
        ("Weight,Package", ("500,pallet", "20,box")),
        ("Qty,Unit Weight (kg)", ("20,25", "8,2.5")),
        ("Menge,Einzelgewicht", ("20,25", "8,2.5")),
        ("Qty,Pallets,kg per pallet", ("9,2,250", "9,1,20")),
        ("Qty,Weight each,UoM", ("2,0.25,t", "4,5,kg")),
        ("Qty,Item weight (kg),Total weight (kg)", ("2,250,500", "4,5,20")),
        ("Poids net (kg),Poids brut (kg)", ("450,500", "18,20")),
    ],
)
def test_the_weight_is_the_whole_order_in_the_unit_of_the_fleet(inputs, titles, rows):
    assert demands(inputs, titles, *rows) == [500, 20]


@pytest.mark.parametrize(
    ("titles", "rows", "cause"),
    [
        ("Weight,UoM", ("1,t", "2,kg", "3,"), '"UoM" is empty'),
        ("Weight,UoM", ("1,t", "2,sack"), '"sack", which is no unit'),
        ("Weight (kg),UoM", ("1,t",), "other units"),
        ("Qty,Unit weight", ("1,5", ",5"), "how many"),
        ("Boxes,Pallets,Unit weight", ("8,2,5",), "which column counts"),
    ],
)
def test_an_unclear_amount_is_refused(inputs, titles, rows, cause):
    assert cause in inputs.refusal(table(titles, *rows), FLEET)


def test_multiplying_is_told_and_a_mapping_turns_it_off(inputs):
    assert demands(inputs, "Qty,Unit weight", "4,5") == [20]
    assert inputs.warnings == [
        'orders.csv: the column "Unit weight" is for one item, so it is multiplied by "Qty"'
    ]
    assert demands(inputs, "Qty,Unit weight", "4,5", columns={"demand": "Unit weight"}) == [5]


def test_a_fleet_may_have_a_column_of_units(inputs):
    fleet = "id,lat,lon,Payload,Unit\nA,48,11,1.2,t\nB,48,11,800,kg\n"
    problem = inputs.read(table("Weight (kg)", "5"), fleet)
    assert [vehicle.capacity for vehicle in problem.vehicles] == [(1200,), (800,)]


@pytest.mark.parametrize("title", ["Gross Weight (kg)", "Max gross weight", "Leergewicht"])
def test_what_a_vehicle_weighs_is_no_payload(inputs, title):
    problem = inputs.read(table("Weight", "5"), f"id,lat,lon,{title}\nA,48,11,3500\n")
    assert problem.vehicles[0].capacity == (float("inf"),)
    assert inputs.warned(title, "weight of the vehicle")
