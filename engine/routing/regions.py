"""Splits a plan into regions of whole routes, which workers can change at the same time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.routing.kernels.layout import ABSENT, Flags, Instance, Records


class Region(NamedTuple):
    orders: Flags
    vehicles: Flags
    fleet_limit: int


def split(
    instance: Instance, genes: Records, count: int, fleet_limit: int, generator: np.random.Generator
) -> list[Region]:
    """Regions of about equal numbers of orders, cut along other lines at each call."""
    vehicles = len(instance.vehicles)
    orders = instance.orders[: instance.order_count]
    absent = (genes["vehicle"] == ABSENT) & ~orders["follows"]
    # An absent order stands for a route of its own, numbered after the vehicles.
    route_of = np.where(absent, vehicles + absent.cumsum() - 1, genes["vehicle"])
    route_of = np.where(orders["follows"], route_of[orders["partner"]], route_of)
    sizes = np.bincount(route_of, minlength=vehicles)
    region_of = generator.permutation(len(sizes)) % count

    def halve(routes: NDArray[np.intp], first: int, parts: int) -> None:
        if parts == 1 or len(routes) < 2:
            region_of[routes] = first
            return
        members = np.flatnonzero(np.isin(route_of, routes))
        leaning = np.bincount(route_of, _leaning(instance, members, generator))
        routes = routes[np.argsort(leaning[routes] / sizes[routes])]
        half, filled = parts // 2, sizes[routes].cumsum()
        cut = 1 + int(np.abs(filled[:-1] - filled[-1] * half / parts).argmin())
        halve(routes[:cut], first, half)
        halve(routes[cut:], first + half, parts - half)

    halve(np.flatnonzero(sizes), 0, count)
    in_use = (sizes[:vehicles] > 0) | instance.vehicles["underway"]
    spare = max(0, fleet_limit - int(in_use.sum()))
    regions = []
    for region, turn in enumerate(generator.permutation(count).tolist()):
        own = region_of[:vehicles] == region
        limit = int((own & in_use).sum()) + (spare + turn) // count
        regions.append(Region(region_of[route_of] == region, own, limit))
    return regions


def _leaning(
    instance: Instance, members: NDArray[np.intp], generator: np.random.Generator
) -> NDArray[np.float64]:
    """How much nearer each order is to one random member than to another. It needs no map."""
    poles = generator.choice(members, size=2, replace=False)
    one, other = np.nan_to_num(instance.distance[poles, : instance.order_count], posinf=0.0)
    difference: NDArray[np.float64] = one - other
    return difference
