"""The operators of the published scheme. Each takes orders out, and `sequential` puts them back."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.jit.compiler import kernel, routine
from engine.jit.random_numbers import below, shuffle, uniform
from engine.jit.reference import by_reference
from engine.routing.kernels.crossover import copy_route
from engine.routing.kernels.genes import decode, encode
from engine.routing.kernels.layout import ABSENT, Flags, Instance, Records, Workspace
from engine.routing.kernels.preparation import keep_fleet_limit
from engine.routing.kernels.recreate import list_absent
from engine.routing.kernels.routes import dissolve, new_stamp, remove_marked
from engine.routing.kernels.sequential import begin_completion, complete

CROSS, MUTATE_ROUTES, MUTATE_ORDERS, STORE = 0, 1, 2, 3
DISSOLVING_CHANCE, MOST_DISSOLVED = 0.1, 3
MOST_CUT, CUT_REACH = 4, 6
SCATTER_CHANCE, MOST_REMOVED = 0.3, 15
BEARABLE_LOSS = 0.02
"""A mutation that adds more than this share to a child's cost is undone."""


class Brood(NamedTuple):
    """A worker's share of a generation. See `Births` for the first four after `plans`."""

    plans: Records  # [row, order]
    parents: NDArray[np.intp]
    crossed: Flags
    mutated: Flags
    shaken: Flags
    children: Records  # [child, order]
    slots: Records  # Scratch space of `sequential`.
    reached: NDArray[np.int64]  # The child, and the stage that comes next for it.
    fleet_first: bool


@kernel
def breed(instance: Instance, space: Workspace, brood: Brood, work: int) -> bool:
    """Makes children until it has tried about `work` insertions. Returns whether all are made;
    if not, the next call goes on from there."""
    instance, space = by_reference(instance), by_reference(space)
    reached = brood.reached
    while reached[0] < len(brood.children):
        child, stage = reached[0], reached[1]
        if stage != CROSS:
            work = complete(instance, space, brood.slots, work)
            if work <= 0:
                return False
            _keep_or_undo(instance, space, brood, child, stage)
        if stage == STORE:
            reached[0], reached[1] = child + 1, CROSS
            work -= instance.order_count
            continue
        if stage == CROSS:
            decode(instance, space, brood.plans[brood.parents[child, 0]])
            if brood.crossed[child]:
                _cross(instance, space, brood.plans, brood.parents[child])
        elif stage == MUTATE_ROUTES and brood.mutated[child]:
            if uniform(space.dice) < DISSOLVING_CHANCE:
                _dissolve_routes(instance, space)
            else:
                _cut_routes(instance, space)
        elif stage == MUTATE_ORDERS and brood.shaken[child]:
            _remove_orders(instance, space)
        begin_completion(instance, space, brood.slots)
        reached[1] += 1
    return True


@routine
def _keep_or_undo(
    instance: Instance, space: Workspace, brood: Brood, child: int, stage: int
) -> None:
    """Stores the child as it now is, unless a mutation has made it much worse."""
    list_absent(instance, space)
    now, stored = space.totals[0], space.totals[1]
    bearable = stored.cost * (1 + BEARABLE_LOSS)
    is_worse = (now.missing, now.used * brood.fleet_first, now.cost) > (
        stored.missing,
        stored.used * brood.fleet_first,
        bearable,
    )
    if stage == MUTATE_ROUTES or not is_worse:
        encode(instance, space, brood.children[child], False)
        space.totals[1] = space.totals[0]
    elif stage != STORE:
        decode(instance, space, brood.children[child])


@routine
def _cross(instance: Instance, space: Workspace, plans: Records, parents: NDArray[np.intp]) -> None:
    """Draws the parents' routes one by one, and keeps each that shares no order with those kept.
    The parents come best first, and the better one of two draws gives the next route."""
    for vehicle in range(len(space.routes)):
        if space.routes[vehicle].size > 0:
            dissolve(instance, space, vehicle)
    orders = instance.order_count
    shuffle(space.dice, space.focus, orders)
    for index in range(orders):
        order = space.focus[index]
        choice = min(below(space.dice, len(parents)), below(space.dice, len(parents)))
        for turn in range(len(parents)):
            parent = (choice + turn) % len(parents)
            # `absences` holds bit sets here: the parents whose route through it is discarded.
            discarded = space.absences[order]
            if space.route_of[order] == ABSENT and not int(discarded) >> parent & 1:
                _try_route(instance, space, plans[parents[parent]], order, parent)
    space.absences[:] = 0.0
    keep_fleet_limit(instance, space)


@routine
def _try_route(
    instance: Instance, space: Workspace, donor: Records, order: int, parent: int
) -> None:
    source = donor[order].vehicle
    if source < 0:
        return
    is_free = True
    for other in range(instance.order_count):
        if donor[other].vehicle == source:
            is_free &= space.route_of[other] == ABSENT
            space.absences[other] += 1 << parent
    if is_free:
        copy_route(instance, space, donor, source)


@routine
def _dissolve_routes(instance: Instance, space: Workspace) -> None:
    """The route mutation, on whole routes: the shorter of two first, to save a vehicle."""
    count = 0
    for vehicle in range(len(space.routes)):
        space.candidates[count] = vehicle
        count += space.routes[vehicle].size > 0
    shuffle(space.dice, space.candidates, count)
    drawn = space.candidates
    if count > 1 and space.routes[drawn[1]].size < space.routes[drawn[0]].size:
        drawn[0], drawn[1] = drawn[1], drawn[0]
    for index in range(min(count, 1 + int(uniform(space.dice) ** 2 * MOST_DISSOLVED))):
        dissolve(instance, space, drawn[index])


@routine
def _cut_routes(instance: Instance, space: Workspace) -> None:
    """The route mutation, on a run of stops in each of a few routes near one order."""
    stamp, count = new_stamp(space), 1 + below(space.dice, MOST_CUT)
    for order in instance.neighbours[below(space.dice, instance.order_count)]:
        vehicle = space.route_of[order]
        if count == 0 or vehicle < 0 or space.routes[vehicle].seen == stamp:
            continue
        route, visits, middle = space.routes[vehicle], space.visits[vehicle], 1
        route.seen, count = stamp, count - 1
        while visits[middle].place != order:
            middle += 1
        first = max(1, middle - below(space.dice, CUT_REACH))
        for position in range(first, min(route.size, middle + below(space.dice, CUT_REACH)) + 1):
            space.marks[visits[position].place] = stamp
        remove_marked(instance, space, vehicle, stamp)


@routine
def _remove_orders(instance: Instance, space: Workspace) -> None:
    """The stagnation mutation: K orders, from anywhere or from around one order."""
    stamp, count = new_stamp(space), 1 + below(space.dice, MOST_REMOVED)
    near = instance.neighbours[below(space.dice, instance.order_count)]
    scattered = uniform(space.dice) < SCATTER_CHANCE or len(near) < count
    for index in range(count):
        order = below(space.dice, instance.order_count) if scattered else int(near[index])
        space.marks[order] = stamp
    for vehicle in range(len(space.routes)):
        remove_marked(instance, space, vehicle, stamp)
