"""How often the screen may be drawn, so that the cores stay with the search."""

import gc
import time
from functools import cache

_SHARE_OF_A_CORE = 0.08
_MOST_SECONDS_BETWEEN_FRAMES = 1.5


@cache
def freeze_loaded_objects() -> None:
    """Once numba and Textual are loaded, a full garbage collection through them stalls a frame."""
    gc.freeze()


class Pacing:
    """A costly frame, as on a large terminal or a slow machine, is followed by a longer pause."""

    def __init__(self) -> None:
        self.begin_frame()

    def begin_frame(self) -> None:
        self._began, self._spent_before = time.monotonic(), time.thread_time()

    @property
    def is_due(self) -> bool:
        """Ask on the thread that draws: all its work since the last frame began counts."""
        pause = (time.thread_time() - self._spent_before) / _SHARE_OF_A_CORE
        return time.monotonic() - self._began >= min(pause, _MOST_SECONDS_BETWEEN_FRAMES)
