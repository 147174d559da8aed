"""Clock times that are written as bare numbers, such as 0800, 1400, 8 and 8.30."""

import re
from collections.abc import Iterable

_HOURS = re.compile(r"([01]?\d|2[0-4])(?:[.,](00|15|30|45))?")
_HOURS_AND_MINUTES = re.compile(r"([0-2]?\d)([0-5]\d)")
_TYPED = re.compile(r"(\d{1,2}?)(?:[. ]?(\d\d))?")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_MINUTES_IN_DAY = 1440


def bare_times(texts: Iterable[str]) -> dict[str, str]:
    """The clock time for each bare number among a table's times, if together they leave no doubt.

    600 and 900 may as well be minutes since midnight, and 8.50 a decimal number of hours.
    """
    numbers = {text for text in texts if _NUMBER.fullmatch(text) and text.strip("0.,")}
    hours = [found for text in numbers if (found := _HOURS.fullmatch(text))]
    if len(hours) == len(numbers):
        return {found[0]: f"{found[1]}:{found[2] or '00'}" for found in hours}
    times = [found for text in numbers if (found := _HOURS_AND_MINUTES.fullmatch(text))]
    if len(times) < len(numbers) or any(int(found[1]) > 24 for found in times):
        return {}
    is_certain = any(text[0] == "0" or int(text) > _MINUTES_IN_DAY for text in numbers)
    is_round_as_clock = all(int(found[2]) % 15 == 0 for found in times)
    is_round_as_minutes = all(int(text) % 15 == 0 for text in numbers)
    if is_certain or (is_round_as_clock and not is_round_as_minutes):
        return {found[0]: f"{found[1]}:{found[2]}" for found in times}
    return {}


def typed_time(text: str) -> str:
    """One who types a number where a clock time is asked for means the clock."""
    found = _TYPED.fullmatch(text)
    return f"{found[1]}:{found[2] or '00'}" if found else text
