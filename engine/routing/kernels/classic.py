"""The operators of the published scheme. Each takes orders out, and `sequential` puts them back."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.jit.compiler import kernel, routine
from engine.jit.random_numbers import below, shuffle, uniform
from engine.jit.reference import by_reference
from engine.routing.kernels.crossover import copy_route
from engine.routing.kernels.genes import decode, encode
from engine.routing.kernels.layout import ABSENT, Flags, Indices, Instance, Records, Workspace
from engine.routing.kernels.preparation import keep_fleet_limit
from engine.routing.kernels.recreate import list_absent
from engine.routing.kernels.routes import ALL, new_stamp, remove_orders
from engine.routing.kernels.sequential import begin_completion, complete

CROSS, MUTATE_ROUTES, MUTATE_ORDERS, STORE = 0, 1, 2, 3
DISSOLVING_CHANCE, MOST_DISSOLVED = 0.1, 3
MOST_CUT, CUT_REACH = 4, 6
SCATTER_CHANCE, MOST_REMOVED = 0.3, 15
MOST_LOSS = 0.02
"""A mutation that adds more than this share to a child's cost is undone."""


class Batch(NamedTuple):
    """A worker's share of a generation. See `Matings` for the first four after `plans`."""

    plans: Records  # [row, order]
    parents: NDArray[np.intp]
    crossed: Flags
    mutated: Flags
    perturbed: Flags
    children: Records  # [child, order]
    slots: Records  # See `sequential`.
    draw_order: Indices  # The orders, in the sequence in which a crossover draws their routes.
    discarded: Flags  # [parent, order]: the parent's route through it was already drawn.
    progress: Records  # One record of BATCH_PROGRESS.
    fleet_first: bool


@kernel
def breed(instance: Instance, space: Workspace, batch: Batch, work: int) -> bool:
    """Makes children until it has tried about `work` insertions. Returns whether all are made;
    if not, the next call goes on from there."""
    instance, space = by_reference(instance), by_reference(space)
    progress = batch.progress[0]
    while progress.child < len(batch.children):
        child, stage = progress.child, progress.stage
        if stage != CROSS:
            work = complete(instance, space, batch.slots, work)
            if work <= 0:
                return False
            _keep_or_undo(instance, space, batch, child, stage)
        if stage == STORE:
            progress.child, progress.stage = child + 1, CROSS
            work -= instance.order_count
            continue
        if stage == CROSS:
            decode(instance, space, batch.plans[batch.parents[child, 0]])
            if batch.crossed[child]:
                _cross(instance, space, batch, batch.parents[child])
        elif stage == MUTATE_ROUTES and batch.mutated[child]:
            if uniform(space.rng) < DISSOLVING_CHANCE:
                _dissolve_routes(instance, space)
            else:
                _cut_routes(instance, space)
        elif stage == MUTATE_ORDERS and batch.perturbed[child]:
            _perturb(instance, space)
        begin_completion(instance, space, batch.slots)
        progress.stage += 1
    return True


@routine
def _keep_or_undo(
    instance: Instance, space: Workspace, batch: Batch, child: int, stage: int
) -> None:
    """Stores the child as it now is, unless a mutation has made it much worse."""
    list_absent(instance, space, False)
    now, stored = space.totals[0], batch.progress[0]
    used, most_cost = now.used * batch.fleet_first, stored.cost * (1 + MOST_LOSS)
    is_worse = (now.missing, used, now.cost) > (stored.missing, stored.used, most_cost)
    if stage == MUTATE_ROUTES or not is_worse:
        encode(instance, space, batch.children[child], False)
        stored.missing, stored.used, stored.cost = now.missing, used, now.cost
    elif stage != STORE:
        decode(instance, space, batch.children[child])


@routine
def _cross(instance: Instance, space: Workspace, batch: Batch, parents: NDArray[np.intp]) -> None:
    """Draws the parents' routes one by one, and keeps each that shares no order with those kept.
    The parents come best first, and the better one of two draws gives the next route."""
    for vehicle in range(len(space.routes)):
        remove_orders(instance, space, vehicle, ALL)
    batch.discarded[:] = False
    shuffle(space.rng, batch.draw_order, instance.order_count)
    for order in batch.draw_order:
        choice = min(below(space.rng, len(parents)), below(space.rng, len(parents)))
        for turn in range(len(parents)):
            parent = (choice + turn) % len(parents)
            if space.route_of[order] == ABSENT and not batch.discarded[parent, order]:
                donor = batch.plans[parents[parent]]
                _inherit_route(instance, space, donor, order, batch.discarded[parent])
    keep_fleet_limit(instance, space)


@routine
def _inherit_route(
    instance: Instance, space: Workspace, donor: Records, order: int, discarded: Flags
) -> None:
    source = donor[order].vehicle
    if source < 0:
        return
    is_free = True
    for other in range(instance.order_count):
        if donor[other].vehicle == source:
            is_free &= space.route_of[other] == ABSENT
            discarded[other] = True
    if is_free:
        copy_route(instance, space, donor, source)


@routine
def _dissolve_routes(instance: Instance, space: Workspace) -> None:
    """The route mutation, on whole routes: the shorter of two first, to save a vehicle."""
    count = 0
    for vehicle in range(len(space.routes)):
        space.candidates[count] = vehicle
        count += space.routes[vehicle].size > 0
    shuffle(space.rng, space.candidates, count)
    drawn = space.candidates
    if count > 1 and space.routes[drawn[1]].size < space.routes[drawn[0]].size:
        drawn[0], drawn[1] = drawn[1], drawn[0]
    for index in range(min(count, 1 + int(uniform(space.rng) ** 2 * MOST_DISSOLVED))):
        remove_orders(instance, space, drawn[index], ALL)


@routine
def _cut_routes(instance: Instance, space: Workspace) -> None:
    """The route mutation, on a run of stops in each of a few routes near one order."""
    stamp, count = new_stamp(space), 1 + below(space.rng, MOST_CUT)
    for order in instance.neighbours[below(space.rng, instance.order_count)]:
        vehicle = space.route_of[order]
        if count == 0 or vehicle < 0 or space.routes[vehicle].seen == stamp:
            continue
        route, visits, middle = space.routes[vehicle], space.visits[vehicle], 1
        route.seen, count = stamp, count - 1
        while visits[middle].place != order:
            middle += 1
        first = max(1, middle - below(space.rng, CUT_REACH))
        for position in range(first, min(route.size, middle + below(space.rng, CUT_REACH)) + 1):
            space.marks[visits[position].place] = stamp
        remove_orders(instance, space, vehicle, stamp)


@routine
def _perturb(instance: Instance, space: Workspace) -> None:
    """The stagnation mutation: K orders, from anywhere or from around one order."""
    stamp, count = new_stamp(space), 1 + below(space.rng, MOST_REMOVED)
    near = instance.neighbours[below(space.rng, instance.order_count)]
    scattered = uniform(space.rng) < SCATTER_CHANCE or len(near) < count
    for index in range(count):
        order = below(space.rng, instance.order_count) if scattered else int(near[index])
        space.marks[order] = stamp
    for vehicle in range(len(space.routes)):
        remove_orders(instance, space, vehicle, stamp)
