"""Seeded routing problems in the manner of Solomon's: one depot, like vehicles, time windows."""

import math
from dataclasses import replace
from enum import StrEnum
from random import Random
from typing import NamedTuple

from engine.model.errors import InputError
from engine.model.policy import Policy
from engine.model.problem import MAX_ORDERS, Break, Kind, Order, Origin, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel

_SERVICE, _SETUP, _BREAK = 10, 3, 20
_RULE_SHARE = 0.25
_ORDERS_A_CLUSTER = 12
_REACH = 25
"""How far a delivery lies from its pickup, at most, along each axis."""


class Layout(StrEnum):
    RANDOM = "random"
    CLUSTERED = "clustered"
    MIXED = "mixed"


class Windows(StrEnum):
    """Tight windows come with small vehicles and short routes, wide ones with long routes."""

    TIGHT = "tight"
    WIDE = "wide"


class _Day(NamedTuple):
    capacity: int
    working_time: int
    """The shift, less the drive to the farthest corner and back."""
    narrowest: int
    widest: int
    orders_a_vehicle: int
    """Well below what a vehicle can serve, so that the fleet is never short."""


_DAYS = {Windows.TIGHT: _Day(200, 200, 15, 45, 3), Windows.WIDE: _Day(800, 800, 120, 400, 8)}
_CLUSTERED_SHARE = {Layout.RANDOM: 0.0, Layout.CLUSTERED: 1.0, Layout.MIXED: 0.5}


