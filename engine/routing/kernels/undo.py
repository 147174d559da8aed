"""A step saves each route before it first changes it, and is then kept or undone."""

from engine.jit.compiler import inline
from engine.routing.kernels.layout import ABSENT, STALE, Instance, Workspace
from engine.routing.kernels.loads import profile_load


@inline
def begin_step(space: Workspace) -> None:
    space.saved_totals[0] = space.totals[0]
    space.state[0].pooled = 0


@inline
def touch(space: Workspace, vehicle: int) -> None:
    route, state = space.routes[vehicle], space.state[0]
    if route.touched:
        return
    space.saved_routes[state.touched] = route
    space.touched[state.touched] = vehicle
    state.touched += 1
    route.touched = True
    visits, saved = space.visits[vehicle], space.saved_visits[state.saved :]
    for position in range(route.size + 1):
        saved[position] = visits[position + 1]
    state.saved += route.size + 1


@inline
def keep_step(space: Workspace) -> None:
    state = space.state[0]
    for index in range(state.touched):
        route = space.routes[space.touched[index]]
        route.touched, route.changed = False, True
        if (route.size == 0) != (space.saved_routes[index].size == 0):
            state.spares = STALE
    state.touched = state.saved = 0


@inline
def undo_step(instance: Instance, space: Workspace) -> None:
    state = space.state[0]
    for index in range(state.pooled):
        order = space.pool[index]
        space.route_of[order] = space.route_of[instance.orders[order].partner] = ABSENT
    offset = 0
    for index in range(state.touched):
        vehicle = space.touched[index]
        space.routes[vehicle] = space.saved_routes[index]
        size = space.routes[vehicle].size
        visits, saved = space.visits[vehicle], space.saved_visits[offset:]
        for position in range(size + 1):
            visits[position + 1] = saved[position]
            # `route_of` has a cell for every place, so depots need no test here.
            space.route_of[saved[position].place] = vehicle
        offset += size + 1
        if size == 0:
            state.spares = STALE
        if not instance.plain_load:
            profile_load(instance, space, vehicle)
    space.totals[0] = space.saved_totals[0]
    state.touched = state.saved = 0
