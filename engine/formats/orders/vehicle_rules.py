"""A vehicle's rates, limits, breaks and speed, from the cells of its row."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf

from engine.formats.columns.vocabulary import YES_WORDS
from engine.formats.orders.windows import WindowReader
from engine.formats.values.cells import NOT_STATED, UNLIMITED, Cells, cell, parse_duration
from engine.formats.values.numbers import parse_amount, parse_whole
from engine.formats.values.rates import (
    parse_distance,
    parse_distance_rate,
    parse_speed_factor,
    parse_time_rate,
)
from engine.formats.values.several import split_several, split_windows
from engine.formats.values.words import word_key
from engine.model.errors import InputError
from engine.model.problem import Break, Vehicle, Window
from engine.model.text import Warn, counted, quote

MAX_BREAKS = 8

_HOURS_AND_MINUTES = re.compile(r"(?:[01]?\d|2[0-4]):[0-5]\d")
_BELOW_FIVE = re.compile(r"[0-4](?:[.,]\d+)?")
_MAY_BE_HOURS = re.compile(r"(?:1?\d|2[0-4])(?:[.,]\d+)?")


def with_rules(vehicle: Vehicle, cells: Cells, clock_times: bool, warn: Warn) -> Vehicle:
    """The cells are changes to `vehicle`, which has its shift already."""

    def limit(name: str, parse: Callable[[str], float]) -> float:
        return cell(cells, name, partial(_parse_limit, parse=parse), inf, getattr(vehicle, name))

    def hours(name: str) -> float:
        if clock_times and _MAY_BE_HOURS.fullmatch(text := cells.get(name, "")):
            warn(f"a {name} of {text} is read as minutes; if it is hours, write {text}h")
        return limit(name, _parse_hours if clock_times else parse_amount)

    return replace(
        vehicle,
        cost_per_km=cell(cells, "cost_per_km", parse_distance_rate, 1.0, vehicle.cost_per_km),
        cost_per_hour=cell(cells, "cost_per_hour", parse_time_rate, None, vehicle.cost_per_hour),
        max_duration=hours("max_duration"),
        max_driving=hours("max_driving"),
        max_distance=limit("max_distance", parse_distance if clock_times else parse_amount),
        max_stops=limit("max_stops", parse_whole),
        breaks=_breaks(vehicle, cells, clock_times, warn),
        speed_factor=cell(cells, "speed_factor", parse_speed_factor, 1.0, vehicle.speed_factor),
    )


def _parse_limit(text: str, parse: Callable[[str], float]) -> float:
    if text.lower() in UNLIMITED:
        return inf
    if not (limit := parse(text)):  # Other programs write 0 for no limit.
        raise InputError(f"{quote(text)} would allow no work at all; for no limit, write -")
    return limit


def _parse_hours(text: str) -> float:
    """A day's limit of 8:00 cannot be eight minutes."""
    return parse_duration(text + " h" * bool(_HOURS_AND_MINUTES.fullmatch(text)), clock_times=True)


def _breaks(vehicle: Vehicle, cells: Cells, clock_times: bool, warn: Warn) -> tuple[Break, ...]:
    stated = {
        name
        for name in ("break", "break_window")
        if name in cells and cells[name].lower() not in NOT_STATED
    }
    if not stated:
        return vehicle.breaks
    kept = [rest.duration for rest in vehicle.breaks]
    lengths = cell(cells, "break", partial(_parse_lengths, clock_times=clock_times), [], kept)
    if "break" in stated and not any(lengths):
        return ()
    shift = (vehicle.shift_start, vehicle.shift_end if vehicle.shift_end < inf else 0.0)
    reader = WindowReader(clock_times, shift, lambda text: warn(f"the break window {text}"))
    parse = partial(_parse_windows, reader=reader, clock_times=clock_times)
    windows = cell(cells, "break_window", parse, [], [(b.ready, b.due) for b in vehicle.breaks])
    if windows and not lengths and "break" not in cells:
        lengths, windows = _spans_as_breaks(windows, cells["break_window"], warn)
    _refuse_unpaired(len(lengths), len(windows))
    rests = [Break(length, *span) for length, span in zip(lengths, windows, strict=True) if length]
    rests.sort(key=lambda rest: (rest.due, rest.ready))
    _refuse_impossible(rests, vehicle)
    for part in split_several(cells.get("break", "")) or [cells.get("break", "")]:
        if clock_times and _BELOW_FIVE.fullmatch(part) and part.strip("0.,"):
            warn(f"a break of {part} is read as minutes; if it is hours, write {part}h")
    if any(rest.due < vehicle.shift_start or rest.ready >= vehicle.shift_end for rest in rests):
        warn("a break window lies outside the shift, so that break is never taken")
    return tuple(rests)


def _spans_as_breaks(
    spans: list[Window], text: str, warn: Warn
) -> tuple[list[float], list[Window]]:
    """`Lunch` of 12:00-12:30, in a table that has no column for the length."""
    if not all(0 < ready < due for ready, due in spans):
        cause = f"{quote(text)} needs a start and an end, or the break's length in a column break"
        raise InputError(cause, column="break_window")
    warn(
        f"the break {quote(text)} is read as lasting that whole time; "
        "if it is the window in which a break starts, give the length in a column break"
    )
    return [due - ready for ready, due in spans], [(ready, ready) for ready, _ in spans]


def _parse_lengths(text: str, clock_times: bool) -> list[float]:
    if not any(map(str.isdigit, text)) and YES_WORDS.get(word_key(text)) is False:
        return []
    if len(parts := split_several(text) or [text]) > MAX_BREAKS:
        raise InputError(f"{len(parts):,} breaks are more than the limit of {MAX_BREAKS}")
    return [parse_duration(part, clock_times=clock_times) for part in parts]


def _parse_windows(text: str, reader: WindowReader, clock_times: bool) -> list[Window]:
    windows = []
    for ready, due in split_windows(text, clock_times):
        try:
            windows.append(reader.one({"ready": ready, "due": due} if ready else {"due": due}))
        except InputError as error:
            raise InputError(error.cause) from None
        if windows[-1][1] == inf:
            raise InputError(f"{quote(text)} has no end, so the break would never be due")
    return windows


def _refuse_unpaired(lengths: int, windows: int) -> None:
    if lengths and not windows:
        cause = "is empty; a break needs the window in which it starts, like 11:30-13:30"
        raise InputError(cause, column="break_window")
    if windows and not lengths:
        raise InputError("is empty; a break window needs the break's length", column="break")
    if lengths != windows:
        cause = f"has {counted(windows, 'window')} for {counted(lengths, 'break')}"
        raise InputError(f"{cause}; give one for each, separated by ;", column="break_window")


def _refuse_impossible(rests: list[Break], vehicle: Vehicle) -> None:
    if sum(rest.duration for rest in rests) > vehicle.shift_end - vehicle.shift_start:
        subject = "the break is" if len(rests) == 1 else "the breaks together are"
        raise InputError(f"{subject} longer than the shift", column="break")
    free = 0.0
    for rest in rests:
        if free > rest.due:
            cause = "one break cannot be over before the window of the next closes"
            raise InputError(cause, column="break_window")
        free = max(free, rest.ready) + rest.duration
