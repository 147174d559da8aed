"""Tells whoever is waiting what is being done with a map. Preparing one can take minutes."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_listeners: list[Callable[[str], None]] = []
_waits: list[float] = []


def report(text: str) -> None:
    """Goes to the latest listener alone, so that a screen is never printed over."""
    for listener in _listeners[-1:]:
        listener(text)


@contextmanager
def listening(listener: Callable[[str], None]) -> Iterator[None]:
    """The listener is called on whichever thread does the work."""
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)


@contextmanager
def off_budget() -> Iterator[None]:
    """Marks work on a map, whose time is not taken from the search's. It may be nested."""
    started, before = time.perf_counter(), seconds_off_budget()
    try:
        yield
    finally:
        _waits.append(time.perf_counter() - started - (seconds_off_budget() - before))


def seconds_off_budget() -> float:
    return sum(_waits)
