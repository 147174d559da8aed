"""Solomon and VRPLIB files."""

import pytest

from engine.formats.read_problem import read_problem
from engine.model.problem import Geometry, Kind, Order
from engine.model.travel import CLOSED, Place, Rounding

SOLOMON = """TINY

VEHICLE
NUMBER CAPACITY
  2      30

CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME
0 0 0 0 0 100 0
1 2.5 0 10 5 50 3
"""
VRPLIB = """CAPACITY: 30
DIMENSION : 2
AUTHOR : nobody
TYPE : CVRP
DEMAND_SECTION
1 0
2 10
NODE_COORD_SECTION
1 0 0
2 2.5 0
"""
EXPLICIT = "DIMENSION: 3\nEDGE_WEIGHT_FORMAT: {}\nEDGE_WEIGHT_SECTION\n{}\n"


def first_leg(problem):
    return problem.travel.leg(problem.vehicles[0].start, problem.orders[0].place)


def test_solomon(inputs):
    problem = inputs.read(SOLOMON.encode("utf-16"), None)
    assert problem.orders == (Order("1", Place(2.5, 0), (10,), Kind.PICKUP, 5, 50, 3),)
    assert [(v.capacity, v.shift_end, v.reload) for v in problem.vehicles] == [
        ((30,), 100, None)
    ] * 2
    assert first_leg(problem).distance == 2.5
    assert first_leg(inputs.read(SOLOMON, None, rounding=Rounding.NEAREST)).distance == 3


def test_an_eighth_column_is_when_the_order_becomes_known(inputs):
    text = SOLOMON.replace("100 0\n", "100 0 0\n").replace("50 3\n", "50 3 4\n")
    assert inputs.read(text, None).orders[0].known == 4


def test_flags_change_the_fleet(inputs):
    problem = inputs.read(SOLOMON, None, vehicles=1, capacity="7", reload="4")
    assert [(vehicle.capacity, vehicle.reload) for vehicle in problem.vehicles] == [((7,), 4)]


def test_vrplib_in_any_order_with_an_unknown_header_and_no_eof(inputs):
    problem = inputs.read(VRPLIB, None)
    assert problem.orders == (Order("1", Place(2.5, 0), (10,)),)
    assert first_leg(problem).distance == 3
    assert inputs.warned("AUTHOR is ignored")


@pytest.mark.parametrize(
    ("layout", "entries"),
    [("FULL_MATRIX", "0 312.4 null 312.4 0 2 4294967295 2 0"), ("LOWER_ROW", "312.4\nnull 2")],
)
def test_explicit_matrices(inputs, layout, entries):
    problem = inputs.read(EXPLICIT.format(layout, entries), None)
    assert problem.geometry == Geometry.NONE and first_leg(problem).distance == 312.4
    assert problem.travel.leg(problem.orders[1].place, problem.vehicles[0].start) == CLOSED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SOLOMON + "2 1 1 x 0 9 0", 'row 11: column DEMAND: "x" is not a number'),
        (SOLOMON + "1 9 9 1 0 9 0", "row 11: customer 1 is also in row 10"),
        (SOLOMON + "2 1 1 1 0 9 0 0 3", "need Li and Lim's layout"),
        (SOLOMON + "2 1 1 1 9 0 0", "closes at 0, before it opens at 9"),
        ("DISTANCE: 50\n" + VRPLIB, "the rule DISTANCE is not supported"),
        (VRPLIB + "STOCK_SECTION\n1 0", '"STOCK_SECTION" is not supported'),
        (VRPLIB.replace("2 10\n", ""), "node 2 is missing"),
        (EXPLICIT.format("FULL_MATRIX", "0 1 1 0"), "3 x 3 needs 9"),
        (VRPLIB.replace(": 2", ": 900000"), "more than the limit"),
    ],
    ids=lambda value: value[-20:],
)
def test_refusals(inputs, text, message):
    assert message in inputs.refusal(text, None)


def test_a_fleet_table_does_not_pass_unused(inputs):
    assert "--fleet does not apply" in inputs.refusal(SOLOMON)


def test_the_public_files_are_read_without_a_warning(public_data):
    warnings = []
    for folder in ("solomon", "homberger", "road", "dynamic"):
        files = [p for p in sorted((public_data / folder).iterdir()) if p.suffix != ".sol"]
        for path in (files[0], files[-1]):
            assert len(read_problem(path, warn=warnings.append).orders) >= 100
    assert warnings == []
