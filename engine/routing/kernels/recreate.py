"""Puts the pool's orders back, one by one, each in its cheapest place."""

from math import inf

from engine.jit.compiler import inline, routine
from engine.jit.random_numbers import uniform
from engine.routing.kernels.insertion import insert_cheapest, list_spares
from engine.routing.kernels.kinds import GREEDY
from engine.routing.kernels.layout import ABSENT, Indices, Instance, Workspace
from engine.routing.kernels.undo import keep_step

MOST_TRIED_EVERYWHERE = 2_000_000
"""Absent orders times all orders. Beyond it, repairing looks near each order first."""
BY_CHANCE, LARGEST, FARTHEST, NEAREST, TIGHTEST, EARLIEST = 0.30, 0.50, 0.68, 0.74, 0.86, 0.93
"""Cumulative chances of which orders go back first. Otherwise it is those due last."""


@inline
def sort_pool(instance: Instance, space: Workspace) -> None:
    """By one key, drawn at random: each suits another kind of problem."""
    count, draw = space.state[0].pooled, uniform(space.rng)
    for index in range(count):
        order = instance.orders[space.pool[index]]
        if draw < BY_CHANCE:
            key = uniform(space.rng)
        elif draw < LARGEST:
            key = -order.size
        elif draw < FARTHEST:
            key = -order.remoteness
        elif draw < NEAREST:
            key = order.remoteness
        elif draw < TIGHTEST:
            key = order.due - order.ready
        elif draw < EARLIEST:
            key = order.ready
        else:
            key = -order.due
        space.keys[index] = key
    sort_by_keys(space, space.pool, count)


@routine
def sort_by_keys(space: Workspace, items: Indices, count: int) -> None:
    """Shell sort by `space.keys`: it needs no memory, and is plain insertion on a short list."""
    keys, stride = space.keys, 1
    while stride * 12 < count:
        stride = 3 * stride + 1
    while stride > 0:
        for index in range(stride, count):
            key, item, slot = keys[index], items[index], index
            while slot >= stride and keys[slot - stride] > key:
                keys[slot], items[slot] = keys[slot - stride], items[slot - stride]
                slot -= stride
            keys[slot], items[slot] = key, item
        stride //= 3


@routine
def insert_absent(instance: Instance, space: Workspace) -> None:
    """Tries every absent order in every vehicle: by priority, then the most remote first.
    An optional order goes in only where it pays."""
    state = space.state[0]
    list_absent(instance, space, True)
    for index in range(state.absent):
        order = instance.orders[space.absent[index]]
        space.keys[index] = -order.weight + 1 / (2 + order.remoteness)
    sort_by_keys(space, space.absent, state.absent)
    anywhere = state.absent * instance.order_count < MOST_TRIED_EVERYWHERE
    for index in range(state.absent):
        list_spares(instance, space)
        bound = inf if instance.orders[space.absent[index]].weight > 0 else 0.0
        insert_cheapest(instance, space, space.absent[index], bound, GREEDY, anywhere)
        keep_step(space)
    list_absent(instance, space, False)


@routine
def list_absent(instance: Instance, space: Workspace, optional_too: bool) -> None:
    """Rebuilds the list of absent orders and their weight, and empties the pool."""
    state, totals = space.state[0], space.totals[0]
    state.absent, state.pooled, totals.missing = 0, 0, 0.0
    for order in range(instance.order_count):
        is_listed = optional_too or instance.orders[order].weight > 0
        if space.route_of[order] == ABSENT and is_listed and not instance.orders[order].follows:
            space.absent[state.absent] = order
            state.absent += 1
            totals.missing += instance.orders[order].weight
