"""Breaks and the best departure, by hand and against trying every whole time."""

from dataclasses import replace
from functools import cache
from math import inf
from random import Random

import pytest

from engine.model.checker import check_assignment
from engine.model.policy import Policy
from engine.model.problem import Break, Order, Problem, Vehicle
from engine.model.schedule import schedule
from engine.model.stated_times import faults_in_times
from engine.model.travel import Place, PlaneTravel
from engine.model.vehicle_schedule import schedule_vehicle, working_time

DEPOT = Place(0, 0)


def line(orders, policy=None, **vehicle):
    van = Vehicle("v", DEPOT, DEPOT, **vehicle)
    return Problem("line", tuple(orders), (van,), PlaneTravel(), policy=policy or Policy())


def route_of(problem):
    return schedule(problem, {"v": (tuple(problem.order_by_id),)}).routes[0]


def test_a_vehicle_that_is_paid_by_the_hour_leaves_as_late_as_helps():
    orders = [Order("a", Place(10, 0), due=60), Order("b", Place(20, 0), ready=100)]
    assert route_of(line(orders)).leaves == 0
    problem = line(orders, cost_per_hour=2, fixed_cost=5)
    assert (route_of(problem).leaves, schedule(problem, {"v": (("a", "b"),)}).cost) == (50, 185)
    assert route_of(replace(problem, policy=Policy(margin=15))).leaves == 35


@pytest.mark.parametrize(
    ("ready", "window", "rests", "end"),
    [
        (0, (5, 30), [(20, 30)], 55),  # At the stop, before the service.
        (0, (5, 8), [(5, 15)], 55),  # On the way.
        (0, (40, 45), [], 45),  # It is done by then.
        (80, (5, 30), [], 105),  # It sets off after then.
    ],
)
def test_a_break_is_taken_where_it_is_needed(ready, window, rests, end):
    route = route_of(
        line([Order("a", Place(20, 0), ready=ready, service=5)], breaks=(Break(10, *window),))
    )
    assert (list(route.breaks), route.end) == (rests, end)


def test_setup_is_spent_once_for_one_place_and_goods_hold_their_trip():
    orders = [
        Order(name, Place(10, 0), service=1, setup=7, release=30 * (name == "b")) for name in "ab"
    ]
    assert [(stop.start, stop.finish) for stop in route_of(line(orders)).stops] == [
        (40, 48),
        (48, 49),
    ]


def shortest_by_trial(problem):
    """Minute by minute: drive, wait, serve or rest."""
    van, orders = problem.vehicles[0], problem.orders
    places = [0, *(int(order.place.x) for order in orders), 0]

    @cache
    def end(time, index, driven, rested):
        owed = van.breaks[rested] if rested < len(van.breaks) else None
        if time > van.shift_end or (owed and time > owed.due):
            return inf
        leg, ends = abs(places[index + 1] - places[index]), [end(time + 1, index, driven, rested)]
        if owed and time >= owed.ready:
            ends.append(end(time + owed.duration, index, driven, rested + 1))
        if index == len(orders) and driven == leg:
            return time
        if driven < leg and (index == len(orders) or time >= orders[index].known):
            ends.append(end(time + 1, index, driven + 1, rested))
        elif driven == leg and time >= orders[index].known + leg:
            is_open = any(ready <= time <= due for ready, due in orders[index].time_windows)
            ends.append(end(time + orders[index].service, index + 1, 0, rested) if is_open else inf)
        return min(ends)

    starts = range(int(van.shift_end))
    return min(
        end(time, 0, 0, sum(one.due <= time for one in van.breaks)) - time for time in starts
    )


def test_the_working_time_is_the_least_that_any_choice_of_times_gives():
    feasible = 0
    for seed in range(250):
        random, orders = Random(seed), []
        for number in range(random.randint(1, 4)):
            times = sorted(
                random.sample(range(number * 8, 50 + number * 12), random.choice([2, 2, 4]))
            )
            order = Order(
                str(number), Place(random.randint(-6, 6), 0), service=random.randint(0, 6)
            )
            order = replace(order, known=random.choice([0, 0, 0, 25]))
            orders.append(order.with_windows(list(zip(times[::2], times[1::2], strict=True))))
        opens = (random.randint(10, 25), random.randint(40, 50))[: random.randint(0, 2)]
        breaks = tuple(Break(random.randint(1, 7), at, at + random.randint(0, 8)) for at in opens)
        problem = line(orders, shift_end=95, breaks=breaks, cost_per_hour=1)
        van, trips = problem.vehicles[0], [tuple(problem.order_by_id)]
        routes, least = schedule_vehicle(problem, van, trips), shortest_by_trial(problem)
        assert check_assignment(problem, {"v": trips}).feasible == (least < inf), seed
        if least < inf:
            feasible += 1
            assert list(faults_in_times(problem, van, routes)) == [], seed
            assert working_time(van, routes) == pytest.approx(least, abs=1e-3), seed
    assert feasible > 80


def test_a_break_that_fits_a_wait_does_not_hide_a_shorter_day_without_it():
    orders = [Order("a", Place(10, 0)), Order("b", Place(20, 0), ready=100, due=150)]
    route = route_of(line(orders, cost_per_hour=1, breaks=(Break(5, 60, 125),)))
    assert (route.leaves, route.end, route.breaks) == (80, 120, ())
