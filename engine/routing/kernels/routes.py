"""A route's cost and figures, and the removal of its stops.

A change to a route begins with `account(-1)` and ends with `finish_change`, which keeps the plan's
totals true. Within a step, `undo.touch` comes first.
"""

from math import inf

from engine.jit.compiler import inline, routine
from engine.routing.kernels import kinds
from engine.routing.kernels.layout import ABSENT, NONE, SLACK, STALE, Instance, Record, Workspace
from engine.routing.kernels.loads import is_loaded_for, may_serve, profile_load
from engine.routing.kernels.timing import first_late, link, overtime, retime, travel_distance
from engine.routing.kernels.working_day import measure_day

ALL = -1


@inline
def route_cost(vehicle: Record, route: Record) -> float:
    """`insertion`, `screening` and `shipments` predict how this changes, and must agree."""
    charges = route.charges + route.work_cost + (vehicle.fixed_cost if route.size else 0.0)
    return float(vehicle.distance_rate * route.distance + charges + route.time_cost)


@inline
def account(instance: Instance, space: Workspace, vehicle: int, sign: int) -> None:
    """Takes a route out of the totals (-1) before a change, or puts it back (+1) after."""
    route, totals = space.routes[vehicle], space.totals[0]
    totals.cost += sign * route_cost(instance.vehicles[vehicle], route)
    totals.lateness += sign * route.lateness
    totals.overload += sign * route.overload
    totals.late += sign * (route.lateness > 0)
    totals.overloaded += sign * (route.overload > 0)
    totals.used += sign * ((route.size > 0) | instance.vehicles[vehicle].underway)


@inline
def priced_cost(space: Workspace) -> float:
    totals, state = space.totals[0], space.state[0]
    penalties = state.lateness_price * totals.lateness + state.overload_price * totals.overload
    return float(totals.cost + penalties)


@inline
def charge(instance: Instance, order: int, vehicle: int) -> float:
    """For taking the order from the vehicle that holds it, less its prize."""
    holder = instance.orders[order].holder
    moved = instance.move_cost * ((holder != NONE) & (holder != vehicle))
    return float(moved - (instance.order_rules[order].prize if instance.has_optional else 0.0))


@inline
def overload_of(load: float, capacity: float) -> float:
    return load - capacity if load > capacity + SLACK else 0.0


@inline
def idle_distance(instance: Instance, vehicle: Record) -> float:
    """What a vehicle drives with no stop to make: its way home, if it is out and has one."""
    way_home = travel_distance(instance, vehicle, vehicle.start, vehicle.end, False)
    return way_home if vehicle.underway and way_home < inf else 0.0


@inline
def to_pool(instance: Instance, space: Workspace, order: int) -> None:
    space.pool[space.state[0].pooled] = order
    space.state[0].pooled += 1
    space.route_of[order] = space.route_of[instance.orders[order].partner] = ABSENT


@routine
def measure(instance: Instance, space: Workspace, vehicle: int) -> None:
    """Recomputes a route's figures from its linked visits."""
    route, visits = space.routes[vehicle], space.visits[vehicle]
    vehicle_data = instance.vehicles[vehicle]
    end = visits[route.size + 1]
    if route.size == 0:
        end.leg = idle_distance(instance, vehicle_data)
    distance, load, charges = end.leg, vehicle_data.carried, 0.0
    for position in range(1, route.size + 1):
        visit = visits[position]
        distance += visit.leg
        load += instance.orders[visit.place].size
        if instance.move_cost > 0 or instance.has_optional:
            charges += charge(instance, visit.place, vehicle)
    route.distance, route.load, route.charges = distance, load, charges
    route.lateness = route.overtime = route.overload = route.time_cost = route.work_cost = 0.0
    route.first_trip_end = route.size + 1
    if instance.has_rules:
        measure_day(instance, space, vehicle)
        route.lateness = 1.0 if route.fault else 0.0
    elif route.size > 0:
        route.lateness = retime(visits, route.size, 1, route.size)
        if vehicle_data.max_duration < inf:
            route.overtime = overtime(instance, vehicle_data, visits, route.size, NONE, 0)
            route.lateness += route.overtime
    if route.size > 0:
        route.overload = overload_of(load, vehicle_data.capacity)
    if not instance.plain_load:
        route.overload = 0.0 if profile_load(instance, space, vehicle) == NONE else 1.0


