"""The arrays for a fleet's rules: limits, breaks, several windows, releases, setups and prizes."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from engine.model.leg_matrices import Matrix
from engine.model.problem import Order, Vehicle, Window
from engine.model.travel import Place
from engine.routing.kernels import layout
from engine.routing.kernels.layout import Records

LIMITS = ("max_stops", "max_distance", "max_driving", "max_duration")


class Rules(NamedTuple):
    """Fields of `layout.Instance`."""

    order_rules: Records
    windows: Records
    tasks: Records
    breaks: Records
    break_loads: Matrix
    collect: Matrix


def states_rules(orders: Sequence[Order], vehicles: Sequence[Vehicle], plain_load: bool) -> bool:
    """Whether there is a rule that the kernels' plain tests do not know. They know a limit on
    hours only where every insertion is one stop."""
    limits = [name for name in LIMITS if not (plain_load and name == "max_duration")]
    return any(
        order.windows or order.release or order.setup or order.by_type or any(order.collect)
        for order in orders
    ) or any(
        vehicle.breaks or any(getattr(vehicle, name) < inf for name in limits)
        for vehicle in vehicles
    )


def pack_rules(
    orders: Sequence[Order],
    places: Sequence[Place | None],
    vehicles: Sequence[Vehicle],
    vehicle_records: Records,
    dimensions: int,
) -> Rules:
    """Also fills in the VEHICLE records. The prizes depend on the objective, and are left at 0."""
    count, rests = len(orders), [rest for vehicle in vehicles for rest in vehicle.breaks]
    windows: list[Sequence[Window]] = [order.time_windows for order in orders]
    windows += [((-inf, inf),)] * (len(places) - count) + [rest.time_windows for rest in rests]
    counts = np.array([len(own) for own in windows])
    first_window = counts.cumsum() - counts

    records = np.zeros(len(places), dtype=layout.ORDER_RULES)
    records["release"][:count] = [order.release for order in orders]
    sites: dict[Place | None, int] = {}
    records["site"] = [sites.setdefault(place, len(sites)) for place in places]
    records["first_window"] = first_window[: len(places)]
    records["last_window"] = records["first_window"] + counts[: len(places)] - 1

    breaks = np.zeros(len(rests), dtype=layout.BREAK)
    breaks["duration"] = [rest.duration for rest in rests]
    breaks["due"] = [rest.time_windows[-1][1] for rest in rests]
    breaks["first_window"] = first_window[len(places) :]
    breaks["is_weighed"] = [bool(rest.max_load) for rest in rests]

    tasks = _tasks(orders, len(places), vehicles, vehicle_records)
    _add_vehicle_rules(vehicle_records, vehicles, orders, bool(tasks["setup"].any()))
    return Rules(
        order_rules=records,
        windows=np.array([window for own in windows for window in own], dtype=layout.WINDOW),
        tasks=tasks,
        breaks=breaks,
        break_loads=_amounts([rest.max_load for rest in rests], (len(rests), dimensions), inf),
        collect=_amounts([order.collect for order in orders], (len(places), dimensions), 0.0),
    )


def _amounts(rows: Sequence[Sequence[float]], shape: tuple[int, int], otherwise: float) -> Matrix:
    amounts = np.full(shape, otherwise)
    for number, row in enumerate(rows):
        if row:
            amounts[number, : len(row)] = row
    return amounts


def _tasks(
    orders: Sequence[Order], places: int, vehicles: Sequence[Vehicle], records: Records
) -> Records:
    """A row of times for each type of vehicle that an order names, after one for all the rest."""
    named = {times.type for order in orders for times in order.by_type}
    types = sorted(named & {vehicle.type for vehicle in vehicles})
    records["type"] = [1 + types.index(one.type) if one.type in named else 0 for one in vehicles]
    tasks = np.zeros((1 + len(types), places), dtype=layout.TASK)
    rows = [orders, *([order.served_by(name) for order in orders] for name in types)]
    for name in ("service", "setup"):
        tasks[name][:, : len(orders)] = [[getattr(order, name) for order in row] for row in rows]
    return tasks


def _add_vehicle_rules(
    records: Records, vehicles: Sequence[Vehicle], orders: Sequence[Order], has_setups: bool
) -> None:
    for name in (*LIMITS, "is_set_up", "takes_every_break"):
        records[name] = [getattr(vehicle, name) for vehicle in vehicles]
    records["worked"] = [vehicle.worked or 0.0 for vehicle in vehicles]
    records["has_begun"] = [one.underway or one.worked is not None for one in vehicles]
    records["breaks"] = [len(vehicle.breaks) for vehicle in vehicles]
    records["first_break"] = records["breaks"].cumsum() - records["breaks"]
    records["weighs_breaks"] = [any(rest.max_load for rest in one.breaks) for one in vehicles]
    last_hold = max(max(order.known, order.release) for order in orders)
    records["has_plain_times"] = (
        (records["breaks"] == 0)
        & (records["shift_start"] >= last_hold)
        & (not (has_setups or any(order.windows for order in orders)))
    )
