import json
from dataclasses import fields, replace
from math import inf, nan

import numpy as np
import pytest

from engine.dispatch.storage.problem_json import (
    legs_from_json,
    legs_to_json,
    problem_from_json,
    problem_to_json,
)
from engine.model.benchmark import Benchmark
from engine.model.errors import InputError
from engine.model.order import Origin, Part, TypeTimes
from engine.model.policy import Policy
from engine.model.problem import Break, Geometry, Kind, Order, Problem, Vehicle
from engine.model.travel import EarthTravel, MatrixTravel, Place, PlaneTravel, Rounding
from engine.travel.measured import MeasuredTravel, NewLegs
from engine.travel.source import RoadSource

A, B = Place(0.1, 1 / 3, 0), Place(2, 3, 1)
ORDER = Order(
    "é", A, (0.1, 2), Kind.DELIVERY, 1, 2, 3, 4, frozenset("ab"), "v", True, 5, "inf", (("h", "t"),)
)
VEHICLE = Vehicle("v", A, B, (inf, 3), 1, 2, 3, frozenset("a"), 0.0, B, True, (1, 2))
ORDER = replace(ORDER, windows=((1, 2), (3, inf)), release=1, setup=2, collect=(0, 1), prize=0.0)
VEHICLE = replace(VEHICLE, cost_per_km=0, cost_per_hour=0.0, speed_factor=0.5, worked=0.0)
VEHICLE = replace(VEHICLE, max_duration=1, max_driving=2, max_distance=3, max_stops=0)
VEHICLE = replace(VEHICLE, breaks=(Break(1, 2, 3), Break(1, 4, inf, ((4, 5), (6, inf)), (1, inf))))
VEHICLE = replace(VEHICLE, profile="bike", type="inf", starts_anywhere=True, set_up_at_start=True)
VEHICLE = replace(
    VEHICLE,
    takes_every_break=True,
    cost_per_driving_hour=1,
    addresses=((Place(1, 2), "1 Mill Lane"),),
    cost_per_service_hour=2,
)
ORIGIN = Origin(B, ((1, 2), (3, inf)), 1, 2, "shop", (TypeTimes("inf", 3, 4),))
ORDER = replace(ORDER, origin=ORIGIN, by_type=(TypeTimes("7", 1, 2),), part=Part.DELIVERY)
PROBLEM = Problem(
    "p",
    (ORDER, Order("2", B, (0, 0))),
    (VEHICLE, Vehicle("w", B, None, (1, 1))),
    EarthTravel(1.5, 41),
    Geometry.EARTH,
    True,
    ("", "volume"),
    Kind.DELIVERY,
    {"2": "w"},
    0.5,
    "2026-03-02",
    1772409600.0,
    (("weight", "kg"), ("", "")),
    Policy(hour_cost=40, balance=0.5, margin=5, late=10),
    {"bike": EarthTravel(1.1, 15)},
    {"bike": PlaneTravel()},
    True,
    {"v": (("é",), ("2",))},
)
MATRIX = np.array([[0, 1 / 3], [inf, 0]])


def through_text(content):
    return json.loads(json.dumps(content, allow_nan=False))


@pytest.mark.parametrize("item", [ORDER, ORIGIN, VEHICLE, PROBLEM])
def test_the_examples_use_every_field(item):
    stored = [field for field in fields(item) if field.compare]  # Not its source files.
    assert [field.name for field in stored if getattr(item, field.name) == field.default] == []


@pytest.mark.parametrize("travel", [PROBLEM.travel, PlaneTravel(Rounding.DIMACS)])
def test_nothing_is_lost(travel):
    problem = replace(PROBLEM, travel=travel)
    assert problem_from_json(through_text(problem_to_json(problem))) == problem


def test_a_resumed_day_still_puts_few_vehicles_first():
    problem = replace(PROBLEM, benchmark=Benchmark("PDPTW", fewest_vehicles=True))
    assert problem_from_json(through_text(problem_to_json(problem))).benchmark == problem.benchmark


def test_a_problem_without_a_policy_is_stored_as_it_always_was():
    content = through_text(problem_to_json(replace(PROBLEM, policy=Policy())))
    assert "policy" not in content
    assert problem_from_json(content).policy == Policy()


def test_a_stored_break_has_its_names():
    saved = problem_from_json(through_text(problem_to_json(PROBLEM)))
    assert saved.vehicles[0].breaks[1].ready == 4


@pytest.mark.parametrize(
    "travel",
    [
        MatrixTravel(MATRIX, MATRIX),
        MatrixTravel(MATRIX, MATRIX * 2, "mine"),
        MeasuredTravel(
            (A, B),
            MATRIX,
            np.array([[0, nan], [1, 0]]),
            EarthTravel(2, 9),
            "roads",
            RoadSource("u"),
        ),
    ],
)
def test_matrices_are_exact(travel):
    saved = problem_from_json(through_text(problem_to_json(replace(PROBLEM, travel=travel)))).travel
    assert (type(saved), saved.label) == (type(travel), travel.label)
    assert [saved.leg(A, B), saved.leg(B, A)] == [travel.leg(A, B), travel.leg(B, A)]


def test_new_legs_and_empty_ones():
    legs = NewLegs((A,), np.zeros((2, 1, 1)), np.empty((2, 0, 1)))
    saved = legs_from_json(through_text(legs_to_json(legs)))
    assert (saved.places, saved.outward.shape, saved.inward.shape) == ((A,), (2, 1, 1), (2, 0, 1))


@pytest.mark.parametrize("key", ["orders", "travel", "geometry"])
def test_damage_is_a_clear_error(key):
    with pytest.raises(InputError, match="damaged"):
        problem_from_json(problem_to_json(PROBLEM) | {key: [7]})
