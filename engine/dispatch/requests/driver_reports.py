"""Applies what drivers report: `done`, `delay` and `breakdown`."""

from dataclasses import replace
from math import inf

from engine.dispatch.requests.orders import label, vehicle_label
from engine.dispatch.requests.types import Request
from engine.dispatch.state.day import Day, without
from engine.dispatch.state.driving import commit, position, take_back
from engine.dispatch.state.progress import Entry, Status, lateness, retimed
from engine.formats.values.cells import parse_duration, parse_time_in_shift
from engine.model.errors import InputError
from engine.model.plan import Stop, StopState
from engine.model.problem import Kind
from engine.model.units import show_duration, show_time


def delay(day: Day, request: Request) -> str:
    vehicle_id = day.vehicle(request.need("vehicle")).id
    text = request.need("minutes")
    try:
        duration = parse_duration(text, clock_times=day.frame.clock_times)
    except InputError as error:
        raise InputError(f"column minutes: {error}") from None
    if not 0 < duration < inf:
        raise InputError(f"column minutes: a delay must be above 0, not {text}")
    if day.tracks[vehicle_id].broken:
        raise InputError(f"column vehicle: {vehicle_label(vehicle_id)} has broken down")
    _hold_up(day, vehicle_id, duration)
    return f"{vehicle_label(vehicle_id)} runs {show_duration(day.frame, duration)} later"


def breakdown(day: Day, request: Request) -> str:
    vehicle_id = day.vehicle(request.need("vehicle")).id
    name, track = vehicle_label(vehicle_id), day.tracks[vehicle_id]
    if track.broken:
        return f"{name} has already broken down"
    place = position(day, vehicle_id)
    # A service that has begun is finished; a stop that was not reached is open again.
    if track.pending and track.pending.start > day.now:
        take_back(day, vehicle_id)
    day.put(vehicle_id, replace(day.tracks[vehicle_id], broken=True, place=place, free=day.now))
    stranded = []
    for order_id, entry in day.entries.items():
        if entry.status == Status.OPEN and entry.carrier == vehicle_id:
            day.entries[order_id] = replace(entry, status=Status.STRANDED)
            stranded.append(order_id)
        elif entry.status == Status.OPEN and entry.order.vehicle == vehicle_id:
            day.entries[order_id] = Entry(replace(entry.order, vehicle=None))
    if not stranded:
        return f"{name} has broken down"
    return f"{name} has broken down; stranded on it until added again: {some(stranded)}"


def done(day: Day, request: Request) -> str:
    entry = day.entry(request.need("id"))
    order = entry.order
    if entry.reported:
        return f"{label(order)} is already reported done"
    if entry.status in (Status.CANCELLED, Status.STRANDED):
        raise InputError(f"{label(order)} is {entry.status}; add it again first")
    time = _reported_time(day, request)
    vehicle_id = entry.carrier or request.cells.get("vehicle") or day.holders().get(order.id)
    if vehicle_id is None:
        raise InputError(f"column vehicle: {label(order)} is in no route, so name who served it")
    pending = day.tracks[day.vehicle(vehicle_id).id].pending
    if entry.status == Status.OPEN:
        time = _serve_out_of_turn(day, vehicle_id, entry, time)
    elif pending and pending.id == order.id:
        time = _finish_pending(day, vehicle_id, pending, time)
    else:
        _leave_no_sooner(day, vehicle_id, order.id, time)
    day.entries[order.id] = replace(day.entries[order.id], reported=True)
    return f"{vehicle_label(vehicle_id)} served {label(order)} at {show_time(day.frame, time)}"


def some(names: list[str], limit: int = 6) -> str:
    more = f" and {len(names) - limit} more" if len(names) > limit else ""
    return ", ".join(names[:limit]) + more


def _reported_time(day: Day, request: Request) -> float:
    if "time" not in request.cells:
        return day.now
    try:
        time = parse_time_in_shift(request.cells["time"], day.frame)
    except InputError as error:
        raise InputError(f"column time: {error}") from None
    if not 0 <= time < inf:
        raise InputError(f"column time: {request.cells['time']} is no time of this day")
    return time


def _hold_up(day: Day, vehicle_id: str, duration: float) -> None:
    """Whatever the vehicle is doing now takes that much longer."""
    track = day.tracks[vehicle_id]
    free = max(track.free, day.now) + duration
    if stop := track.pending:
        if stop.start > day.now:
            stop = retimed(stop, day.entries[stop.id].order, stop.set_off, stop.arrive + duration)
        else:
            stop = replace(stop, finish=stop.finish + duration)
        track, free = track.with_last_stop(stop), stop.finish
    elif track.trips and (back := track.trips[-1].way_back) and back.arrive > day.now:
        back = back._replace(arrive=back.arrive + duration)
        track = track.with_last_trip(replace(track.trips[-1], way_back=back))
    day.put(vehicle_id, replace(track, free=free))


