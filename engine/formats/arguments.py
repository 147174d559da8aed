"""Checks the values that a program passes, as the command line checks its flags."""

import reprlib
from collections.abc import Mapping
from dataclasses import fields
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from typing import Any

from engine.formats.read_options import ReadOptions
from engine.model.errors import InputError
from engine.model.settings import Rule
from engine.model.travel import Rounding

_TYPES: dict[str, tuple[type | tuple[type, ...], str]] = {
    "depot": (str, 'a pair of numbers, or text such as "52.09,5.12"'),
    "shift": (str, 'a pair of times, or text such as "08:00-17:00"'),
    "vehicles": (Integral, "a whole number"),
    "capacity": ((Real, str), 'a number, or text such as "500,volume=4"'),
    "reload": ((Real, str), 'a number, or "no"'),
    "osrm": (str, "a URL as text"),
    "columns": (Mapping, "a mapping from our names to your headers"),
    "skip_bad_rows": (int, "True or False"),
    "vroom_costs": (int, "True or False"),
}
_PAIR_SEPARATORS = {"depot": ", ", "shift": " - "}


def require(name: str, value: object, kind: type | tuple[type, ...], wanted: str) -> None:
    if not isinstance(value, kind):
        given = f"the {type(value).__name__} {reprlib.repr(value)}"
        raise InputError(f"{name} must be {wanted}, not {'None' if value is None else given}")


def require_numbers(**values: object) -> None:
    """Each may also be None."""
    for name, value in values.items():
        require(name, value, (Real, type(None)), "a number")


def as_path(name: str, value: Any) -> Path:
    require(name, value, (str, PathLike), "a path")
    return Path(value)


def read_options(keywords: Mapping[str, Any]) -> ReadOptions:
    """A keyword that is None counts as not given."""
    known = [field.name for field in fields(ReadOptions)]
    if unknown := sorted(keywords.keys() - known):
        raise InputError(f"there is no option {unknown[0]}; try {', '.join(known)}")
    given = {name: _option(name, value) for name, value in keywords.items() if value is not None}
    return ReadOptions(**given)


def _option(name: str, value: Any) -> Any:
    if name in ("fleet", "matrix", "map"):
        return as_path(name, value)
    if name == "rounding":
        return Rule("", Rounding).parse(name, value)
    if name in ("detour", "speed", "time_factor"):
        require_numbers(**{name: value})
        return float(value)
    if name in _PAIR_SEPARATORS and isinstance(value, tuple | list) and len(value) == 2:
        return _PAIR_SEPARATORS[name].join(map(str, value))
    if name in _TYPES:
        require(name, value, *_TYPES[name])
    if name == "columns":
        for text in (*value, *value.values()):
            require("each name in columns", text, (str, list, tuple), "text, or a list of texts")
    return int(value) if name == "vehicles" else value
