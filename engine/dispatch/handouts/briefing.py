"""What a driver's sheet tells beyond the plan: the goods as they were loaded, and breakdowns."""

from collections.abc import Iterator

from engine.dispatch.state.day import Day
from engine.dispatch.state.order_record import Status
from engine.dispatch.state.progress import EntryKind, LogEntry
from engine.formats.exports.changes import Changes
from engine.formats.exports.driver_sheets import Briefing, Goods


def briefing(day: Day, vehicle_id: str, changes: Changes | None) -> Briefing:
    progress = day.progress[vehicle_id]
    departures = dict(enumerate(_departures(day, vehicle_id), start=1))
    return Briefing(
        {
            trip: {name: amounts for name, amounts in entry.goods.items() if name in day.orders}
            for trip, entry in departures.items()
        },
        tuple(_not_to_deliver(day, vehicle_id)),
        progress.log[-1].finish if progress.broken else None,
        changes,
        {trip: entry.set_off for trip, entry in departures.items()},
    )


def _departures(day: Day, vehicle_id: str) -> Iterator[LogEntry]:
    """That of each trip that has left, and that is a route of the plan."""
    progress = day.progress[vehicle_id]
    trips: list[list[LogEntry]] = []
    for entry in progress.log:
        if entry.kind == EntryKind.DEPART:
            trips.append([entry])
        elif trips:
            trips[-1].append(entry)
    for trip in trips:
        goes_on = trip is trips[-1] and progress.underway and any(progress.ahead[:1])
        if goes_on or any(entry.order or entry.distance for entry in trip):
            yield trip[0]


def _not_to_deliver(day: Day, vehicle_id: str) -> Iterator[Goods]:
    """What is on board, and at no stop ahead. Pickups count only when they are stranded."""
    progress = day.progress[vehicle_id]
    trip = progress.trip
    if not trip:
        return
    # Goods come on board as the trip leaves, and at each shipment's pickup.
    loaded = {name: amounts for entry in trip for name, amounts in entry.goods.items()}
    visited = [entry.order for entry in trip if entry.kind == EntryKind.STOP and not entry.goods]
    in_route = {*visited, *(progress.ahead[0] if progress.ahead else ())}
    for name, amounts in loaded.items():
        if name in in_route or (record := day.orders.get(name)) is None:
            continue
        if record.status in (Status.CANCELLED, Status.FAILED):
            note = str(record.status)
        elif record.carrier != vehicle_id:
            note = "replaced by new goods"
        else:
            note = "stranded" if progress.broken else "to bring back"
        yield Goods(record.order, amounts, note)
    for name in visited if progress.broken else ():
        if name not in loaded:
            order = day.orders[name].order
            yield Goods(order, order.demand, "picked up, and stranded")
