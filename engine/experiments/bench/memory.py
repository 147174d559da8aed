"""The most memory that this process holds during one run."""

from threading import Event, Thread
from typing import Self

import psutil

_SAMPLE_SECONDS = 0.05


class PeakMemory:
    """Sampled, because the system's own high-water mark would remember earlier runs."""

    def __init__(self) -> None:
        self.megabytes = 0.0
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
        self.megabytes = max(self.megabytes, self._process.memory_info().rss / 1e6)
