"""Legs and times along one route's visits.

A late vehicle is charged its lateness and goes on as if it had been on time. So lateness adds
up along a route, and an insertion is priced from its two neighbours alone.
"""

from math import inf

from engine.jit.compiler import inline, routine
from engine.routing.kernels import kinds
from engine.routing.kernels.layout import NONE, SLACK, Instance, Record, Records


@inline
def travel_time(
    instance: Instance, vehicle: Record, origin: int, place: int, transposed: bool
) -> float:
    """A loop over many origins of one place reads the `transposed` matrix, to stay in one row."""
    if transposed:
        return float(instance.duration_to[vehicle.rows + place, origin] * vehicle.duration_scale)
    return float(instance.duration[vehicle.rows + origin, place] * vehicle.duration_scale)


@inline
def travel_distance(
    instance: Instance, vehicle: Record, origin: int, place: int, transposed: bool
) -> float:
    if transposed:
        return float(instance.distance_to[vehicle.rows + place, origin])
    return float(instance.distance[vehicle.rows + origin, place])


@inline
def toll(instance: Instance, vehicle: Record, origin: int, place: int) -> float:
    return float(instance.tolls[vehicle.rows + origin, place]) if len(instance.tolls) else 0.0


@inline
def service_start(order: Record, departure: float, drive: float) -> float:
    """When service begins, for a vehicle that is free to leave the stop before at `departure`.
    It does not set off for an order before that is known."""
    return float(max(max(departure, order.known) + drive, order.ready))


@inline
def link(instance: Instance, vehicle: Record, visits: Records, position: int) -> None:
    """Looks up the leg that leads to this position."""
    origin, visit = visits[position - 1].place, visits[position]
    visit.leg = travel_distance(instance, vehicle, origin, visit.place, False)
    visit.drive = travel_time(instance, vehicle, origin, visit.place, False)
    visit.ready = service_start(instance.orders[visit.place], -inf, visit.drive)


@inline
def set_order(instance: Instance, visit: Record, order: int) -> None:
    visit.kind, visit.place = kinds.ORDER, order
    visit.due, visit.service = instance.orders[order].due, instance.orders[order].service


@inline
def set_reload(vehicle: Record, visit: Record) -> None:
    visit.kind, visit.place = kinds.RELOAD, vehicle.depot
    visit.due, visit.service = inf, vehicle.reload


@inline
def set_end(vehicle: Record, visit: Record) -> None:
    visit.kind, visit.place, visit.service = kinds.END, vehicle.end, 0.0
    visit.due = visit.latest_arrival = vehicle.shift_end


@inline
def visit_start(visit: Record, previous_departure: float) -> float:
    """`service_start` for a linked visit, from what `link` has stored."""
    return float(max(previous_departure + visit.drive, visit.ready))


@inline
def retime(visits: Records, size: int, first: int, last: int) -> float:
    """Sets departures and latest arrivals after a change to positions `first` to `last`, going
    only as far as they change. Returns the route's lateness, if it had none elsewhere."""
    departure, lateness = visits[first - 1].departure, 0.0
    for position in range(first, size + 2):
        visit = visits[position]
        start = visit_start(visit, departure)
        lateness += max(0.0, start - visit.due)
        departure = min(start, visit.due) + visit.service
        if position > last and departure == visit.departure:
            break
        visit.departure = departure
    latest = visits[last + 1].latest_arrival
    for position in range(last, 0, -1):
        visit = visits[position]
        latest -= visits[position + 1].drive + visit.service
        latest = min(visit.due, max(latest, visit.ready))
        if position < first and latest == visit.latest_arrival:
            break
        visit.latest_arrival = latest
    return lateness if lateness > SLACK else 0.0


@inline
def first_reaching(visits: Records, size: int, time: float) -> int:
    """The first position whose successor may be reached as late as `time`, by bisection."""
    first, span = 0, size + 1
    while span > 1:
        half = span >> 1
        first += half * (visits[first + half].latest_arrival < time)
        span -= half
    return first


@routine
def overtime(
    instance: Instance, vehicle: Record, visits: Records, size: int, order: int, after: int
) -> float:
    """By how much the route passes its limit on hours, with the order, unless that is NONE, after
    the given position. Without `has_rules`, this counts as lateness."""
    time, busy = vehicle.shift_start, 0.0
    latest = vehicle.shift_start if vehicle.has_begun else inf
    for position in range(1, size + 2):
        visit = visits[position]
        drive, ready = visit.drive, visit.ready
        if position == after + 1 and order != NONE:
            stop = instance.orders[order]
            drive = travel_time(instance, vehicle, visits[after].place, order, True)
            time = min(service_start(stop, time, drive), stop.due) + stop.service
            latest, busy = min(latest, stop.due - busy - drive), busy + drive + stop.service
            drive = travel_time(instance, vehicle, order, visit.place, False)
            ready = service_start(instance.orders[visit.place], -inf, drive)
        time = min(max(time + drive, ready), visit.due) + visit.service
        latest, busy = min(latest, visit.due - busy - drive), busy + drive + visit.service
    hours = max(busy, time - max(latest, vehicle.shift_start))
    excess = vehicle.worked + hours - vehicle.max_duration
    return float(excess) if excess > SLACK else 0.0


@routine
def first_late(visits: Records, size: int) -> int:
    """The first position that is reached late or over a closed leg, or 0."""
    for position in range(1, size + 2):
        visit = visits[position]
        start = visit_start(visit, visits[position - 1].departure)
        if start > visit.due + SLACK / (size + 1) or visit.leg == inf:
            return position
    return 0


@inline
def new_positions(instance: Instance, order: int, after: int, way: int) -> tuple[int, int, int]:
    """Where an insertion puts the order, its partner, and the last of all its new visits."""
    first = after + 1 + (way == kinds.RELOAD_BEFORE)
    second = first + (instance.orders[order].partner != order) + max(way, 0)
    return first, second, second + (way == kinds.RELOAD_AFTER)
