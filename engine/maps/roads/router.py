"""OSRM's server for one map and profile, on loopback."""

import atexit
import re
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Lock, Thread

from engine.maps.extract import Extract
from engine.maps.profiles import Profile
from engine.maps.roads.child import Child
from engine.maps.roads.prepare import ROADS_FILE, prepared_roads
from engine.maps.roads.programs import find_programs
from engine.model.errors import InputError

LARGEST_TABLE_SIDE = 1_000
_MOST_WAYPOINTS = 5_000
_SECONDS_TO_START = 120.0
_LISTENING = re.compile(r"Listening on: (127\.0\.0\.1:[1-9]\d*)")

_routers: dict[tuple[str, Profile], "Router"] = {}
_registering = Lock()


class Router:
    def __init__(self, extract: Extract, profile: Profile) -> None:
        self.extract, self.profile = extract, profile
        self._child: Child | None = None
        self._url, self._starting = "", Lock()

    @property
    def url(self) -> str:
        """Ask before each request: it prepares the map and starts the server where need be."""
        with self._starting:
            if self._child is None or not self._child.is_running:
                self.stop()
                self._child, self._url = self._start()
            return self._url

    def stop(self) -> None:
        child, self._child = self._child, None
        if child is not None:
            child.stop()

    def _start(self) -> tuple[Child, str]:
        programs = find_programs()
        folder = prepared_roads(self.extract, self.profile, programs)
        # With port 0 the system picks a free one, which no other program can take meanwhile.
        options = (
            f"--ip 127.0.0.1 --port 0 --algorithm mld --mmap "
            f"--max-table-size {LARGEST_TABLE_SIDE} --max-viaroute-size {_MOST_WAYPOINTS}"
        )
        child = Child(programs, folder, "osrm-routed", ROADS_FILE, *options.split())
        addresses = SimpleQueue[str]()

        def follow() -> None:
            for line in child.lines():
                if found := _LISTENING.search(line):
                    addresses.put(found[1])
            addresses.put("")

        Thread(target=follow, name="router log", daemon=True).start()
        try:
            if address := addresses.get(timeout=_SECONDS_TO_START):
                return child, f"http://{address}"
            cause = child.failure()
        except Empty:
            cause = f"it was not ready in {_SECONDS_TO_START:g} s"
        child.stop()
        raise InputError(
            f"the router does not start: {cause}. Delete {folder} to prepare the map again",
            file=self.extract.path.name,
        )


def router_for(map_path: Path, profile: str = Profile.CAR, digest: str = "") -> Router:
    """A process has one router for each map and profile.

    With the map's `digest`, one that is in use goes on though the file is moved or replaced.
    """
    if known := _routers.get((digest, Profile(profile))):
        return known
    extract = Extract.open(map_path)
    with _registering:
        key = extract.digest, Profile(profile)
        router = _routers.setdefault(key, Router(extract, Profile(profile)))
        router.extract = extract  # The same content may have moved.
        return router


@atexit.register
def stop_routers() -> None:
    for router in list(_routers.values()):
        router.stop()
