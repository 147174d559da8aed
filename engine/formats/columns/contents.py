"""What the cells of a column look like."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from enum import Flag, auto

from engine.formats.values.amounts import split_unit
from engine.formats.values.cells import NOTHING
from engine.formats.values.numbers import parse_number
from engine.formats.values.times import parse_clock, parse_minutes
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
_CURRENCY = r"(?:[$€£₽]|eur|usd|gbp|руб\.?)"
_MONEY = re.compile(rf"-?{_CURRENCY} ?[\d., ]+|[\d., ]+ ?{_CURRENCY}")
_DAY = r"(?:[^\W\d]{2,10}\.?,? )?"
_DATE = re.compile(
    rf"{_DAY}(?:\d{{1,4}}([-./])\d{{1,2}}\1\d{{1,4}}|\d{{1,2}}\.?[ -][^\W\d]{{3,9}}\.?[ -]\d{{2,4}}"
    r"|[^\W\d]{3,9}\.? \d{1,2},? \d{4})(?:[t ]00:00(?::00)?)?"
)
_CLOCK = r"\d\d?(?:[:.h]\d\d){0,2} ?(?:[ap]\.?m\.?|h|uhr|ч)?"
_SURELY_CLOCK = re.compile(r"\b\d\d?(?::\d\d|h\d\d\b|(?:\.\d\d)? ?(?:[ap]\.?m\b|uhr\b))|\bnoon\b")
_RANGE = re.compile(
    rf"(?:[^\W\d]{{1,7}} )?(?:{_CLOCK}|[0-2]\d[0-5]\d|noon) ?(?:[-–—/]|\.\.|[^\W\d]{{1,5}} ) ?"
    rf"(?:{_CLOCK}|[0-2]\d[0-5]\d|noon)"
)
_OPEN_RANGE = re.compile(
    r"(?:before|after|by|until|from|bis|ab|vor|nach|avant|après|до|после|с) \d.*"
)
_PLACE = re.compile(
    r"(?:point ?)?[(\[]?[nsew+-]?\d{1,3}(?:[.,]\d{2,}°?|°[\d'′\"″. ]+) ?[nsew]?[,; ]+"
    r"[nsew+-]?\d{1,3}(?:[.,]\d{2,}°?|°[\d'′\"″. ]+) ?[nsew]?[)\]]?"
)
_DEGREES = re.compile(r"[nsew]? ?-?\d[\d.,]*(?:°[\d'′\"″., ]*)? ?[nsew]?")
_LONGEST = 60


def content_of(cells: Sequence[str]) -> Content:
    """What at least a fifth of the filled cells are; nothing if all are empty."""
    filled = [text for text in dict.fromkeys(cells) if text.lower() not in NOTHING]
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
    for pattern, kind in ((_MONEY, Content.MONEY), (_DATE, Content.DATE), (_PLACE, Content.PLACE)):
        if pattern.fullmatch(tidy):
            return kind
    if _DEGREES.fullmatch(tidy) and ("°" in tidy or "." in tidy):
        return Content.NUMBER
    times = len(_SURELY_CLOCK.findall(tidy))
    if _RANGE.fullmatch(tidy) or _OPEN_RANGE.fullmatch(tidy):
        return Content.RANGE if times or _are_hours(tidy) else Content.TEXT
    if _parses(parse_clock, text):
        return Content.TIME
    if _parses(parse_minutes, text):
        return Content.DURATION
    is_mostly_times = sum(map(str.isalpha, tidy)) <= 8 * times
    if times and is_mostly_times:
        return Content.RANGE if times > 1 else Content.TIME
    return Content.TEXT


def _are_hours(text: str) -> bool:
    """`8-12` and `0800-1200` may be times, and `35-40` is not."""
    numbers = [
        int(number[:2] if len(number) == 4 else number) for number in re.findall(r"\d+", text)
    ]
    return max(numbers[:1] + numbers[-1:], default=0) <= 24 or "." in text


def _is_number(text: str) -> bool:
    return _parses(parse_number, text) or bool(re.fullmatch(r"[1-9]\d{0,2},\d{3}", text))


def _parses(parse: Callable[[str], object], text: str) -> bool:
    try:
        parse(text)
    except InputError:
        return False
    return True
