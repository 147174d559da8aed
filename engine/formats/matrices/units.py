"""What the figures of a matrix measure, and in which unit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from engine.formats.values import durations
from engine.formats.values.times import MINUTE
from engine.formats.values.words import fold
from engine.model.errors import InputError
from engine.model.text import Warn, quote


class MatrixUnit(NamedTuple):
    is_distance: bool
    size: float
    """In kilometres or seconds."""


MINUTES, KILOMETRES = MatrixUnit(False, MINUTE), MatrixUnit(True, 1.0)
MILES = MatrixUnit(True, 1.609344)

_LENGTHS = {
    1.0: r"kms?|kilomet\w+|км|километр\w*",
    1e-3: r"m|met(?:er|re|ro)[sn]?|м|метр(?:ы|ов|ах)?",
    MILES.size: r"mi|miles?|meilen|milles|millas|мил(?:и|ь|ях)",
    3.048e-4: r"ft|feet",
    9.144e-4: r"yds?|yards",
}
_TIMES = durations.UNITS | {
    "минутах": MINUTE,
    "секундах": 1,
    "часах": 3600,
    "часы": 3600,
    "ms": 1e-3,
}
_DISTANCE = re.compile(r"dist(?!ri)|mileage|kilometrage|entfernung|strecke|расстоян|пробег")
_TIME = re.compile(r"time|duration|zeit|dauer|temps|duree|tiempo|duracion|врем|длительн")
_SPEED = re.compile(r"(?:km|км|mi|miles|m) ?(?:/|per) ?(?:hour|h|ч|s)\b")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_ALSO_OTHER_WORDS = ("hour", "second", "seconde", "segundo", "heure", "hora", "час", "metro")


def matrix_unit(labels: Sequence[str], file_name: str, warn: Warn) -> MatrixUnit:
    """`labels` are the corner cell, the titles and the sheet's name; the first counts most."""
    is_distance, is_told = None, False
    for place, label in enumerate((*labels, file_name)):
        text = _SPEED.sub("", fold(label))
        says_distance, says_time = bool(_DISTANCE.search(text)), bool(_TIME.search(text))
        stated = says_distance if says_distance != says_time else None
        units = _units_in(text, is_corner=place == 0)
        if is_distance is not None:
            units = {unit for unit in units if unit.is_distance == is_distance}
        elif len(units) > 1:
            units = {unit for unit in units if stated in (None, unit.is_distance)}
        if len(units) > 1:
            raise InputError(
                f"{quote(label)} may mean more than one unit; write one in the corner cell, such "
                "as minutes, km or metres"
            )
        is_file = place == len(labels)
        if units:
            if is_file and units != {KILOMETRES if is_distance else MINUTES}:
                warn("the unit is taken from the file's name; the corner cell can state another")
            return units.pop()
        if is_file and stated and is_distance is None:
            warn("the figures are read as minutes; if they are distances, write km in the corner")
            is_told = True
        elif not is_file and is_distance is None:
            is_distance = stated
        if place == 0 and stated is not None and (aside := _BRACKETS.search(label)):
            warn(f"{quote(aside[1])} is not a known unit of a matrix, and has no effect")
    unit, name = (KILOMETRES, "kilometres") if is_distance else (MINUTES, "minutes")
    if is_distance and any("mileage" in fold(label) for label in labels):
        unit, name = MILES, "miles"
    if not is_told and (is_distance is not None or any(labels[:-1])):
        warn(f"no unit is stated, so the figures are read as {name}; the corner cell can state one")
    return unit


def names_unit(text: str) -> bool:
    return bool(_units_in(fold(text), is_corner=True))


def _units_in(text: str, is_corner: bool) -> set[MatrixUnit]:
    """A short word such as `h` counts only where a unit is expected, and never as in `24 h`."""
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<![\w.])\d+ ?[^\W\d_]+", "", text))
    expected = set(_BRACKETS.findall(text))
    if words and ((is_corner and len(words) == 1) or words[-2:-1] in (["in"], ["en"], ["в"])):
        expected.add(words[-1])
    if len(words) > 1 and (_DISTANCE.match(words[-2]) or _TIME.search(words[-2])):
        expected.add(words[-1])
    units = set()
    for word in words:
        is_plain = (len(word) > 2 and word not in _ALSO_OTHER_WORDS) or word in ("km", "км")
        if is_plain or word in expected:
            sizes = (size for size, names in _LENGTHS.items() if re.fullmatch(names, word))
            units |= {MatrixUnit(True, size) for size in sizes}
            units |= {MatrixUnit(False, _TIMES[word])} if word in _TIMES else set()
    return units