@routine
def finish_change(instance: Instance, space: Workspace, vehicle: int) -> None:
    """Ends a change to a route. Taking a stop out can make a route late or close a leg, so
    stops go to the pool until it breaks no rule that is hard at present."""
    route = space.routes[vehicle]
    measure(instance, space, vehicle)
    soft = space.state[0].soft
    overloaded = route.overload > 0 and not (soft and instance.plain_load)
    if route.distance == inf or overloaded or (route.lateness > 0 and not soft):
        remove_violations(instance, space, vehicle)
    account(instance, space, vehicle, 1)


@routine
def remove_violations(instance: Instance, space: Workspace, vehicle: int) -> None:
    route, visits = space.routes[vehicle], space.visits[vehicle]
    while route.size > 0:
        position = _first_violation(instance, space, vehicle)
        if position == 0:
            return
        while position > 1 and visits[position].kind != kinds.ORDER:
            position -= 1
        drop_stop(instance, space, vehicle, position)
        drop_empty_trips(instance, space, vehicle)
        measure(instance, space, vehicle)


@routine
def _first_violation(instance: Instance, space: Workspace, vehicle: int) -> int:
    route, visits = space.routes[vehicle], space.visits[vehicle]
    for position in range(1, route.size + 1):
        place = visits[position].place
        has_left = instance.vehicles[vehicle].underway and position < route.first_trip_end
        loaded = is_loaded_for(instance.orders[place], has_left)
        if not (loaded and may_serve(instance, place, vehicle)):
            return position
    if route.lateness > 0 or route.distance == inf:
        if instance.has_rules:
            return int(route.fault)
        return first_late(visits, route.size) or int(route.size)
    if route.overload > 0:
        return int(route.size) if instance.plain_load else profile_load(instance, space, vehicle)
    return 0


@inline
def take_out(instance: Instance, space: Workspace, visit: Record) -> None:
    """Every stop leaves its route this way, an order for the pool. `close_gaps` must follow."""
    if visit.kind == kinds.ORDER and space.route_of[visit.place] != ABSENT:
        order = instance.orders[visit.place]
        to_pool(instance, space, order.partner if order.follows else visit.place)
    visit.kind = kinds.REMOVED


@inline
def close_gaps(instance: Instance, space: Workspace, vehicle: int, first: int) -> int:
    """Moves visits up over those taken out, of which none stands before `first`, and over their
    partners. Returns how many stops now stand before those that began at `first`."""
    route, visits = space.routes[vehicle], space.visits[vehicle]
    ahead = first - 1
    if instance.has_shipments:
        lowest = first
        for position in range(route.size, 0, -1):
            visit = visits[position]
            if visit.kind == kinds.ORDER and space.route_of[visit.place] == ABSENT:
                visit.kind, lowest = kinds.REMOVED, min(lowest, position)
                ahead -= position < first
        first = lowest
    kept, follows_gap = first, False
    for position in range(first, route.size + 2):
        if visits[position].kind == kinds.REMOVED:
            follows_gap = True
            continue
        visits[kept] = visits[position]
        if follows_gap:
            link(instance, instance.vehicles[vehicle], visits, kept)
            follows_gap = False
        kept += 1
    route.size = kept - 2
    return ahead


@routine
def drop_stop(instance: Instance, space: Workspace, vehicle: int, position: int) -> None:
    take_out(instance, space, space.visits[vehicle, position])
    close_gaps(instance, space, vehicle, position)


@routine
def drop_empty_trips(instance: Instance, space: Workspace, vehicle: int) -> None:
    """Only the trip that a vehicle is already on may be empty."""
    visits = space.visits[vehicle]
    for position in range(space.routes[vehicle].size, 0, -1):
        if visits[position].kind == kinds.RELOAD:
            leads = position == 1 and not instance.vehicles[vehicle].underway
            if leads or visits[position + 1].kind != kinds.ORDER:
                drop_stop(instance, space, vehicle, position)


@routine
def remove_orders(instance: Instance, space: Workspace, vehicle: int, stamp: int) -> None:
    """Sends the route's orders that are marked with the stamp to the pool, or with ALL, all."""
    state, pooled = space.state[0], space.state[0].pooled
    for position in range(1, space.routes[vehicle].size + 1):
        visit = space.visits[vehicle, position]
        if visit.kind == kinds.ORDER and (stamp == ALL or space.marks[visit.place] == stamp):
            take_out(instance, space, visit)
    if state.pooled > pooled:
        account(instance, space, vehicle, -1)
        close_gaps(instance, space, vehicle, 1)
        drop_empty_trips(instance, space, vehicle)
        finish_change(instance, space, vehicle)
        state.spares = STALE


@inline
def new_stamp(space: Workspace) -> int:
    """A number that no mark holds yet."""
    space.state[0].stamp += 1
    return int(space.state[0].stamp)
