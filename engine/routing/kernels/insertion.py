"""Finds an order's cheapest place in the plan, and puts it there."""

from math import inf

from engine.jit.compiler import inline, routine
from engine.jit.random_numbers import uniform
from engine.routing.kernels.layout import NONE, SLACK, Instance, Record, Records, Workspace
from engine.routing.kernels.loads import fills_own_trip, has_room, may_serve, profile_load
from engine.routing.kernels.routes import account, move_charge, new_stamp, overload_of
from engine.routing.kernels.timing import link, place_stop, retime, retime_around
from engine.routing.kernels.undo import keep_step, touch

SAME_TRIP, RELOAD_BEFORE, RELOAD_AFTER = 0, 1, 2


@inline
def insert_cheapest(
    instance: Instance, space: Workspace, order: int, bound: float, blink: float, anywhere: bool
) -> bool:
    """Inserts the order if some place costs less than `bound`. Unless told to look `anywhere`,
    it tries far routes only when no near one fits and no vehicle is idle."""
    state = space.state[0]
    count = _list_all(space) if anywhere else _list_near(instance, space, order)
    best_vehicle, best_after, best_way = NONE, 0, SAME_TRIP
    while True:
        for index in range(count):
            vehicle = space.candidates[index]
            entry = entry_cost(instance, space, order, vehicle)
            if entry >= bound:
                continue
            cost, after = _cheapest_in_route(instance, space, order, vehicle, bound - entry, blink)
            if after != NONE:
                bound, best_vehicle, best_after, best_way = cost + entry, vehicle, after, SAME_TRIP
            if not instance.plain_load and instance.vehicles[vehicle].reload >= 0:
                cost, after, way = cheapest_new_trip(instance, space, order, vehicle, bound - entry)
                if after != NONE:
                    bound, best_vehicle, best_after, best_way = cost + entry, vehicle, after, way
        if best_vehicle != NONE:
            insert(instance, space, order, best_vehicle, best_after, best_way)
            return True
        if anywhere or bound < inf or state.soft:
            return False
        anywhere, count = True, _list_all(space)


@inline
def _list_near(instance: Instance, space: Workspace, order: int) -> int:
    """The routes of the order's neighbours, those that this step touched, and the spares."""
    state, stamp, count = space.state[0], new_stamp(space), 0
    neighbours = instance.neighbours[order]
    for rank in range(min(instance.tuning.near, len(neighbours))):
        vehicle = space.route_of[neighbours[rank]]
        # Written without branches, which the processor could not predict here.
        route = space.routes[max(vehicle, 0)]
        fresh = (vehicle >= 0) & (route.seen != stamp)
        route.seen = stamp if fresh else route.seen
        space.candidates[count] = vehicle
        count += fresh
    for index in range(state.touched):
        vehicle = space.touched[index]
        space.candidates[count] = vehicle
        count += space.routes[vehicle].seen != stamp
    for index in range(state.spares):
        vehicle = space.spares[index]
        space.candidates[count] = vehicle
        count += space.routes[vehicle].size == 0
    return count


@inline
def _list_all(space: Workspace) -> int:
    count = 0
    for vehicle in range(len(space.routes)):
        space.candidates[count] = vehicle
        count += space.routes[vehicle].size > 0 or space.routes[vehicle].touched
    for index in range(space.state[0].spares):
        space.candidates[count] = space.spares[index]
        count += not space.routes[space.spares[index]].touched
    return count


@inline
def list_spares(instance: Instance, space: Workspace) -> None:
    """Brings the list of one idle vehicle a model up to date."""
    state = space.state[0]
    if state.spares != NONE:
        return
    state.spares, model = 0, NONE
    for vehicle in range(len(space.routes)):
        route = space.routes[vehicle]
        if route.size == 0 and route.mine and instance.vehicles[vehicle].model != model:
            model = instance.vehicles[vehicle].model
            space.spares[state.spares] = vehicle
            state.spares += 1


@inline
def entry_cost(instance: Instance, space: Workspace, order: int, vehicle: int) -> float:
    """What it costs to give the order to this vehicle, wherever in the route; inf if barred."""
    route, details, state = space.routes[vehicle], instance.vehicles[vehicle], space.state[0]
    cost = 0.0
    if instance.plain_load:
        overload = overload_of(route.load + instance.orders[order].size, details.capacity)
        if overload > 0:
            cost = state.overload_price * (overload - route.overload) if state.soft else inf
    if route.size + 4 > space.visits.shape[1] or not may_serve(instance, order, vehicle):
        return inf
    if route.size == 0:
        at_limit = space.totals[0].used >= state.fleet_limit and not details.underway
        cost += inf if at_limit else details.fixed_cost
    if instance.move_cost > 0:
        cost += move_charge(instance, order, vehicle)
    return cost


