"""A workbook's number as text. Its format tells whether it is a date, a time, a code or a load."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from engine.formats.sheets.cell_types import BadCell, Number, Quantity
from engine.formats.values.amounts import unit_named
from engine.formats.values.durations import UNITS
from engine.formats.values.numbers import write_number
from engine.formats.values.times import DAY, MINUTE

NumberFormat = Callable[[float], str]

# Files give these by number alone. All that matters is whether they show a date, a time or both.
BUILT_IN = {
    **dict.fromkeys((14, 15, 16, 17, *range(27, 32), 36, *range(50, 59)), "d"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 34, 35, 45, 47), "h"),
    22: "d h",
    46: "[h]",
}
_LONGEST_CODE = 255
_LONGEST_TIME = 10
"""Days. A larger number that is shown as a time has a date, which the format hides."""
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|am/pm|a/p|.', re.IGNORECASE)
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]")
_CURRENCY = re.compile("[$£€¥₽₹]")


def number_format(code: str, from_1904: bool = False) -> NumberFormat:
    tokens = _TOKEN.findall(code[:_LONGEST_CODE])
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    signs = {token.lower() for token in tokens}
    if any(map(_ELAPSED.fullmatch, signs)):
        return lambda days: write_elapsed(days * DAY)
    literals = list(map(_literal, tokens))
    if signs & set("dmyhs") and not signs & {"#", "general"} and not _is_bare_unit(tokens):
        return partial(_moment, has_time=bool(signs & set("hs")), from_1904=from_1904)
    if label := _label("".join(literals)):
        return partial(_quantity, label=label)
    if tokens.count("0") > 1 and not signs & set(".,#?%e/"):
        return partial(
            _code, parts=[None if t == "0" else s for t, s in zip(tokens, literals, strict=True)]
        )
    return plain_number


def plain_number(number: float) -> str:
    return Number(write_number(number))


def labelled_number(number: float, shown: str) -> str:
    """For a file that stores what the cell shows, and not just its format."""
    if label := _label(re.sub(r"^[-\d.,\s]+|[-\d.,\s]{2,}$|(?<=\W)\d$", "", shown[:50])):
        return _quantity(number, label)
    digits = re.sub(r"\D", "", shown)
    is_code = digits.startswith("0") and number > 0 and not set(shown) & set(".,%/")
    return shown if is_code and digits.lstrip("0") == write_number(number) else plain_number(number)


def write_elapsed(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), MINUTE)
    return f"{minutes // 60:02d}:{minutes % 60:02d}:{rest:02d}"


def iso_moment(text: str, has_time: bool) -> str:
    """A date stays a date unless it has a time of day, or its format shows one."""
    if ":" in text[:4]:
        return text.removeprefix("T").partition(".")[0]
    return _write_moment(datetime.fromisoformat(text).replace(tzinfo=None), has_time)


def _moment(days: float, has_time: bool, from_1904: bool) -> str:
    if 0 <= days < (_LONGEST_TIME if has_time else 1):
        return write_elapsed(days * DAY)
    # Excel counts a 29 February 1900, which never was.
    start = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30 if days >= 60 else 31)
    try:
        return _write_moment(start + timedelta(days), has_time)
    except OverflowError:
        return BadCell("#####")


def _write_moment(moment: datetime, has_time: bool) -> str:
    # A stored time is a fraction of a day, and may fall just short of its second.
    text = (moment + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    return text if has_time else text.removesuffix(" 00:00:00")


def _literal(token: str) -> str:
    """What the token shows as it stands."""
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if token[0] in '"\\':
        return token[1:].removesuffix('"')
    return "" if len(token) > 1 or token in "0#?.,@" else token


def _is_bare_unit(tokens: list[str]) -> bool:
    """Scripts write `0 lbs` without quotes. A time has zeros only after its seconds."""
    return tokens[:1] == ["0"]


def _label(literal: str) -> str:
    """A pattern that puts the unit or currency beside a number. Minutes are the default anyway."""
    if currency := _CURRENCY.search(literal):
        return currency[0] + "{}"
    word = literal.strip().replace("³", "3")
    if word.isdigit() or not word.rstrip(".").isalnum():
        return ""
    is_unit = unit_named(word) or UNITS.get(word.lower().rstrip("."), MINUTE) != MINUTE
    return "{} " + word if is_unit else ""


def _quantity(number: float, label: str) -> str:
    quantity = Quantity(write_number(number))
    quantity.shown = label.format(quantity)
    return quantity


def _code(number: float, parts: list[str | None]) -> str:
    """Fills the digits into a format such as 0000 or 00":"00, where None stands for a digit."""
    literal = "".join(filter(None, parts)).strip()
    # A word after the digits is some unit, and no part of a code.
    if number < 0 or not number.is_integer() or (literal and parts[-1] is not None):
        return plain_number(number)
    places = parts.count(None)
    digits = f"{number:0{places}.0f}"
    first = len(digits) - places + 1
    filling = iter([digits[:first], *digits[first:]])
    return "".join(next(filling) if part is None else part for part in parts).strip()
