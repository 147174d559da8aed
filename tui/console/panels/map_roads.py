"""The roads and streets of the map. They are fetched on threads, so the screen never waits."""

import time
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from threading import Lock, Thread

from engine.maps.streets import Streets, open_streets
from engine.model.errors import InputError
from engine.travel.lines import Ends, Line, lines_of
from engine.travel.source import RoadSource

_SECONDS_BETWEEN_TRIES = 10.0


class MapRoads:
    def __init__(self, source: RoadSource) -> None:
        self.gives_legs = source.gives_legs
        self.streets: Streets | None = None
        self.trouble = ""
        """Why the last lines could not be fetched."""
        self.streets_trouble = ""
        self._lines = lines_of(source)
        self._arrivals = 0
        self._lock = Lock()
        self._wanted: Sequence[Ends] = ()
        self._is_fetching = False
        self._next_try_at = 0.0
        if source.map is not None:
            Thread(
                target=self._read_streets, args=[source.map], name="streets", daemon=True
            ).start()

    def line(self, leg: Ends) -> Line | None:
        return self._lines.known(leg)

    def want(self, legs: Sequence[Ends]) -> None:
        """Takes the place of what was wanted before, and has not yet been asked for."""
        with self._lock:
            self._wanted = legs if any(self.line(leg) is None for leg in legs) else ()
            if self.trouble and not self._wanted:
                self.trouble = ""
                self._arrivals += 1
        self.poll()

    def poll(self) -> int:
        """Starts a fetch that is due. The number grows whenever there is something new to draw."""
        with self._lock:
            if self._wanted and not self._is_fetching and time.monotonic() >= self._next_try_at:
                self._is_fetching = True
                Thread(target=self._fetch, args=[self._wanted], name="lines", daemon=True).start()
            return self._arrivals

    def _fetch(self, legs: Sequence[Ends]) -> None:
        trouble = "they could not be fetched"
        try:
            for _ in self._lines.fetch(legs):
                self._arrive()
            trouble = ""
        except InputError as error:
            trouble = str(error)
        finally:
            with self._lock:
                self.trouble, self._is_fetching = trouble, False
                if trouble:
                    self._next_try_at = time.monotonic() + _SECONDS_BETWEEN_TRIES
                elif self._wanted is legs:
                    self._wanted = ()
            self._arrive()

    def _read_streets(self, map_path: Path) -> None:
        try:
            self.streets = open_streets(map_path)
        except InputError as error:
            self.streets_trouble = str(error)
        self._arrive()

    def _arrive(self) -> None:
        with self._lock:
            self._arrivals += 1


@lru_cache(maxsize=1)
def roads_of(source: RoadSource) -> MapRoads:
    """The maps of all views share them."""
    return MapRoads(source)
