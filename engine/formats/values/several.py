"""Cells that hold several values, such as two windows or two breaks."""

import json
import re
from contextlib import suppress

from engine.formats.values.ranges import SEVERAL, split_range
from engine.model.errors import InputError

_LONGEST = 1000
_SEPARATOR = re.compile(r"[;|\n]")


def split_several(text: str) -> list[str]:
    """The parts of `30; 15`, or of a JSON list, in which a pair is a range."""
    if text.startswith("[") and len(text) <= _LONGEST:
        with suppress(ValueError, RecursionError):
            return [
                " – ".join(map(str, part)) if isinstance(part, list) else str(part)
                for part in json.loads(text)
            ]
    return [part.strip() for part in _SEPARATOR.split(text) if part.strip()]


def split_windows(text: str, clock_times: bool) -> list[tuple[str, str]]:
    """The ends of each window. A comma or an `and` parts two only where both are ranges."""
    parts = split_several(text) or [text]
    if text.startswith("[") and len(parts) == 2 and not re.search("[-–]", "".join(parts)):
        parts = [" – ".join(parts)]  # [100, 200] is one window.
    return [ends for part in parts for ends in _ranges(part, clock_times)]


def _ranges(text: str, clock_times: bool) -> list[tuple[str, str]]:
    if len(parts := SEVERAL.split(text)) > 1:
        with suppress(InputError):
            return [split_range(part.strip(), clock_times) for part in parts]
    return [split_range(text, clock_times)]
