"""How long the command has been running, since `--seconds` includes its start.

Work on a map is left out, so that a large one does not leave the search without time.
"""

import time

from engine.maps.progress import seconds_off_budget

_started = time.perf_counter()


def restart() -> None:
    global _started
    _started = time.perf_counter() - seconds_off_budget()


def elapsed() -> float:
    return time.perf_counter() - seconds_off_budget() - _started
