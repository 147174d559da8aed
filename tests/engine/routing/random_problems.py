"""Seeded problems that use every feature of the model, and a plain account of a plan's cost."""

import random
from math import inf

import numpy as np

from engine.model.checker import check_assignment
from engine.model.problem import Kind, Order, Problem, Vehicle
from engine.model.travel import MatrixTravel, Place


def random_problem(seed, count=None):
    rng = random.Random(seed)
    count = count or rng.choice([1, 2, 5, 12, 25, 40])
    fleet = rng.randint(1, 2 + count // 5)
    dimensions = rng.choice([1, 1, 2])
    kinds = rng.choice([[Kind.PICKUP], [Kind.DELIVERY], list(Kind)])
    reloads, room = rng.random() < 0.5, rng.choice([15, 40, 200])
    places = [Place(rng.uniform(0, 50), rng.uniform(0, 50), row) for row in range(count + 4)]
    depots = places[count:]

    def sometimes(value, otherwise, chance=0.25):
        return value if rng.random() < chance else otherwise

    def amounts(low, high):
        return tuple(float(rng.randint(low, high)) for _ in range(dimensions))

    vehicles = []
    for number in range(fleet):
        underway = rng.random() < 0.3
        start = sometimes(rng.choice(depots), depots[0], 0.5)
        vehicles.append(
            Vehicle(
                f"v{number}",
                start,
                end=sometimes(rng.choice([None, *depots]), start, 0.4),
                capacity=sometimes(amounts(room // 2, room), (float(room),) * dimensions),
                shift_start=sometimes(rng.uniform(0, 100), 0.0),
                shift_end=sometimes(rng.choice([inf, 60, 250]), 600.0),
                fixed_cost=sometimes(30.0, 0.0),
                skills=sometimes(frozenset({"cold"}), frozenset(), 0.5),
                reload=sometimes(rng.uniform(0, 15), None, 0.8 * reloads),
                depot=sometimes(depots[1], None),
                underway=underway,
                load=amounts(0, 6) if underway else (),
            )
        )
    orders = []
    for number in range(count):
        ready, kind = rng.uniform(0, 400), rng.choice(kinds)
        pin = sometimes(rng.choice(vehicles), None, 0.15)
        orders.append(
            Order(
                str(number),
                places[number],
                amounts(0, 9),
                kind,
                ready=ready,
                due=ready + rng.choice([0, 20, 80, 300, inf]),
                service=rng.choice([0, 5, 10]),
                priority=sometimes(rng.randint(1, 2), 0),
                skills=sometimes(frozenset({"cold"}), frozenset(), 0.1),
                vehicle=pin and pin.id,
                on_board=bool(pin and pin.underway and kind == Kind.DELIVERY),
                known=sometimes(rng.uniform(0, ready + 10), 0.0),
            )
        )
    return Problem(
        f"random {seed}",
        tuple(orders),
        tuple(vehicles),
        _rough_travel(places, seed),
        dimensions=("", "volume")[:dimensions],
        holders={order.id: rng.choice(vehicles).id for order in orders if rng.random() < 0.5},
        move_cost=sometimes(7.0, 0.0, 0.4),
    )


def _rough_travel(places, seed):
    """Asymmetric, with no triangle inequality, and with some legs closed."""
    generator = np.random.default_rng(seed)
    points = np.array([place[:2] for place in places])
    straight = np.linalg.norm(points[:, None] - points, axis=2)
    distance = straight * generator.uniform(0.5, 2, straight.shape)
    duration = straight * generator.uniform(0.3, 2, straight.shape)
    closed = (generator.random(straight.shape) < 0.05 * (seed % 2)) & (straight > 0)
    distance[closed] = duration[closed] = inf
    return MatrixTravel(distance, duration)


def holders_in(assignment):
    return {
        name: vehicle for vehicle, trips in assignment.items() for trip in trips for name in trip
    }


def checked_cost(problem, assignment, vehicle_cost=0.0):
    """Fails if the checker finds a broken rule."""
    holders = holders_in(assignment)
    left_out = [order.id for order in problem.orders if order.id not in holders]
    verdict = check_assignment(problem, assignment, left_out)
    assert verdict.violations == ()
    started = [problem.vehicle_by_id[name] for name in set(holders.values())]
    fixed = sum(vehicle.fixed_cost + vehicle_cost for vehicle in started if not vehicle.underway)
    moves = sum(problem.holders.get(name, vehicle) != vehicle for name, vehicle in holders.items())
    return verdict.distance + fixed + moves * problem.move_cost
