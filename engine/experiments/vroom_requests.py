"""Seeded VROOM requests that use every rule, on the driving times of a given problem."""

from random import Random
from typing import Any

import numpy as np

from engine.experiments.routing_instances import between, generate_problem
from engine.model.errors import InputError
from engine.model.leg_matrices import Matrix
from engine.model.problem import Problem

Entry = dict[str, Any]

MAX_TASKS = 1000
_MINUTE, _HOUR = 60, 3600
_OPENS, _CLOSES = 8 * _HOUR, 18 * _HOUR
_SKILLS = (1, 2, 3)
_SHIPMENT_SHARE = 0.3
"""Of the tasks."""
_TASKS_A_VEHICLE = (10, 15)
"""At the upper end, a few tasks may have to be left out."""
_SECONDS_A_UNIT = 30
"""For a made-up map, whose side is 100 units or more."""


def generate_request(tasks: int, roads: Problem | None = None, seed: int = 1) -> Entry:
    """The legs of `roads` are taken as seconds. Distances are made up from them."""
    if not 2 <= tasks <= MAX_TASKS:
        raise InputError(f"tasks must be a whole number from 2 to {MAX_TASKS:,}, not {tasks}")
    chance = Random(f"request-{tasks}-seed{seed}")
    seconds = _driving_times(chance, tasks, roads, seed)
    places, pairs = len(seconds), round(tasks * _SHIPMENT_SHARE / 2)
    # A few tasks share a place, where a vehicle sets up only once.
    rows = [
        between(chance, 1, places - 1) if chance.random() < 0.1 else 1 + task % (places - 1)
        for task in range(tasks)
    ]
    stops = [_task(chance, number, row) for number, row in enumerate(rows, 1)]
    fleet = max(2, round(tasks / between(chance, *_TASKS_A_VEHICLE)))
    metres = seconds * (8 + 8 * seconds / max(seconds.max(), 1.0))  # Long legs take faster roads.
    return {
        "vehicles": [_vehicle(chance, number, places) for number in range(1, fleet + 1)],
        "jobs": [_job(chance, stop) for stop in stops[2 * pairs :]],
        "shipments": [_shipment(chance, *stops[2 * at : 2 * at + 2]) for at in range(pairs)],
        "matrices": {
            "car": _matrices(seconds, metres),
            "truck": _matrices(1.15 * seconds + _MINUTE * (seconds > 0), 1.05 * metres),
        },
    }


def _driving_times(chance: Random, tasks: int, roads: Problem | None, seed: int) -> Matrix:
    """Among the depot, in row 0, and up to `tasks` of the orders' places."""
    source = roads or generate_problem(tasks, seed=seed)
    if not (source.orders and source.vehicles):
        raise InputError(f"{source.name}: the roads need a depot and some orders")
    drawn = sorted(source.orders, key=lambda _: chance.random())[:tasks]
    legs = source.travel.legs([source.vehicles[0].start, *(order.place for order in drawn)])
    if not np.isfinite(legs.duration).all():
        raise InputError(f"{source.name}: a leg is closed, which a VROOM request cannot say")
    return legs.duration * legs.duration_scale * (1 if roads else _SECONDS_A_UNIT)


def _matrices(seconds: Matrix, metres: Matrix) -> Entry:
    tables = {"durations": seconds, "distances": metres}
    return {key: np.round(table).astype(np.int64).tolist() for key, table in tables.items()}


def _task(chance: Random, number: int, row: int) -> Entry:
    task = {"id": number, "location_index": row, "service": between(chance, 2, 10) * _MINUTE}
    return task | _maybe(chance, 0.3, setup=between(chance, 1, 5) * _MINUTE)


def _job(chance: Random, task: Entry) -> Entry:
    draw = chance.random()
    keys = ("delivery",) if draw < 0.6 else ("pickup",) if draw < 0.8 else ("delivery", "pickup")
    job = task | {key: _amount(chance) for key in keys} | _demands(chance)
    job |= _maybe(chance, 0.1, service_per_type={"heavy": task["service"] + 2 * _MINUTE})
    if (draw := chance.random()) < 0.25:
        noon = (_OPENS + _CLOSES) // 2
        job["time_windows"] = [_window(chance, _OPENS, noon - 1), _window(chance, noon, _CLOSES)]
    elif draw < 0.75:
        job["time_windows"] = [_window(chance, _OPENS, _CLOSES)]
    return job


