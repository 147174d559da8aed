"""Estimates how the vehicles move along the plan, which turns planned stops into commitments."""

from collections.abc import Container
from dataclasses import replace
from math import inf

from engine.dispatch.state import log
from engine.dispatch.state.breaks import arrival, break_entry, can_wait, idle_break
from engine.dispatch.state.day import Day, flatten
from engine.dispatch.state.limits import work_began
from engine.dispatch.state.progress import Call, EntryKind, LogEntry
from engine.dispatch.state.settings import DaySettings, Idle, Tracking
from engine.model.plan import TOLERANCE, Rest, Stop, StopState, Trip
from engine.model.problem import Order, Vehicle
from engine.model.timing import Step, earliest_times, first_start
from engine.model.travel import Leg, Place
from engine.model.vehicle_schedule import lateness


def advance(day: Day, time: float) -> None:
    """Sets the clock forward. Every stop whose set-off is before `time` becomes committed."""
    if time <= day.now:
        return
    moved = [
        name
        for name, progress in day.progress.items()
        if (progress.planned[0].leaves < time if progress.ahead else progress.log)
        and drive(day, name, time, len(progress.reports), earliest=day.now)
    ]
    silent = [name for name in day.progress if day.awaits_report(name) and day.free(name) < time]
    day.now, day.begun = time, True
    day.reschedule(dict.fromkeys(moved + silent))


def drive(
    day: Day,
    vehicle_id: str,
    until: float,
    reports: int,
    earliest: float = 0.0,
    unserved: Container[Call] = (),
) -> bool:
    """Logs all that the vehicle sets off for before `until`; true if there was anything."""
    moved = False
    while day.free(vehicle_id) < until and (entry := next_entry(day, vehicle_id, earliest)):
        if entry.set_off >= until or entry.call in unserved:
            break
        log.append(day, vehicle_id, replace(entry, reports=reports))
        moved = True
    return moved


def next_entry(day: Day, vehicle_id: str, earliest: float = 0.0) -> LogEntry | None:
    """What the vehicle does next if it follows its plan."""
    progress = day.progress[vehicle_id]
    trips = progress.ahead if progress.underway else tuple(filter(None, progress.ahead))
    if not day.in_service(vehicle_id) or day.awaits_report(vehicle_id):
        return None
    free = max(day.free(vehicle_id), earliest)
    if not any(trips):
        return _without_work(day, vehicle_id, free) if progress.has_left else None
    if not trips[0]:
        back = return_entry(day, vehicle_id, True, free)
        return back and _as_scheduled(day, vehicle_id, back, trips, free)
    # When it first leaves can depend on any of its orders, so it must have had them all.
    picks_a_time = day.picks_its_departure(vehicle_id)
    needed = flatten(trips) if picks_a_time else trips[0][:1]
    told = max(progress.given.get(day.orders[name].given_as, day.start) for name in needed)
    if told > free and (rest := idle_break(day, vehicle_id, free)) and rest.start < told:
        return rest
    if not progress.underway:
        earliest = max(earliest, *(day.orders[order_id].order.release for order_id in trips[0]))
    order = day.order_at(vehicle_id, trips[0][0], day.orders[trips[0][0]].next_part)
    entry = stop_entry(day, vehicle_id, order, earliest)
    if entry.arrive == inf:
        return None
    return _as_scheduled(day, vehicle_id, entry, trips, max(free, told))


def stop_entry(day: Day, vehicle_id: str, order: Order, earliest: float = 0.0) -> LogEntry:
    """As soon as it can be, and with no break on the way. `order` is from `Day.order_at`."""
    origin, leg = order.place, Leg(0.0, 0.0)
    if not day.starts_anywhere(vehicle_id):
        leg = day.leg(vehicle_id, origin := day.place(vehicle_id), order.place)
    given = day.progress[vehicle_id].given.get(day.orders[order.id].given_as, day.start)
    free = max(day.free(vehicle_id), earliest, given)
    step = Step(leg.duration, order.time_windows, day.service_time(vehicle_id, order), order.known)
    times = earliest_times([step], free)[0][:4]
    late = lateness(order, times[2])
    return LogEntry(
        EntryKind.STOP,
        origin,
        order.place,
        *times,
        leg.distance,
        order=order.id,
        known=order.known,
        late=late,
        part=order.part,
    )


def return_entry(
    day: Day, vehicle_id: str, goes_again: bool, earliest: float = 0.0
) -> LogEntry | None:
    """As soon as it can be, and with no break on the way."""
    vehicle, origin = day.vehicle(vehicle_id), day.place(vehicle_id)
    goal = vehicle.reload_place if goes_again else vehicle.end
    if goal is None or (goal == origin and not day.progress[vehicle_id].underway):
        return None
    if (leg := day.leg(vehicle_id, origin, goal)).duration == inf:
        return None
    set_off = max(day.free(vehicle_id), earliest)
    arrive = set_off + leg.duration
    finish = arrive + (vehicle.reload or 0.0)
    return LogEntry(EntryKind.RETURN, origin, goal, set_off, arrive, arrive, finish, leg.distance)


