"""String removal, after Christiaens and Vanden Berghe (2020), and exchanges between routes."""

from engine.jit.compiler import inline, routine
from engine.jit.random_numbers import below, uniform
from engine.routing.kernels import kinds, routes
from engine.routing.kernels.layout import SLACK, STALE, Instance, Workspace
from engine.routing.kernels.loads import can_skip_reload, is_loaded_for, may_serve
from engine.routing.kernels.timing import link, service_start, set_end, travel_time
from engine.routing.kernels.undo import touch

MERGE_CHANCE = 0.3
SPARE_TAIL_CHANCE = 0.3
"""That a route with no partner offers its tail to an idle vehicle."""
MOST_SPLIT = 12
"""Shipments that may be on board where a tail is cut off. They go to the pool."""


@inline
def ruin(instance: Instance, space: Workspace, centre: int, mean_route_size: float) -> None:
    """Cuts one string from each of a few routes near the centre, into the pool."""
    tuning, rng = instance.tuning, space.rng
    longest = min(tuning.string, mean_route_size)
    strings = 1 + int(uniform(rng) * (4 * tuning.removed / (1 + longest) - 1))
    if uniform(rng) < tuning.long_chance:
        longest, strings = tuning.long_string, 2 + below(rng, 2)
    neighbours = instance.neighbours[centre]
    for rank in range(-1, len(neighbours)):
        order = centre if rank < 0 else int(neighbours[rank])
        vehicle = space.route_of[order]
        if vehicle >= 0 and not space.routes[vehicle].touched:
            _cut_string(instance, space, vehicle, order, longest)
            strings -= 1
            if strings == 0:
                break


@inline
def _cut_string(
    instance: Instance, space: Workspace, vehicle: int, order: int, longest: float
) -> None:
    route, visits, rng = space.routes[vehicle], space.visits[vehicle], space.rng
    touch(space, vehicle)
    routes.account(instance, space, vehicle, -1)
    size, position = route.size, 1
    while visits[position].place != order:
        position += 1
    length, spared = 1 + int(uniform(rng) * min(size, longest)), 0
    if 1 < length < size and uniform(rng) < instance.tuning.split_chance:
        spared = 1
        while length + spared < size and uniform(rng) > instance.tuning.split_end:
            spared += 1
    span = length + spared
    lowest, highest = max(1, position - span + 1), min(position, size - span + 1)
    first = lowest + below(rng, highest - lowest + 1)
    first_spared = first + 1 + below(rng, length - 1)
    for position in range(first, first + span):
        if visits[position].kind == kinds.ORDER and not 0 <= position - first_spared < spared:
            routes.take_out(instance, space, visits[position])
    route.gap = routes.close_gaps(instance, space, vehicle, first)
    if route.first_trip_end <= size and not instance.plain_load:
        _merge_trips(instance, space, vehicle)
    routes.finish_change(instance, space, vehicle)


@routine
def _merge_trips(instance: Instance, space: Workspace, vehicle: int) -> None:
    """Drops reloads that the cut made needless; only sometimes, or good trips would not last."""
    routes.drop_empty_trips(instance, space, vehicle)
    for position in range(space.routes[vehicle].size, 0, -1):
        is_reload = space.visits[vehicle, position].kind == kinds.RELOAD
        if is_reload and uniform(space.rng) < MERGE_CHANCE:
            routes.measure(instance, space, vehicle)
            if can_skip_reload(instance, space, vehicle, position):
                routes.drop_stop(instance, space, vehicle, position)


@routine
def exchange_tails(instance: Instance, space: Workspace) -> None:
    """Lets two of the routes just cut trade all that follows their gaps, if times allow.

    Strings alone would need many lucky steps to move half of a long route.
    """
    state = space.state[0]
    for _ in range(state.touched):
        one = space.touched[below(space.rng, state.touched)]
        other = space.touched[below(space.rng, state.touched)]
        if one == other:
            if state.spares <= 0 or space.totals[0].used >= state.fleet_limit:
                continue
            other = space.spares[below(space.rng, state.spares)]
            if uniform(space.rng) > SPARE_TAIL_CHANCE:
                continue
            space.routes[other].gap = 0
        if _takes_tail(instance, space, one, other) and _takes_tail(instance, space, other, one):
            _swap_tails(instance, space, one, other)
            return


