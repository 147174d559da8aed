"""Decides whether a time such as 2:00, with no am or pm, is in the afternoon."""

import re
from math import inf

from engine.formats.values.ranges import one_sided
from engine.formats.values.time_words import in_figures, tidy_time
from engine.formats.values.times import HOUR

HALF_DAY = 12 * HOUR

_EITHER_HALF = re.compile(r"(?:[1-9]|1[01]):\d\d(?::00)?")
_EARLY_START = 3 * HOUR
"""A window may well open this long before the first shift."""


def may_be_afternoon(text: str) -> bool:
    """A leading zero, as in 02:00, shows the 24-hour clock."""
    tidy = tidy_time(text)
    return bool(_EITHER_HALF.fullmatch("".join(one_sided(tidy) or in_figures(tidy))))


def ends_in_afternoon(start: float, end: float, end_text: str) -> bool:
    """As in 9-5, and not as in 22:00-2:00."""
    return end < start < end + HALF_DAY and start < 13 * HOUR and may_be_afternoon(end_text)


def afternoon_window(
    window: tuple[float, float], texts: tuple[str, str], shifts: tuple[float, float]
) -> tuple[float, float]:
    """The window 12 hours later, if it makes sense in the shifts only then; else as it is."""
    (ready, due), (first, last) = window, shifts
    if not (due < first or 0 < ready <= first - _EARLY_START) or ready + HALF_DAY > (last or inf):
        return window
    if due < first:
        if may_be_afternoon(texts[1]) and (not ready or may_be_afternoon(texts[0])):
            return ready and ready + HALF_DAY, due + HALF_DAY
        return window
    is_twelve_hour = due == inf or tidy_time(texts[1]).rstrip(".").endswith("m")
    if is_twelve_hour and may_be_afternoon(texts[0]) and ready + HALF_DAY < due:
        return ready + HALF_DAY, due
    return window
