"""Unix timestamps as times of day."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from math import inf

from engine.formats.values.times import DAY, EPOCH_FROM, refuse_mixed_clocks
from engine.model.errors import InputError
from engine.model.problem import Break, Order, Problem, Vehicle, Window
from engine.model.text import Warn


def from_midnight(problem: Problem, file: str, strict: bool, warn: Warn) -> Problem:
    """With `strict`, no window or shift loses any part that a plan could use."""
    stops = tuple(order.stops[0] for order in problem.orders)
    try:
        refuse_mixed_clocks(problem, file)
        refuse_mixed_clocks(replace(problem, orders=stops), file)
    except InputError as error:
        if not strict:
            raise
        warn(str(error))
        return problem
    windows = list(_windows(problem))
    if not (epochs := [start for start, _ in windows if start >= EPOCH_FROM]):
        return problem
    if not strict:
        midnight = min(epochs) // DAY * DAY
        warn(f"{file}: times are epoch seconds; the plan's are in UTC, counted from {midnight:.0f}")
    else:
        first = min(*epochs, *(end for _, end in windows if end >= EPOCH_FROM), inf)
        may_leave_sooner = any(vehicle.shift_start < EPOCH_FROM for vehicle in problem.vehicles)
        midnight = (first // DAY - may_leave_sooner) * DAY
    return replace(
        problem,
        orders=tuple(_order_since(order, midnight) for order in problem.orders),
        vehicles=tuple(_vehicle_since(vehicle, midnight) for vehicle in problem.vehicles),
        date=str(date(1970, 1, 1) + timedelta(0, midnight)),
        epoch=midnight,
    )


def _windows(problem: Problem) -> Iterator[Window]:
    for order in problem.orders:
        for stop in order.stops:
            yield from stop.time_windows
    for vehicle in problem.vehicles:
        yield vehicle.shift_start, vehicle.shift_end
        for one in vehicle.breaks:
            yield from one.time_windows


def _since(midnight: float, *windows: Window) -> tuple[Window, ...]:
    return tuple((max(0.0, start - midnight), max(0.0, end - midnight)) for start, end in windows)


def _order_since(order: Order, midnight: float) -> Order:
    origin = order.origin and replace(order.origin, windows=_since(midnight, *order.origin.windows))
    return replace(order, origin=origin).with_windows(_since(midnight, *order.time_windows))


def _vehicle_since(vehicle: Vehicle, midnight: float) -> Vehicle:
    def moved(one: Break) -> Break:
        (ready, due), *windows = _since(midnight, (one.ready, one.due), *one.windows)
        return one._replace(ready=ready, due=due, windows=tuple(windows))

    ((start, end),) = _since(midnight, (vehicle.shift_start, vehicle.shift_end))
    breaks = tuple(map(moved, vehicle.breaks))
    return replace(vehicle, shift_start=start, shift_end=end, breaks=breaks)
