"""An order's cheapest place in one route, in a problem that `has_rules`.

Each place gets a lower bound on its cost in constant time. The places are then timed exactly,
lowest bound first, until no bound is under the best cost found. The bounds assume that a further
stop brings a day's end forward by no more than the driving and setup that it saves.
"""

from math import inf

from engine.jit.compiler import inline, routine
from engine.jit.random_numbers import uniform
from engine.routing.kernels import kinds
from engine.routing.kernels.best_times import open_window, working_time
from engine.routing.kernels.kinds import RELOAD_AFTER, RELOAD_BEFORE, SAME_TRIP
from engine.routing.kernels.layout import NONE, SLACK, Instance, Record, Workspace
from engine.routing.kernels.loads import can_collect, fills_own_trip, has_room
from engine.routing.kernels.timing import toll, travel_distance, travel_time
from engine.routing.kernels.working_day import (
    is_too_far,
    least_hours,
    list_steps,
    service_after,
    time_cost,
)

IDLE_BLINK = 0.15
"""That an idle vehicle is passed over. The cheapest for one order may not suit a whole route."""


@routine
def cheapest_by_rules(
    instance: Instance, space: Workspace, order: int, vehicle: int, bound: float, method: int
) -> tuple[float, int, int]:
    """As `insertion.cheapest_in_route`, but without the costs that are the same in all places."""
    route, vehicle_data = space.routes[vehicle], instance.vehicles[vehicle]
    best_after, best_way = NONE, SAME_TRIP
    if route.stops + 1 > vehicle_data.max_stops:
        return bound, best_after, best_way
    count = _list_places(instance, space, order, vehicle, bound, method)
    while count > 0:
        place = space.places[0]
        for index in range(1, count):
            if space.places[index].least_cost < place.least_cost:
                place = space.places[index]
        cost, place.least_cost = place.least_cost, inf
        if cost >= bound:
            break
        if not place.is_exact:
            steps = list_steps(instance, space, vehicle, order, place.after, place.way)
            hours = working_time(instance, space, vehicle_data, steps)
            cost = inf if hours == inf else place.other_cost + time_cost(vehicle_data, hours)
        if cost < bound:
            bound, best_after, best_way = cost, int(place.after), int(place.way)
    return bound, best_after, best_way


@routine
def _list_places(
    instance: Instance, space: Workspace, order: int, vehicle: int, bound: float, method: int
) -> int:
    """Fills `space.places` with those that may cost less than `bound`, and counts them."""
    route, visits = space.routes[vehicle], space.visits[vehicle]
    vehicle_data, order_data = instance.vehicles[vehicle], instance.orders[order]
    # Whether an optional order pays is a matter of its true cost.
    weighs_delay = method == kinds.SEQUENTIAL and order_data.weight > 0
    weight = space.state[0].delay_weight if weighs_delay else 0.0
    blink = instance.tuning.blink if route.size > 0 else IDLE_BLINK
    count, busy, free = 0, 0.0, -inf
    row, can_reload = vehicle_data.rows + order, vehicle_data.reload >= 0
    inward, outward = instance.distance_to[row], instance.distance[row]
    time_in, time_out = instance.duration_to[row], instance.duration[row]
    rate, driving_rate = vehicle_data.distance_rate, vehicle_data.driving_rate
    scale, due, ready = vehicle_data.duration_scale, order_data.due, order_data.ready
    most = bound / (1 - weight) if route.size > 0 and len(instance.tolls) == 0 else inf
    for after in range(route.size + 1):
        before, following = visits[after], visits[after + 1]
        if before.departure > due + SLACK:
            break
        spent = before.drive + before.service if after > 0 else 0.0
        busy += spent
        # When the vehicle is free here, if this trip has waited for the order's release.
        if before.kind == kinds.ORDER:
            free = free + spent if free + before.drive <= before.latest_arrival + SLACK else inf
        elif after > 0 or not vehicle_data.underway:
            free = instance.order_rules[order].release
        if following.latest_arrival + SLACK < ready:
            continue
        leads = after == 0 and not vehicle_data.underway
        may_reload = route.size > 0 if leads else following.kind != kinds.ORDER
        # Most places are too far off the way, and this says so sooner than `_screen`.
        cost = rate * (inward[before.place] + outward[following.place] - following.leg)
        if driving_rate > 0:
            driving = scale * (time_in[before.place] + time_out[following.place])
            cost += driving_rate * (driving - following.drive)
        for turn in range(cost >= most, 1 + (may_reload and can_reload)):
            place = space.places[count]
            place.after = after
            place.way = SAME_TRIP if turn == 0 else RELOAD_AFTER if leads else RELOAD_BEFORE
            cost = _screen(instance, space, order, vehicle, place, free, busy, weight, bound)
            if cost >= bound or not _carries(instance, space, order, vehicle, place):
                continue
            if method != kinds.BLINKING or uniform(space.rng) >= blink:
                place.least_cost = cost
                count += 1
    return count


