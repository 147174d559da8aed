"""Runs a program until it ends or standard input closes: python keeper.py PROGRAM ARGUMENTS

The system closes that pipe however routedesk ends, even by kill -9. This file is run by itself,
and imports nothing of routedesk.
"""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable

_PR_SET_PDEATHSIG = 1


def _tie_to_keeper() -> Callable[[], object] | None:
    """On Linux, the program also ends if the keeper itself is killed."""
    if sys.platform != "linux":
        return None
    try:
        import ctypes

        prctl = ctypes.CDLL(None).prctl
    except (ImportError, OSError, AttributeError):
        return None
    return lambda: prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))


def main() -> None:
    try:
        program = subprocess.Popen(
            sys.argv[1:], stdin=subprocess.DEVNULL, preexec_fn=_tie_to_keeper()
        )
    except OSError as error:
        sys.exit(f"[error] {error}")

    def watch() -> None:
        os.read(0, 1)
        program.kill()

    signal.signal(signal.SIGTERM, lambda *_: program.kill())
    threading.Thread(target=watch, daemon=True).start()
    code = program.wait()
    os._exit(min(255, code if code >= 0 else 128 - code))


if __name__ == "__main__":
    main()
