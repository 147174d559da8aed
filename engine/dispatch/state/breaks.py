"""Puts a vehicle's breaks into the entries of its log."""

from collections.abc import Sequence
from dataclasses import replace

from engine.dispatch.state.day import Day
from engine.dispatch.state.limits import is_too_heavy
from engine.dispatch.state.progress import EntryKind, LogEntry
from engine.model.plan import TOLERANCE, Rest
from engine.model.timing import first_start
from engine.model.travel import Place
from engine.model.vehicle_schedule import lateness


def break_entry(place: Place, rest: Rest) -> LogEntry:
    return replace(LogEntry.at(EntryKind.BREAK, place, rest.start), finish=rest.finish)


def idle_break(day: Day, vehicle_id: str, free: float) -> LogEntry | None:
    """With nothing to do in its working day, a driver rests as soon as the window opens."""
    if day.progress[vehicle_id].began is None or not (owed := day.breaks_owed(vehicle_id, free)):
        return None
    if is_too_heavy(owed[0], tuple(map(sum, zip(*day.on_board(vehicle_id), strict=True)))):
        return None
    start = first_start(owed[0].time_windows, free)
    return break_entry(day.place(vehicle_id), Rest(start, start + owed[0].duration))


def can_wait(day: Day, vehicle_id: str, free: float, until: float) -> bool:
    """Not where a break that it must take would then find no time, or too much on board."""
    if not (owed := day.breaks_owed(vehicle_id, free)):
        return True
    if idle_break(day, vehicle_id, free) is None:
        return False
    for one in owed:
        free = first_start(one.time_windows, free) + one.duration
    return free <= until or not day.vehicle(vehicle_id).takes_every_break


def arrival(set_off: float, driving: float, rests: Sequence[Rest]) -> float:
    arrive = set_off + driving
    for start, finish in rests:
        if finish > set_off and start < arrive - TOLERANCE:
            arrive += finish - max(start, set_off)
    return arrive


def with_breaks_taken(day: Day, vehicle_id: str, entry: LogEntry) -> LogEntry:
    """A reported entry, with the breaks that were taken on the way to it.

    A break that a reported service has cut into is left out, and so follows straight after.
    """
    progress, free, rests = day.progress[vehicle_id], day.free(vehicle_id), list(entry.rests)
    for start, finish in progress.rested[len(progress.breaks) + len(rests) :]:
        begins = max([start, free, *(rest.finish for rest in rests)])
        ends = finish if begins == start else begins + (finish - start)
        if begins >= entry.finish or (entry.order and ends > entry.finish):
            break
        rests.append(Rest(begins, ends))
    if len(rests) == len(entry.rests):
        return entry
    if not entry.order:
        arrive = min(entry.finish, arrival(entry.set_off, entry.driving, rests))
        return replace(entry, arrive=arrive, rests=tuple(rests))
    start = max(entry.start, rests[-1].finish)
    paused = arrival(entry.set_off, entry.driving, rests) - entry.arrive
    set_off = min(entry.set_off, max(free, entry.known, start - entry.driving - paused))
    arrive = min(start, arrival(set_off, entry.driving, rests))
    late = lateness(day.orders[entry.order].order.at(entry.part), start)
    return replace(
        entry, set_off=set_off, arrive=arrive, start=start, late=late, rests=tuple(rests)
    )


def delayed_leg(day: Day, vehicle_id: str, entry: LogEntry, time: float, delay: float) -> LogEntry:
    """The log's last entry, delayed at a time before its service has begun.

    A break that would be overdue after the service is taken before it.
    """
    rests = [rest for rest in entry.rests if rest.start <= time]
    planned = entry.rests[len(rests) :]
    arrive = entry.arrive - sum(end - start for start, end in planned if start < entry.arrive)
    if rests and (present := rests[-1]).finish > time:
        rests[-1] = Rest(present.start, present.finish + max(0.0, delay))
        if present.start < arrive:  # Time is gained only on what is left of the leg.
            arrive = max(min(arrive, present.finish), arrive + delay)
    else:
        arrive = max(time, arrive + delay)
    order = day.orders[entry.order].order.at(entry.part) if entry.order else None
    service, free = entry.finish - entry.start, max([time, *(rest.finish for rest in rests)])

    def start() -> float:
        able = max(arrive, free)
        return first_start(order.time_windows, able) if order else able

    for rest in planned:
        begins = max(free, rest.start)
        rests.append(Rest(begins, free := begins + (rest.finish - rest.start)))
        arrive += (free - begins) * (begins < arrive)
    for one in day.breaks_owed(vehicle_id, free):
        if one.due >= start() + service:
            break
        begins = first_start(one.time_windows, max(free, min(arrive, one.due)))
        rests.append(Rest(begins, free := begins + one.duration))
        arrive += one.duration * (begins < arrive)
    return replace(
        entry,
        arrive=arrive,
        start=start(),
        finish=start() + service,
        late=lateness(order, start()) if order else 0.0,
        passed=(time, entry.share(time)),
        rests=tuple(rests),
    )
