"""The most memory that this process, or its children, hold during one run."""

from contextlib import suppress
from threading import Event, Thread
from typing import Self

import psutil

_SAMPLE_SECONDS = 0.05


class PeakMemory:
    """Sampled, because the system's own high-water mark would remember earlier runs."""

    def __init__(self, *, itself: bool = True, children: bool = False) -> None:
        self.megabytes = 0.0
        self._itself, self._children = itself, children
        self._process, self._over = psutil.Process(), Event()
        self._thread = Thread(target=self._watch, name="memory", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._over.set()
        self._thread.join()
        self._sample()

    def _watch(self) -> None:
        while not self._over.wait(_SAMPLE_SECONDS):
            self._sample()

    def _sample(self) -> None:
        resident = self._process.memory_info().rss if self._itself else 0
        for child in self._process.children(recursive=True) if self._children else ():
            with suppress(psutil.Error):  # It has just ended.
                resident += child.memory_info().rss
        self.megabytes = max(self.megabytes, resident / 1e6)
