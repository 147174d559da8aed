"""The two crossovers of the tuned search. Both pass on whole routes."""

from math import inf

import numpy as np

from engine.jit.compiler import kernel, routine
from engine.jit.reference import by_reference
from engine.routing.kernels.genes import finish_decoding, put_stop, restart_record
from engine.routing.kernels.layout import STALE, Instance, Records, Workspace
from engine.routing.kernels.preparation import keep_fleet_limit
from engine.routing.kernels.recreate import insert_absent
from engine.routing.kernels.routes import ALL, account, new_stamp, remove_orders

MOST_OVERLAP = 0.3
"""A route may be dissolved once a graft takes more than this share of its stops."""


@kernel
def graft_routes(
    instance: Instance, space: Workspace, donor: Records, centre: int, wanted: int
) -> None:
    """Replaces part of the loaded plan with up to `wanted` of the donor's routes near the centre.

    As many of the plan's own routes go, those that overlap them most. Orders that would stand
    twice stay in the donor's routes, and those left over are put back in their cheapest places.
    """
    instance, space = by_reference(instance), by_reference(space)
    count = _choose_routes(instance, space, donor, centre, wanted)
    chosen, overlap, stamp = space.candidates, space.overlaps, new_stamp(space)
    overlap[:] = 0.0
    for index in range(count):
        space.routes[chosen[index]].seen = stamp
    for order in range(instance.order_count):
        if donor[order].vehicle >= 0 and space.routes[donor[order].vehicle].seen == stamp:
            space.marks[order] = stamp
            if space.route_of[order] >= 0:
                overlap[space.route_of[order]] += 1.0 / space.routes[space.route_of[order]].size
    for _ in range(count):
        vehicle = int(np.argmax(overlap))
        if overlap[vehicle] > MOST_OVERLAP:
            remove_orders(instance, space, vehicle, ALL)
        overlap[vehicle] = 0.0
    for vehicle in range(len(space.routes)):
        remove_orders(instance, space, vehicle, stamp)
    for index in range(count):
        copy_route(instance, space, donor, chosen[index])
    keep_fleet_limit(instance, space)
    insert_absent(instance, space)
    restart_record(instance, space)


@routine
def _choose_routes(
    instance: Instance, space: Workspace, donor: Records, centre: int, wanted: int
) -> int:
    stamp, count = new_stamp(space), 0
    for rank in range(-1, instance.neighbours.shape[1]):
        vehicle = donor[centre if rank < 0 else int(instance.neighbours[centre, rank])].vehicle
        if vehicle >= 0 and space.routes[vehicle].seen != stamp and count < wanted:
            space.routes[vehicle].seen = stamp
            space.candidates[count] = vehicle
            count += 1
    return count


@routine
def copy_route(instance: Instance, space: Workspace, donor: Records, source: int) -> None:
    """Gives a donor's route, whose orders must be absent, to a vehicle of the same model."""
    target = source
    for vehicle in range(len(space.routes)):
        same_model = instance.vehicles[vehicle].model == instance.vehicles[source].model
        if same_model and space.routes[vehicle].size < space.routes[target].size:
            target = vehicle
    space.state[0].pooled = 0
    remove_orders(instance, space, target, ALL)
    account(instance, space, target, -1)
    for order in range(instance.order_count):
        if donor[order].vehicle == source:
            put_stop(instance, space, target, order, donor[order].position)
    finish_decoding(instance, space, target)
    space.state[0].spares = STALE


@kernel
def join_better_parts(
    orders: Records, base: Records, other: Records, vehicle_price: float, parts: Records
) -> None:
    """Copies into `base` each part of `other` that is better.

    A part is a set of vehicles that serve the same orders in both plans, so parts can be taken
    singly. `parts` has a blank PART record for each vehicle.
    """
    for vehicle in range(len(parts)):
        parts[vehicle].root = vehicle
    for order in range(len(base)):
        if base[order].vehicle >= 0 and other[order].vehicle >= 0:
            parts[_find(parts, base[order].vehicle)].root = _find(parts, other[order].vehicle)
    for order in range(len(base)):
        old, new = base[order], other[order]
        if max(old.vehicle, new.vehicle) >= 0:
            part = parts[_find(parts, max(old.vehicle, new.vehicle))]
            part.gain += orders[order].weight * (int(old.vehicle < 0) - int(new.vehicle < 0))
            part.saving += old.cost - new.cost + vehicle_price * (int(old.opens) - int(new.opens))
            if new.infeasible:
                part.gain = -inf
    for order in range(len(base)):
        vehicle = max(base[order].vehicle, other[order].vehicle)
        if vehicle >= 0:
            part = parts[_find(parts, vehicle)]
            if part.gain > 0 or (part.gain == 0 and part.saving > 1e-7):
                base[order] = other[order]


@routine
def _find(parts: Records, vehicle: int) -> int:
    while parts[vehicle].root != vehicle:
        parts[vehicle].root = parts[parts[vehicle].root].root
        vehicle = parts[vehicle].root
    return vehicle
