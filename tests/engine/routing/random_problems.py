"""Seeded problems that use every feature of the model, and a plain account of a plan's cost."""

import random
from dataclasses import replace
from math import inf

import numpy as np

from engine.genetic.settings import SearchSettings
from engine.model.checker import check_assignment
from engine.model.order import Origin, TypeTimes
from engine.model.policy import Policy
from engine.model.problem import Break, Kind, Order, Problem, Vehicle
from engine.model.travel import MatrixTravel, Place
from engine.model.vehicle_schedule import schedule_vehicle
from engine.routing.objective import Prices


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


def with_rules(problem, seed):
    """Adds a fleet's rules and rates: in every other problem all kinds, in the rest a few."""
    rng = random.Random(f"rules {seed}")
    in_use = {}

    def drawn(item, **values):
        for name in values:
            in_use.setdefault(name, seed % 4 < 2 or rng.random() < 0.3)
        chosen = [name for name in values if in_use[name] and rng.random() < 0.4]
        return replace(item, **{name: values[name] for name in chosen})

    def spans(first, longest, count):
        for _ in range(count):
            last = first + rng.choice([0, longest / 3, longest])
            yield first, last
            first = last + rng.uniform(25, 90)

    def vehicle_with_rules(vehicle):
        windows = spans(vehicle.shift_start + rng.uniform(0, 200), 90, rng.randint(1, 3))
        return drawn(
            vehicle,
            cost_per_km=rng.choice([0, 0.5, 3]),
            cost_per_hour=rng.choice([0, 0.3, 2]),
            max_duration=rng.uniform(60, 400),
            max_driving=rng.uniform(40, 250),
            max_distance=rng.uniform(40, 250),
            max_stops=rng.randint(0, 8),
            breaks=tuple(Break(rng.choice([5, 20]), *window) for window in windows),
            speed_factor=rng.choice([0.7, 1.5]),
            worked=rng.uniform(0, 60) if vehicle.underway or rng.random() < 0.4 else None,
        )

    def order_with_rules(order):
        order = drawn(
            order,
            place=rng.choice([rng.choice(problem.orders).place] * 3 + [problem.vehicles[0].start]),
            windows=tuple(spans(order.ready / 2, 45, rng.randint(2, 3))),
            release=rng.uniform(0, order.ready),
            setup=rng.choice([3, 12]),
            collect=tuple(float(rng.randint(0, 9)) for _ in order.demand),
            prize=rng.choice([0, 20, 60, 300]),
        )
        return order.with_windows(order.time_windows)

    return replace(
        problem,
        orders=tuple(map(order_with_rules, problem.orders)),
        vehicles=tuple(map(vehicle_with_rules, problem.vehicles)),
        policy=drawn(Policy(), hour_cost=0.5, balance=rng.choice([0.2, 1])),
    )


def with_prices(problem, seed):
    """What the plain tests know too: rates on distance, prizes, and hours on a single trip."""
    rng = random.Random(f"prices {seed}")
    vehicles = [
        replace(
            vehicle,
            capacity=vehicle.capacity[:1],
            load=vehicle.load[:1],
            reload=None,
            cost_per_km=rng.choice([0.5, 1, 3]),
            max_duration=rng.choice([80, 150, 300, inf]),
            worked=rng.choice([None, None, 20]),
        )
        for vehicle in problem.vehicles
    ]
    prizes = [None, None, 20, 90] if seed % 2 else [None]
    plain = {"kind": Kind.PICKUP, "on_board": False}
    orders = [
        replace(order, **plain, demand=order.demand[:1], prize=rng.choice(prizes))
        for order in problem.orders
    ]
    return replace(problem, orders=tuple(orders), vehicles=tuple(vehicles), dimensions=("",))


def with_shipments(problem, seed):
    """Most orders become shipments, from the place of another order or from a depot."""
    rng = random.Random(f"shipments {seed}")
    places = [order.place for order in problem.orders] + [problem.vehicles[0].start]

    def shipment(order):
        ready = rng.uniform(0, order.ready)
        windows = [(ready, ready + rng.choice([30, 150, inf]))]
        if order.windows and windows[0][1] < inf:
            windows.append((ready + 200, ready + 230))
        origin = Origin(rng.choice(places), tuple(windows), order.service, order.setup)
        return replace(order, kind=Kind.DELIVERY, origin=origin)

    orders = [shipment(order) if rng.random() < 0.6 else order for order in problem.orders]
    return replace(problem, orders=tuple(orders))


def with_vroom_rules(problem, seed):
    """Adds what only a VROOM request can state."""
    rng = random.Random(f"vroom {seed}")
    rows = len(problem.travel.distance)
    places = [Place(rng.uniform(0, 50), rng.uniform(0, 50), row) for row in range(rows)]

    def drawn(item, **values):
        return replace(item, **{name: values[name] for name in values if rng.random() < 0.4})

    def rest(one):
        if rng.random() < 0.4 and one.due - one.ready > 50:
            one = one._replace(windows=((one.ready, one.ready + 10), (one.due - 10, one.due)))
        limit = tuple(float(rng.randint(0, 20)) for _ in problem.dimensions)
        return one._replace(max_load=limit if rng.random() < 0.4 else ())

    vehicles = [
        drawn(
            replace(vehicle, breaks=tuple(map(rest, vehicle.breaks))),
            profile=rng.choice(["bike", "toll"]),
            type="slow",
            starts_anywhere=not vehicle.underway,
            set_up_at_start=True,
            takes_every_break=True,
            cost_per_driving_hour=rng.choice([0.5, 2]),
            cost_per_service_hour=rng.choice([0.5, 2]),
        )
        for vehicle in problem.vehicles
    ]
    times = [TypeTimes("slow", *pair) for pair in ((0, 0), (20, 0), (7, 9))]
    return replace(
        problem,
        orders=tuple(drawn(order, by_type=(rng.choice(times),)) for order in problem.orders),
        vehicles=tuple(vehicles),
        profiles={"bike": _rough_travel(places, seed + 2)},
        leg_costs={"toll": _rough_travel(places, 2 * seed)} if seed % 3 else {},
        sums_priorities=seed % 2 == 0,
    )


def drawn_problem(seed, features, count=None):
    """`features` is a text that may hold the words prices, rules, shipments and vroom."""
    problem = random_problem(seed, count)
    for word, add in (
        ("prices", with_prices),
        ("rules", with_rules),
        ("shipments", with_shipments),
        ("vroom", with_vroom_rules),
    ):
        problem = add(problem, seed) if word in features else problem
    return problem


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


def checked_cost(problem, assignment, settings=None):
    """Fails if the checker finds a broken rule."""
    holders = holders_in(assignment)
    left_out = [order.id for order in problem.orders if order.id not in holders]
    verdict = check_assignment(problem, assignment, left_out)
    assert verdict.violations == ()
    prices = Prices(problem, settings or SearchSettings())
    cost = sum(prices.prize(problem.order_by_id[name]) for name in left_out)
    for vehicle in problem.vehicles:
        routes = schedule_vehicle(problem, vehicle, assignment.get(vehicle.id, ()))
        cost += prices.route_cost(vehicle, routes)
    moves = sum(problem.holders.get(name, vehicle) != vehicle for name, vehicle in holders.items())
    return cost + moves * prices.move_cost
