"""Where a shipment's goods are, and how many of its two stops a plan must hold."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from engine.dispatch.state.order_record import OrderRecord, Status
from engine.dispatch.state.progress import Call, EntryKind, LogEntry, VehicleProgress
from engine.model.plan import Trip


class Collection(NamedTuple):
    """A shipment's pickup, once it is committed."""

    vehicle: str
    pickup: LogEntry
    unloading: LogEntry | None
    """The end of the trip that brought its goods back."""


def find_collection(fleet: Mapping[str, VehicleProgress], order_id: str) -> Collection | None:
    for vehicle_id, progress in fleet.items():
        if pickup := progress.stop(Call(order_id, is_pickup=True)):
            returns = (entry for entry in progress.log[::-1] if entry.kind == EntryKind.RETURN)
            unloading = next((entry for entry in returns if order_id in entry.goods), None)
            return Collection(vehicle_id, pickup, unloading)
    return None


def paired(
    orders: Mapping[str, OrderRecord], vehicle_id: str, trips: tuple[Trip, ...]
) -> tuple[Trip, ...]:
    """Each shipment with just the stops that are left of it, in one trip."""
    counts = Counter(name for trip in trips for name in trip if orders[name].is_shipment)
    if not counts:
        return trips
    mended = [list(trip) for trip in trips]
    for name in counts:
        record = orders[name]
        own, *others = (trip for trip in mended if name in trip)
        is_left = record.status == Status.OPEN and record.carrier in (None, vehicle_id)
        wanted = 0 if not is_left else 1 if record.carrier else 2
        for trip in others:
            trip[:] = (other for other in trip if other != name)
        while own.count(name) > wanted:
            own.remove(name)
        if own.count(name) < wanted:
            own.insert(own.index(name), name)
    return tuple(map(tuple, mended))


def without_first(trips: tuple[Trip, ...], order_id: str) -> tuple[Trip, ...]:
    """Without the order's next stop."""
    for number, trip in enumerate(trips):
        if order_id in trip:
            index = trip.index(order_id)
            return (*trips[:number], trip[:index] + trip[index + 1 :], *trips[number + 1 :])
    return trips
