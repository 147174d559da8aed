"""A shipment's cheapest two places in one route.

For each place of the pickup, it walks on through the trip while time and room hold, and tries the
delivery after each stop. Under a fleet's rules that walk only rules places out, and a place that
may be the best so far is then priced exactly.
"""

from math import inf

from engine.jit.compiler import inline, routine
from engine.jit.random_numbers import uniform
from engine.routing.kernels import kinds
from engine.routing.kernels.best_times import open_window
from engine.routing.kernels.kinds import RELOAD_AFTER, RELOAD_BEFORE, SAME_TRIP
from engine.routing.kernels.layout import NONE, SLACK, Instance, Record, Workspace
from engine.routing.kernels.loads import can_collect, fills_own_trip, has_room_on_leg
from engine.routing.kernels.screening import IDLE_BLINK
from engine.routing.kernels.timing import (
    first_reaching,
    service_start,
    toll,
    travel_distance,
    travel_time,
    visit_start,
)
from engine.routing.kernels.working_day import insertion_cost, least_hours, service_after, time_cost


@routine
def cheapest_pair(
    instance: Instance, space: Workspace, pickup: int, vehicle: int, bound: float, method: int
) -> tuple[float, int, int]:
    """As `insertion.cheapest_in_route`, but without the costs that are the same in all places."""
    route, visits = space.routes[vehicle], space.visits[vehicle]
    vehicle_data, pickup_data = instance.vehicles[vehicle], instance.orders[pickup]
    drops = space.drops
    delivery, best_after, best_way = int(pickup_data.partner), NONE, SAME_TRIP
    if instance.has_rules and route.stops + 2 > vehicle_data.max_stops:
        return bound, best_after, best_way
    blink = IDLE_BLINK if route.size == 0 and instance.has_models else instance.tuning.blink
    blink *= method == kinds.BLINKING
    last = _list_drops(instance, space, delivery, vehicle)
    direct = _leg_cost(instance, vehicle_data, pickup, delivery, False)
    row, rate, has_rules = (
        vehicle_data.rows + pickup,
        vehicle_data.distance_rate,
        instance.has_rules,
    )
    to_pickup, from_pickup = instance.distance_to[row], instance.distance[row]
    from_delivery, due = instance.distance[vehicle_data.rows + delivery], pickup_data.due
    for after in range(first_reaching(visits, route.size, pickup_data.ready - SLACK), last + 1):
        before, following = visits[after], visits[after + 1]
        if before.departure > due + SLACK:
            break
        inward = rate * (to_pickup[before.place] - following.leg)
        together = direct + rate * from_delivery[following.place]
        apart = rate * from_pickup[following.place]
        if has_rules:
            inward += _work_cost(instance, vehicle_data, before.place, pickup, True)
            inward -= _present_work_cost(instance, vehicle_data, route, before, following)
            together += _work_cost(instance, vehicle_data, delivery, following.place, False)
            apart += _work_cost(instance, vehicle_data, pickup, following.place, False)
        if not (inward + together < bound or inward + apart + drops[after + 1].least_cost < bound):
            continue
        if _fits_in_time(instance, vehicle_data, before, pickup, following):
            costs = inward + together, inward + apart
            cost, way = _cheapest_drop(instance, space, pickup, vehicle, after, costs, bound, blink)
            if cost < bound:
                bound, best_after, best_way = cost, after, way
    if vehicle_data.reload >= 0:
        cost, after, way = _cheapest_own_trip(instance, space, pickup, vehicle, bound)
        if after != NONE:
            return cost, after, way
    return bound, best_after, best_way


@inline
def _leg_cost(
    instance: Instance, vehicle: Record, origin: int, place: int, transposed: bool
) -> float:
    cost = vehicle.distance_rate * travel_distance(instance, vehicle, origin, place, transposed)
    return float(cost + _work_cost(instance, vehicle, origin, place, transposed))


@inline
def _work_cost(
    instance: Instance, vehicle: Record, origin: int, place: int, transposed: bool
) -> float:
    """A closed leg at a rate of nothing gives nan, so costs are only ever tested with `<`."""
    cost = toll(instance, vehicle, origin, place)
    if vehicle.driving_rate > 0:
        cost += vehicle.driving_rate * travel_time(instance, vehicle, origin, place, transposed)
    return cost


