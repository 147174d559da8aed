"""The arrays for a fleet's rules: limits, breaks, several windows, releases, setups and prizes."""

from collections.abc import Sequence
from math import inf

import numpy as np

from engine.model.leg_matrices import Matrix
from engine.model.problem import Order, Vehicle
from engine.model.travel import Place
from engine.routing.kernels import layout
from engine.routing.kernels.layout import Records

LIMITS = ("max_stops", "max_distance", "max_driving", "max_duration")


def states_rules(orders: Sequence[Order], vehicles: Sequence[Vehicle]) -> bool:
    """Whether there is a rule that the kernels' plain tests do not know."""
    return any(
        order.windows
        or order.release
        or order.setup
        or any(order.collect)
        or order.prize is not None
        for order in orders
    ) or any(
        vehicle.breaks or any(getattr(vehicle, name) < inf for name in LIMITS)
        for vehicle in vehicles
    )


def order_rules(orders: Sequence[Order], places: Sequence[Place | None]) -> tuple[Records, Records]:
    """An ORDER_RULES record for each place, without prizes, and the windows that they point to."""
    count, records = len(orders), np.zeros(len(places), dtype=layout.ORDER_RULES)
    records["release"][:count] = [order.release for order in orders]
    records["setup"][:count] = [order.setup for order in orders]
    sites: dict[Place | None, int] = {}
    records["site"] = [sites.setdefault(place, len(sites)) for place in places]
    windows = [order.time_windows for order in orders] + [((-inf, inf),)] * (len(places) - count)
    counts = np.array([len(own) for own in windows])
    records["first_window"], records["last_window"] = counts.cumsum() - counts, counts.cumsum() - 1
    return records, np.array([window for own in windows for window in own], dtype=layout.WINDOW)


def collected(orders: Sequence[Order], shape: tuple[int, ...]) -> Matrix:
    amounts = np.zeros(shape)
    for row, order in enumerate(orders):
        if order.collect:
            amounts[row] = order.collect
    return amounts


def add_vehicle_rules(
    records: Records, vehicles: Sequence[Vehicle], orders: Sequence[Order]
) -> Records:
    """Fills in the VEHICLE records, and returns the breaks that they point to."""
    for name in LIMITS:
        records[name] = [getattr(vehicle, name) for vehicle in vehicles]
    records["worked"] = [vehicle.worked or 0.0 for vehicle in vehicles]
    records["has_begun"] = [one.underway or one.worked is not None for one in vehicles]
    records["breaks"] = [len(vehicle.breaks) for vehicle in vehicles]
    records["first_break"] = records["breaks"].cumsum() - records["breaks"]
    last_hold = max(max(order.known, order.release) for order in orders)
    records["has_plain_times"] = (
        (records["breaks"] == 0)
        & (records["shift_start"] >= last_hold)
        & (not any(order.windows or order.setup for order in orders))
    )
    return np.array([one[:3] for each in vehicles for one in each.breaks], dtype=layout.BREAK)
