"""Lengths of time as people write them, in seconds."""

import re
from functools import lru_cache

from engine.formats.values.numbers import parse_amount
from engine.formats.values.time_words import tidy_time
from engine.formats.values.times import HOUR, MINUTE
from engine.model.errors import InputError
from engine.model.text import quote

_SPELLINGS = {
    1: "s sec secs second seconds sek sekunde sekunden seconde secondes seg segundo segundos с сек "
    "секунда секунды секунд",
    MINUTE: "m mn min mins minute minutes minuten minuto minutos ' м мин минута минуты минут",
    HOUR: "h hr hrs hour hours std stunde stunden heure heures hora horas ч час часа часов",
}
UNITS = {word: size for size, words in _SPELLINGS.items() for word in words.split()}

_SPAN = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?(?: ?(?:h|hrs?|std|ч)\.?)?")
_WITH_UNIT = re.compile(r"([\d.,]+) ?([^\W\d]+|')\.?,? ?(?:(?:and|und|et|y|и) )?")
_MINUTES_LEFT_BARE = re.compile(r"\d+ ?([^\W\d]+)\.? ?[0-5]\d")
_ABOUT = re.compile(r"^(?:~|about|approx\.?|ca\.?|etwa|environ|aprox\.?|около|pt(?=\d)) ?")
_LONGEST = 40


@lru_cache(maxsize=256)
def parse_minutes(text: str) -> float:
    """Seconds from 10, 10 min, 1 h 30 min, 1h30, 0:10 or PT10M."""
    tidy = _ABOUT.sub("", tidy_time(text))
    if span := _SPAN.fullmatch(tidy):
        hours, minutes, seconds = (int(part or 0) for part in span.groups())
        if hours >= 5 and not span[3] and tidy[-1].isdigit():
            raise InputError(f"{quote(text)} may be hours or minutes; write the minutes alone")
        return hours * HOUR + minutes * MINUTE + seconds
    if (found := _MINUTES_LEFT_BARE.fullmatch(tidy)) and UNITS.get(found[1]) == HOUR:
        tidy += "min"
    parts = _WITH_UNIT.findall(tidy) if len(tidy) < _LONGEST else []
    if parts and not _WITH_UNIT.sub("", tidy) and all(unit in UNITS for _, unit in parts):
        return sum(parse_amount(number) * UNITS[unit] for number, unit in parts)
    try:
        return parse_amount(text) * MINUTE
    except InputError:
        if re.fullmatch(r"[-−+]?[\d.,e]+", tidy):
            raise
        raise InputError(f"{quote(text)} is not a number of minutes; write it like 30") from None
