from dataclasses import replace
from math import inf

import pytest

from engine.model.errors import InputError
from engine.model.problem import MAX_ORDERS, refuse_oversize
from engine.model.units import show_duration, show_number, show_time


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"A": {"id": "B"}}, "two orders have the same id"),
        ({"van": {"id": "bike"}}, "two vehicles have the same id"),
        ({"A": {"demand": (1, 2)}}, "demand of order A"),
        ({"van": {"capacity": ()}}, "capacity of vehicle van"),
    ],
)
def test_a_problem_that_contradicts_itself_is_refused(four_orders, vary, changes, message):
    with pytest.raises(InputError, match=message):
        vary(four_orders, **changes)


def test_the_limit_on_orders_is_inclusive():
    refuse_oversize("day", MAX_ORDERS)
    with pytest.raises(InputError, match="more than the limit"):
        refuse_oversize("day", MAX_ORDERS + 1)


def test_hindsight_knows_every_order_from_the_start(four_orders, vary):
    assert vary(four_orders, B={"known": 9}).with_hindsight() == four_orders


def test_clock_times_run_on_past_midnight(four_orders):
    day = replace(four_orders, clock_times=True)
    shown = [show_time(day, time) for time in (0, 8.5 * 3600 - 1e-9, 25 * 3600 + 59, inf)]
    assert shown == ["00:00", "08:30", "25:00", "any"]
    assert [show_duration(day, time) for time in (20, 1200)] == ["under 1 min", "20 min"]


def test_numbers_show_only_the_decimals_they_need():
    assert [show_number(n) for n in (100, 0, -0.001, 2.5, 1 / 3)] == [
        "100",
        "0",
        "0",
        "2.5",
        "0.33",
    ]
