"""Clock times as people and spreadsheets write them, in seconds."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache
from math import inf
from typing import NamedTuple

from engine.formats.files.location import Location
from engine.formats.values.numbers import parse_number
from engine.formats.values.time_words import (
    WEEKDAY,
    in_figures,
    is_part_of_day,
    split_next_day,
    tidy_time,
)
from engine.model.errors import InputError
from engine.model.problem import Problem
from engine.model.text import quote

MINUTE, HOUR, DAY = 60, 3600, 86_400
EPOCH_FROM = 1e8
"""A time above this counts seconds since 1970, not since midnight."""

_LONGEST = 80
_TIME = re.compile(
    rf"(?:(?:{WEEKDAY}\.?,? )?"
    r"(?P<date>\d{1,4}[-./]\d{1,2}[-./]\d{1,4}|\d{1,2}[ -][^\W\d]{3,9}\.?[ -]\d{2,4}"
    r"|[^\W\d]{3,9}\.? \d{1,2},? \d{4})(?:t|,? +))?"
    r"(?P<hours>\d{1,3})(?:[:h](?P<minutes>\d\d)(?::(?P<seconds>\d\d(?:[.,]\d{1,9})?))?)?"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|(?P<unit>h|uhr|ч))?"
    r" ?(?P<zone>z|utc|\+\d\d(?::?\d\d)?|-\d\d:?\d\d)?"
)
_DATE = re.compile(r"(\d{1,4})([-./])(\d{1,2})\2(\d{1,4})", re.ASCII)
_ONLY_THE_DATE = re.compile(
    r"\d{1,4}[-./]\d{1,2}[-./]\d{1,4}|\d{1,2}\.?[ -][^\W\d]{3,9}\.?[ -]\d{2,4}"
    r"|[^\W\d]{3,9}\.? \d{1,2},? \d{4}"
)
_DAY_FRACTION = re.compile(r"0[.,](\d|75|\d{3,})")
# A spreadsheet shows a time without a date on its day zero, and 25:00 on the day after.
_SPREADSHEET_DAYS = {"1899-12-30": 0, "1899-12-31": 0, "1900-01-00": 0, "1900-01-01": 1}


class ClockTime(NamedTuple):
    seconds: float
    date: str = ""
    zone: str = ""


@lru_cache(maxsize=4096)  # A table repeats a few times over and over.
def parse_clock(text: str) -> ClockTime:
    tidy, is_next_day = split_next_day(tidy_time(text))
    found = _TIME.fullmatch(in_figures(tidy) if len(tidy) < _LONGEST else "")
    if not found or not (found["minutes"] or found["half"] or found["unit"]):
        return ClockTime(_bare_time(tidy, text))
    if found["zone"] and found["zone"].startswith("-") and not found["date"]:
        raise InputError(f"{quote(text)} is a range; give one time here")
    hours, minutes = int(found["hours"]), int(found["minutes"] or 0)
    seconds = float((found["seconds"] or "0").replace(",", "."))
    if minutes > 59 or seconds >= 60 or (found["half"] and hours > 12) or hours >= 72:
        raise InputError(f"{quote(text)} is no time of day; write it like 08:30")
    if found["half"]:
        hours = hours % 12 + 12 * (found["half"] == "p")
    time, day = hours * HOUR + minutes * MINUTE + seconds, found["date"] or ""
    time += DAY * is_next_day
    if day in _SPREADSHEET_DAYS:
        return ClockTime(time + _SPREADSHEET_DAYS[day] * DAY)
    return ClockTime(time, day, found["zone"] or "")


def write_clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), MINUTE)
    return f"{minutes // 60:02d}:{minutes % 60:02d}" + (f":{rest:02d}" if rest else "")


def possible_dates(text: str) -> list[date]:
    """Every date that the text can mean: 03/02/2026 has two, and an unknown month's name none."""
    dates = set()
    for day_first in (True,) if "." in text else (True, False):
        with suppress(ValueError):
            dates.add(_date(text, day_first))
    return sorted(dates)


