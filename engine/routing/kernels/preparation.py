"""Kernels that load a plan into a workspace, ready to be annealed."""

from engine.jit.compiler import kernel, routine
from engine.jit.random_numbers import below
from engine.jit.reference import by_reference
from engine.routing.kernels.genes import decode, restart_record
from engine.routing.kernels.layout import NONE, OUTSIDE, Instance, Records, Workspace
from engine.routing.kernels.recreate import insert_absent, list_absent
from engine.routing.kernels.routes import ALL, account, new_stamp, remove_orders, remove_violations


@kernel
def load_plan(instance: Instance, space: Workspace, genes: Records, repair: bool) -> None:
    """With `repair`, the genes may break any rule: faulty stops and the routes beyond the fleet
    limit are taken out, and absent orders are put in where they fit."""
    instance, space = by_reference(instance), by_reference(space)
    decode(instance, space, genes)
    if repair:
        for vehicle in range(len(space.routes)):
            account(instance, space, vehicle, -1)
            remove_violations(instance, space, vehicle)
            account(instance, space, vehicle, 1)
        keep_fleet_limit(instance, space)
        insert_absent(instance, space)
    else:
        list_absent(instance, space, False)
    state = space.state[0]
    state.focus = 0
    for order in range(instance.order_count):
        if space.route_of[order] != OUTSIDE:
            space.focus[state.focus] = order
            state.focus += 1
    state.routed = state.focus - state.absent
    restart_record(instance, space)


@routine
def keep_fleet_limit(instance: Instance, space: Workspace) -> None:
    """Dissolves routes, short ones most likely, until few enough vehicles are used."""
    while space.totals[0].used > space.state[0].fleet_limit:
        shortest, least = NONE, 0
        for vehicle in range(len(space.routes)):
            size = space.routes[vehicle].size
            if size > 0 and not instance.vehicles[vehicle].underway:
                size += below(space.rng, size)
                if shortest == NONE or size < least:
                    shortest, least = vehicle, size
        if shortest == NONE:
            return
        remove_orders(instance, space, shortest, ALL)


@kernel
def focus_near(instance: Instance, space: Workspace, centre: int, count: int) -> None:
    """Narrows the focus to about `count` orders, spreading from the centre by neighbours."""
    instance, space = by_reference(instance), by_reference(space)
    state, stamp = space.state[0], new_stamp(space)
    space.focus[0], space.marks[centre], state.focus = centre, stamp, 1
    index = 0
    while index < state.focus < count:
        for order in instance.neighbours[space.focus[index]]:
            if space.marks[order] != stamp and state.focus < count:
                space.marks[order] = stamp
                space.focus[state.focus] = order
                state.focus += 1
        index += 1
