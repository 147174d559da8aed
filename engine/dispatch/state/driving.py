"""Estimates how the vehicles move along the plan, which turns planned stops into commitments."""

from collections.abc import Container
from dataclasses import replace
from math import inf

from engine.dispatch.state import log
from engine.dispatch.state.day import Day
from engine.dispatch.state.progress import EntryKind, LogEntry
from engine.dispatch.state.settings import DaySettings, Idle, Tracking
from engine.model.plan import TOLERANCE, Stop, StopState
from engine.model.timing import Step, earliest_times
from engine.model.travel import Place
from engine.model.vehicle_schedule import lateness


def advance(day: Day, time: float) -> None:
    """Sets the clock forward. Every stop whose set-off is before `time` becomes committed."""
    if time <= day.now:
        return
    moved = [
        name
        for name, progress in day.progress.items()
        if (progress.log or progress.ahead)
        and (
            drive(day, name, time, len(progress.reports), earliest=day.now)
            or (day.awaits_report(name) and day.free(name) < time)
        )
    ]
    day.now, day.begun = time, True
    day.reschedule(moved)


def drive(
    day: Day,
    vehicle_id: str,
    until: float,
    reports: int,
    earliest: float = 0.0,
    unserved: Container[str] = (),
) -> bool:
    """Logs all that the vehicle sets off for before `until`; true if there was anything."""
    moved = False
    while day.free(vehicle_id) < until and (entry := next_entry(day, vehicle_id, earliest)):
        if entry.set_off >= until or entry.order in unserved:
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
    if trips and trips[0]:
        entry = stop_entry(day, vehicle_id, trips[0][0], earliest)
    elif progress.has_left:
        return return_entry(day, vehicle_id, any(trips), earliest)
    else:
        return None
    return entry if entry.arrive < inf else None


def stop_entry(day: Day, vehicle_id: str, order_id: str, earliest: float = 0.0) -> LogEntry:
    order, origin = day.orders[order_id].order, day.place(vehicle_id)
    leg, given = day.leg(origin, order.place), day.progress[vehicle_id].given
    free = max(day.free(vehicle_id), earliest, given.get(order_id, day.start))
    times = earliest_times(
        [Step(leg.duration, order.time_windows, order.service, order.known)], free
    )[0][:4]
    late = lateness(order, times[2])
    return LogEntry(
        EntryKind.STOP,
        origin,
        order.place,
        *times,
        leg.distance,
        order=order_id,
        known=order.known,
        late=late,
    )


def return_entry(
    day: Day, vehicle_id: str, goes_again: bool, earliest: float = 0.0
) -> LogEntry | None:
    vehicle, origin = day.vehicle(vehicle_id), day.place(vehicle_id)
    goal = vehicle.reload_place if goes_again else vehicle.end
    if goal is None or (goal == origin and not day.progress[vehicle_id].underway):
        return None
    if (leg := day.leg(origin, goal)).duration == inf:
        return None
    can_go_again = vehicle.reload is not None and goal == vehicle.reload_place
    waits = day.settings.idle == Idle.WAIT or (day.settings.idle == Idle.AUTO and not can_go_again)
    set_off = max(day.free(vehicle_id), earliest)
    if waits and not goes_again:
        set_off = max(set_off, vehicle.shift_end - leg.duration)
    arrive = set_off + leg.duration
    finish = arrive + (vehicle.reload or 0.0)
    return LogEntry(EntryKind.RETURN, origin, goal, set_off, arrive, arrive, finish, leg.distance)


def slid(day: Day, entry: LogEntry, time: float) -> LogEntry:
    """A stop that has not been reported by `time`, and so is taken to end no sooner."""
    if (behind := time - entry.finish) <= 0:
        return entry
    start = min(time, entry.start + behind)
    late = lateness(day.orders[entry.order].order, start)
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