def generate_problem(
    orders: int,
    layout: Layout = Layout.MIXED,
    windows: Windows = Windows.TIGHT,
    seed: int = 1,
    *,
    rules: bool = False,
    shipments: bool = False,
) -> Problem:
    """All figures are whole numbers, and a vehicle can serve any one order on its own.

    With `rules`, it also has every rule and rate of a fleet, which no benchmark format can hold.
    With `shipments`, each order is one; with both, only some are.
    """
    most = MAX_ORDERS // 2 if shipments else MAX_ORDERS
    if not 1 <= orders <= most:
        raise InputError(f"orders must be a whole number from 1 to {most:,}, not {orders}")
    name = f"{layout}-{windows}-{orders}-seed{seed}"
    # Python promises the same sequence in every version for random() alone, so only it is used.
    chance, day = Random(name), _DAYS[windows]
    side = max(100, round(10 * math.sqrt(orders)))
    depot = Place(side // 2, side // 2)
    shift_end = day.working_time + math.ceil(side * math.sqrt(2))
    stops = []
    for number, place in enumerate(_places(chance, orders, side, _CLUSTERED_SHARE[layout]), 1):
        drive = math.ceil(math.dist(depot[:2], place[:2]))
        latest = shift_end - drive - _SERVICE
        middle, width = between(chance, drive, latest), between(chance, day.narrowest, day.widest)
        demand = 1 + int(40 * chance.random() ** 1.5)
        ready, due = max(0, middle - width // 2), min(latest, middle + width // 2)
        stops.append(Order(str(number), place, (demand,), ready=ready, due=due, service=_SERVICE))
    fleet = tuple(
        Vehicle(str(number), depot, depot, (day.capacity,), 0, shift_end)
        for number in range(1, min(orders, 5 + orders // day.orders_a_vehicle) + 1)
    )
    problem = Problem(name, tuple(stops), fleet, PlaneTravel())
    if rules:
        problem = _with_rules(problem, chance)
    if shipments:
        problem = _with_shipments(problem, chance, day, _RULE_SHARE if rules else 1.0)
    return problem


def _with_shipments(problem: Problem, chance: Random, day: _Day, share: float) -> Problem:
    """An order's stop becomes its pickup. The shift grows by what the delivery can take."""
    extra = 3 * _REACH + _SERVICE + 2 * _SETUP
    orders = []
    for order in problem.orders:
        if chance.random() < share:
            x, y = (abs(axis + between(chance, -_REACH, _REACH)) for axis in order.place[:2])
            ready, due = order.time_windows[0]
            way = order.setup + _SERVICE + math.ceil(math.dist(order.place[:2], (x, y)))
            origin = Origin(order.place, order.time_windows, order.service, order.setup)
            order = replace(order, place=Place(x, y), kind=Kind.DELIVERY, origin=origin, collect=())
            order = order.with_windows([(ready + way, due + way + between(chance, 0, day.widest))])
        orders.append(order)
    fleet = [replace(one, shift_end=one.shift_end + extra) for one in problem.vehicles]
    if share == 1:  # Twice the stops need twice the vehicles.
        fleet += [replace(one, id=str(len(fleet) + at)) for at, one in enumerate(fleet, 1)]
    name = problem.name.replace("-seed", "-shipments-seed")
    return replace(problem, name=name, orders=tuple(orders), vehicles=tuple(fleet))


def _with_rules(problem: Problem, chance: Random) -> Problem:
    """The shift grows by the break and a setup, and every other vehicle is spared the limits."""
    first = problem.vehicles[0]
    shift = int(first.shift_end)
    lunch = Break(_BREAK, shift * 2 // 5, shift * 3 // 5)
    usual = replace(first, shift_end=shift + _BREAK + _SETUP, reload=_SERVICE, cost_per_hour=1)
    limited = replace(
        usual,
        cost_per_km=2,
        speed_factor=2,
        max_duration=shift * 3 // 4,
        max_driving=shift // 3,
        max_distance=shift // 2,
        max_stops=shift // 40,
        breaks=(lunch,),
    )
    # Its break can wait until any one order is served.
    usual = replace(usual, fixed_cost=50, breaks=(lunch._replace(due=shift),))
    fleet = tuple(
        replace(limited if number % 2 else usual, id=vehicle.id)
        for number, vehicle in enumerate(problem.vehicles)
    )
    orders: list[Order] = []
    for order in problem.orders:
        if orders and chance.random() < _RULE_SHARE / 2:
            order = replace(orders[-1], id=order.id, demand=order.demand)
        else:
            order = _order_with_rules(order, chance, first.start)
        orders.append(order)
    name, policy = f"{problem.name}-rules", Policy(balance=0.5)
    return replace(problem, name=name, orders=tuple(orders), vehicles=fleet, policy=policy)


def _order_with_rules(order: Order, chance: Random, depot: Place) -> Order:
    order = replace(order, kind=Kind.DELIVERY, setup=_SETUP)
    if chance.random() < _RULE_SHARE:
        last_departure = int(order.due - math.dist(depot[:2], order.place[:2]))
        order = replace(order, release=between(chance, 0, last_departure // 2))
    if chance.random() < _RULE_SHARE:
        later = 2 * (order.due - order.ready)
        order = order.with_windows([(order.ready + gap, order.due + gap) for gap in (0, later)])
    if chance.random() < _RULE_SHARE:
        order = replace(order, collect=(between(chance, 1, 20),))
    if chance.random() < _RULE_SHARE / 2:
        order = replace(order, prize=between(chance, 20, 400))
    return order


def _places(chance: Random, count: int, side: int, clustered_share: float) -> list[Place]:
    centres = [
        (between(chance, 10, side - 10), between(chance, 10, side - 10))
        for _ in range(1 + int(count * clustered_share) // _ORDERS_A_CLUSTER)
    ]
    places = []
    for _ in range(count):
        if chance.random() < clustered_share:
            centre = centres[between(chance, 0, len(centres) - 1)]
            x, y = (axis + between(chance, -4, 4) + between(chance, -4, 4) for axis in centre)
        else:
            x, y = between(chance, 0, side), between(chance, 0, side)
        places.append(Place(x, y))
    return places


def between(chance: Random, low: int, high: int) -> int:
    return low + int(chance.random() * (high - low + 1))
