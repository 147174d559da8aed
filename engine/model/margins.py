"""How near to the end of its window a stop starts, by the policy's `margin` and `late`."""

from collections.abc import Iterable

from engine.model.plan import TOLERANCE, Stop
from engine.model.problem import Order, Problem, Window
from engine.model.vehicle_schedule import allowing, narrowed


def with_margin(problem: Problem, order: Order) -> tuple[Window, ...]:
    return narrowed(order.time_windows, problem.policy.margin * problem.minute)


def with_lateness(problem: Problem, order: Order, share: float = 1.0) -> tuple[Window, ...]:
    return allowing(order.time_windows, order.due + share * problem.policy.late * problem.minute)


def is_within(windows: Iterable[Window], start: float) -> bool:
    return any(ready - TOLERANCE <= start <= due + TOLERANCE for ready, due in windows)


def concessions(problem: Problem, stops: Iterable[tuple[Order, Stop]]) -> tuple[int, int]:
    """How many stops are late, and how many lack their margin. Fewer go before a lower cost."""
    if not (problem.policy.margin or problem.policy.late):
        return 0, 0
    short = [
        stop for order, stop in stops if not is_within(with_margin(problem, order), stop.start)
    ]
    return sum(stop.late > 0 for stop in short), len(short)
