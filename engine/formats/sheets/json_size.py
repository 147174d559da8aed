"""Measures JSON as text, because parsed it takes ten times the memory."""

import re
from collections import Counter

from engine.formats.sheets.sheet import MAX_CELLS
from engine.model.errors import InputError

MAX_DEPTH = 20
MAX_CONTAINERS = 500_000

_MOST_MATRICES = 8
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')
_NOT_BRACKET = re.compile(r"[^\[\]{}]+")


def refuse_large_json(text: str) -> None:
    if text.count("[") + text.count("{") > MAX_CONTAINERS:
        raise InputError(
            f"the JSON has more than the limit of {MAX_CONTAINERS:,} lists and objects"
        )
    values = text.count(",")
    if values > MAX_CELLS and max(values - _in_matrices(text), text.count('"') // 2) > MAX_CELLS:
        raise InputError(
            f"the JSON has more than the limit of {MAX_CELLS:,} values outside square matrices; "
            "split it"
        )
    depth = 0
    for bracket in _NOT_BRACKET.sub("", _STRING.sub("", text)):
        depth += 1 if bracket in "[{" else -1
        if depth > MAX_DEPTH:
            raise InputError(f"the JSON is nested deeper than the limit of {MAX_DEPTH}")


def _in_matrices(text: str) -> int:
    """How many values stand in innermost lists that are about as many as they are long."""
    lengths, start = Counter[int](), 0
    while (opening := text.find("[", start)) >= 0 and (end := text.find("]", opening)) >= 0:
        lengths[text.count(",", text.rfind("[", opening, end), end) + 1] += 1
        start = end
    return sum(
        length * lists
        for length, lists in lengths.items()
        if length // 2 <= lists <= _MOST_MATRICES * length
    )
