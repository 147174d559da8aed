"""One coordinate on the earth, in decimal degrees or with minutes and seconds."""

import re
from typing import NamedTuple

from engine.formats.values.numbers import parse_number
from engine.model.errors import InputError
from engine.model.text import quote

_DECIMAL = re.compile(r"[+-]?\d{1,3}\.\d+", re.ASCII)
_SIGNS = str.maketrans("º˚′’‘´″”“−–", "°°''''\"\"\"--")
_SIDE_WORDS = {
    "N": r"NORTH|NORD|NORTE|С\.? ?Ш\.?|С",
    "S": r"SOUTH|S[UÜ]D|SUR|Ю\.? ?Ш\.?|Ю",
    "E": r"EAST|OST|ESTE?|В\.? ?Д\.?|В",
    "W": r"WEST|OUEST|OESTE|З\.? ?Д\.?|З",
}
_SIDES = [(re.compile(rf"(?<![^\W\d])(?:{w})(?![^\W\d])"), s) for s, w in _SIDE_WORDS.items()]
_PART = r"\d{1,3}(?:[.,]\d+)?"
_DEGREES = re.compile(
    rf"(?P<before>[NSEWO])? ?(?P<sign>[+-])?(?P<degrees>{_PART})"
    rf"(?:(?: ?[°:] ?| )(?P<minutes>{_PART})(?:(?: ?[':] ?| )(?P<seconds>{_PART}) ?\"?| ?')?| ?°)?"
    r" ?(?P<after>[NSEWO])?",
    re.ASCII,
)


class Degrees(NamedTuple):
    value: float
    axis: str = ""
    """`lat` or `lon`, where a letter such as N tells."""


def tidy_degrees(text: str) -> str:
    tidy = " ".join(text.translate(_SIGNS).upper().replace("''", '"').split())
    for words, side in _SIDES:
        tidy = words.sub(side, tidy)
    return tidy


def parse_degrees(text: str) -> Degrees:
    """In degrees a comma can only be a decimal mark."""
    if _DECIMAL.fullmatch(text):
        return Degrees(float(text) + 0.0)
    tidy = tidy_degrees(text)
    if not (found := _DEGREES.fullmatch(tidy)):
        return Degrees(parse_number(text))
    side = (found["before"] or "") + (found["after"] or "")
    if side == "O":
        raise InputError(f"{quote(text)} may be east (Ost) or west (ouest, oeste); write E or W")
    texts = [part for part in found.group("degrees", "minutes", "seconds") if part]
    parts = [float(part.replace(",", ".")) for part in texts]
    is_marked = len(parts) == 1 or side or "°" in tidy or ":" in tidy
    is_in_range = all(map(str.isdigit, texts[:-1])) and max(parts[1:], default=0) < 60
    if len(side) > 1 or not (is_marked and is_in_range):
        raise InputError(f"{quote(text)} is not a coordinate; write it like 52.51 or 52°30'36\"N")
    size = sum(part / 60**place for place, part in enumerate(parts))
    is_negative = found["sign"] == "-" or side in ("S", "W")
    axis = "" if not side else "lat" if side in "NS" else "lon"
    return Degrees((-size if is_negative else size) + 0.0, axis)