@inline
def _present_work_cost(
    instance: Instance, vehicle: Record, route: Record, before: Record, following: Record
) -> float:
    """Of the leg between these two visits, or of an empty route."""
    if route.size == 0:
        return float(route.time_cost)
    cost = vehicle.driving_rate * following.drive
    return float(cost + toll(instance, vehicle, before.place, following.place))


@inline
def _list_drops(instance: Instance, space: Workspace, delivery: int, vehicle: int) -> int:
    """Fills `space.drops`. Returns the last position that the delivery could follow in time."""
    route, visits, drops = space.routes[vehicle], space.visits[vehicle], space.drops
    vehicle_data, order = instance.vehicles[vehicle], instance.orders[delivery]
    row, rate, has_rules = (
        vehicle_data.rows + delivery,
        vehicle_data.distance_rate,
        instance.has_rules,
    )
    inward, outward, ready = instance.distance_to[row], instance.distance[row], order.ready
    last = route.size
    while last > 0 and visits[last].departure > order.due + SLACK:
        last -= 1
    least = drops[last + 1].least_cost = inf
    for after in range(last, 0, -1):
        before, following, cost = visits[after], visits[after + 1], inf
        if following.latest_arrival + SLACK >= ready:
            cost = rate * (inward[before.place] + outward[following.place] - following.leg)
            if has_rules:
                cost += _work_cost(instance, vehicle_data, before.place, delivery, True)
                cost += _work_cost(instance, vehicle_data, delivery, following.place, False)
                cost -= _present_work_cost(instance, vehicle_data, route, before, following)
            if cost < least and _fits_in_time(instance, vehicle_data, before, delivery, following):
                least = cost
        drops[after].cost, drops[after].least_cost = cost, least
    for after in range(1, 1 + last * has_rules):
        drops[after].busy = drops[after - 1].busy + visits[after].drive + visits[after].service
    return int(last)


@inline
def _fits_in_time(
    instance: Instance, vehicle: Record, before: Record, order: int, following: Record
) -> bool:
    """Whether one stop could stand there by itself, setups aside."""
    stop = instance.orders[order]
    drive = travel_time(instance, vehicle, before.place, order, True)
    start = service_start(stop, before.departure, drive)
    service = instance.tasks[vehicle.type, order].service
    if instance.has_rules:
        service -= instance.tasks[vehicle.type, following.place].setup
    end = start + service + travel_time(instance, vehicle, order, following.place, False)
    return bool((start <= stop.due + SLACK) & (end <= following.latest_arrival + SLACK))


@inline
def _cheapest_drop(
    instance: Instance,
    space: Workspace,
    pickup: int,
    vehicle: int,
    after: int,
    costs: tuple[float, float],
    bound: float,
    blink: float,
) -> tuple[float, int]:
    """With the pickup after this position: the least cost under `bound`, and the stops between.
    `costs` are the detours for both stops in a row, and for the pickup alone."""
    route, visits, drops = space.routes[vehicle], space.visits[vehicle], space.drops
    vehicle_data, delivery = instance.vehicles[vehicle], int(instance.orders[pickup].partner)
    origin, place = int(visits[after].place), pickup
    is_set_up = visits[after].kind == kinds.ORDER or (after == 0 and vehicle_data.is_set_up)
    time, busy, latest = visits[after].departure, drops[after].busy, inf
    position, cost, best_way = after, costs[0], SAME_TRIP
    while has_room_on_leg(instance, space, pickup, vehicle, position):
        visit = visits[position]
        start, drive, service = visit_start(visit, time), visit.drive, visit.service
        if position <= after + 1:
            start, drive, service = _serve(instance, vehicle_data, origin, place, time, is_set_up)
        due = visit.latest_arrival
        # The stop after the pickup may be spared its setup, and so have longer than it had.
        if position == after or service < visit.service:
            due = instance.orders[place].due
        if start > due + SLACK or start == inf:
            break
        time, latest, busy = (
            start + service,
            min(latest, due - busy - drive),
            busy + drive + service,
        )
        following = visits[position + 1]
        if cost < bound:
            start, drive, service = _serve(instance, vehicle_data, place, delivery, time, True)
            due, goal = instance.orders[delivery].due, int(following.place)
            onward = service + travel_time(instance, vehicle_data, delivery, goal, False)
            if instance.has_rules and following.kind == kinds.ORDER:
                spared = service_after(instance, vehicle_data, goal, delivery, True)
                onward += min(0.0, spared - following.service)
            is_in_time = start <= min(due, following.latest_arrival - onward) + SLACK
            if is_in_time and start < inf and uniform(space.rng) >= blink:
                if instance.has_rules:
                    left = route.busy - drops[position].busy - following.drive * (route.size > 0)
                    due = min(due, following.latest_arrival - onward)
                    added = busy + drive + onward + left - route.busy
                    end = start + onward + left
                    hours = least_hours(route, end, min(latest, due - busy - drive), added)
                    way = position - after
                    cost += time_cost(vehicle_data, hours) - route.time_cost * (route.size > 0)
                    is_short = vehicle_data.worked + hours <= vehicle_data.max_duration + SLACK
                    may_win = is_short and cost < bound
                    cost = _price(instance, space, pickup, vehicle, after, way) if may_win else inf
                elif not _is_known_in_time(instance, vehicle_data, delivery, following):
                    cost = inf
                if cost < bound:
                    bound, best_way = cost, position - after
        position += 1
        if following.kind != kinds.ORDER or not costs[1] + drops[position].least_cost < bound:
            break
        origin, place, is_set_up = place, int(following.place), True
        cost = costs[1] + drops[position].cost
    return bound, best_way


