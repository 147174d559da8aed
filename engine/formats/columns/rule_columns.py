"""Checks the columns that would state a rule, since their names are also those of plain notes."""

import re
from collections.abc import Sequence

from engine.formats.columns.column import Column, Sureness
from engine.formats.columns.contents import NUMERIC, Content, content_of
from engine.formats.columns.lexicon import Word
from engine.formats.columns.title import time_unit_named
from engine.formats.values.amounts import unit_named
from engine.formats.values.cells import NOTHING, UNLIMITED
from engine.formats.values.durations import UNITS
from engine.formats.values.rates import DISTANCE_UNITS
from engine.formats.values.several import split_several
from engine.formats.values.times import HOUR, MINUTE
from engine.formats.values.words import word_key
from engine.model.text import quote

_CELLS_SAMPLED = 60
_LENGTH = re.compile(r"[-−~]?\d[\d.,:' ]*(?:[^\W\d]++\.? ?\d* ?){0,3}|pt\d.*")
_FIGURE = re.compile(r"\D{0,4}\d[\d.,'\s]*\D{0,20}")
_RANGE = re.compile(r".*\d\D*?(?:[-–—]|\.\.|\b(?:to|bis|a|à|до)\b)\D*\d.*")
_CELLS: dict[str, tuple[str, Content | re.Pattern[str]]] = {
    "release": ("times", Content.TIME | Content.NUMBER),
    "setup": ("durations", _LENGTH),
    "collect": ("amounts", NUMERIC),
    "prize": ("sums of money", Content.NUMBER | Content.MONEY),
    "cost_per_km": ("rates", _FIGURE),
    "cost_per_hour": ("rates", _FIGURE),
    "max_duration": ("durations", _LENGTH),
    "max_driving": ("durations", _LENGTH),
    "max_distance": ("distances", _FIGURE),
    "max_stops": ("numbers", Content.NUMBER),
    "break": ("durations", _LENGTH),
    "break_window": ("times", re.compile(r".*\d.*")),
    "speed_factor": ("numbers", _FIGURE),
}
_IN_TIME = ("release", "setup", "cost_per_hour", "max_duration", "max_driving", "break")
_IN_DISTANCE = ("cost_per_km", "max_distance")
_TIME_UNITS = {1: "s", MINUTE: "min", HOUR: "h"}
_TOKEN = re.compile(r"[^\W\d_]+|\d+|%")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_NO_UNIT = re.compile(
    r"per|pro|par|por|за|в|in|en|day|daily|hh|mm|ss|hhmm|optional|max|eur|euros?|usd|gbp|chf|rub|руб"
)


def is_rule(field: str) -> bool:
    return field in _CELLS or field.startswith("collect_")


def check_rule_columns(columns: Sequence[Column]) -> None:
    """Takes the claim from a column whose cells state no such rule, and finds the others' units."""
    for column in columns:
        if not is_rule(column.field):
            continue
        is_mapped = column.sureness == Sureness.MAPPED
        if column.field == "break" and not is_mapped and column.content and _fits(column, _RANGE):
            column.field = "break_window"
        name = column.field if column.field in _CELLS else "collect"
        noun, shape = _CELLS[name]
        if is_mapped or (_fits(column, shape) and _suits_the_table(column, columns)):
            if name != "collect" and column.cells:
                _find_unit(column)
        elif column.sureness <= Sureness.USUAL and name == column.field:
            column.doubt(f"is named like the rule {name}, but does not seem to hold {noun}")
        else:
            column.field = ""


def _fits(column: Column, shape: Content | re.Pattern[str]) -> bool:
    """Half of the cells are enough, so that the others are told as bad rows."""
    texts = [text.lower() for text in dict.fromkeys(column.cells)]
    texts = [text for text in texts if text not in NOTHING and text not in UNLIMITED]
    firsts = [(split_several(text) or [text])[0][:100] for text in texts[:_CELLS_SAMPLED]]
    if isinstance(shape, Content):
        return 2 * sum(bool(content_of([text]) & shape) for text in firsts) >= len(firsts)
    return 2 * sum(bool(shape.fullmatch(text)) for text in firsts) >= len(firsts)


def _suits_the_table(column: Column, columns: Sequence[Column]) -> bool:
    fields = {other.field: other for other in columns}
    if column.field == "release" and not column.holds(Content.TIME) and not column.time_unit:
        # Beside clock times, 2 and 1.15 are version numbers rather than times.
        ends = [fields[name] for name in ("ready", "due") if name in fields]
        is_alike = any(end.holds(Content.NUMBER) for end in ends)
        is_alike = is_alike and all(map(str.isdigit, column.cells))
        return is_alike or fields.keys().isdisjoint(("lat", "coordinates")) or not column.content
    if column.field == "collect" and column.sureness > Sureness.USUAL:
        # Alone, `Pickup weight` is more likely the demand of pickups.
        is_measured = column.unit or column.title.has(Word.WEIGHT | Word.VOLUME)
        return bool(is_measured) and any(field.startswith("demand") for field in fields)
    if column.field == "break":  # Ones and zeros say yes and no.
        return set(column.cells) not in ({"1"}, {"0", "1"}) or "break_window" in fields
    return True


def _find_unit(column: Column) -> None:
    title, field = column.title, column.field
    aside = _tokens(title.text[len(title.bare) :])
    tokens = _tokens(title.bare) + aside
    if field in _IN_DISTANCE:
        units = {token: DISTANCE_UNITS.get(token, "") for token in tokens}
        column.time_unit = ""
    elif field in _IN_TIME and field != "release":
        units = {token: _TIME_UNITS.get(UNITS.get(token, 0), "") for token in tokens}
    elif field == "speed_factor":
        units = dict.fromkeys({"%"}.intersection(tokens), "%")
    else:
        units = {token: time_unit_named(token) for token in aside if field != "max_stops"}
    unit = next((units[token] for token in reversed(tokens) if units.get(token)), "")
    if field in _IN_TIME or field == "break_window":
        column.time_unit = unit or column.time_unit
    elif field != "prize":
        column.other_unit = unit
    strange = [token for token in aside if not (units.get(token) or _NO_UNIT.fullmatch(token))]
    strange += [token for token in tokens[-1:] if unit_named(token) and token not in ("t", "l")]
    if column.sureness == Sureness.MAPPED:
        column.remark = f"is read without regard to {quote(strange[0])}" if strange else ""
    elif strange:
        column.refuse(f"{quote(strange[0])} is no unit that we know for {field}; convert it")
    elif _lacks_its_unit(column, tokens):
        column.refuse(f"it may be the column {field}; if so, give its unit in brackets after it")
    elif field.startswith("max_") and title.has(Word.ROUTE):
        column.remark = "is read as a limit on the vehicle's whole day, over all its trips"


def _lacks_its_unit(column: Column, tokens: list[str]) -> bool:
    """A mileage may be in kilometres, and a `Max time` of 17:00 the end of the shift."""
    if column.time_unit or column.other_unit or column.sureness <= Sureness.USUAL:
        return False
    if column.field == "max_duration":
        return column.holds(Content.TIME) and not column.title.has(Word.DURATION)
    return "mileage" in tokens or (column.field == "cost_per_hour" and "hourly" not in tokens)


def _tokens(text: str) -> list[str]:
    return [word_key(token) or token for token in _TOKEN.findall(_CAMEL.sub(" ", text))]
