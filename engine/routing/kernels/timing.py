"""Legs and times along one route's visits.

A late vehicle is charged its lateness and goes on as if it had been on time. So lateness adds
up along a route, and an insertion is priced from its two neighbours alone.
"""

from math import inf

from engine.jit.compiler import inline
from engine.routing.kernels.layout import SLACK, Instance, Record, Records


@inline
def link(instance: Instance, visits: Records, position: int) -> None:
    """Looks up the leg that leads to this position."""
    origin, visit = visits[position - 1].place, visits[position]
    order = instance.orders[visit.place]
    visit.leg = instance.distance[origin, visit.place]
    visit.drive = instance.duration[origin, visit.place] * instance.duration_scale
    visit.ready = max(order.ready, order.known + visit.drive)


@inline
def place_stop(instance: Instance, vehicle: Record, visit: Record, place: int) -> None:
    visit.place = place
    visit.due = instance.orders[place].due
    visit.service = instance.orders[place].service
    if place >= instance.order_count:
        visit.service = vehicle.reload


@inline
def place_end(vehicle: Record, visit: Record) -> None:
    visit.place = vehicle.end
    visit.due = visit.latest_arrival = vehicle.shift_end
    visit.service = 0.0


@inline
def retime(visits: Records, size: int) -> float:
    """Sets every departure and latest arrival, and returns the route's lateness."""
    departure, lateness = visits[0].departure, 0.0
    latest_arrival = visits[size + 1].latest_arrival
    # Both directions in one loop: each is a chain of dependent sums, and the two overlap.
    for position in range(1, size + 1):
        visit = visits[position]
        start = max(departure + visit.drive, visit.ready)
        lateness += max(0.0, start - visit.due)
        visit.departure = departure = min(start, visit.due) + visit.service
        mirror = size + 1 - position
        latest_arrival = _latest_arrival(visits[mirror], visits[mirror + 1].drive, latest_arrival)
        visits[mirror].latest_arrival = latest_arrival
    end = visits[size + 1]
    lateness += max(0.0, departure + end.drive - end.due)
    return lateness if lateness > SLACK else 0.0


@inline
def retime_around(visits: Records, size: int, first: int, last: int) -> None:
    """Like `retime` after stops were put at `first` to `last` of a route that stays on time.
    It goes only as far as times change."""
    departure = visits[first - 1].departure
    for position in range(first, size + 1):
        visit = visits[position]
        departure = max(departure + visit.drive, visit.ready) + visit.service
        if position > last and departure == visit.departure:
            break
        visit.departure = departure
    latest_arrival = visits[last + 1].latest_arrival
    for position in range(last, 0, -1):
        visit = visits[position]
        latest_arrival = min(
            visit.due, latest_arrival - (visits[position + 1].drive + visit.service)
        )
        if position < first and latest_arrival == visit.latest_arrival:
            break
        visit.latest_arrival = latest_arrival


@inline
def _latest_arrival(visit: Record, drive_on: float, next_latest_arrival: float) -> float:
    latest = min(visit.due, next_latest_arrival - (drive_on + visit.service))
    return float(max(latest, min(visit.ready, visit.due)))


@inline
def first_late(visits: Records, size: int) -> int:
    """The first position that is reached late or over a closed leg, or 0."""
    for position in range(1, size + 2):
        visit = visits[position]
        start = max(visits[position - 1].departure + visit.drive, visit.ready)
        if start > visit.due + SLACK / (size + 1) or visit.leg == inf:
            return position
    return 0
