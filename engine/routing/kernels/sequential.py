"""Solomon's sequential insertion (1987), which builds a plan or completes a partial one.

`slots` has one record an order: its best place in the routes that are open.
"""

from math import inf

from engine.jit.compiler import routine
from engine.jit.random_numbers import uniform
from engine.routing.kernels.insertion import cheapest_in_route, insert, list_spares
from engine.routing.kernels.kinds import SEQUENTIAL
from engine.routing.kernels.layout import NONE, Instance, Record, Records, Workspace
from engine.routing.kernels.recreate import list_absent
from engine.routing.kernels.undo import keep_step

UNKNOWN = -2
"""In place of a slot's vehicle: all open routes have to be tried."""
MOST_DELAY_WEIGHT, MOST_SAVING_WEIGHT = 0.5, 2.0
OPENING_CHANCE, PAYING_CHANCE, JOINING_CHANCE = 0.4, 0.8, 0.2
"""Cumulative chances that an optional order opens a route at any loss, or else if that pays; and
the chance that one joins a route at any loss. Several may pay together where none does alone."""


@routine
def begin_completion(instance: Instance, space: Workspace, slots: Records) -> None:
    """Draws the weights, for variety."""
    state, rng = space.state[0], space.rng
    list_absent(instance, space, True)
    for index in range(state.absent):
        slots[space.absent[index]].vehicle = UNKNOWN
    state.delay_weight = uniform(rng) ** 4 * MOST_DELAY_WEIGHT
    state.saving_weight = MOST_SAVING_WEIGHT * uniform(rng)
    state.urgent_first = uniform(rng) < 0.5
    if instance.has_optional:
        draw = uniform(rng)
        state.opening_loss = inf if draw < OPENING_CHANCE else 0.0 if draw < PAYING_CHANCE else -inf
        state.joining_loss = inf if uniform(rng) < JOINING_CHANCE else 0.0


@routine
def complete(instance: Instance, space: Workspace, slots: Records, work: int) -> int:
    """Inserts absent orders until none is left to try, or the work runs out. Returns the work
    that is left. A new route is opened only when no order fits an open one."""
    state = space.state[0]
    while state.absent > 0 and work > 0:
        chosen, most_weight, most_saving = NONE, 0.0, -inf
        for index in range(state.absent):
            order = space.absent[index]
            slot, order_data = slots[order], instance.orders[order]
            if slot.vehicle == UNKNOWN:
                work -= _try_all(instance, space, order, slot)
                if work <= 0:
                    return work
            saving = (
                state.saving_weight * order_data.remoteness * instance.distance_price - slot.cost
            )
            if slot.vehicle != NONE and (order_data.weight, saving) > (most_weight, most_saving):
                chosen, most_weight, most_saving = index, order_data.weight, saving
        if chosen == NONE:
            chosen = _choose_seed(instance, space, slots)
        if chosen == NONE:
            state.absent = 0
        else:
            work -= _take(instance, space, slots, chosen)
    return work


@routine
def _take(instance: Instance, space: Workspace, slots: Records, index: int) -> int:
    """Inserts an absent order in its slot, and updates the slots of the others."""
    state, order = space.state[0], space.absent[index]
    vehicle = slots[order].vehicle
    insert(instance, space, order, vehicle, slots[order].after, slots[order].way)
    keep_step(space)
    state.absent -= 1
    space.absent[index] = space.absent[state.absent]
    for other in space.absent[: state.absent]:
        slot = slots[other]
        if slot.vehicle == vehicle and slot.has_others:
            slot.vehicle = UNKNOWN
        else:
            if slot.vehicle == vehicle:
                slot.vehicle, slot.cost = NONE, inf
            _update_slot(instance, space, other, vehicle, slot)
    return int(state.absent * (1 + space.routes[vehicle].size))


@routine
def _choose_seed(instance: Instance, space: Workspace, slots: Records) -> int:
    """The farthest or the most urgent order that an idle vehicle can serve."""
    state = space.state[0]
    list_spares(instance, space)
    chosen, most_weight, most_claim = NONE, 0.0, -inf
    for index in range(state.absent):
        order = space.absent[index]
        order_data = instance.orders[order]
        claim = -min(order_data.due, 1e300) if state.urgent_first else order_data.remoteness
        if (order_data.weight, claim) > (most_weight, most_claim):
            for spare in space.spares[: state.spares]:
                _update_slot(instance, space, order, spare, slots[order])
            if slots[order].vehicle != NONE:
                if chosen != NONE:
                    _clear(slots[space.absent[chosen]])
                chosen, most_weight, most_claim = index, order_data.weight, claim
    return chosen


@routine
def _clear(slot: Record) -> None:
    slot.vehicle, slot.cost, slot.has_others = NONE, inf, False


@routine
def _try_all(instance: Instance, space: Workspace, order: int, slot: Record) -> int:
    _clear(slot)
    tried = len(space.routes)
    for vehicle in range(len(space.routes)):
        if space.routes[vehicle].size > 0 or instance.vehicles[vehicle].underway:
            _update_slot(instance, space, order, vehicle, slot)
            tried += space.routes[vehicle].size
    return tried


@routine
def _update_slot(
    instance: Instance, space: Workspace, order: int, vehicle: int, slot: Record
) -> None:
    """Puts the order's best place in this route in its slot, if it beats what is there."""
    bound, state = inf, space.state[0]
    if instance.orders[order].weight == 0:
        is_open = space.routes[vehicle].size > 0 or instance.vehicles[vehicle].underway
        bound = state.joining_loss if is_open else state.opening_loss
    cost, after, way = cheapest_in_route(instance, space, order, vehicle, bound, SEQUENTIAL)
    if after != NONE:
        slot.has_others |= slot.vehicle != NONE
        if cost < slot.cost:
            slot.cost, slot.vehicle, slot.after, slot.way = cost, vehicle, after, way
