"""Distances, rates and factors, in kilometres and hours."""

import re

from engine.formats.values.durations import UNITS
from engine.formats.values.money import without_currency
from engine.formats.values.numbers import parse_amount
from engine.formats.values.times import HOUR
from engine.formats.values.words import by_word, word_key
from engine.model.errors import InputError
from engine.model.text import quote

DISTANCE_UNITS = by_word(
    {
        "km": "km, kms, kilometre, kilometres, kilometer, kilometers, kilometro, kilometros, км",
        "mi": "mi, mile, miles, meile, meilen, milla, millas, миля, милю, мили, миль",
        "m": "m, metre, metres, meter, meters, metro, metros, м, метры, метров",
    }
)
_KILOMETRES = {"km": 1.0, "mi": 1.609344, "m": 0.001}
_WITH_UNIT = re.compile(r"(.*\d)\s*([^\W\d]{1,12})\.?")
_PER = re.compile(r"(.{1,40}?)\s*(?:/|\b(?:per|pro|par|por|за|в) )\s*([^\W\d]{1,12})\.?")
_SLOWEST, _FASTEST = 0.01, 10


def parse_distance(text: str) -> float:
    """Kilometres from 120, 75 mi or 800 m."""
    if not (found := _WITH_UNIT.fullmatch(text)):
        return parse_amount(text)
    return _tidy(parse_amount(found[1]) * _kilometres(found[2], text))


def parse_distance_rate(text: str) -> float:
    """The cost of a kilometre from 0.45, €0.45/km or $0.70 per mile."""
    if not (found := _PER.fullmatch(text)):
        return parse_amount(without_currency(text))
    return _tidy(parse_amount(without_currency(found[1])) / _kilometres(found[2], text))


def parse_time_rate(text: str) -> float:
    """The cost of an hour from 40, €40/h or 0.50 per minute."""
    if not (found := _PER.fullmatch(text)):
        return parse_amount(without_currency(text))
    if (seconds := UNITS.get(word_key(found[2]))) is None:
        raise InputError(f"{quote(text)} is not a cost per hour; write it like 40")
    return _tidy(parse_amount(without_currency(found[1])) * HOUR / seconds)


def parse_speed_factor(text: str) -> float:
    factor = parse_amount(text[:-1].strip()) / 100 if text.endswith("%") else parse_amount(text)
    if not _SLOWEST <= factor <= _FASTEST:
        raise InputError(
            f"{quote(text)} is not from {_SLOWEST} to {_FASTEST}; 1 is the usual speed, "
            "and 0.5 takes twice as long"
        )
    return factor


def _kilometres(unit: str, text: str) -> float:
    if (name := DISTANCE_UNITS.get(word_key(unit))) is None:
        raise InputError(f"{quote(text)} is not in km, mi or m")
    return _KILOMETRES[name]


def _tidy(number: float) -> float:
    return float(f"{number:.12g}")