def _shipment(chance: Random, pickup: Entry, delivery: Entry) -> Entry:
    if chance.random() < 0.7:
        first = _window(chance, _OPENS, _CLOSES - 4 * _HOUR)
        pickup = pickup | {"time_windows": [first]}
        delivery = delivery | {"time_windows": [_window(chance, first[0] + _HOUR, _CLOSES)]}
    return {"pickup": pickup, "delivery": delivery, "amount": _amount(chance)} | _demands(chance)


def _demands(chance: Random) -> Entry:
    skills = _maybe(chance, 0.2, skills=[_SKILLS[between(chance, 0, len(_SKILLS) - 1)]])
    return skills | _maybe(chance, 0.2, priority=between(chance, 1, 10) * 10)


def _amount(chance: Random) -> list[int]:
    return [between(chance, 1, 20), between(chance, 1, 5)]


def _window(chance: Random, earliest: int, latest: int) -> list[int]:
    width = between(chance, 4, 12) * 15 * _MINUTE
    opens = between(chance, earliest // _MINUTE, (latest - width) // _MINUTE) * _MINUTE
    return [opens, opens + width]


def _vehicle(chance: Random, number: int, places: int) -> Entry:
    """The rules that must occur go by its number, and the others by chance."""
    is_truck = number % 3 == 0
    begins = _OPENS + between(chance, -2, 3) * 30 * _MINUTE
    home = between(chance, 1, places - 1) if number % 4 == 2 else 0
    vehicle: Entry = {
        "id": number,
        "profile": "truck" if is_truck else "car",
        "type": "heavy" if is_truck else "light",
        "capacity": [260, 80] if is_truck else [between(chance, 12, 18) * 10, 50],
        "skills": [skill for skill in _SKILLS if (number + skill) % 3 or chance.random() < 0.2],
        "time_window": [begins, begins + between(chance, 8, 10) * _HOUR],
        "costs": {
            "fixed": between(chance, 2, 6) * 1000 + 3000 * is_truck,
            "per_hour": between(chance, 30, 45) * 100,
            "per_task_hour": between(chance, 0, 2) * 600,
            "per_km": between(chance, 1, 3) * 10 + 20 * is_truck,
        },
    }
    if number % 7 != 4:
        vehicle["start_index"] = home
    if number % 7 != 5:
        vehicle["end_index"] = home
    if number % 4:
        vehicle["breaks"] = _breaks(chance, begins, vehicle["capacity"])
    if number % 2 == 0:
        vehicle["speed_factor"] = (0.8, 0.9, 1.1, 1.25)[between(chance, 0, 3)]
    limits: tuple[Entry, ...] = (
        {"max_tasks": between(chance, 14, 22)},
        {"max_travel_time": between(chance, 7, 10) * 30 * _MINUTE},
        {"max_distance": between(chance, 14, 22) * 10_000},
        {},
    )
    return vehicle | limits[number % len(limits)]


def _breaks(chance: Random, begins: int, capacity: list[int]) -> list[Entry]:
    def hours(*spans: tuple[int, int]) -> list[list[int]]:
        return [[begins + hour * _HOUR for hour in span] for span in spans]

    windows = hours((2, 3), (4, 5)) if chance.random() < 0.3 else hours((3, 5))
    lunch = {"id": 1, "service": 30 * _MINUTE, "time_windows": windows}
    lunch |= _maybe(chance, 0.2, max_load=[room * 3 // 4 for room in capacity])
    pause = {"id": 2, "service": 15 * _MINUTE, "time_windows": hours((6, 7))}
    return [lunch, pause] if chance.random() < 0.3 else [lunch]


def _maybe(chance: Random, share: float, **keys: object) -> Entry:
    return keys if chance.random() < share else {}
