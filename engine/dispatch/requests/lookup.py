"""Finds what a request names, and reads its times."""

from collections.abc import Collection
from dataclasses import replace
from difflib import get_close_matches
from itertools import chain
from math import inf

from engine.dispatch.requests.types import Action, Request
from engine.dispatch.state.day import Day
from engine.dispatch.state.labels import short_list
from engine.dispatch.state.order_record import OrderRecord
from engine.formats.tables.range_cells import WINDOWS, split_ranges
from engine.formats.values.cells import WINDOW_ENDS, parse_duration, parse_time_in_shift
from engine.formats.values.typed import typed_cells
from engine.model.errors import InputError
from engine.model.problem import Problem
from engine.model.units import show_time

_CLOCK_SLACK = 60.0
"""Seconds by which a reporter's watch may be ahead of the day's clock."""


def window_cells(request: Request) -> dict[str, str]:
    return {key: text for key, text in request.cells.items() if key in chain(*WINDOW_ENDS)}


def with_plain_cells(request: Request, problem: Problem) -> Request:
    """A table's reader does this too, but a form or a program sends its cells as they are."""
    cells = typed_cells(problem, request.cells)
    columns = ["shift"] if request.action == Action.VEHICLE else WINDOWS
    split_ranges(cells, columns, problem.clock_times)
    return replace(request, cells=cells)


def find_order(day: Day, request: Request) -> OrderRecord:
    order_id = request.need("id")
    if order_id not in day.orders:
        alike = _alike(order_id, day.orders)
        hint = f"; there is {alike[0]}" if alike else ""
        raise InputError(f"there is no order {order_id}{hint}", column="id")
    return day.orders[order_id]


def match_vehicle(day: Day, name: str) -> str | None:
    """The vehicle with this id, or the only one that differs from it in case and spaces alone."""
    alike = [name] if name in day.progress else _alike(name, day.progress)
    return alike[0] if len(alike) == 1 else None


def find_vehicle(day: Day, name: str) -> str:
    if (vehicle_id := match_vehicle(day, name)) is None:
        close = get_close_matches(name, day.progress, n=8)
        fleet = short_list([*dict.fromkeys([*close, *day.progress])], 8) or "none"
        raise InputError(f"there is no vehicle {name}; the fleet has {fleet}", column="vehicle")
    return vehicle_id


def reported_time(day: Day, request: Request) -> float | None:
    """The time that a report states, if it states one. It cannot be in the future."""
    if (text := request.cells.get("time", "now")).lower() == "now":
        return None
    problem = day.base_problem
    try:
        time = parse_time_in_shift(text, problem)
    except InputError as error:
        raise InputError(error, column="time") from None
    if not 0 <= time <= day.now + _CLOCK_SLACK * problem.clock_times:
        now = show_time(problem, day.now)
        raise InputError(f"{text} is in the future: it is now {now}", column="time")
    return min(time, day.now)


def signed_minutes(day: Day, text: str) -> float:
    size = text.lstrip("+-−–").strip()
    try:
        duration = parse_duration(size, clock_times=day.base_problem.clock_times)
    except InputError as error:
        raise InputError(error, column="minutes") from None
    if duration == inf:
        raise InputError(f"{text} is no length of time", column="minutes")
    return -duration if text[0] in "-−–" else duration


def _alike(name: str, names: Collection[str]) -> list[str]:
    key = "".join(name.casefold().split())
    return [other for other in names if "".join(other.casefold().split()) == key]
