"""Moves the vehicles along the plan, which turns planned stops into commitments."""

from dataclasses import replace
from math import inf

from engine.dispatch.state.day import Day, without
from engine.dispatch.state.progress import DrivenTrip, Status, WayBack, between
from engine.dispatch.state.settings import Idle
from engine.model.plan import Stop, StopState
from engine.model.problem import Kind
from engine.model.travel import Place


def advance(day: Day, time: float) -> None:
    """Sets the clock forward. Every stop whose set-off is before `time` becomes committed."""
    if time <= day.now:
        return
    for vehicle_id in day.tracks:
        while _drive_trip(day, vehicle_id, time):
            pass
    day.now, day.begun = time, True


def commit(day: Day, vehicle_id: str, stop: Stop) -> None:
    """Makes a stop the vehicle's next. The caller times the remaining stops anew."""
    if not day.tracks[vehicle_id].underway:
        _leave_depot(day, vehicle_id)
    track, entry = day.tracks[vehicle_id], day.entries[stop.id]
    order, trip = entry.order, track.trips[-1]
    distance = trip.distance + day.frame.travel.leg(track.place, order.place).distance
    track = track.with_last_trip(replace(trip, stops=(*trip.stops, stop), distance=distance))
    if order.kind == Kind.PICKUP:
        track = track.carrying(order.demand)
    day.tracks[vehicle_id] = replace(
        track, place=order.place, free=stop.finish, ahead=without(track.ahead, {stop.id})
    )
    day.entries[stop.id] = replace(entry, status=Status.TAKEN, carrier=vehicle_id)


def take_back(day: Day, vehicle_id: str) -> None:
    """Undoes `commit` for the pending stop, when a driver's report shows that it was wrong."""
    track = day.tracks[vehicle_id]
    trip = track.trips[-1]
    stop, place = trip.stops[-1], _place_before_last_stop(day, trip)
    entry = day.entries[stop.id]
    order = entry.order
    distance = max(0.0, trip.distance - day.frame.travel.leg(place, order.place).distance)
    track = track.with_last_trip(replace(trip, stops=trip.stops[:-1], distance=distance))
    if order.kind == Kind.PICKUP:
        track = track.carrying(order.demand, -1)
    first, *later = track.ahead or ((),)
    day.tracks[vehicle_id] = replace(
        track, place=place, free=stop.set_off, ahead=((stop.id, *first), *later)
    )
    carrier = vehicle_id if order.kind == Kind.DELIVERY else None
    day.entries[stop.id] = replace(entry, status=Status.OPEN, carrier=carrier)


def position(day: Day, vehicle_id: str) -> Place:
    track = day.tracks[vehicle_id]
    if track.broken or not track.trips:
        return track.place
    trip = track.trips[-1]
    if stop := track.pending:
        origin = _place_before_last_stop(day, trip)
        return between(origin, track.place, stop.set_off, stop.arrive, day.now)
    if back := trip.way_back:
        origin = day.entries[trip.stops[-1].id].order.place if trip.stops else trip.origin
        return between(origin, back.goal, back.set_off, back.arrive, day.now)
    return track.place


def _place_before_last_stop(day: Day, trip: DrivenTrip) -> Place:
    return day.entries[trip.stops[-2].id].order.place if len(trip.stops) > 1 else trip.origin


def _drive_trip(day: Day, vehicle_id: str, time: float) -> bool:
    """Drives the present trip up to `time`; true if the vehicle has started back from it."""
    track = day.tracks[vehicle_id]
    if (pending := track.pending) and pending.finish <= time:
        day.tracks[vehicle_id] = track.with_last_stop(replace(pending, state=StopState.SERVED))
    if not track.planned:
        return False
    stops = track.planned[0].stops
    begun = [stop for stop in stops if stop.set_off < time]
    for stop in begun:
        state = StopState.SERVED if stop.finish <= time else StopState.COMMITTED
        commit(day, vehicle_id, replace(stop, state=state))
    if begun:
        day.reschedule([vehicle_id])
    return len(begun) == len(stops) and _start_back(day, vehicle_id, time)


def _leave_depot(day: Day, vehicle_id: str) -> None:
    track = day.tracks[vehicle_id]
    for order_id in track.ahead[0] if track.ahead else ():
        entry = day.entries[order_id]
        if entry.order.kind == Kind.DELIVERY:
            day.entries[order_id] = replace(entry, carrier=vehicle_id)
    day.tracks[vehicle_id] = replace(track, trips=(*track.trips, DrivenTrip(track.place)))


def _start_back(day: Day, vehicle_id: str, time: float) -> bool:
    track, vehicle = day.tracks[vehicle_id], day.vehicle(vehicle_id)
    goes_again = len(track.ahead) > 1
    goal = vehicle.reload_place if goes_again else vehicle.end
    if goal is None:
        return False
    leg = day.frame.travel.leg(track.place, goal)
    can_go_again = vehicle.reload is not None and goal == vehicle.reload_place
    waits = day.settings.idle == Idle.WAIT or (day.settings.idle == Idle.AUTO and not can_go_again)
    set_off = max(track.free, day.now)
    if leg.duration == inf:
        return False
    if waits and not goes_again:
        set_off = max(set_off, vehicle.shift_end - leg.duration)
    if set_off >= time:
        return False
    if not track.underway:
        _leave_depot(day, vehicle_id)
    track = day.tracks[vehicle_id]
    trip, back = track.trips[-1], WayBack(set_off, set_off + leg.duration, goal)
    track = track.with_last_trip(
        replace(trip, distance=trip.distance + leg.distance, way_back=back)
    )
    free = back.arrive + (vehicle.reload or 0.0)
    day.put(vehicle_id, replace(track, place=goal, free=free, ballast=(), ahead=track.ahead[1:]))
    return True