@inline
def _serve(
    instance: Instance, vehicle: Record, origin: int, order: int, free: float, is_set_up: bool
) -> tuple[float, float, float]:
    """When its service starts, how long the drive there takes, and how long the service."""
    drive = travel_time(instance, vehicle, origin, order, False)
    start = service_start(instance.orders[order], free, drive)
    if not instance.has_rules:
        return start, drive, instance.orders[order].service
    start = max(start, open_window(instance, order, start).ready)
    return start, drive, service_after(instance, vehicle, order, origin, is_set_up)


@inline
def _is_known_in_time(instance: Instance, vehicle: Record, origin: int, following: Record) -> bool:
    drive = travel_time(instance, vehicle, origin, following.place, False)
    return bool(instance.orders[following.place].known + drive <= following.latest_arrival + SLACK)


@routine
def _price(
    instance: Instance, space: Workspace, pickup: int, vehicle: int, after: int, way: int
) -> float:
    delivery = int(instance.orders[pickup].partner)
    if not can_collect(instance, space, delivery, vehicle, after + max(way, 0), way):
        return inf
    return insertion_cost(instance, space, vehicle, pickup, after, way)


@routine
def _cheapest_own_trip(
    instance: Instance, space: Workspace, pickup: int, vehicle: int, bound: float
) -> tuple[float, int, int]:
    """Tries the shipment as a trip of its own: after each trip, or before one that has not left."""
    route, visits = space.routes[vehicle], space.visits[vehicle]
    vehicle_data, delivery = instance.vehicles[vehicle], int(instance.orders[pickup].partner)
    best_after, best_way, depot = NONE, SAME_TRIP, int(vehicle_data.depot)
    for after in range(route.size + 1):
        before, following = visits[after], visits[after + 1]
        leads = after == 0 and not vehicle_data.underway
        if (route.size == 0) if leads else (following.kind == kinds.ORDER):
            continue
        if before.departure > instance.orders[pickup].due + SLACK:
            break
        if following.latest_arrival + SLACK < instance.orders[delivery].ready:
            continue
        way, cost = RELOAD_BEFORE, _leg_cost(instance, vehicle_data, pickup, delivery, False)
        origin, goal = int(before.place), int(following.place)
        if leads:
            way, goal = RELOAD_AFTER, depot
            cost += _leg_cost(instance, vehicle_data, depot, following.place, False)
        else:
            origin = depot
            cost += _leg_cost(instance, vehicle_data, before.place, depot, False)
        cost += _leg_cost(instance, vehicle_data, origin, pickup, False)
        cost += _leg_cost(instance, vehicle_data, delivery, goal, False)
        cost -= vehicle_data.distance_rate * following.leg
        cost -= _present_work_cost(instance, vehicle_data, route, before, following)
        if cost < bound and fills_own_trip(instance, pickup, vehicle, leads):
            cost = _price(instance, space, pickup, vehicle, after, way)
            if cost < bound:
                bound, best_after, best_way = cost, after, way
    return bound, best_after, best_way