def dates_in_column(texts: Iterable[str]) -> dict[str, list[date]]:
    """What each text can mean. One date such as 23/12/2026 tells how to read 03/02/2026."""
    bare = {text: _ONLY_THE_DATE.search(tidy_time(text)) for text in set(texts)}
    dates = {text: found[0] if found else "" for text, found in bare.items()}
    readings = []
    for day_first in (True, False):
        with suppress(ValueError):
            numeric = (day for day in dates.values() if _DATE.fullmatch(day) and "." not in day)
            readings.append({day: _date(day, day_first) for day in numeric})
    return {
        text: sorted({known[day] for known in readings if day in known}) or possible_dates(day)
        for text, day in dates.items()
    }


def day_numbers(dates: Iterable[str]) -> dict[str, int]:
    """Each date's distance in days from the first. 03/02 is read so that the dates lie closest."""
    texts = sorted(set(dates))
    if len(texts) < 2:
        return dict.fromkeys(texts, 0)
    readings = []
    for day_first in (True, False):
        try:
            days = [_date(text, day_first).toordinal() for text in texts]
        except ValueError:
            continue
        first = min(days)
        readings.append([day - first for day in days])
    if not readings:
        raise InputError(
            f"the dates {quote(texts[0])} and {quote(texts[-1])} cannot be compared; "
            "write them like 2026-03-02"
        )
    return dict(zip(texts, min(readings, key=max), strict=True))


def shift_bounds(problem: Problem) -> tuple[float, float]:
    """The first start and the last stated end of a shift."""
    ends = (vehicle.shift_end for vehicle in problem.vehicles if vehicle.shift_end < inf)
    starts = (vehicle.shift_start for vehicle in problem.vehicles)
    return min(starts, default=0.0), max(ends, default=0.0)


def refuse_mixed_clocks(problem: Problem, file: str) -> None:
    """Every order would be out of reach, and the user would not learn why."""
    shifts = [(v.shift_start, v.shift_end, f"shift of vehicle {v.id}") for v in problem.vehicles]
    windows = [(s.ready, s.due, f"window of order {o.id}") for o in problem.orders for s in o.stops]
    epoch = next((name for start, _, name in shifts + windows if start >= EPOCH_FROM), None)
    small = next((name for _, end, name in shifts + windows if end < EPOCH_FROM), None)
    if epoch and small:
        raise Location(file).error(
            f"the {epoch} is in epoch seconds, and the {small} in seconds since midnight; "
            "count all times from the same moment"
        )


def _date(text: str, day_first: bool) -> date:
    if not (found := _DATE.fullmatch(text)):
        words = " ".join(word[:3] if word.isalpha() else word for word in re.findall(r"\w+", text))
        for form in ("%d %b %Y", "%d %b %y", "%b %d %Y"):
            with suppress(ValueError):
                return datetime.strptime(words, form).date()
        raise ValueError(text)
    first, second, third = int(found[1]), int(found[3]), int(found[4])
    if len(found[1]) == 4:
        return date(first, second, third)
    day, month = (first, second) if day_first else (second, first)
    return date(third + 2000 * (third < 100), month, day)


def _bare_time(tidy: str, text: str) -> float:
    if _DAY_FRACTION.fullmatch(tidy):  # A spreadsheet's time cell that has lost its format.
        return round(float(tidy.replace(",", ".")) * DAY)
    if _DATE.fullmatch(tidy):
        raise InputError(f"{quote(text)} is a date without a time; write it like 08:30")
    if is_part_of_day(tidy):
        raise InputError(f"{quote(text)} names no hour; write a clock time like 08:30")
    try:
        number = parse_number(tidy)
    except InputError:
        raise InputError(f"{quote(text)} is not a clock time; write it like 08:30") from None
    if number == 0:
        return 0.0
    if number >= EPOCH_FROM:
        cause = "looks like epoch seconds; with lat and lon, write a clock time like 08:30"
    else:
        cause = (
            "is a bare number, which may be hours, minutes or seconds since midnight; write a "
            "clock time like 08:30, or put the unit in the header, like (min)"
        )
    raise InputError(f"{quote(text)} {cause}")
