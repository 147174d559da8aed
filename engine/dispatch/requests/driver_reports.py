"""Applies what drivers report: `done`, `delay` and `breakdown`."""

from dataclasses import replace
from math import inf

from engine.dispatch.requests.types import Request
from engine.dispatch.state.day import Day, without
from engine.dispatch.state.driving import commit, position, take_back
from engine.dispatch.state.labels import order_label, short_list, vehicle_label
from engine.dispatch.state.progress import OrderRecord, Status, lateness, retimed
from engine.formats.values.cells import parse_duration, parse_time_in_shift
from engine.model.errors import InputError
from engine.model.plan import Stop, StopState
from engine.model.problem import Kind
from engine.model.units import show_duration, show_time


def delay(day: Day, request: Request) -> str:
    vehicle_id = day.vehicle(request.need("vehicle")).id
    text = request.need("minutes")
    try:
        duration = parse_duration(text, clock_times=day.base_problem.clock_times)
    except InputError as error:
        raise InputError(error, column="minutes") from None
    if not 0 < duration < inf:
        raise InputError(f"a delay must be above 0, not {text}", column="minutes")
    if day.progress[vehicle_id].broken:
        raise InputError(f"{vehicle_label(vehicle_id)} has broken down", column="vehicle")
    _hold_up(day, vehicle_id, duration)
    return f"{vehicle_label(vehicle_id)} runs {show_duration(day.base_problem, duration)} later"


def breakdown(day: Day, request: Request) -> str:
    vehicle_id = day.vehicle(request.need("vehicle")).id
    name, progress = vehicle_label(vehicle_id), day.progress[vehicle_id]
    if progress.broken:
        return f"{name} has already broken down"
    place = position(day, vehicle_id)
    # A service that has begun is finished; a stop that was not reached is open again.
    if progress.pending and progress.pending.start > day.now:
        take_back(day, vehicle_id)
    day.put(vehicle_id, replace(day.progress[vehicle_id], broken=True, place=place, free=day.now))
    stranded = []
    for order_id, record in day.orders.items():
        if record.status == Status.OPEN and record.carrier == vehicle_id:
            day.orders[order_id] = replace(record, status=Status.STRANDED)
            stranded.append(order_id)
        elif record.status == Status.OPEN and record.order.vehicle == vehicle_id:
            day.orders[order_id] = OrderRecord(replace(record.order, vehicle=None))
    if not stranded:
        return f"{name} has broken down"
    return f"{name} has broken down; stranded on it until added again: {short_list(stranded)}"


def done(day: Day, request: Request) -> str:
    record = day.record(request.need("id"))
    order = record.order
    if record.reported:
        return f"{order_label(order)} is already reported done"
    if record.status in (Status.CANCELLED, Status.STRANDED):
        raise InputError(f"{order_label(order)} is {record.status}; add it again first")
    time = _reported_time(day, request)
    vehicle_id = record.carrier or request.cells.get("vehicle") or day.holders().get(order.id)
    if vehicle_id is None:
        raise InputError(
            f"{order_label(order)} is in no route, so name who served it", column="vehicle"
        )
    pending = day.progress[day.vehicle(vehicle_id).id].pending
    if record.status == Status.OPEN:
        time = _serve_out_of_turn(day, vehicle_id, record, time)
    elif pending and pending.id == order.id:
        time = _finish_pending(day, vehicle_id, pending, time)
    else:
        _leave_no_sooner(day, vehicle_id, order.id, time)
    day.orders[order.id] = replace(day.orders[order.id], reported=True)
    when = show_time(day.base_problem, time)
    return f"{vehicle_label(vehicle_id)} served {order_label(order)} at {when}"


def _reported_time(day: Day, request: Request) -> float:
    if "time" not in request.cells:
        return day.now
    try:
        time = parse_time_in_shift(request.cells["time"], day.base_problem)
    except InputError as error:
        raise InputError(error, column="time") from None
    if not 0 <= time < inf:
        raise InputError(f"{request.cells['time']} is no time of this day", column="time")
    return time


