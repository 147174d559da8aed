"""The values that orders, fleets and requests hold, in the units of a problem."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from functools import lru_cache
from itertools import chain
from typing import TypeVar

from engine.formats.values.durations import parse_minutes
from engine.formats.values.numbers import parse_amount
from engine.formats.values.ranges import one_sided
from engine.formats.values.time_words import is_any_time, tidy_time
from engine.formats.values.times import DAY, parse_clock, shift_bounds
from engine.model.errors import InputError
from engine.model.problem import Problem
from engine.model.text import clean_text, quote

Cells = Mapping[str, str]
"""A row's filled cells: by our name for the column, or else by the user's own header."""
Value = TypeVar("Value")

_NONE = frozenset(("-", "–", "—", "null", "none", "keine", "aucun", "aucune", "ninguno", "ninguna"))
NOT_STATED = frozenset(
    (
        *(
            "n/a",
            "n.a.",
            "n.a",
            "na",
            "n\\a",
            "not applicable",
            "not specified",
            "nil",
            "--",
            "---",
        ),
        *("(blank)", "(empty)", "k.a.", "k. a.", "keine angabe", "entfällt", "n/d", "n.d.", "n/c"),
        *("s/o", "sans objet", "néant", "s/d", "no aplica", "sin datos", "н/д", "нет данных"),
        *("не указано", "не указан", "не задано"),
    )
)
"""Words that stand for an empty cell. A spreadsheet's error, such as #N/A, is not one."""
NOTHING = _NONE | NOT_STATED
"""Words that say of an optional cell that it has no value."""
UNLIMITED = ("inf", "infinity", "unlimited", "no limit", "∞")
MAX_WINDOWS = 8
WINDOW_ENDS = (("ready", "due"), *((f"ready{n}", f"due{n}") for n in range(2, MAX_WINDOWS + 1)))
"""The columns of each of an order's windows."""
FROM = "from_"
"""Before the name of an order's column, it makes that of a shipment's pickup."""
FROM_PLACES = tuple(
    FROM + name for name in ("lat", "lon", "x", "y", "coordinates", "location_index")
)
FROM_WINDOW_ENDS = tuple((FROM + ready, FROM + due) for ready, due in WINDOW_ENDS)
MOMENTS = (
    "shift_start",
    "shift_end",
    *chain(*WINDOW_ENDS, *FROM_WINDOW_ENDS),
    "release",
    "known",
    "time",
)
"""The columns that hold a time of day."""

_SKILL_BREAKS = re.compile(r"[;,|\n]")


def cell(
    cells: Cells,
    column: str,
    parse: Callable[[str], Value],
    empty: Value,
    kept: Value | None = None,
) -> Value:
    """An absent cell gives `kept`, if there is such an earlier value; `-` always gives `empty`."""
    if not (text := cells.get(column)) or (lower := text.lower()) in NOT_STATED:
        return empty if kept is None else kept
    if lower in _NONE:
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
    if column not in cells:
        return kept

    def parse(text: str) -> float:
        time = _one_end(text, column in ("due", "shift_end"), clock_times)
        return empty if time is None else time

    return cell(cells, column, parse, empty, kept)


@lru_cache(maxsize=4096)
def _one_end(text: str, is_end: bool, clock_times: bool) -> float | None:
    """None for any time. A word such as `by` or `after` must agree with the column."""
    if is_any_time(text):
        return None
    if clock_times and (ends := one_sided(tidy_time(text))):
        if not ends[is_end]:
            stated, wanted = ("earliest", "latest") if is_end else ("latest", "earliest")
            raise InputError(
                f"{quote(text)} is the {stated} time, and this column holds the {wanted}; move it"
            )
        text = ends[is_end]
    return parse_time(text, clock_times=clock_times)


def parse_skills(text: str) -> frozenset[str]:
    skills = _SKILL_BREAKS.split(unicodedata.normalize("NFKC", text).casefold())
    return frozenset(clean_text(skill).strip(" .") for skill in skills) - {""}
