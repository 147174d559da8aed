"""A day's parts as the JSON that the journal holds. A change here is a change of its format."""

from typing import Any

from engine.dispatch.state.progress import DrivenTrip, OrderRecord, Status, VehicleProgress, WayBack
from engine.dispatch.storage.problem_json import order_from_json, order_to_json
from engine.model.plan import Stop, StopState
from engine.model.travel import Place

Record = dict[str, Any]


def dump_order(entry: OrderRecord) -> Record:
    return {
        "order": order_to_json(entry.order),
        "status": entry.status,
        "carrier": entry.carrier,
        "reported": entry.reported,
    }


def load_order(record: Record) -> OrderRecord:
    order = order_from_json(record["order"])
    return OrderRecord(order, Status(record["status"]), record["carrier"], record["reported"])


def dump_progress(progress: VehicleProgress) -> Record:
    """The times of the stops ahead are left out, since they follow from the rest."""
    return {
        "place": progress.place,
        "free": progress.free,
        "trips": [_dump_trip(trip) for trip in progress.trips],
        "ballast": progress.unassigned_load,
        "broken": progress.broken,
        "ahead": progress.ahead,
    }


def load_progress(record: Record) -> VehicleProgress:
    return VehicleProgress(
        Place(*record["place"]),
        record["free"],
        tuple(_load_trip(trip) for trip in record["trips"]),
        tuple(record["ballast"]),
        record["broken"],
        tuple(tuple(trip) for trip in record["ahead"]),
    )


def _dump_trip(trip: DrivenTrip) -> Record:
    return {
        "origin": trip.origin,
        "stops": [_dump_stop(stop) for stop in trip.stops],
        "distance": trip.distance,
        "way_back": trip.way_back and trip.way_back._asdict(),
    }


def _load_trip(record: Record) -> DrivenTrip:
    back = record["way_back"]
    return DrivenTrip(
        Place(*record["origin"]),
        tuple(_load_stop(stop) for stop in record["stops"]),
        record["distance"],
        back and WayBack(back["set_off"], back["arrive"], Place(*back["goal"])),
    )


def _dump_stop(stop: Stop) -> Record:
    names = ("id", "known", "set_off", "arrive", "start", "finish", "state", "late", "load")
    return {name: getattr(stop, name) for name in names}


def _load_stop(record: Record) -> Stop:
    typed: Record = {"state": StopState(record["state"]), "load": tuple(record["load"])}
    return Stop(**record | typed)
