"""How long the command has been running, since `--seconds` includes its start."""

import time

_started = time.perf_counter()


def restart() -> None:
    global _started
    _started = time.perf_counter()


def elapsed() -> float:
    return time.perf_counter() - _started
