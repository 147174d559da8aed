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
    for vehicle_id in day.progress:
        while _drive_trip(day, vehicle_id, time):
            pass
    day.now, day.begun = time, True


def commit(day: Day, vehicle_id: str, stop: Stop) -> None:
    """Makes a stop the vehicle's next. The caller times the remaining stops anew."""
    if not day.progress[vehicle_id].underway:
        _leave_depot(day, vehicle_id)
    progress, record = day.progress[vehicle_id], day.orders[stop.id]
    order, trip = record.order, progress.trips[-1]
    distance = trip.distance + day.base_problem.travel.leg(progress.place, order.place).distance
    progress = progress.with_last_trip(replace(trip, stops=(*trip.stops, stop), distance=distance))
    if order.kind == Kind.PICKUP:
        progress = progress.carrying(order.demand)
    day.progress[vehicle_id] = replace(
        progress, place=order.place, free=stop.finish, ahead=without(progress.ahead, {stop.id})
    )
    day.orders[stop.id] = replace(record, status=Status.TAKEN, carrier=vehicle_id)


def take_back(day: Day, vehicle_id: str) -> None:
    """Undoes `commit` for the pending stop, when a driver's report shows that it was wrong."""
    progress = day.progress[vehicle_id]
    trip = progress.trips[-1]
    stop, place = trip.stops[-1], _place_before_last_stop(day, trip)
    record = day.orders[stop.id]
    order = record.order
    distance = max(0.0, trip.distance - day.base_problem.travel.leg(place, order.place).distance)
    progress = progress.with_last_trip(replace(trip, stops=trip.stops[:-1], distance=distance))
    if order.kind == Kind.PICKUP:
        progress = progress.carrying(order.demand, -1)
    first, *later = progress.ahead or ((),)
    day.progress[vehicle_id] = replace(
        progress, place=place, free=stop.set_off, ahead=((stop.id, *first), *later)
    )
    carrier = vehicle_id if order.kind == Kind.DELIVERY else None
    day.orders[stop.id] = replace(record, status=Status.OPEN, carrier=carrier)


def position(day: Day, vehicle_id: str) -> Place:
    progress = day.progress[vehicle_id]
    if progress.broken or not progress.trips:
        return progress.place
    trip = progress.trips[-1]
    if stop := progress.pending:
        origin = _place_before_last_stop(day, trip)
        return between(origin, progress.place, stop.set_off, stop.arrive, day.now)
    if back := trip.way_back:
        origin = day.orders[trip.stops[-1].id].order.place if trip.stops else trip.origin
        return between(origin, back.goal, back.set_off, back.arrive, day.now)
    return progress.place


def _place_before_last_stop(day: Day, trip: DrivenTrip) -> Place:
    return day.orders[trip.stops[-2].id].order.place if len(trip.stops) > 1 else trip.origin


def _drive_trip(day: Day, vehicle_id: str, time: float) -> bool:
    """Drives the present trip up to `time`; true if the vehicle has started back from it."""
    progress = day.progress[vehicle_id]
    if (pending := progress.pending) and pending.finish <= time:
        day.progress[vehicle_id] = progress.with_last_stop(replace(pending, state=StopState.SERVED))
    if not progress.planned:
        return False
    stops = progress.planned[0].stops
    begun = [stop for stop in stops if stop.set_off < time]
    for stop in begun:
        state = StopState.SERVED if stop.finish <= time else StopState.COMMITTED
        commit(day, vehicle_id, replace(stop, state=state))
    if begun:
        day.reschedule([vehicle_id])
    return len(begun) == len(stops) and _start_back(day, vehicle_id, time)


def _leave_depot(day: Day, vehicle_id: str) -> None:
    progress = day.progress[vehicle_id]
    for order_id in progress.ahead[0] if progress.ahead else ():
        record = day.orders[order_id]
        if record.order.kind == Kind.DELIVERY:
            day.orders[order_id] = replace(record, carrier=vehicle_id)
    day.progress[vehicle_id] = replace(
        progress, trips=(*progress.trips, DrivenTrip(progress.place))
    )


def _start_back(day: Day, vehicle_id: str, time: float) -> bool:
    progress, vehicle = day.progress[vehicle_id], day.vehicle(vehicle_id)
    goes_again = len(progress.ahead) > 1
    goal = vehicle.reload_place if goes_again else vehicle.end
    if goal is None:
        return False
    leg = day.base_problem.travel.leg(progress.place, goal)
    can_go_again = vehicle.reload is not None and goal == vehicle.reload_place
    waits = day.settings.idle == Idle.WAIT or (day.settings.idle == Idle.AUTO and not can_go_again)
    set_off = max(progress.free, day.now)
    if leg.duration == inf:
        return False
    if waits and not goes_again:
        set_off = max(set_off, vehicle.shift_end - leg.duration)
    if set_off >= time:
        return False
    if not progress.underway:
        _leave_depot(day, vehicle_id)
    progress = day.progress[vehicle_id]
    trip, back = progress.trips[-1], WayBack(set_off, set_off + leg.duration, goal)
    progress = progress.with_last_trip(
        replace(trip, distance=trip.distance + leg.distance, way_back=back)
    )
    free = back.arrive + (vehicle.reload or 0.0)
    day.put(
        vehicle_id,
        replace(progress, place=goal, free=free, unassigned_load=(), ahead=progress.ahead[1:]),
    )
    return True
