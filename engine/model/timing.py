"""When a vehicle does each thing along a given sequence: its breaks, and its best departure.

A break is taken on a leg, or at either end of one. It starts within its window and never during a
service or a reload. A vehicle that sets off when the window has closed, or is done by then, needs
none, unless it must take `every` break.

For a fixed choice of windows and of legs for the breaks, a vehicle that sets off at `t` ends at
`max(t + busy, a constant)`, for as long as `t` is at most some `latest`. One pass finds the choice
that ends soonest; the next starts just past its `latest`. The best departure is among those passes.

Among equally good places for a break, the times that are shown take the first. The rest of a
schedule is therefore the schedule of the rest, and a running day does not shift as it is driven.
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from engine.model.plan import TOLERANCE, Rest
from engine.model.problem import Amounts, Break, Window

_SLACK = TOLERANCE / 10
_NEXT_PASS = 10 * TOLERANCE


class Step(NamedTuple):
    """A leg, and the service at its end: of an order, a reload or the end of the day."""

    drive: float
    windows: Sequence[Window]
    service: float = 0.0
    hold: float = 0.0
    """The vehicle does not set off on the leg before this time."""
    load: Amounts = ()
    """On the leg. It is given only where a break depends on it."""


class Times(NamedTuple):
    set_off: float
    arrive: float
    start: float
    finish: float
    rests: tuple[Rest, ...] = ()
    """The breaks since the last service: before setting off, on the leg, or after arriving."""

    @property
    def begins(self) -> float:
        """A day can begin with a break, while the vehicle waits for its first order."""
        return min(self.set_off, self.rests[0].start) if self.rests else self.set_off


class _Label(NamedTuple):
    """One way of getting through the first steps."""

    time: float
    busy: float
    latest: float
    """The latest departure for which this way holds."""
    before: "_Label | None" = None
    rest: tuple[Break, Rest] | None = None
    start: float | None = None
    """Of the service, where this label ends one."""


def earliest_times(steps: Sequence[Step], free: float) -> list[Times]:
    """For a vehicle with no breaks, which sets off for each stop just in time for its window."""
    times = []
    for step in steps:
        free = max(free, step.hold)
        start = first_start(step.windows, free + step.drive)
        set_off = max(free, start - step.drive) if start > free + step.drive else free
        free = start + step.service
        times.append(Times(set_off, min(start, set_off + step.drive), start, free))
    return times


def first_start(windows: Sequence[Window], arrival: float) -> float:
    """In the first window that is still open; after the last, at once."""
    for ready, due in windows:
        if arrival <= due + TOLERANCE:
            return max(arrival, ready)
    return arrival


def best_times(
    steps: Sequence[Step],
    free: float,
    breaks: Sequence[Break],
    *,
    has_begun: bool,
    shortest: bool,
    every: bool = False,
) -> list[Times] | None:
    """None where no departure keeps every window. With `shortest`, it works as briefly as it can.

    A vehicle that `has_begun` its day owes every break that is given, and gains nothing by waiting.
    """
    departure = free
    best: tuple[float, float] | None = None
    while departure < inf:
        owed = _owed(breaks, departure, every=every or has_begun)
        way = _soonest(steps, departure, owed, may_leave_later=not has_begun, every=every)
        # Whatever it can do by setting off later, it can do now, unless that saves it a break.
        saves_a_break = owed[0].due if owed and not (has_begun or every) else inf
        if way is None:
            departure = saves_a_break
            continue
        if has_begun:
            return _times(steps, departure, way, has_begun=True)
        latest = max(departure, min(way.latest, saves_a_break))
        leaves = min(latest, way.time - way.busy)
        hours = way.time - max(departure, leaves)
        if best is None or hours < best[0] - _NEXT_PASS:
            best = hours, max(departure, leaves) if shortest else departure
        if not shortest:
            break
        is_settled = latest >= saves_a_break or hours <= way.busy + _SLACK
        departure = saves_a_break if is_settled else latest + _NEXT_PASS
    return None if best is None else _leaving_at(steps, best[1], breaks, every=every)


def _owed(breaks: Sequence[Break], departure: float, *, every: bool) -> Sequence[Break]:
    return breaks if every else [one for one in breaks if one.due > departure + _SLACK]


def late_times(steps: Sequence[Step], free: float, breaks: Sequence[Break]) -> list[Times]:
    """For a sequence that cannot keep every window. Breaks are still taken, at once if overdue."""
    opened = [step._replace(windows=_left_open(step.windows)) for step in steps]
    owed, earliest = [], free
    for one in breaks:
        owed.append(Break(one.duration, one.ready, max(one.due, earliest)))
        earliest = max(earliest, one.ready) + one.duration
    if (way := _soonest(opened, free, owed)) is None:  # A service spans a break's whole window.
        longest = max(step.service for step in steps)
        owed = [one._replace(due=one.due + longest) for one in owed]
        if (way := _soonest(opened, free, owed)) is None:
            return earliest_times(steps, free)
    # One late stop is no reason to put a break where it makes another late.
    times = _times(steps, free, way, has_begun=True)
    for index, (step, soonest) in enumerate(zip(steps, earliest_times(steps, free), strict=True)):
        if soonest.start <= (due := step.windows[-1][1]) + _SLACK:
            left_open, opened[index] = opened[index], step
            if times[index].start <= due + _SLACK:
                continue
            if way := _soonest(opened, free, owed):
                times = _times(steps, free, way, has_begun=True)
            else:
                opened[index] = left_open
    return times


def _left_open(windows: Sequence[Window]) -> list[Window]:
    return [*windows[:-1], (windows[-1][0], inf)]


def _leaving_at(
    steps: Sequence[Step], departure: float, breaks: Sequence[Break], *, every: bool
) -> list[Times]:
    """Where it would only wait for its first stop, it waits at the depot, and off the clock."""

    def way_from(time: float) -> _Label | None:
        return _soonest(steps, time, _owed(breaks, time, every=every), every=every)

    way = way_from(departure)
    assert way is not None
    times = _times(steps, departure, way, has_begun=False)
    rested = sum(rest.finish - rest.start for rest in times[0].rests)
    at_once = times[0].start - steps[0].drive
    for later in (at_once, at_once - rested) if at_once - rested > departure else ():
        if (other := way_from(later)) and other.time <= way.time + _SLACK:
            return _times(steps, later, other, has_begun=False)
    return times


def _soonest(
    steps: Sequence[Step],
    departure: float,
    breaks: Sequence[Break],
    *,
    may_leave_later: bool = False,
    every: bool = False,
) -> _Label | None:
    """`ways[k]` is the soonest way that has taken the first k breaks."""
    first = _Label(departure, 0.0, inf if may_leave_later else -inf)
    ways: list[_Label | None] = [first, *[None] * len(breaks)]
    for step in steps:
        if step.hold > departure:
            ways = _driven(ways, 0.0, step.load, breaks)
            ways = [way and way._replace(time=max(way.time, step.hold)) for way in ways]
        ways = [way and _served(way, step) for way in _driven(ways, step.drive, step.load, breaks)]
        if not any(ways):
            return None
    done = [ways[-1]]
    for way, skipped in zip(ways, breaks, strict=False):
        if way and not every and way.time <= skipped.due + _SLACK:
            done.append(way._replace(latest=min(way.latest, skipped.due - way.busy)))
    # A needless break in a wait ends no later, but keeps a later departure from saving that wait.
    merit = (lambda way: (way.time, way.busy)) if may_leave_later else _merit
    return min(filter(None, done), key=merit, default=None)


def _driven(
    ways: Sequence[_Label | None], drive: float, load: Amounts, breaks: Sequence[Break]
) -> list[_Label | None]:
    """Each way at the end of a leg, on which it may take its next breaks."""
    arrivals: list[_Label | None] = [None] * len(ways)
    for first, way in enumerate(ways):
        if way is None:
            continue
        able, busy = way.time, way.busy
        label = way._replace(time=way.time + drive, busy=way.busy + drive)
        for count in range(first, len(ways)):
            if (rival := arrivals[count]) is None or _merit(label) <= _merit(rival):
                arrivals[count] = label
            if count == len(breaks) or not (one := _when_possible(breaks[count], able, load)):
                break
            start = max(able, one.ready)
            time, latest = (
                max(label.time, one.ready) + one.duration,
                min(label.latest, one.due - busy),
            )
            rest = Rest(start, start + one.duration)
            label = _Label(time, label.busy + one.duration, latest, label, (one, rest))
            able, busy = rest.finish, busy + one.duration
    return arrivals


def _when_possible(one: Break, time: float, load: Amounts) -> Break | None:
    """The break with just its first window that is still open, if the load allows it."""
    if any(held > most + _SLACK for held, most in zip(load, one.max_load, strict=False)):
        return None
    if not one.windows:
        return one if time <= one.due + _SLACK else None
    return next((Break(one.duration, *w) for w in one.windows if time <= w[1] + _SLACK), None)


def _served(way: _Label, step: Step) -> _Label | None:
    for ready, due in step.windows:
        if way.time <= due + _SLACK:
            start, latest = max(way.time, ready), min(way.latest, due - way.busy)
            return _Label(start + step.service, way.busy + step.service, latest, way, None, start)
    return None


def _merit(way: _Label) -> tuple[float, float]:
    return round(way.time, 8), -way.latest


def _times(steps: Sequence[Step], free: float, way: _Label, *, has_begun: bool) -> list[Times]:
    labels, label = [], way
    while label.before is not None:
        labels.append(label)
        label = label.before
    times, taken = list[Times](), []
    for label in reversed(labels):
        if label.rest is not None:
            taken.append(label.rest)
        elif label.start is not None:
            step, is_first = steps[len(times)], not (times or has_begun)
            set_off, arrive, rests = _leg(step, free, label.start, taken, is_first)
            free, taken = label.start + step.service, []
            times.append(Times(set_off, min(arrive, label.start), label.start, free, rests))
    return times


def _leg(
    step: Step, free: float, start: float, taken: Sequence[tuple[Break, Rest]], is_first: bool
) -> tuple[float, float, tuple[Rest, ...]]:
    """Sets off just in time, and puts a break at one of the leg's ends where that loses nothing.

    The first leg sets off at `free`, since the working day begins there, unless a break has.
    """
    rests, set_off = tuple(rest for _, rest in taken), max(free, step.hold)
    is_first = is_first and not (rests and rests[0].start < set_off - _SLACK)
    if not is_first and all(rest.finish <= start - step.drive + _SLACK for rest in rests):
        return max([set_off, start - step.drive, *(rest.finish for rest in rests)]), start, rests
    if len(taken) == 1:
        one = taken[0][0]
        begins = max(set_off + step.drive, one.ready)
        if begins <= one.due and begins + one.duration <= start + _SLACK:
            set_off = set_off if is_first else max(set_off, begins - step.drive)
            return set_off, set_off + step.drive, (Rest(begins, begins + one.duration),)
    arrive = set_off + step.drive
    for rest in rests:
        if rest.finish > set_off and rest.start < arrive - _SLACK:
            arrive += rest.finish - max(rest.start, set_off)
            set_off = rest.finish if rest.start <= set_off and not is_first else set_off
    return set_off, arrive, rests
