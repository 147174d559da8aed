"""Solomon's sequential insertion (1987), which builds a plan or completes a partial one.

`slots` has one record an order: its best place in the routes that are open.
"""

from math import inf

from engine.jit.compiler import inline, routine
from engine.jit.random_numbers import uniform
from engine.routing.kernels.insertion import (
    SAME_TRIP,
    added_lateness,
    cheapest_new_trip,
    entry_cost,
    insert_apart,
    list_spares,
)
from engine.routing.kernels.layout import NONE, SLACK, Instance, Record, Records, Workspace
from engine.routing.kernels.loads import has_room
from engine.routing.kernels.recreate import list_absent

UNKNOWN = -2
"""In place of a slot's vehicle: all open routes have to be tried."""


@routine
def begin_completion(instance: Instance, space: Workspace, slots: Records) -> None:
    """Draws the weights, for variety."""
    state, dice = space.state[0], space.dice
    list_absent(instance, space)
    for index in range(state.absent):
        slots[space.absent[index]].vehicle = UNKNOWN
    state.delay_weight = uniform(dice) ** 4 * 0.5
    state.saving_weight = 2 * uniform(dice)
    state.urgent_first = uniform(dice) < 0.5


@routine
def complete(instance: Instance, space: Workspace, slots: Records, work: int) -> int:
    """Inserts absent orders until none is left to try, or the work runs out. Returns the work
    that is left. A new route is opened only when no order fits an open one."""
    state = space.state[0]
    while state.absent > 0 and work > 0:
        chosen, most_weight, most_saving = NONE, 0.0, -inf
        for index in range(state.absent):
            order = space.absent[index]
            slot, details = slots[order], instance.orders[order]
            if slot.vehicle == UNKNOWN:
                work -= _try_all(instance, space, order, slot)
                if work <= 0:
                    return work
            saving = state.saving_weight * details.remoteness - slot.cost
            if slot.vehicle != NONE and (details.weight, saving) > (most_weight, most_saving):
                chosen, most_weight, most_saving = index, details.weight, saving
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
    insert_apart(instance, space, order, vehicle, slots[order].after, slots[order].way)
    state.absent -= 1
    space.absent[index] = space.absent[state.absent]
    for other in space.absent[: state.absent]:
        slot = slots[other]
        if slot.vehicle == vehicle and slot.has_others:
            slot.vehicle = UNKNOWN
        else:
            if slot.vehicle == vehicle:
                slot.vehicle, slot.cost = NONE, inf
            _try_route(instance, space, other, vehicle, slot)
    return int(state.absent * (1 + space.routes[vehicle].size))


@routine
def _choose_seed(instance: Instance, space: Workspace, slots: Records) -> int:
    """The farthest or the most urgent order that an idle vehicle can serve."""
    state = space.state[0]
    list_spares(instance, space)
    chosen, most_weight, most_claim = NONE, 0.0, -inf
    for index in range(state.absent):
        order = space.absent[index]
        details = instance.orders[order]
        claim = -min(details.due, 1e300) if state.urgent_first else details.remoteness
        if (details.weight, claim) > (most_weight, most_claim):
            for spare in space.spares[: state.spares]:
                _try_route(instance, space, order, spare, slots[order])
            if slots[order].vehicle != NONE:
                if chosen != NONE:
                    _clear(slots[space.absent[chosen]])
                chosen, most_weight, most_claim = index, details.weight, claim
    return chosen


@inline
def _clear(slot: Record) -> None:
    slot.vehicle, slot.cost, slot.has_others = NONE, inf, False


@inline
def _try_all(instance: Instance, space: Workspace, order: int, slot: Record) -> int:
    _clear(slot)
    tried = len(space.routes)
    for vehicle in range(len(space.routes)):
        if space.routes[vehicle].size > 0 or instance.vehicles[vehicle].underway:
            _try_route(instance, space, order, vehicle, slot)
            tried += space.routes[vehicle].size
    return tried


@routine
def _try_route(
    instance: Instance, space: Workspace, order: int, vehicle: int, slot: Record
) -> None:
    """A place costs a weighted sum of the distance and the delay that it adds."""
    entry = entry_cost(instance, space, order, vehicle)
    if entry == inf:
        return
    visits, details, weight = (
        space.visits[vehicle],
        instance.orders[order],
        space.state[0].delay_weight,
    )
    best_cost, best_after, best_way = inf, NONE, SAME_TRIP
    for after in range(space.routes[vehicle].size + 1):
        before, following = visits[after], visits[after + 1]
        if before.departure > details.due + SLACK:
            break
        if following.latest_arrival < details.ready - SLACK:
            continue
        detour = (
            instance.distance_to[order, before.place] + instance.distance[order, following.place]
        )
        cost = (1 - weight) * (detour - following.leg)
        if cost >= best_cost or added_lateness(instance, order, before, following) > SLACK:
            continue
        if instance.plain_load or has_room(instance, space, order, vehicle, after):
            cost += weight * _delay(instance, order, before, following)
            if cost < best_cost:
                best_cost, best_after = cost, after
    if best_after == NONE and instance.vehicles[vehicle].reload >= 0:
        best_cost, best_after, best_way = cheapest_new_trip(instance, space, order, vehicle, inf)
    if best_after != NONE:
        slot.has_others |= slot.vehicle != NONE
        if entry + best_cost < slot.cost:
            slot.cost, slot.vehicle = entry + best_cost, vehicle
            slot.after, slot.way = best_after, best_way


@inline
def _delay(instance: Instance, order: int, before: Record, following: Record) -> float:
    """How much later the following service starts, in units of distance."""
    details, scale = instance.orders[order], instance.duration_scale
    start = max(before.departure + instance.duration_to[order, before.place] * scale, details.ready)
    arrival = start + details.service + instance.duration[order, following.place] * scale
    return float(
        max(0.0, arrival - max(before.departure + following.drive, following.ready)) / scale
    )