@inline
def _screen(
    instance: Instance,
    space: Workspace,
    order: int,
    vehicle: int,
    place: Record,
    free: float,
    busy: float,
    weight: float,
    bound: float,
) -> float:
    """A lower bound on the place's cost, or inf. `busy` is the driving and service before it."""
    route, vehicle_data = space.routes[vehicle], instance.vehicles[vehicle]
    before, following = space.visits[vehicle, place.after], space.visits[vehicle, place.after + 1]
    origin, goal, depot = int(before.place), int(following.place), int(vehicle_data.depot)
    is_set_up = before.kind == kinds.ORDER or (place.after == 0 and vehicle_data.is_set_up)
    direct = following.drive if route.size > 0 else 0.0
    tolls = -toll(instance, vehicle_data, origin, goal) if route.size > 0 else 0.0
    detour, driving, inward, outward = -following.leg, 0.0, 0.0, 0.0
    if place.way == RELOAD_BEFORE:
        detour += travel_distance(instance, vehicle_data, origin, depot, False)
        driving = travel_time(instance, vehicle_data, origin, depot, False)
        tolls += toll(instance, vehicle_data, origin, depot)
        inward, origin, is_set_up = driving + vehicle_data.reload, depot, False
        free = instance.order_rules[order].release
    elif place.way == RELOAD_AFTER:
        detour += travel_distance(instance, vehicle_data, depot, goal, False)
        driving = travel_time(instance, vehicle_data, depot, goal, False)
        tolls += toll(instance, vehicle_data, depot, goal)
        outward, goal = driving + vehicle_data.reload, depot
    detour += travel_distance(instance, vehicle_data, origin, order, True)
    detour += travel_distance(instance, vehicle_data, order, goal, False)
    there = travel_time(instance, vehicle_data, origin, order, True)
    onward = travel_time(instance, vehicle_data, order, goal, False)
    driving += there + onward - direct
    tolls += toll(instance, vehicle_data, origin, order) + toll(instance, vehicle_data, order, goal)
    cost = vehicle_data.distance_rate * detour + vehicle_data.driving_rate * driving + tolls
    cost *= 1 - weight
    if detour == inf or (cost >= bound and route.size > 0):
        return inf
    if is_too_far(vehicle_data, route.distance + detour, route.driving + driving):
        return inf
    order_data = instance.orders[order]
    time = max(max(before.departure + inward, free), order_data.known) + there
    service, setup = service_after(instance, vehicle_data, order, origin, is_set_up), 0.0
    if following.kind == kinds.ORDER:
        stays = place.way != RELOAD_AFTER
        setup = service_after(instance, vehicle_data, int(following.place), order, stays)
        setup -= following.service
    cost += vehicle_data.service_rate * (service + setup)
    outward += onward + service + min(0.0, setup)
    inward += there
    next_start = max(time, open_window(instance, order, time).ready) + outward
    if (
        time == inf
        or time > order_data.due + SLACK
        or next_start > following.latest_arrival + SLACK
    ):
        return inf
    if weight > 0:
        delay = max(0.0, next_start - (following.departure - following.service)) * (route.size > 0)
        cost += weight * instance.distance_price * delay / vehicle_data.duration_scale
    added = inward + outward - direct
    start = min(order_data.due, following.latest_arrival - outward) - inward - busy
    hours = least_hours(route, next_start + route.busy - busy - direct, start, added)
    if vehicle_data.worked + hours > vehicle_data.max_duration + SLACK:
        return inf
    place.is_exact = vehicle_data.has_plain_times and added >= 0
    place.other_cost = cost - route.time_cost
    return float(place.other_cost + time_cost(vehicle_data, hours))


@routine
def _carries(instance: Instance, space: Workspace, order: int, vehicle: int, place: Record) -> bool:
    if instance.plain_load:
        return True
    if place.way == SAME_TRIP:
        fits = has_room(instance, space, order, vehicle, place.after)
    else:
        fits = fills_own_trip(instance, order, vehicle, place.way == RELOAD_AFTER)
    return fits and can_collect(instance, space, order, vehicle, place.after, place.way)