def _served_by(day: Day, stop: Stop, time: float) -> Stop:
    order = day.entries[stop.id].order
    start = max(stop.set_off, time - order.service)
    return replace(
        stop,
        arrive=min(stop.arrive, start),
        start=start,
        finish=time,
        state=StopState.SERVED,
        late=lateness(order, start),
    )


def _finish_pending(day: Day, vehicle_id: str, stop: Stop, time: float) -> float:
    time = max(time, stop.set_off)
    track = day.tracks[vehicle_id].with_last_stop(_served_by(day, stop, time))
    day.put(vehicle_id, replace(track, free=time))
    return time


def _leave_no_sooner(day: Day, vehicle_id: str, order_id: str, time: float) -> None:
    """The clock had served it already. That stop stands, but the vehicle left it at `time`."""
    track = day.tracks[vehicle_id]
    trip, pending = track.trips[-1], track.pending
    served = trip.stops[:-1] if pending else trip.stops
    if track.broken or not served or served[-1].id != order_id:
        return
    if pending:
        if time > pending.set_off:
            arrive = pending.arrive + time - pending.set_off
            stop = retimed(pending, day.entries[pending.id].order, time, arrive)
            day.put(vehicle_id, replace(track.with_last_stop(stop), free=stop.finish))
    elif back := trip.way_back:
        behind = max(0.0, time - back.set_off)
        back = back._replace(set_off=back.set_off + behind, arrive=back.arrive + behind)
        track = track.with_last_trip(replace(trip, way_back=back))
        day.put(vehicle_id, replace(track, free=track.free + behind))
    else:
        day.put(vehicle_id, replace(track, free=max(track.free, time)))


def _serve_out_of_turn(day: Day, vehicle_id: str, entry: Entry, time: float) -> float:
    """The driver went there ahead of the plan; the stop it was driving to comes next."""
    track, order, name = day.tracks[vehicle_id], entry.order, vehicle_label(vehicle_id)
    if not day.in_service(vehicle_id):
        raise InputError(f"column vehicle: {name} does no more today")
    leaves_with_it = not track.underway and bool(track.ahead) and order.id in track.ahead[0]
    if order.kind == Kind.DELIVERY and entry.carrier is None and not leaves_with_it:
        raise InputError(f"{label(order)} cannot have been served: {name} has not loaded it")
    pending = track.pending
    if pending and pending.start <= day.now:  # It was being served, so that one came first.
        _finish_pending(day, vehicle_id, pending, min(time, day.now))
        pending = None
    if pending:
        take_back(day, vehicle_id)
    track = day.tracks[vehicle_id]
    if day.frame.travel.leg(track.place, order.place).distance == inf:
        raise InputError(f"{label(order)} cannot be reached from where {name} is")
    day.withdraw([order.id])
    first, *later = without(track.ahead, {order.id}) or ((),)
    day.put(vehicle_id, replace(track, ahead=((order.id, *first), *later)))
    stop = day.tracks[vehicle_id].planned[0].stops[0]
    earliest = max(_last_event(day, vehicle_id), order.known)
    time = max(time, earliest)
    set_off = max(earliest, time - (stop.finish - stop.set_off))
    stop = replace(stop, set_off=set_off, arrive=set_off + stop.arrive - stop.set_off)
    commit(day, vehicle_id, _served_by(day, stop, time))
    day.reschedule([vehicle_id])
    if pending:
        _set_off_again(day, vehicle_id, time)
    return time


def _set_off_again(day: Day, vehicle_id: str, time: float) -> None:
    stop = day.tracks[vehicle_id].planned[0].stops[0]
    if stop.arrive < inf:
        order = day.entries[stop.id].order
        set_off = max(time, order.known)
        stop = retimed(stop, order, set_off, set_off + stop.arrive - stop.set_off)
        commit(day, vehicle_id, replace(stop, state=StopState.COMMITTED))
        day.reschedule([vehicle_id])


def _last_event(day: Day, vehicle_id: str) -> float:
    """No report can put a stop before the vehicle's last recorded one."""
    trips = day.tracks[vehicle_id].trips
    times = [stop.finish for trip in trips for stop in trip.stops]
    times += [trip.way_back.arrive for trip in trips if trip.way_back]
    return max(times, default=day.vehicle(vehicle_id).shift_start)
