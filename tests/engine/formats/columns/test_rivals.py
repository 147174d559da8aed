"""A column that is known only by its words does not displace one with a usual name."""

import pytest


def read(inputs, titles, cells, fleet_titles="capacity", fleet_cells="90"):
    fleet = f"id,lat,lon,{fleet_titles}\nV1,48,11,{fleet_cells}\n"
    return inputs.read(f"id,lat,lon,{titles}\na,48.1,11,{cells}\n", fleet)


@pytest.mark.parametrize("other", ["Volume", "Pallets", "Charge"])
def test_the_usual_amount_fills_a_plain_capacity(inputs, other):
    assert read(inputs, f"{other},Qty", "2,7").orders[0].demand == (7,)
    assert inputs.warned(other, "no effect")


def test_a_price_is_no_amount(inputs):
    assert read(inputs, "Charge,Qty", "4.50,7").orders[0].demand == (7,)
    assert not inputs.warned("Charge")


def test_what_a_vehicle_weighs_is_no_capacity(inputs):
    problem = read(inputs, "kg", "7", "Weight,Payload", "2000,90")
    assert (problem.orders[0].demand, problem.vehicles[0].capacity) == ((7,), (90,))


@pytest.mark.parametrize(("amount", "capacity"), [("demand", float("inf")), ("Passengers", 3)])
def test_seats_limit_only_orders_that_count_seats(inputs, amount, capacity):
    assert read(inputs, amount, "2", "Seats", "3").vehicles[0].capacity == (capacity,)


@pytest.mark.parametrize(("cell", "skills"), [("crane", {"crane"}), ("ring twice", set())])
def test_requirements_are_skills_only_if_the_fleet_offers_some(inputs, cell, skills):
    assert read(inputs, "Requirements", cell, "skills", "crane").orders[0].skills == skills
    assert bool(inputs.warned("Requirements")) == (not skills)


def test_a_guessed_count_of_vehicles_is_told(inputs):
    assert len(read(inputs, "demand", "2", "capacity,Qty", "90,2").vehicles) == 2
    assert inputs.warned("Qty", "number of such vehicles")
