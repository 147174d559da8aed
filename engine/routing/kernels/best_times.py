"""The shortest working time along a list of steps, with every window kept and every break taken.

It follows `model/timing.py`, which explains the method, and must agree with it.
"""

from math import inf

from engine.jit.compiler import inline, routine
from engine.routing.kernels.layout import SLACK, Instance, Record, Workspace

NEXT_PASS = 1e-5


@inline
def open_window(instance: Instance, place: int, time: float) -> Record:
    """The place's first window that has not closed by then, or else its last."""
    rules = instance.order_rules[place]
    row = rules.first_window
    while row < rules.last_window and time > instance.windows[row].due + SLACK:
        row += 1
    return instance.windows[row]


@routine
def working_time(instance: Instance, space: Workspace, vehicle: Record, count: int) -> float:
    """Of `space.steps` 1 to `count`. It is inf where a window, a break or the limit on hours
    cannot be kept; `state.reached` is then the step to blame. Where hours do not matter, it is
    that of the first departure that works."""
    departure, best = vehicle.shift_start, inf
    space.state[0].reached = 1
    owes_all = vehicle.has_begun or vehicle.takes_every_break
    while departure < inf:
        owed = 0
        for row in range(vehicle.first_break, vehicle.first_break + vehicle.breaks):
            if owes_all or instance.breaks[row].due > departure + SLACK:
                space.labels[owed].next_break = row
                owed += 1
        saves_a_break = inf
        if owed > 0 and not owes_all:
            saves_a_break = instance.breaks[space.labels[0].next_break].due
        end, busy, latest = _soonest(instance, space, vehicle, count, departure, owed)
        if end == inf:
            departure = saves_a_break
            continue
        if vehicle.has_begun or not vehicle.hours_matter:
            best = end - departure
            break
        latest = max(departure, min(latest, saves_a_break))
        hours = end - max(departure, min(latest, end - busy))
        if hours < best - NEXT_PASS:
            best = hours
        is_settled = latest >= saves_a_break or hours <= busy + SLACK
        departure = saves_a_break if is_settled else latest + NEXT_PASS
    return best if vehicle.worked + best <= vehicle.max_duration + SLACK else inf


@routine
def _soonest(
    instance: Instance, space: Workspace, vehicle: Record, count: int, departure: float, owed: int
) -> tuple[float, float, float]:
    """The soonest end, its busy time, and the latest departure that can keep to the same choices.
    Label k is the soonest way that has taken k breaks; its time is inf if there is none."""
    labels, state = space.labels, space.state[0]
    for taken in range(owed + 1):
        labels[taken].time = inf
    labels[0].time, labels[0].busy, labels[0].latest = departure, 0.0, inf
    for position in range(1, count + 1):
        step, soonest = space.steps[position], inf
        state.reached = max(state.reached, position)
        if step.hold > departure:
            _drive(instance, space, position, owed, 0.0)
            for taken in range(owed + 1):
                labels[taken].time = max(labels[taken].time, step.hold)
        _drive(instance, space, position, owed, step.drive)
        for taken in range(owed + 1):
            label = labels[taken]
            if label.time == inf:
                continue
            window = open_window(instance, step.place, label.time)
            due = min(window.due, step.due)
            time = max(label.time, window.ready) + step.service
            owes = inf if taken == owed else instance.breaks[label.next_break].due
            label.time = inf if label.time > due + SLACK or time > owes + SLACK else time
            label.latest = min(label.latest, due - label.busy)
            label.busy += step.service
            soonest = min(soonest, label.time)
        if soonest == inf:
            return inf, 0.0, 0.0
    for taken in range(0 if vehicle.takes_every_break else owed):
        label = labels[taken]
        if label.time < inf:  # It is done before its next break is due.
            until = instance.breaks[label.next_break].due - label.busy
            return label.time, label.busy, min(label.latest, until)
    return labels[owed].time, labels[owed].busy, labels[owed].latest


@inline
def _drive(instance: Instance, space: Workspace, position: int, owed: int, drive: float) -> None:
    """Takes each label over the leg of this step, on which it may take its next breaks."""
    labels = space.labels
    for first in range(owed, -1, -1):
        label = labels[first]
        able, busy, latest = label.time, label.busy, label.latest
        if able == inf:
            continue
        time = label.time = able + drive
        label.busy = busy + drive
        for taken in range(first, owed):
            number, rival = labels[taken].next_break, labels[taken + 1]
            rest = instance.breaks[number]
            if able > rest.due + SLACK:
                break
            if rest.is_weighed and _is_too_heavy(instance, space, number, position):
                break
            row = rest.first_window
            while able > instance.windows[row].due + SLACK:
                row += 1
            window = instance.windows[row]
            time = max(time, window.ready) + rest.duration
            latest = min(latest, window.due - busy)
            able, busy = max(able, window.ready) + rest.duration, busy + rest.duration
            if time < rival.time or (time == rival.time and latest >= rival.latest):
                rival.time, rival.busy, rival.latest = time, busy + drive, latest


@routine
def _is_too_heavy(instance: Instance, space: Workspace, rest: int, position: int) -> bool:
    for dimension in range(instance.demand.shape[1]):
        if space.step_loads[position, dimension] > instance.break_loads[rest, dimension] + SLACK:
            return True
    return False