def _hold_up(day: Day, vehicle_id: str, duration: float) -> None:
    """Whatever the vehicle is doing now takes that much longer."""
    progress = day.progress[vehicle_id]
    free = max(progress.free, day.now) + duration
    if stop := progress.pending:
        if stop.start > day.now:
            stop = retimed(stop, day.orders[stop.id].order, stop.set_off, stop.arrive + duration)
        else:
            stop = replace(stop, finish=stop.finish + duration)
        progress, free = progress.with_last_stop(stop), stop.finish
    elif progress.trips and (back := progress.trips[-1].way_back) and back.arrive > day.now:
        back = back._replace(arrive=back.arrive + duration)
        progress = progress.with_last_trip(replace(progress.trips[-1], way_back=back))
    day.put(vehicle_id, replace(progress, free=free))


def _served_by(day: Day, stop: Stop, time: float) -> Stop:
    order = day.orders[stop.id].order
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
    progress = day.progress[vehicle_id].with_last_stop(_served_by(day, stop, time))
    day.put(vehicle_id, replace(progress, free=time))
    return time


def _leave_no_sooner(day: Day, vehicle_id: str, order_id: str, time: float) -> None:
    """The clock had served it already. That stop stands, but the vehicle left it at `time`."""
    progress = day.progress[vehicle_id]
    trip, pending = progress.trips[-1], progress.pending
    served = trip.stops[:-1] if pending else trip.stops
    if progress.broken or not served or served[-1].id != order_id:
        return
    if pending:
        if time > pending.set_off:
            arrive = pending.arrive + time - pending.set_off
            stop = retimed(pending, day.orders[pending.id].order, time, arrive)
            day.put(vehicle_id, replace(progress.with_last_stop(stop), free=stop.finish))
    elif back := trip.way_back:
        behind = max(0.0, time - back.set_off)
        back = back._replace(set_off=back.set_off + behind, arrive=back.arrive + behind)
        progress = progress.with_last_trip(replace(trip, way_back=back))
        day.put(vehicle_id, replace(progress, free=progress.free + behind))
    else:
        day.put(vehicle_id, replace(progress, free=max(progress.free, time)))


def _serve_out_of_turn(day: Day, vehicle_id: str, record: OrderRecord, time: float) -> float:
    """The driver went there ahead of the plan; the stop it was driving to comes next."""
    progress, order, name = day.progress[vehicle_id], record.order, vehicle_label(vehicle_id)
    if not day.in_service(vehicle_id):
        raise InputError(f"{name} does no more today", column="vehicle")
    leaves_with_it = (
        not progress.underway and bool(progress.ahead) and order.id in progress.ahead[0]
    )
    if order.kind == Kind.DELIVERY and record.carrier is None and not leaves_with_it:
        raise InputError(f"{order_label(order)} cannot have been served: {name} has not loaded it")
    pending = progress.pending
    if pending and pending.start <= day.now:  # It was being served, so that one came first.
        _finish_pending(day, vehicle_id, pending, min(time, day.now))
        pending = None
    if pending:
        take_back(day, vehicle_id)
    progress = day.progress[vehicle_id]
    if day.base_problem.travel.leg(progress.place, order.place).distance == inf:
        raise InputError(f"{order_label(order)} cannot be reached from where {name} is")
    day.withdraw([order.id])
    first, *later = without(progress.ahead, {order.id}) or ((),)
    day.put(vehicle_id, replace(progress, ahead=((order.id, *first), *later)))
    stop = day.progress[vehicle_id].planned[0].stops[0]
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
    stop = day.progress[vehicle_id].planned[0].stops[0]
    if stop.arrive < inf:
        order = day.orders[stop.id].order
        set_off = max(time, order.known)
        stop = retimed(stop, order, set_off, set_off + stop.arrive - stop.set_off)
        commit(day, vehicle_id, replace(stop, state=StopState.COMMITTED))
        day.reschedule([vehicle_id])


def _last_event(day: Day, vehicle_id: str) -> float:
    """No report can put a stop before the vehicle's last recorded one."""
    trips = day.progress[vehicle_id].trips
    times = [stop.finish for trip in trips for stop in trip.stops]
    times += [trip.way_back.arrive for trip in trips if trip.way_back]
    return max(times, default=day.vehicle(vehicle_id).shift_start)