@inline
def _cheapest_in_route(
    instance: Instance, space: Workspace, order: int, vehicle: int, bound: float, blink: float
) -> tuple[float, int]:
    """The cost of the best place under `bound`, and the position that it follows, or NONE."""
    route, visits, state = space.routes[vehicle], space.visits[vehicle], space.state[0]
    details = instance.orders[order]
    outward, inward = instance.distance[order], instance.distance_to[order]
    affordable = bound / state.lateness_price if state.soft else SLACK
    best_after = NONE
    first = _first_reaching(visits, route.size, details.ready + details.service - affordable)
    for after in range(first, route.size + 1):
        before, following = visits[after], visits[after + 1]
        if before.departure > details.due + affordable:
            break
        cost = inward[before.place] + outward[following.place] - following.leg
        if cost >= bound:
            continue
        lateness = added_lateness(instance, order, before, following)
        if lateness > SLACK:
            if not state.soft:
                continue
            lateness -= max(0.0, before.departure + following.drive - following.latest_arrival)
            cost += state.lateness_price * max(0.0, lateness)
            if cost >= bound:
                continue
        if not instance.plain_load and not has_room(instance, space, order, vehicle, after):
            continue
        if uniform(space.dice) >= blink:
            bound, best_after = cost, after
    return bound, best_after


@inline
def _first_reaching(visits: Records, size: int, time: float) -> int:
    """The first position whose successor may be reached as late as `time`, by bisection."""
    first, span = 0, size + 1
    while span > 1:
        half = span >> 1
        first += half * (visits[first + half].latest_arrival < time)
        span -= half
    return first


@inline
def added_lateness(instance: Instance, order: int, before: Record, following: Record) -> float:
    """Lateness at the order and at what follows, if it is served between these two visits."""
    details, scale = instance.orders[order], instance.duration_scale
    set_off = max(before.departure, details.known)
    start = max(set_off + instance.duration_to[order, before.place] * scale, details.ready)
    set_off = max(min(start, details.due) + details.service, instance.orders[following.place].known)
    arrival = set_off + instance.duration[order, following.place] * scale
    return float(max(0.0, start - details.due) + max(0.0, arrival - following.latest_arrival))


@routine
def cheapest_new_trip(
    instance: Instance, space: Workspace, order: int, vehicle: int, bound: float
) -> tuple[float, int, int]:
    """Tries the order as a trip of its own: after each trip, or before one that has not left."""
    route, visits, details = (
        space.routes[vehicle],
        space.visits[vehicle],
        instance.vehicles[vehicle],
    )
    best_after, best_way = NONE, SAME_TRIP
    for after in range(route.size + 1):
        before, following = visits[after], visits[after + 1]
        leads = after == 0 and not details.underway
        if (route.size == 0) if leads else (following.place < instance.order_count):
            continue
        first, second = (order, int(details.depot)) if leads else (int(details.depot), order)
        cost = instance.distance[before.place, first] + instance.distance[first, second]
        cost += instance.distance[second, following.place] - following.leg
        if cost >= bound or not fills_own_trip(instance, order, vehicle, leads):
            continue
        time = _leave(instance, details, before.place, first, before.departure)
        time = _leave(instance, details, first, second, time)
        time = max(time, instance.orders[following.place].known)
        time += instance.duration[second, following.place] * instance.duration_scale
        if time < inf and time <= following.latest_arrival + SLACK:
            bound, best_after, best_way = cost, after, RELOAD_AFTER if leads else RELOAD_BEFORE
    return bound, best_after, best_way


@inline
def _leave(instance: Instance, vehicle: Record, origin: int, place: int, time: float) -> float:
    """When a vehicle that is free at `origin` at `time` can leave `place`; inf if too late."""
    stop = instance.orders[place]
    drive = instance.duration[origin, place] * instance.duration_scale
    start = max(max(time, stop.known) + drive, stop.ready)
    service = stop.service if place < instance.order_count else vehicle.reload
    return float(start + service) if start <= stop.due + SLACK else inf


@inline
def insert(
    instance: Instance, space: Workspace, order: int, vehicle: int, after: int, way: int
) -> None:
    """Puts the order after the given position; `way` says whether a reload comes with it."""
    route, visits, details = (
        space.routes[vehicle],
        space.visits[vehicle],
        instance.vehicles[vehicle],
    )
    touch(space, vehicle)
    account(instance, space, vehicle, -1)
    stays_on_time = route.lateness == 0 and not (
        space.state[0].soft
        and added_lateness(instance, order, visits[after], visits[after + 1]) > SLACK
    )
    added = 1 if way == SAME_TRIP else 2
    detour = -visits[after + 1].leg
    for position in range(route.size + 1, after, -1):
        visits[position + added] = visits[position]
    place_stop(instance, details, visits[after + 1 + (way == RELOAD_BEFORE)], order)
    if way != SAME_TRIP:
        place_stop(instance, details, visits[after + 1 + (way == RELOAD_AFTER)], details.depot)
    for position in range(after + 1, after + added + 2):
        link(instance, visits, position)
        detour += visits[position].leg
    route.distance += detour
    route.cost += detour + move_charge(instance, order, vehicle)
    if route.size == 0:
        route.cost += details.fixed_cost
        space.state[0].spares = NONE
    route.size += added
    route.load += instance.orders[order].size
    space.route_of[order] = vehicle
    if stays_on_time:
        retime_around(visits, route.size, after + 1, after + added)
    else:
        route.lateness = retime(visits, route.size)
    if instance.plain_load:
        route.overload = overload_of(route.load, details.capacity)
    else:
        profile_load(instance, space, vehicle)
    account(instance, space, vehicle, 1)


@routine
def insert_apart(
    instance: Instance, space: Workspace, order: int, vehicle: int, after: int, way: int
) -> None:
    """An insertion that is no part of a step, and is never undone."""
    space.state[0].saved = 0
    insert(instance, space, order, vehicle, after, way)
    keep_step(space)
