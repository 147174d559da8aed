"""How soon a real `routedesk` process, on a pseudo-terminal, shows its screen and its plan."""

import os
import select
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

_TIMEOUT_SECONDS = 300
_MAIN = "from tui.cli.main import main; main()"


class Start(NamedTuple):
    screen: float
    compiling: float | None
    """When the screen said so, if it did."""
    plan: float


def start_times(folder: Path, cache: Path | None) -> Start | None:
    """The demo day, started in an empty folder. None where there are no pseudo-terminals."""
    if sys.platform == "win32":
        return None
    environment = os.environ | {"TERM": "xterm-256color", "COLUMNS": "120", "LINES": "36"}
    if cache is not None:
        environment["ROUTEDESK_CACHE"] = str(cache)
    folder.mkdir()
    ours, theirs = os.openpty()
    began = time.perf_counter()
    streams = {"stdin": theirs, "stdout": theirs, "stderr": theirs}
    process = subprocess.Popen(  # type: ignore[call-overload]
        [sys.executable, "-c", _MAIN], cwd=folder, env=environment, **streams
    )
    seen: dict[bytes, float] = {}
    output = b""
    try:
        # A vehicle's stops are on screen only once there is a plan.
        while b"Stops of" not in seen:
            if process.poll() is not None or time.perf_counter() - began > _TIMEOUT_SECONDS:
                raise RuntimeError(f"the console showed no plan; it ended with {output[-500:]!r}")
            if select.select([ours], [], [], 0.5)[0]:
                output = output[-500:] + os.read(ours, 1 << 16)
                for word in (b"Overview", b"compiling", b"Stops of"):
                    if word in output:
                        seen.setdefault(word, time.perf_counter() - began)
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)
    return Start(seen[b"Overview"], seen.get(b"compiling"), seen[b"Stops of"])
