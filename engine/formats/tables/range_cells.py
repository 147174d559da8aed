"""Replaces the cells that hold ranges, `window` and `shift`, by cells for their ends."""

from collections.abc import Iterable
from functools import lru_cache

from engine.formats.values.cells import FROM, FROM_WINDOW_ENDS, MAX_WINDOWS, NOTHING, WINDOW_ENDS
from engine.formats.values.ranges import OPEN, split_range
from engine.formats.values.several import split_windows
from engine.formats.values.times import parse_clock
from engine.model.errors import InputError

_ALL_ENDS = (*WINDOW_ENDS, *FROM_WINDOW_ENDS)
_OF_SEVERAL = {"window": WINDOW_ENDS, f"{FROM}window": FROM_WINDOW_ENDS}
WINDOWS = tuple(ready.replace("ready", "window") for ready, _ in _ALL_ENDS)
RANGES = {**dict(zip(WINDOWS, _ALL_ENDS, strict=True)), "shift": ("shift_start", "shift_end")}


def split_ranges(cells: dict[str, str], names: Iterable[str], clock_times: bool) -> None:
    """Several windows in `window` become `ready` and `due`, `ready2` and `due2`, and so on."""
    for name in names:
        if (text := cells.pop(name, "")) == OPEN and name in _OF_SEVERAL:
            cells.update({end: OPEN for end in RANGES[name] if end not in cells})
        elif text and text.lower() not in NOTHING:
            try:
                for end, value in _ends(name, text, clock_times):
                    if value and cells.get(end, OPEN).lower() in NOTHING:
                        cells[end] = value
                    elif value not in ("", OPEN) and not _is_same(cells[end], value, clock_times):
                        raise InputError(f"differs from the column {end}; keep one of them")
            except InputError as error:
                raise InputError(error, column=name) from None


@lru_cache(maxsize=1024)
def _ends(name: str, text: str, clock_times: bool) -> tuple[tuple[str, str], ...]:
    if name not in _OF_SEVERAL:
        return tuple(zip(RANGES[name], split_range(text, clock_times), strict=True))
    if len(windows := split_windows(text, clock_times)) > MAX_WINDOWS:
        raise InputError(f"{len(windows):,} windows are more than the limit of {MAX_WINDOWS}")
    return tuple(
        pair
        for names, ends in zip(_OF_SEVERAL[name], windows, strict=False)
        for pair in zip(names, ends, strict=True)
    )


def _is_same(one: str, other: str, clock_times: bool) -> bool:
    return one == other or (clock_times and parse_clock(one) == parse_clock(other))
