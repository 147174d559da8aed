"""When the passing of time alone calls for a new plan."""

from math import inf

from engine.dispatch.state.day import Day
from engine.dispatch.state.order_record import Status

_MINUTES_OF_NEW_LATENESS = 5


def next_release(day: Day) -> float:
    """When the goods of a waiting order next reach the depot."""
    times = (
        day.goods_ready(record)
        for record in day.orders.values()
        if (record.available > day.now or record.order.known > day.now)
        and record.status == Status.OPEN
    )
    return min((time for time in times if time > day.now), default=inf)


def needs_replan(day: Day, last_planned: Day) -> bool:
    """A silent vehicle's stops have slid past their windows, or goods have come back."""
    step = _MINUTES_OF_NEW_LATENESS * (60 if day.base_problem.clock_times else 1)
    for name in day.progress.keys() & last_planned.progress.keys():
        was_late = last_planned.lateness(name) if day.awaits_report(name) else inf
        is_due = not was_late or day.now - last_planned.now >= step
        if was_late < inf and is_due and day.lateness(name) > was_late:
            return True
    return any(
        record.status == Status.RETURNING and day.orders.get(order_id, record).status == Status.OPEN
        for order_id, record in last_planned.orders.items()
    )
