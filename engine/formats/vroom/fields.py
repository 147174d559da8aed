"""The values of one object of a VROOM file, each checked and named in any complaint."""

import json
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import lru_cache
from math import inf
from typing import Any

from engine.formats.tables.row_cells import plain_id
from engine.formats.values.numbers import LARGEST, write_number
from engine.model.errors import InputError
from engine.model.problem import Amounts, Window
from engine.model.text import clean_text, counted, quote
from engine.model.travel import Place

_NO_END = 2**32 - 1
"""The largest number that VROOM takes."""
_MISSPELT_FROM = 0.85


@dataclass
class Reading:
    """What all objects of one request share."""

    strict: bool = False
    """Values are refused that VROOM refuses, even where their meaning is plain."""
    width: int = 1
    """Of an amount."""
    foreign: dict[str, str] = field(default_factory=dict)
    """Each key that is not VROOM's, and the key that it looks like, if any."""
    remarks: dict[str, None] = field(default_factory=dict)
    """Warnings, each once however many objects give cause for it."""


class VroomObject:
    def __init__(self, record: object, reading: Reading, prefix: str = "") -> None:
        if not isinstance(record, dict):
            raise InputError(f"{prefix.rstrip('.') or 'this'} must be an object")
        self._record: dict[str, Any] = record
        self.reading, self._prefix = reading, prefix

    def get(self, key: str) -> Any:
        return self._record.get(key)

    def name(self, key: str) -> str:
        return self._prefix + clean_text(key[:40])

    def part(self, key: str) -> "VroomObject":
        return VroomObject(self.get(key) or {}, self.reading, f"{self.name(key)}.")

    def parts(self, key: str) -> list["VroomObject"]:
        return [
            VroomObject(record, self.reading, f"{self.name(key)}[{index}].")
            for index, record in enumerate(self.items(key))
        ]

    def remark(self, text: str) -> None:
        self.reading.remarks[text] = None

    def beside(self, keys: tuple[str, ...]) -> tuple[tuple[str, str], ...]:
        """The other keys, with their values as text. A slip of the pen would lose a rule."""
        others = []
        for key, value in self._record.items():
            if key in keys or value in (None, [], {}):
                continue
            likely = _likely(key[:40], keys) if len(self.reading.foreign) < 100 else ""
            likely = "" if likely in self._record else likely
            if likely and not self.reading.strict:
                name = quote(self._prefix + key)
                raise InputError(f"{name} is not a key of VROOM's (is it {likely}?); rename it")
            self.reading.foreign[key] = likely or self.reading.foreign.get(key, "")
            text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
            others.append((clean_text(self._prefix + key), clean_text(_whole_text(text))))
        return tuple(others)

    def id(self, key: str = "id") -> str:
        value = self.get(key)
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        if self.reading.strict and (type(value) is not int or value < 0):
            raise InputError(f"{self.name(key)} must be a whole number of 0 or more")
        if type(value) not in (int, str) or not (name := plain_id(_whole_text(value))):
            raise InputError(f"{self.name(key)} must be a whole number or a text")
        return name

    def text(self, key: str) -> str:
        return clean_text(_whole_text(self.get(key) or ""))

    def items(self, key: str) -> list[Any]:
        if (value := self.get(key)) is not None and not isinstance(value, list):
            raise InputError(f"{self.name(key)} must be a list")
        return value or []

    def skills(self) -> frozenset[str]:
        return frozenset(
            clean_text(_whole_text(skill)).casefold() for skill in self.items("skills")
        )

    def number(self, key: str, default: float = 0.0) -> float:
        return default if self.get(key) is None else self._count(self.get(key), key)

    def numbers_by_name(self, key: str) -> dict[str, float]:
        part = self.part(key)
        return {name: part.number(name) for name in part._record if part.get(name) is not None}

    def factor(self, key: str, highest: float) -> float:
        number = 1.0 if self.get(key) is None else _number(self.get(key), self.name(key))
        if not 1 / LARGEST < number <= highest:
            given = f"{self.name(key)} is {write_number(number)}"
            raise InputError(f"{given}, and must be above 0 and at most {highest}")
        return number

    def whole(self, key: str, highest: int) -> int | None:
        if self.get(key) is None:
            return None
        if not (number := self.number(key)).is_integer() or number > highest:
            given = f"{self.name(key)} is {write_number(number)}"
            raise InputError(f"{given}, and must be from 0 to {highest}")
        return int(number)

    def amounts(self, key: str) -> Amounts:
        """Empty where the field is."""
        if (values := self.items(key)) and len(values) != self.reading.width:
            given = f"{self.name(key)} has {counted(len(values), 'number')}"
            raise InputError(f"{given}; {self.reading.width} expected, as elsewhere")
        return tuple(self._count(value, key) for value in values)

    def window(self, key: str) -> Window:
        return self._window(self.get(key), key)

    def windows(self) -> tuple[Window, ...]:
        """In order and apart."""
        key, strict = "time_windows", self.reading.strict
        if any(type(pair) in (int, float) for pair in self.items(key)):
            raise InputError(f"{self.name(key)} must be a list of windows: [[start, end]]")
        if strict and self.get(key) == []:
            raise InputError(f"{self.name(key)} is empty; leave it out to allow any time")
        windows: list[Window] = []
        for ready, due in sorted(self._window(pair, key) for pair in self.items(key) or [None]):
            if not windows or ready > windows[-1][1]:
                windows.append((ready, due))
            elif strict:
                raise InputError(f"{self.name(key)} overlap at {write_number(ready)}; join them")
            else:
                windows[-1] = (windows[-1][0], max(due, windows[-1][1]))
        return tuple(windows)

    def coordinates(self, key: str) -> Place | None:
        if self.get(key) is None:
            return None
        if len(pair := self.items(key)) not in (2, 3):  # GeoJSON may add a height.
            raise InputError(f"{self.name(key)} must be [longitude, latitude]")
        longitude, latitude = (_number(value, self.name(key), -LARGEST) for value in pair[:2])
        return Place(longitude, latitude)

    def _window(self, pair: object, key: str) -> Window:
        if pair is None:
            return 0.0, inf
        if not isinstance(pair, list) or len(pair) != 2:
            raise InputError(f"{self.name(key)}: a window must be [start, end]")
        start, end = (self._count(value, key) for value in pair)
        if start > _NO_END:
            raise InputError(f"{self.name(key)}: {start:.0f} looks like milliseconds; give seconds")
        if end < start:
            raise InputError(f"{self.name(key)} ends at {write_number(end)}, before it starts")
        return start, inf if end >= _NO_END else end

    def _count(self, value: object, key: str) -> float:
        number = _number(value, self.name(key))
        if self.reading.strict and not number.is_integer():
            raise InputError(f"{self.name(key)}: {write_number(number)} is not a whole number")
        return number


@lru_cache(maxsize=1024)  # Every job has the same keys.
def _likely(key: str, keys: tuple[str, ...]) -> str:
    return "".join(get_close_matches(key.lower(), keys, n=1, cutoff=_MISSPELT_FROM))


def _number(value: Any, key: str, lowest: float = 0) -> float:
    if type(value) not in (int, float) or not lowest <= value <= LARGEST:
        least = "" if lowest else " of 0 or more"
        if isinstance(value, str):
            raise InputError(f"{key}: {quote(value)} is text; write a number, without quotes")
        raise InputError(f"{key}: {quote(json.dumps(value))} is not a number{least}")
    return float(value)


def _whole_text(value: object) -> str:
    return str(value).encode(errors="replace").decode().strip()