@routine
def exchange_vehicles(instance: Instance, space: Workspace) -> None:
    """Gives one of the routes just cut to a vehicle of another model, in return for its own.
    Others are then dissolved, since a larger vehicle pays only if it replaces several."""
    state = space.state[0]
    if state.touched == 0:
        return
    one = space.touched[below(space.rng, state.touched)]
    draw = below(space.rng, state.touched + max(0, state.spares) + 1)
    if draw < state.touched:
        other = int(space.touched[draw])
    elif draw < state.touched + state.spares:
        other = int(space.spares[draw - state.touched])
    else:
        other = int(space.route_of[space.focus[below(space.rng, state.focus)]])
    if other < 0 or instance.vehicles[one].model == instance.vehicles[other].model:
        return
    if instance.vehicles[one].underway or instance.vehicles[other].underway:
        return
    space.routes[one].gap = space.routes[other].gap = 0
    if _takes_tail(instance, space, one, other) and _takes_tail(instance, space, other, one):
        _swap_tails(instance, space, one, other)
        room = instance.vehicles[other].capacity - instance.vehicles[one].capacity
        for vehicle in space.touched[: state.touched * (space.routes[one].size == 0)]:
            if vehicle != other and uniform(space.rng) < instance.tuning.dissolve_chance:
                room -= space.routes[vehicle].load
                if room >= 0:
                    routes.remove_orders(instance, space, vehicle, routes.ALL)


@routine
def _takes_tail(instance: Instance, space: Workspace, taker: int, giver: int) -> bool:
    own, given, vehicle = space.routes[taker], space.routes[giver], instance.vehicles[taker]
    if own.gap > own.size or given.gap > given.size:
        return False
    if own.first_trip_end <= own.size and not instance.plain_load:
        return False
    if own.gap + given.size - given.gap + 2 > space.visits.shape[1]:
        return False
    last, first = space.visits[taker, own.gap], space.visits[giver, given.gap + 1]
    drive = travel_time(instance, vehicle, last.place, first.place, False)
    start = service_start(instance.orders[first.place], last.departure, drive)
    if start > first.latest_arrival + SLACK:
        return False
    load, unmatched = vehicle.carried, 0
    for position in range(1, own.gap + 1):
        load += instance.orders[space.visits[taker, position].place].size
    for position in range(given.gap + 1, given.size + 1):
        order = space.visits[giver, position].place
        load += instance.orders[order].size
        if instance.orders[order].partner != order:
            unmatched += 1 if instance.orders[order].follows else -1
        loaded = is_loaded_for(instance.orders[order], vehicle.underway)
        if not (loaded and may_serve(instance, order, taker)):
            return False
    fits = load <= vehicle.capacity + SLACK or not instance.plain_load
    return bool(fits and unmatched <= MOST_SPLIT)


@routine
def _swap_tails(instance: Instance, space: Workspace, one: int, other: int) -> None:
    touch(space, other)
    routes.account(instance, space, one, -1)
    routes.account(instance, space, other, -1)
    left, right = space.routes[one], space.routes[other]
    left_tail, right_tail = left.size - left.gap, right.size - right.gap
    for step in range(1, max(left_tail, right_tail) + 1):
        if step <= left_tail:
            space.swapped_visit[0] = space.visits[one, left.gap + step]
        if step <= right_tail:
            space.visits[one, left.gap + step] = space.visits[other, right.gap + step]
        if step <= left_tail:
            space.visits[other, right.gap + step] = space.swapped_visit[0]
    left.size, right.size = left.gap + right_tail, right.gap + left_tail
    for vehicle in (one, other):
        route, visits = space.routes[vehicle], space.visits[vehicle]
        set_end(instance.vehicles[vehicle], visits[route.size + 1])
        for position in range(route.gap + 1, route.size + 2):
            space.route_of[visits[position].place] = vehicle
            link(instance, instance.vehicles[vehicle], visits, position)
    for vehicle in (one, other):
        if instance.has_shipments:
            for visit in space.visits[vehicle, 1 : space.routes[vehicle].size + 1]:
                if space.route_of[instance.orders[visit.place].partner] != vehicle:
                    routes.take_out(instance, space, visit)
            routes.close_gaps(instance, space, vehicle, 1)
        routes.finish_change(instance, space, vehicle)
    space.state[0].spares = STALE