def _as_scheduled(
    day: Day, vehicle_id: str, entry: LogEntry, trips: tuple[Trip, ...], free: float
) -> LogEntry:
    """Where the rest of the day decides its times, those of the schedule; or a break before it."""
    if not (day.picks_its_departure(vehicle_id) or day.breaks_owed(vehicle_id, free)):
        return entry
    route = day.timed(vehicle_id, trips, free)[0]
    if entry.kind == EntryKind.STOP:
        stop = route.stops[0]
        rests = tuple(rest for rest in route.breaks if rest.finish <= stop.start + TOLERANCE)
        if rests and rests[0].finish <= stop.set_off + TOLERANCE:
            return break_entry(entry.origin, rests[0])
        entry = replace(entry, set_off=stop.set_off, arrive=stop.arrive, start=stop.start)
        return replace(entry, finish=stop.finish, late=stop.late, rests=rests)
    if route.breaks and route.breaks[0].start <= route.leaves + TOLERANCE:
        return break_entry(entry.origin, route.breaks[0])
    arrive = min(route.end, arrival(route.leaves, entry.driving, route.breaks))
    rests, able, reload = route.breaks, route.end, day.vehicle(vehicle_id).reload or 0.0
    # Its day may yet go on, so a break that would be overdue after the reload comes before it.
    for one in day.breaks_owed(vehicle_id, free)[len(rests) :]:
        if one.due < able + reload:
            begins = first_start(one.time_windows, able)
            rests += (Rest(begins, able := begins + one.duration),)
    entry = replace(entry, set_off=route.leaves, arrive=arrive, start=route.end)
    return replace(entry, finish=able + reload, rests=rests)


def _without_work(day: Day, vehicle_id: str, free: float) -> LogEntry | None:
    """It goes home or waits. If it waits, it is still home within its shift and its hours."""
    vehicle, rest = day.vehicle(vehicle_id), idle_break(day, vehicle_id, free)
    began = work_began(vehicle, day.progress[vehicle_id]) or 0.0
    home_by = min(vehicle.shift_end, began + vehicle.max_duration)
    if (back := return_entry(day, vehicle_id, False, free)) is None:
        return rest if rest and rest.start < home_by else None
    driving = day.driving_time(vehicle_id, back.origin, back.goal)
    if _waits(day, vehicle, back.goal) and can_wait(day, vehicle_id, free, home_by - driving):
        if rest and rest.finish + driving <= home_by:
            return rest
        if rest:  # There is no time for it, so the day must end before it is owed.
            home_by = min(home_by, day.breaks_owed(vehicle_id, free)[0].due)
        free = max(free, home_by - driving)
        if free == inf or (back := return_entry(day, vehicle_id, False, free)) is None:
            return None
    return _as_scheduled(day, vehicle_id, back, (), free)


def _waits(day: Day, vehicle: Vehicle, end: Place) -> bool:
    if day.settings.idle != Idle.AUTO:
        return day.settings.idle == Idle.WAIT
    can_go_again = vehicle.reload is not None and end == vehicle.reload_place
    return not (can_go_again or day.base_problem.hours_matter(vehicle))


def slid(day: Day, entry: LogEntry, time: float) -> LogEntry:
    """A stop that has not been reported by `time`, and so is taken to end no sooner."""
    if (behind := time - entry.finish) <= 0:
        return entry
    start = min(time, entry.start + behind)
    late = lateness(day.orders[entry.order].order.at(entry.part), start)
    arrive, passed = min(start, entry.arrive + behind), entry.passed
    passed = passed if passed and passed[1] == 1 else (entry.arrive, 1.0)
    return replace(entry, arrive=arrive, start=start, finish=time, late=late, passed=passed)


def restart_silent(day: Day, settings: DaySettings) -> None:
    """Where stops are to be assumed again, an overdue one begins now and is not served at once."""
    for name, progress in day.progress.items():
        if settings.progress == Tracking.ASSUMED and day.awaits_report(name):
            entry = progress.log[-1]
            entry = slid(day, entry, day.now + entry.finish - entry.start + TOLERANCE)
            log.set_entry(day, name, len(progress.log) - 1, entry)


def pending_stop(day: Day, vehicle_id: str) -> Stop | None:
    if (entry := day.pending(vehicle_id)) is None:
        return None
    return replace(slid(day, entry, day.now).served, state=StopState.COMMITTED)


def position(day: Day, vehicle_id: str) -> Place:
    progress = day.progress[vehicle_id]
    if progress.broken or not progress.has_left:
        return day.place(vehicle_id)
    return progress.log[-1].place_at(day.now)
