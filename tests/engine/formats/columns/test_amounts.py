import pytest

from engine.formats.orders.orders import parse_order
from engine.formats.orders.request_table import read_requests
from engine.model.errors import InputError


def read(inputs, order, vehicle, **options):
    def table(cells):
        return f"id;lat;lon;{';'.join(cells)}\n1;48,1;11,6;{';'.join(map(str, cells.values()))}\n"

    return inputs.read(table(order), table(vehicle | {"shift": "8:00-17:00"}), **options)


def shares(problem):
    return sorted(zip(problem.orders[0].demand, problem.vehicles[0].capacity, strict=True))


@pytest.mark.parametrize(
    ("order", "vehicle", "expected"),
    [
        ({"Weight": 600, "Volume": 9}, {"Max Volume": 8, "Max Weight": 800}, [(9, 8), (600, 800)]),
        ({"Pallets": 9}, {"Pallets": 8}, [(9, 8)]),
        ({"weight_kg": 500}, {"capacity_kg": 600}, [(500, 600)]),
        ({"Weight kg": 5}, {"Capacity kg": 800}, [(5, 800)]),
        (
            {"volume_m3": 2, "Gewicht": 5},
            {"Capacity (m3)": 9, "Capacity (kg)": 7},
            [(2, 9), (5, 7)],
        ),
        ({"Weight (t)": "0,5"}, {"Capacity (kg)": 800}, [(500, 800)]),
        ({"Weight (lb)": 1000}, {"Payload": "1,2 t"}, [(0.45359237, 1.2)]),
        ({"demand": "250 g"}, {"Nutzlast (kg)": 30}, [(0.25, 30)]),
        ({"Volume (l)": 500}, {"capacity_volume": "2 m³"}, [(0.5, 2)]),
        ({"demand": 3}, {"capacity_kg": 9}, [(3, 9)]),
        ({"Kegs": 3, "Weight": 5}, {"Max Kegs": 20, "capacity": 50}, [(3, 20), (5, 50)]),
        ({"Colis": 3}, {"Parcel capacity": 40}, [(3, 40)]),
        ({"Boxes": 3}, {"capacity": 40}, [(3, 40)]),
    ],
)
def test_amounts_pair_with_capacities_by_what_they_measure(inputs, order, vehicle, expected):
    assert (shares(read(inputs, order, vehicle)), inputs.warnings) == (expected, [])


def test_an_amount_is_not_held_against_a_capacity_of_another_kind(inputs):
    assert shares(read(inputs, {"Weight (kg)": 500}, {"Capacity (m3)": 8})) == [(0, 8)]
    assert inputs.warned('"Weight (kg)" has no effect', "no capacity for weight")
    assert inputs.warned("capacity limits nothing")


def test_a_capacity_that_no_order_uses_adds_no_dimension(inputs):
    assert read(inputs, {"Weight": 5}, {"Max Weight": 9, "Max Volume": 8}).dimensions == ("",)
    assert inputs.warned('"Max Volume" has no effect')


def test_a_cell_in_a_unit_of_another_kind_is_a_bad_row(inputs):
    with pytest.raises(InputError, match=r'row 2.*"2 m3" is in m3, and the capacity is in kg'):
        read(inputs, {"Weight (kg)": "2 m3"}, {"capacity": 9})


def test_the_capacity_flag_may_have_a_unit(inputs):
    text = "id,lat,lon,Weight (kg)\n1,48,11,500\n"
    problem = inputs.read(text, None, depot="48,11", vehicles=1, capacity="1.2t")
    assert shares(problem) == [(0.5, 1.2)]


@pytest.mark.parametrize(("header", "demand"), [("Weight (t)", 5000), ("Gross Weight", 5)])
def test_a_request_is_read_in_the_units_of_its_day(inputs, header, demand):
    day = read(inputs, {"Weight (kg)": 5}, {"capacity": 800})
    [row] = read_requests(inputs.write("r.csv", f"id,lat,lon,{header}\n2,48,11,5\n"), day)
    assert parse_order(row.cells, day).demand == (demand,)
