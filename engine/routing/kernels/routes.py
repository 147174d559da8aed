"""Changes to routes that keep their figures and the plan's totals true, and their undoing."""

from math import inf

from engine.jit.compiler import inline, routine
from engine.routing.kernels.layout import ABSENT, NONE, SLACK, Instance, Workspace
from engine.routing.kernels.loads import is_loaded_for, may_serve, profile_load
from engine.routing.kernels.timing import first_late, link, place_end, retime


@inline
def account(instance: Instance, space: Workspace, vehicle: int, sign: int) -> None:
    """Takes a route out of the totals (-1) before a change, or puts it back (+1) after."""
    route, totals = space.routes[vehicle], space.totals[0]
    totals.cost += sign * route.cost
    totals.lateness += sign * route.lateness
    totals.overload += sign * route.overload
    totals.late += sign * (route.lateness > 0)
    totals.heavy += sign * (route.overload > 0)
    totals.used += sign * ((route.size > 0) | instance.vehicles[vehicle].underway)


@inline
def priced_cost(space: Workspace) -> float:
    totals, state = space.totals[0], space.state[0]
    fines = state.lateness_price * totals.lateness + state.overload_price * totals.overload
    return float(totals.cost + fines)


@inline
def move_charge(instance: Instance, place: int, vehicle: int) -> float:
    holder = instance.orders[place].holder
    return float(instance.move_cost * ((holder != NONE) & (holder != vehicle)))


@inline
def overload_of(load: float, capacity: float) -> float:
    return load - capacity if load > capacity + SLACK else 0.0


@inline
def idle_distance(instance: Instance, vehicle: int) -> float:
    """What a vehicle drives with no stop to make: its way home, if it is out and has one."""
    details = instance.vehicles[vehicle]
    way_home = instance.distance[details.start, details.end]
    return way_home if details.underway and way_home < inf else 0.0


@inline
def to_pool(space: Workspace, order: int) -> None:
    space.pool[space.state[0].pooled] = order
    space.state[0].pooled += 1
    space.route_of[order] = ABSENT


@routine
def measure(instance: Instance, space: Workspace, vehicle: int) -> None:
    """Recomputes a route's figures from its linked visits."""
    route, visits, details = (
        space.routes[vehicle],
        space.visits[vehicle],
        instance.vehicles[vehicle],
    )
    end = visits[route.size + 1]
    if route.size == 0:
        end.leg = idle_distance(instance, vehicle)
    distance, load, charges = end.leg, details.carried, 0.0
    for position in range(1, route.size + 1):
        visit = visits[position]
        distance += visit.leg
        load += instance.orders[visit.place].size
        if instance.move_cost > 0:
            charges += move_charge(instance, visit.place, vehicle)
    route.distance, route.load, route.cost = distance, load, distance
    route.lateness = route.overload = 0.0
    route.first_trip_end = route.size + 1
    if route.size > 0:
        route.cost += charges + details.fixed_cost
        route.lateness = retime(visits, route.size)
        route.overload = overload_of(load, details.capacity)
    if not instance.plain_load:
        route.overload = 0.0 if profile_load(instance, space, vehicle) == NONE else 1.0


@inline
def settle(instance: Instance, space: Workspace, vehicle: int) -> None:
    """Ends a change to a route. Taking a stop out can make a route late or close a leg, so
    stops go to the pool until it breaks no rule that is hard at present."""
    route = space.routes[vehicle]
    measure(instance, space, vehicle)
    soft = space.state[0].soft
    too_heavy = route.overload > 0 and not (soft and instance.plain_load)
    if route.distance == inf or too_heavy or (route.lateness > 0 and not soft):
        shed_faults(instance, space, vehicle)
    account(instance, space, vehicle, 1)


@routine
def shed_faults(instance: Instance, space: Workspace, vehicle: int) -> None:
    route, visits = space.routes[vehicle], space.visits[vehicle]
    while route.size > 0:
        position = _first_fault(instance, space, vehicle)
        if position == 0:
            return
        while position > 1 and visits[position].place >= instance.order_count:
            position -= 1
        if visits[position].place < instance.order_count:
            to_pool(space, visits[position].place)
        drop_stop(instance, space, vehicle, position)
        drop_empty_trips(instance, space, vehicle)
        measure(instance, space, vehicle)


@inline
def _first_fault(instance: Instance, space: Workspace, vehicle: int) -> int:
    route, visits = space.routes[vehicle], space.visits[vehicle]
    for position in range(1, route.size + 1):
        place = visits[position].place
        has_left = instance.vehicles[vehicle].underway and position < route.first_trip_end
        loaded = is_loaded_for(instance.orders[place], has_left)
        if not (loaded and may_serve(instance, place, vehicle)):
            return position
    if route.lateness > 0 or route.distance == inf:
        return first_late(visits, route.size)
    if route.overload > 0:
        return int(route.size) if instance.plain_load else profile_load(instance, space, vehicle)
    return 0


@routine
def drop_stop(instance: Instance, space: Workspace, vehicle: int, position: int) -> None:
    route, visits = space.routes[vehicle], space.visits[vehicle]
    for later in range(position, route.size + 1):
        visits[later] = visits[later + 1]
    route.size -= 1
    link(instance, visits, position)


@routine
def drop_empty_trips(instance: Instance, space: Workspace, vehicle: int) -> None:
    """Only the trip that a vehicle is already on may be empty."""
    visits = space.visits[vehicle]
    for position in range(space.routes[vehicle].size, 0, -1):
        if visits[position].place >= instance.order_count:
            leads = position == 1 and not instance.vehicles[vehicle].underway
            if leads or visits[position + 1].place >= instance.order_count:
                drop_stop(instance, space, vehicle, position)


@routine
def dissolve(instance: Instance, space: Workspace, vehicle: int) -> None:
    """Sends all of a route's orders to the pool."""
    route, visits = space.routes[vehicle], space.visits[vehicle]
    account(instance, space, vehicle, -1)
    for position in range(1, route.size + 1):
        if visits[position].place < instance.order_count:
            to_pool(space, visits[position].place)
    route.size = 0
    place_end(instance.vehicles[vehicle], visits[1])
    link(instance, visits, 1)
    measure(instance, space, vehicle)
    account(instance, space, vehicle, 1)
    space.state[0].spares = NONE


@routine
def remove_marked(instance: Instance, space: Workspace, vehicle: int, stamp: int) -> None:
    """Sends the route's marked orders to the pool."""
    route, visits = space.routes[vehicle], space.visits[vehicle]
    size = route.size
    for position in range(size, 0, -1):
        place = visits[position].place
        if place < instance.order_count and space.marks[place] == stamp:
            if route.size == size:
                account(instance, space, vehicle, -1)
            to_pool(space, place)
            drop_stop(instance, space, vehicle, position)
    if route.size < size:
        drop_empty_trips(instance, space, vehicle)
        settle(instance, space, vehicle)
        space.state[0].spares = NONE


@inline
def new_stamp(space: Workspace) -> int:
    """A number that no mark holds yet."""
    space.state[0].stamp += 1
    return int(space.state[0].stamp)
