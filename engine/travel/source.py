"""Where a problem's roads come from: a map, or the user's own OSRM server."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from engine.maps.profiles import Profile
from engine.model.text import clean_text

if TYPE_CHECKING:
    from engine.travel.client import OsrmClient


@dataclass(frozen=True)
class RoadSource:
    """With both, the server gives the roads, and the map gives addresses and streets."""

    server: str | None = None
    map: Path | None = None
    digest: str = ""
    """Of the map's content, when it was named."""
    profile: Profile = Profile.CAR
    time_factor: float = 1.0
    gives_legs: bool = True
    """False where the legs came from elsewhere, and new places are left to the estimate."""

    @property
    def label(self) -> str:
        factor = f", times x {self.time_factor:g}" if self.time_factor != 1 else ""
        if self.server is not None or self.map is None:
            return f"road times from OSRM{factor}"
        return f"roads of {clean_text(self.map.name)} ({self.profile}){factor}"

    def client(self) -> "OsrmClient":
        """Raises InputError if the map is no longer there."""
        from engine.travel.client import map_client, server_client

        if self.server is not None or self.map is None:
            return server_client(self.server or "")
        return map_client(self.map, self.profile, self.digest)


def without_key(server: str) -> str:
    """The query may hold a secret, which belongs in no message and no journal."""
    return server.partition("?")[0]
