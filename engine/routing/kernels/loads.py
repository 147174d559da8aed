"""Loads along a route, for problems with several dimensions, both kinds, shipments or reloads.

A shipment's pickup adds to the load, and its delivery adds a negative amount.
"""

from engine.jit.compiler import inline, routine
from engine.routing.kernels import kinds
from engine.routing.kernels.layout import NONE, SLACK, Instance, Record, Workspace

BEFORE, AFTER, AT = range(3)


@routine
def profile_load(instance: Instance, space: Workspace, vehicle: int) -> int:
    """Fills `peaks`: for the leg that leaves each position, its load, and the highest of its trip
    up to it and from it on. Returns the last stop of the first overloaded trip, or NONE."""
    route, visits, peaks = space.routes[vehicle], space.visits[vehicle], space.peaks[vehicle]
    overloaded, first = NONE, 0
    while first <= route.size:
        last = first
        while last < route.size and visits[last + 1].kind == kinds.ORDER:
            last += 1
        if first == 0:
            route.first_trip_end = last + 1
        for dimension in range(instance.demand.shape[1]):
            load = instance.carried[vehicle, dimension] if first == 0 else 0.0
            for position in range(first + 1, last + 1):
                place = visits[position].place
                if instance.orders[place].delivery:
                    load += instance.demand[place, dimension]
            peak = load
            for position in range(first, last + 1):
                place = visits[position].place
                amount = instance.demand[place, dimension]
                load += -amount if instance.orders[place].delivery else amount
                if instance.has_rules:
                    load += instance.collect[place, dimension]
                peak = max(peak, load)
                peaks[position, BEFORE, dimension] = peak
                peaks[position, AT, dimension] = load
            for position in range(last, first - 1, -1):
                load = max(load, peaks[position, AT, dimension])
                peaks[position, AFTER, dimension] = load
            too_heavy = peak > instance.capacity[vehicle, dimension] + SLACK
            if too_heavy and last > first and overloaded == NONE:
                overloaded = last
        first = last + 1
    return overloaded


@inline
def may_serve(instance: Instance, order: int, vehicle: int) -> bool:
    group = instance.orders[order].group
    return bool(group == NONE or instance.allowed[group, vehicle])


@inline
def is_loaded_for(order: Record, trip_has_left: bool) -> bool:
    """A trip that has left takes just the deliveries that are on board."""
    return bool(not order.delivery or order.on_board == trip_has_left)


@inline
def has_room(instance: Instance, space: Workspace, order: int, vehicle: int, after: int) -> bool:
    """Whether the trip can carry the order, if that is served next after the given position."""
    has_left = instance.vehicles[vehicle].underway and after < space.routes[vehicle].first_trip_end
    side = BEFORE if instance.orders[order].delivery else AFTER
    fits = is_loaded_for(instance.orders[order], has_left)
    for dimension in range(instance.demand.shape[1]):
        load = space.peaks[vehicle, after, side, dimension] + instance.demand[order, dimension]
        fits &= load <= instance.capacity[vehicle, dimension] + SLACK
    return fits


@inline
def has_room_on_leg(
    instance: Instance, space: Workspace, order: int, vehicle: int, after: int
) -> bool:
    fits = True
    for dimension in range(instance.demand.shape[1]):
        load = space.peaks[vehicle, after, AT, dimension] + instance.demand[order, dimension]
        fits &= load <= instance.capacity[vehicle, dimension] + SLACK
    return fits


@inline
def fills_own_trip(instance: Instance, order: int, vehicle: int, first_trip: bool) -> bool:
    """Whether a new trip could carry the order alone."""
    fits = is_loaded_for(instance.orders[order], False)
    for dimension in range(instance.demand.shape[1]):
        load = instance.carried[vehicle, dimension] if first_trip else 0.0
        load += instance.demand[order, dimension]
        fits &= load <= instance.capacity[vehicle, dimension] + SLACK
    return fits


@routine
def can_collect(
    instance: Instance, space: Workspace, order: int, vehicle: int, after: int, way: int
) -> bool:
    """Whether what is taken back at the order fits, from there to the end of its trip."""
    for dimension in range(instance.demand.shape[1]):
        load = instance.collect[order, dimension]
        if load == 0:
            continue
        if not instance.orders[order].delivery:
            load += max(0.0, instance.demand[order, dimension])
        if way >= kinds.SAME_TRIP:
            load += space.peaks[vehicle, after, AFTER, dimension]
        elif way == kinds.RELOAD_AFTER:
            load += instance.carried[vehicle, dimension]
        if load > instance.capacity[vehicle, dimension] + SLACK:
            return False
    return True


@routine
def can_skip_reload(instance: Instance, space: Workspace, vehicle: int, reload: int) -> bool:
    """Whether the trips on both sides of the reload at this position fit into one."""
    route, visits, peaks = space.routes[vehicle], space.visits[vehicle], space.peaks[vehicle]
    if instance.vehicles[vehicle].underway and reload == route.first_trip_end:
        position = reload + 1
        while visits[position].kind == kinds.ORDER:
            if instance.orders[visits[position].place].delivery:
                return False
            position += 1
    for dimension in range(instance.demand.shape[1]):
        brought_back = peaks[reload - 1, AFTER, dimension]
        taken_out = peaks[reload, BEFORE, dimension]
        peak = max(
            peaks[reload - 1, BEFORE, dimension] + taken_out,
            peaks[reload, AFTER, dimension] + brought_back,
        )
        if peak > instance.capacity[vehicle, dimension] + SLACK:
            return False
    return True


@routine
def weigh_steps(instance: Instance, space: Workspace, vehicle: int, count: int) -> None:
    """Fills `space.step_loads` with the load on the leg of each step up to `count`."""
    steps, first = space.steps, 1
    while first <= count:
        end = first
        while steps[end].place < instance.order_count:
            end += 1
        for dimension in range(instance.demand.shape[1]):
            load = instance.carried[vehicle, dimension] if first == 1 else 0.0
            for position in range(first, end):
                place = steps[position].place
                load += instance.demand[place, dimension] * instance.orders[place].delivery
            for position in range(first, end + 1):
                place = steps[position].place
                space.step_loads[position, dimension] = load
                amount = instance.demand[place, dimension]
                load += -amount if instance.orders[place].delivery else amount
                load += instance.collect[place, dimension]
        first = end + 1
