"""The values of one object of a VROOM file, each checked and named in any complaint."""

import json
from collections.abc import Collection
from difflib import get_close_matches
from math import inf
from typing import Any

from engine.formats.tables.row_cells import plain_id
from engine.formats.values.numbers import LARGEST, write_number
from engine.formats.values.places import check_on_earth
from engine.model.errors import InputError
from engine.model.problem import Amounts
from engine.model.text import clean_text, quote
from engine.model.travel import Place

# With these values a field that we do not model changes nothing.
_NEUTRAL = {"setup": 0, "speed_factor": 1, "per_hour": 3600, "per_km": 0, "per_task_hour": 0}
_NO_END = 2**32 - 1


class VroomObject:
    def __init__(self, record: object, prefix: str = "") -> None:
        if not isinstance(record, dict):
            raise InputError(f"{prefix.rstrip('.') or 'this'} must be an object")
        self._record: dict[str, Any] = record
        self._prefix = prefix

    def get(self, key: str) -> Any:
        return self._record.get(key)

    def part(self, key: str) -> "VroomObject":
        return VroomObject(self.get(key) or {}, f"{self._prefix}{clean_text(key[:40])}.")

    def allow(self, keys: Collection[str]) -> None:
        names = []
        for key, value in self._record.items():
            if key not in keys and value not in (None, [], {}, _NEUTRAL.get(key)):
                likely = get_close_matches(key[:40].lower(), keys, n=1, cutoff=0.8)
                names.append(
                    quote(self._prefix + key) + (f" (is it {likely[0]}?)" if likely else "")
                )
            if len(names) == 10:
                break
        if names:
            raise InputError(f"not supported: {', '.join(names)}; remove it to plan without it")

    def id(self) -> str:
        value = self.get("id")
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        if type(value) not in (int, str) or not (name := plain_id(_whole_text(value))):
            raise InputError("id must be a whole number or a text")
        return name

    def text(self, key: str) -> str:
        return clean_text(_whole_text(self.get(key) or ""))

    def items(self, key: str) -> list[Any]:
        if (value := self.get(key)) is not None and not isinstance(value, list):
            raise InputError(f"{key} must be a list")
        return value or []

    def skills(self) -> frozenset[str]:
        return frozenset(
            clean_text(_whole_text(skill)).casefold() for skill in self.items("skills")
        )

    def number(self, key: str) -> float:
        return 0.0 if self.get(key) is None else _number(self.get(key), self._prefix + key)

    def whole(self, key: str, highest: int) -> int | None:
        if self.get(key) is None:
            return None
        if not (number := self.number(key)).is_integer() or number > highest:
            raise InputError(f"{key} is {write_number(number)}, and must be from 0 to {highest}")
        return int(number)

    def amounts(self, key: str, width: int) -> Amounts:
        """Empty where the field is."""
        if (values := self.items(key)) and len(values) != width:
            raise InputError(f"{key} has {len(values)} numbers; {width} expected, as elsewhere")
        return tuple(_number(value, key) for value in values)

    def window(self, pair: object, key: str) -> tuple[float, float]:
        if pair is None:
            return 0.0, inf
        if not isinstance(pair, list) or len(pair) != 2:
            raise InputError(f"{key}: a window must be [start, end]")
        start, end = (_number(value, key) for value in pair)
        if end < start:
            raise InputError(f"{key} ends at {write_number(end)}, before it starts")
        return start, inf if end >= _NO_END else end

    def place(self, key: str, matrix_size: int | None) -> Place | None:
        index = f"{key}_index"
        if self.get(key) is None and self.get(index) is None:
            return None
        place = Place()
        if self.get(key) is not None:
            if len(pair := self.items(key)) != 2:
                raise InputError(f"{key} must be [longitude, latitude]")
            place = Place(_number(pair[0], key, -LARGEST), _number(pair[1], key, -LARGEST))
        if matrix_size is not None:
            if (row := self.whole(index, matrix_size - 1)) is None:
                raise InputError(f"{index} is missing; with a matrix, every place needs its index")
            return place._replace(row=row)
        if self.get(key) is None:
            raise InputError(f"{index} needs a matrix; give matrices, or {key}")
        check_on_earth(place.x, place.y, (f"{key}[0]", f"{key}[1]"))
        return place


def _number(value: Any, key: str, lowest: float = 0) -> float:
    if type(value) not in (int, float) or not lowest <= value <= LARGEST:
        least = "" if lowest else " of 0 or more"
        if isinstance(value, str):
            raise InputError(f"{key}: {quote(value)} is text; write a number, without quotes")
        raise InputError(f"{key}: {quote(json.dumps(value))} is not a number{least}")
    return float(value)


def _whole_text(value: object) -> str:
    return str(value).encode(errors="replace").decode().strip()
