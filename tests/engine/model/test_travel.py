from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.model.travel import CLOSED, EarthTravel, MatrixTravel, Place, PlaneTravel, Rounding

places = st.lists(st.builds(Place, st.floats(-180, 180), st.floats(-80, 80)), max_size=5)


@pytest.mark.parametrize(
    ("rounding", "place", "length"),
    [
        (Rounding.NEAREST, Place(2.5, 0), 3),
        (Rounding.NEAREST, Place(1, 1), 1),
        (Rounding.DIMACS, Place(2, 2), 2.8),
        (Rounding.DIMACS, Place(1, 5), 5.0),
        (Rounding.DIMACS, Place(0.7, 0), 0.7),
        (Rounding.EXACT, Place(1, 1), 2**0.5),
    ],
)
def test_legs_are_rounded_as_the_benchmarks_define(rounding, place, length):
    assert PlaneTravel(rounding).leg(Place(0, 0), place) == (length, length)


def test_a_degree_of_latitude_is_111_km_before_the_detour():
    leg = EarthTravel(detour=2, speed=60).leg(Place(5, 52), Place(5, 53))
    assert leg == pytest.approx((2 * 111.195, 2 * 111.195 * 60), rel=1e-5)


def test_the_date_line_is_no_barrier():
    leg = EarthTravel(detour=1).leg(Place(179.5, 0), Place(-179.5, 0))
    assert leg.distance == pytest.approx(111.195, rel=1e-5)


@pytest.mark.parametrize("travel", [*map(PlaneTravel, Rounding), EarthTravel()])
@given(places=places)
def test_the_matrix_for_the_search_equals_the_legs_for_the_checker(travel, places):
    legs = travel.legs(places)
    assert legs.distance.shape == (len(places), len(places))
    for row, origin in enumerate(places):
        for column, destination in enumerate(places):
            cell = legs.distance[row, column], legs.duration[row, column] * legs.duration_scale
            assert cell == pytest.approx(travel.leg(origin, destination), rel=1e-7, abs=1e-9)


def test_a_leg_closed_in_time_is_closed_in_distance_and_the_given_matrix_is_untouched():
    distance, duration = np.array([[0.0, 2], [3, 0]]), np.array([[0, inf], [30, 0]])
    travel, here, there = MatrixTravel(distance, duration), Place(row=0), Place(row=1)
    assert (travel.leg(here, there), travel.leg(there, here)) == (CLOSED, (3, 30))
    assert travel.legs([there, here]).distance.tolist() == [[0, 3], [inf, 0]]
    assert distance[0, 1] == 2
