"""When each driver's phone was last heard from, and which route the driver has acknowledged.

It is not stored: after a restart, no driver counts as having seen a route until saying so again.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Lock

from engine.dispatch.drivers.routes import (
    DriverRoute,
    RouteChanges,
    compare,
    driver_route,
    version_of,
)
from engine.dispatch.snapshot.types import PhoneView, Snapshot, VehicleView

_ROUTES_KEPT = 8
"""For each driver, since an acknowledgement may come after further re-plans."""


@dataclass(frozen=True)
class Contact:
    heard: float | None = None
    """By the day's clock."""
    version: str = ""
    """Of the route last acknowledged."""
    route: DriverRoute | None = None
    """That route; until there is one, the first that the phone was shown."""


def route_version(snapshot: Snapshot, vehicle_id: str) -> str:
    """Changes with the sequence and details of the stops, but not with their times."""
    return version_of(driver_route(snapshot, vehicle_id))


class Contacts:
    """May be used from any thread."""

    def __init__(
        self,
        latest: Callable[[], Snapshot] | None = None,
        on_seen: Callable[[VehicleView], None] = lambda view: None,
    ) -> None:
        """`on_seen` is called when a driver acknowledges the present route."""
        self._latest, self._on_seen = latest, on_seen
        self._lock = Lock()
        self._contacts: dict[str, Contact] = {}
        self._shown: dict[str, dict[str, DriverRoute]] = {}
        self._verdicts: dict[str, tuple[object, bool]] = {}

    def of(self, vehicle_id: str) -> Contact:
        return self._contacts.get(vehicle_id, Contact())

    def forget(self, vehicle_id: str) -> None:
        """Whoever had a revoked link may not have been the driver."""
        with self._lock:
            self._contacts.pop(vehicle_id, None)

    def heard(self, vehicle_id: str) -> None:
        now = self._latest().now if self._latest else 0.0
        with self._lock:
            self._contacts[vehicle_id] = replace(self.of(vehicle_id), heard=now)

    def acknowledge(self, vehicle_id: str, version: str) -> bool:
        """Whether a route of this version is known. If it is an old one, later changes stay new."""
        snapshot = self._latest() if self._latest else None
        present = driver_route(snapshot, vehicle_id) if snapshot else ()
        with self._lock:
            route = self._shown.get(vehicle_id, {}).get(version)
            if snapshot and version == version_of(present):
                route = present
            if route is None:
                return False
            self._contacts[vehicle_id] = replace(self.of(vehicle_id), version=version, route=route)
        if snapshot and not any(compare(route, present)):
            for view in snapshot.vehicles:
                if view.vehicle.id == vehicle_id:
                    self._on_seen(view)
        return True

    def changed_stops(self, snapshot: Snapshot, vehicle_id: str) -> RouteChanges:
        """For a page that shows this route, which the driver may then acknowledge."""
        present = driver_route(snapshot, vehicle_id)
        version = version_of(present)
        with self._lock:
            shown = self._shown.setdefault(vehicle_id, {})
            shown[version] = shown.pop(version, present)
            if len(shown) > _ROUTES_KEPT:
                del shown[next(iter(shown))]
            contact = self.of(vehicle_id)
            seen = present if contact.route is None else contact.route
            changes = compare(seen, present)
            # A stop that the driver served out of turn gives a new version, but no news.
            acknowledged = version if contact.version and not any(changes) else contact.version
            self._contacts[vehicle_id] = replace(contact, version=acknowledged, route=seen)
        return changes

    def has_seen(self, snapshot: Snapshot, vehicle_id: str) -> bool:
        """The driver has acknowledged a route, and nothing has changed on it since."""
        contact = self.of(vehicle_id)
        if not contact.version or contact.route is None:
            return False
        return not any(compare(contact.route, driver_route(snapshot, vehicle_id)))

    def phones(self, snapshot: Snapshot) -> dict[str, PhoneView]:
        """For the day's thread, which asks at every turn. Few routes change between two."""
        phones, orders = {}, snapshot.problem.order_by_id
        for view in snapshot.vehicles if self._contacts else ():
            if (contact := self.of(name := view.vehicle.id)).heard is None:
                continue
            stops = [(route.trip, stop) for route in view.routes for stop in route.stops]
            basis = contact.version, [(n, orders[s.id], s.reported) for n, s in stops]
            known, has_seen = self._verdicts.get(name, (None, False))
            if basis != known:
                self._verdicts[name] = basis, (has_seen := self.has_seen(snapshot, name))
            phones[name] = PhoneView(contact.heard, has_seen)
        return phones
