"""The values that orders, fleets and requests hold, in the units of a problem."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import TypeVar

from engine.formats.values.numbers import parse_amount
from engine.formats.values.times import DAY, parse_clock, parse_minutes, shift_bounds
from engine.model.errors import InputError
from engine.model.problem import Problem
from engine.model.text import clean_text, quote

Cells = Mapping[str, str]
"""A row's filled cells: by our name for the column, or else by the user's own header."""
Value = TypeVar("Value")

NOTHING = frozenset(("-", "–", "—", "null", "none"))
"""Words that say of an optional cell that it has no value."""

_ANY_TIME = frozenset(("any", "anytime", "any time"))
_SKILL_BREAKS = re.compile(r"[;,|\n]")


def cell(
    cells: Cells,
    column: str,
    parse: Callable[[str], Value],
    empty: Value,
    kept: Value | None = None,
) -> Value:
    """An absent cell gives `kept`, if there is such an earlier value; `-` always gives `empty`."""
    if not (text := cells.get(column)):
        return empty if kept is None else kept
    if text.lower() in NOTHING:
        return empty
    try:
        return parse(text)
    except InputError as error:
        raise InputError(error, column=column) from None


def parse_time_in_shift(text: str, problem: Problem) -> float:
    """A time in the small hours of a night shift belongs to the next day."""
    time = parse_time(text, clock_times=problem.clock_times)
    first, last = shift_bounds(problem)
    return time + DAY if problem.clock_times and time < first and time + DAY <= last else time


def parse_time(text: str, *, clock_times: bool) -> float:
    if clock_times:
        return parse_clock(text).seconds
    if ":" in text:
        raise InputError(
            f"{quote(text)} is a clock time, and with x and y times are plain numbers; "
            "for clock times give lat and lon"
        )
    return parse_amount(text)


def parse_duration(text: str, *, clock_times: bool) -> float:
    return parse_minutes(text) if clock_times else parse_amount(text)


def time_cell(cells: Cells, column: str, clock_times: bool, empty: float, kept: float) -> float:
    def parse(text: str) -> float:
        return empty if text.lower() in _ANY_TIME else parse_time(text, clock_times=clock_times)

    return cell(cells, column, parse, empty, kept)


def parse_skills(text: str) -> frozenset[str]:
    skills = _SKILL_BREAKS.split(unicodedata.normalize("NFKC", text).casefold())
    return frozenset(clean_text(skill).strip(" .") for skill in skills) - {""}
