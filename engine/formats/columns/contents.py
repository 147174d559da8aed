"""What the cells of a column look like."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from enum import Flag, auto

from engine.formats.values.amounts import split_unit
from engine.formats.values.cells import NOTHING
from engine.formats.values.degrees import parse_degrees
from engine.formats.values.durations import parse_minutes
from engine.formats.values.money import is_money
from engine.formats.values.numbers import parse_number
from engine.formats.values.places import split_place
from engine.formats.values.ranges import one_sided, split_range
from engine.formats.values.time_words import is_any_time, tidy_time
from engine.formats.values.times import DAY, parse_clock
from engine.model.errors import InputError


class Content(Flag):
    NUMBER = auto()
    AMOUNT = auto()
    """A number with a unit of goods."""
    MONEY = auto()
    DURATION = auto()
    TIME = auto()
    RANGE = auto()
    """Of times."""
    DATE = auto()
    PLACE = auto()
    """Both coordinates."""
    TEXT = auto()


NUMERIC = Content.NUMBER | Content.AMOUNT
_CELLS_SAMPLED = 60
_DAY = r"(?:[^\W\d]{2,10}\.?,? )?"
_DATE = re.compile(
    rf"{_DAY}(?:\d{{1,4}}([-./])\d{{1,2}}\1\d{{1,4}}|\d{{1,2}}\.?[ -][^\W\d]{{3,9}}\.?[ -]\d{{2,4}}"
    r"|[^\W\d]{3,9}\.? \d{1,2},? \d{4})(?:[t ]00:00(?::00)?)?"
)
_SURELY_CLOCK = re.compile(r"\b\d\d?(?::\d\d|h\d\d\b|(?:\.\d\d)? ?(?:[ap]\.?m\b|uhr\b))|\bnoon\b")
_ZONED = re.compile(r".*\d(?:t\d\d:\d\d|:\d\d:\d\d)[\d:.]*-\d\d:?\d\d")
_PRECISE = re.compile(r"\d[.,]\d\d|[°ºNSEW]")
_HOURS_LONG = re.compile(r"\d(?:[.,]\d+)? ?(?:h|hrs?|hours?|heures?|horas?|ч|час\w*)\b.*")
_LONGEST = 60


def content_of(cells: Sequence[str]) -> Content:
    """What at least a fifth of the filled cells are; nothing if all are empty."""
    filled = [text for text in dict.fromkeys(cells) if text.lower() not in NOTHING]
    filled = [text for text in filled if not text[:2].isalpha() or not is_any_time(text)] or filled
    sample = filled[:: max(1, len(filled) // _CELLS_SAMPLED)]
    content = Content(0)
    for kind, count in Counter(map(_kind, sample)).items():
        if 5 * count >= len(sample):
            content |= kind
    return content


def _kind(text: str) -> Content:
    tidy = " ".join(text.lower().split())
    if len(tidy) > _LONGEST:
        return Content.TEXT
    number, unit = split_unit(text)
    if _is_number(number):
        return Content.AMOUNT if unit else Content.NUMBER
    if is_money(tidy):
        return Content.MONEY
    if " " in tidy and one_sided(tidy_time(text)):
        return Content.RANGE | Content.TIME  # `by 10:00` may stand under `due` or `window`.
    if _is_range(tidy):
        return Content.RANGE
    if _DATE.fullmatch(tidy):
        return Content.DATE
    if ("°" in tidy or "." in tidy) and ":" not in tidy and _parses(parse_degrees, text):
        return Content.NUMBER
    if _is_place(text):
        return Content.PLACE
    times = len(_SURELY_CLOCK.findall(tidy))
    if _parses(parse_clock, text) and not _HOURS_LONG.fullmatch(tidy):
        return Content.TIME
    if _parses(parse_minutes, text):
        return Content.DURATION
    is_mostly_times = sum(map(str.isalpha, tidy)) <= 8 * times
    if times and is_mostly_times:
        return Content.RANGE if times > 1 else Content.TIME
    return Content.TEXT


def _is_place(text: str) -> bool:
    """Two whole numbers may be anything."""
    with suppress(InputError):
        ends = split_place(text)
        return all(_PRECISE.search(end) and abs(parse_degrees(end).value) <= 180 for end in ends)
    return False


def _is_range(tidy: str) -> bool:
    """`8-12` and `0800-1200` may be times, and `35-40` and `-5` are not."""
    if _ZONED.fullmatch(tidy) and _parses(parse_clock, tidy):
        return False
    with suppress(InputError):
        ends = [parse_clock(end).seconds for end in split_range(tidy, True) if end]
        return ":" in tidy or (len(ends) == 2 and max(ends) <= DAY)
    return False


def _is_number(text: str) -> bool:
    return _parses(parse_number, text) or bool(re.fullmatch(r"[1-9]\d{0,2},\d{3}", text))


def _parses(parse: Callable[[str], object], text: str) -> bool:
    try:
        parse(text)
    except InputError:
        return False
    return True
