"""Finds an order's cheapest place in the plan, and puts it there."""

from math import inf

from engine.jit.compiler import inline, routine
from engine.jit.random_numbers import uniform
from engine.routing.kernels import kinds, timing
from engine.routing.kernels.kinds import (
    BLINKING,
    RELOAD_AFTER,
    RELOAD_BEFORE,
    SAME_TRIP,
    SEQUENTIAL,
)
from engine.routing.kernels.layout import NONE, SLACK, STALE, Instance, Record, Workspace
from engine.routing.kernels.loads import fills_own_trip, has_room, may_serve, profile_load
from engine.routing.kernels.routes import account, charge, measure, new_stamp, overload_of
from engine.routing.kernels.screening import cheapest_by_rules
from engine.routing.kernels.shipments import cheapest_pair
from engine.routing.kernels.timing import (
    first_reaching,
    service_start,
    travel_distance,
    travel_time,
    visit_start,
)
from engine.routing.kernels.undo import touch


@inline
def insert_cheapest(
    instance: Instance, space: Workspace, order: int, bound: float, method: int, anywhere: bool
) -> bool:
    """Inserts the order if some place costs less than `bound`. Unless told to look `anywhere`,
    it tries far routes only when no near one fits and no vehicle is idle."""
    state = space.state[0]
    count = _list_all(space) if anywhere else _list_near(instance, space, order)
    best_vehicle, best_after, best_way = NONE, 0, SAME_TRIP
    while True:
        for index in range(count):
            vehicle = space.candidates[index]
            cost, after, way = cheapest_in_route(instance, space, order, vehicle, bound, method)
            if after != NONE:
                bound, best_vehicle, best_after, best_way = cost, vehicle, after, way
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
        space.candidates[count] = max(vehicle, 0)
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
    if state.spares != STALE:
        return
    state.spares, model = 0, NONE
    for vehicle in range(len(space.routes)):
        route = space.routes[vehicle]
        if route.size == 0 and route.owned and instance.vehicles[vehicle].model != model:
            model = instance.vehicles[vehicle].model
            space.spares[state.spares] = vehicle
            state.spares += 1


@inline
def _entry_cost(instance: Instance, space: Workspace, order: int, vehicle: int) -> float:
    """What it costs to give the order to this vehicle, wherever in the route; inf if barred."""
    route, vehicle_data = space.routes[vehicle], instance.vehicles[vehicle]
    state, cost = space.state[0], 0.0
    if instance.plain_load:
        overload = overload_of(route.load + instance.orders[order].size, vehicle_data.capacity)
        if overload > 0:
            cost = state.overload_price * (overload - route.overload) if state.soft else inf
    if route.size + 5 > space.visits.shape[1] or not may_serve(instance, order, vehicle):
        return inf
    if route.size == 0:
        at_limit = space.totals[0].used >= state.fleet_limit and not vehicle_data.underway
        cost += inf if at_limit else vehicle_data.fixed_cost
    if instance.move_cost > 0 or instance.has_optional:
        cost += charge(instance, order, vehicle)
    return cost


@inline
def cheapest_in_route(
    instance: Instance, space: Workspace, order: int, vehicle: int, bound: float, method: int
) -> tuple[float, int, int]:
    """The order's best place under `bound`: its cost, the position that it follows (NONE if
    there is no such place), and the way of inserting it."""
    entry = _entry_cost(instance, space, order, vehicle)
    if instance.has_shipments and instance.orders[order].partner != order and entry < inf:
        cost, after, way = cheapest_pair(instance, space, order, vehicle, bound - entry, method)
        return cost + entry, after, way
    if instance.has_rules and entry < inf:
        cost, after, way = cheapest_by_rules(instance, space, order, vehicle, bound - entry, method)
        return cost + entry, after, way
    if entry >= bound:
        return bound, NONE, SAME_TRIP
    route, visits, state = space.routes[vehicle], space.visits[vehicle], space.state[0]
    order_data, vehicle_data = instance.orders[order], instance.vehicles[vehicle]
    row = vehicle_data.rows + order
    outward, inward = instance.distance[row], instance.distance_to[row]
    # Whether an optional order pays is a matter of its true cost.
    weight = state.delay_weight if method == SEQUENTIAL and order_data.weight > 0 else 0.0
    rate = (1 - weight) * vehicle_data.distance_rate
    blink = instance.tuning.blink if method == BLINKING else 0.0
    bound, best_after = bound - entry, NONE
    affordable = bound / state.lateness_price if state.soft else SLACK
    first = first_reaching(visits, route.size, order_data.ready + order_data.service - affordable)
    for after in range(first, route.size + 1):
        before, following = visits[after], visits[after + 1]
        if before.departure > order_data.due + affordable:
            break
        cost = rate * (inward[before.place] + outward[following.place] - following.leg)
        if cost >= bound:
            continue
        lateness, next_start = _time_between(instance, vehicle_data, order, before, following)
        if lateness > SLACK:
            if not state.soft:
                continue
            lateness -= max(0.0, before.departure + following.drive - following.latest_arrival)
            cost += state.lateness_price * max(0.0, lateness)
        if method == SEQUENTIAL:
            delay = max(0.0, next_start - visit_start(following, before.departure))
            cost += weight * instance.distance_price * (delay / vehicle_data.duration_scale)
        if cost >= bound:
            continue
        if not instance.plain_load and not has_room(instance, space, order, vehicle, after):
            continue
        if vehicle_data.max_duration < inf:
            excess = timing.overtime(instance, vehicle_data, visits, route.size, order, after)
            if excess > route.overtime:
                cost += state.lateness_price * (excess - route.overtime) if state.soft else inf
            if not cost < bound:
                continue
        if method == SEQUENTIAL or uniform(space.rng) >= blink:
            bound, best_after = cost, after
    may_reload = not instance.plain_load and vehicle_data.reload >= 0
    if may_reload and (best_after == NONE or method != SEQUENTIAL):
        cost, after, way = _cheapest_new_trip(instance, space, order, vehicle, bound)
        if after != NONE:
            return cost + entry, after, way
    return bound + entry, best_after, SAME_TRIP


@inline
def _time_between(
    instance: Instance, vehicle: Record, order: int, before: Record, following: Record
) -> tuple[float, float]:
    """If the order is served between these visits: the lateness at it and at all that follows,
    and when the following service starts."""
    order_data = instance.orders[order]
    drive = travel_time(instance, vehicle, before.place, order, True)
    start = service_start(order_data, before.departure, drive)
    departure = min(start, order_data.due) + order_data.service
    drive = travel_time(instance, vehicle, order, following.place, False)
    next_start = service_start(instance.orders[following.place], departure, drive)
    lateness = max(0.0, start - order_data.due) + max(0.0, next_start - following.latest_arrival)
    return lateness, next_start


@routine
def _cheapest_new_trip(
    instance: Instance, space: Workspace, order: int, vehicle: int, bound: float
) -> tuple[float, int, int]:
    """Tries the order as a trip of its own: after each trip, or before one that has not left."""
    route, visits = space.routes[vehicle], space.visits[vehicle]
    vehicle_data = instance.vehicles[vehicle]
    best_after, best_way, depot = NONE, SAME_TRIP, int(vehicle_data.depot)
    after = -1
    while after < route.size:
        after = 0 if after < 0 else max(after + 1, route.first_trip_end - 1)
        before, following = visits[after], visits[after + 1]
        leads = after == 0 and not vehicle_data.underway
        if (route.size == 0) if leads else (following.kind == kinds.ORDER):
            continue
        first, second = (order, depot) if leads else (depot, order)
        cost = travel_distance(instance, vehicle_data, before.place, first, False)
        cost += travel_distance(instance, vehicle_data, first, second, False)
        onward = travel_distance(instance, vehicle_data, second, following.place, False)
        cost = vehicle_data.distance_rate * (cost + (onward - following.leg))
        if cost >= bound or not fills_own_trip(instance, order, vehicle, leads):
            continue
        time, origin = before.departure, int(before.place)
        for place in (first, second):
            stop = instance.orders[place]
            drive = travel_time(instance, vehicle_data, origin, place, False)
            start, origin = service_start(stop, time, drive), place
            service = stop.service if place == order else vehicle_data.reload
            time = start + service if start <= stop.due + SLACK else inf
        drive = travel_time(instance, vehicle_data, second, following.place, False)
        time = service_start(instance.orders[following.place], time, drive)
        if time < inf and time <= following.latest_arrival + SLACK:
            bound, best_after, best_way = cost, after, RELOAD_AFTER if leads else RELOAD_BEFORE
    return bound, best_after, best_way


@inline
def insert(
    instance: Instance, space: Workspace, order: int, vehicle: int, after: int, way: int
) -> None:
    """Puts the order after the given position, in one of the ways in `kinds`."""
    route, visits = space.routes[vehicle], space.visits[vehicle]
    vehicle_data, partner = instance.vehicles[vehicle], instance.orders[order].partner
    touch(space, vehicle)
    account(instance, space, vehicle, -1)
    first, second, last = timing.new_positions(instance, order, after, way)
    between = max(way, 0)
    added, detour = last - after - between, -visits[after + 1].leg
    for position in range(route.size + 1, after + between, -1):
        visits[position + added] = visits[position]
    for position in range(after + between, after, -1):
        visits[position + 1] = visits[position]
    timing.set_order(instance, visits[first], order)
    if partner != order:
        timing.set_order(instance, visits[second], partner)
    if way < SAME_TRIP:
        timing.set_reload(vehicle_data, visits[last if way == RELOAD_AFTER else after + 1])
    for position in range(after + 1, last + 2):
        timing.link(instance, vehicle_data, visits, position)
        detour += visits[position].leg
    if route.size == 0:
        space.state[0].spares = STALE
    route.size += added
    space.route_of[order] = space.route_of[partner] = vehicle
    if instance.has_rules or partner != order or vehicle_data.max_duration < inf:
        measure(instance, space, vehicle)
    else:
        route.distance += detour
        route.charges += charge(instance, order, vehicle)
        route.load += instance.orders[order].size
        first, last = (after + 1, last) if route.lateness == 0 else (1, int(route.size))
        route.lateness = timing.retime(visits, route.size, first, last)
        if instance.plain_load:
            route.overload = overload_of(route.load, vehicle_data.capacity)
        else:
            profile_load(instance, space, vehicle)
    account(instance, space, vehicle, 1)
