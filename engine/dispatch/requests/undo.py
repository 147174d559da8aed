"""Notes what a request changed, and takes it back. Time that has passed since stays passed."""

from collections.abc import Mapping
from dataclasses import replace

from engine.dispatch.requests.orders import insert_on_board
from engine.dispatch.requests.types import Applied, Request
from engine.dispatch.state import log
from engine.dispatch.state.day import Day, flatten, without
from engine.dispatch.state.driving import drive
from engine.dispatch.state.labels import order_label, vehicle_label
from engine.dispatch.state.order_record import OrderRecord, Status
from engine.dispatch.state.progress import Call, EntryKind
from engine.dispatch.state.shipments import find_collection, paired
from engine.dispatch.state.undo_record import UNDO_DEPTH, EarlierLog, EarlierPlan, UndoRecord
from engine.model.errors import InputError
from engine.model.problem import Part


def remember(day: Day, before: Day, subject: str, text: str) -> None:
    """`subject` is the order that the request named. A request that changed nothing is skipped."""
    orders = {
        name: earlier
        for name, record in day.orders.items()
        if (earlier := before.orders.get(name)) is not record
        and earlier != record
        and (earlier is None or name == subject or earlier.order != record.order)
    }
    old_fleet = {vehicle.id: vehicle for vehicle in before.fleet}
    fleet = {
        new.id: was for new in day.fleet if (was := old_fleet.get(new.id)) is not new and was != new
    }
    holder = before.holders().get(subject) if orders else None
    plans, logs = _changed_plans(day, before, holder), {}
    for name in plans:
        old, new = before.progress[name], day.progress[name]
        if (old.reports, old.log) != (new.reports, new.log):
            carried = (key for key, record in before.orders.items() if record.carrier == name)
            logs[name] = EarlierLog(old.reports, old.log, tuple(carried))
    if orders or fleet or plans:
        number = day.undo[-1].number + 1 if day.undo else 1
        record = UndoRecord(number, day.now, text, orders, fleet, plans, logs)
        day.undo = (*day.undo, record)[-UNDO_DEPTH:]


def remember_replan(day: Day, before: Day) -> None:
    """The re-plan after a request goes with it."""
    last = day.undo[-1]
    day.undo = (*day.undo[:-1], replace(last, plans=_changed_plans(day, before) | dict(last.plans)))


def undo(day: Day, request: Request) -> Applied:
    if not day.undo:
        raise InputError(f"there is nothing to take back; a day keeps {UNDO_DEPTH} requests")
    last, day.undo = day.undo[-1], day.undo[:-1]
    if obstacle := _obstacle(day, last):
        following = [f"undo again takes back: {record.text}" for record in day.undo[-1:]]
        return Applied(f"cannot take back: {last.text}", [obstacle, *following], is_warning=True)
    for name in last.logs:
        log.rewind(day, name, 0)
    for name, vehicle in last.fleet.items():
        day.set_vehicle(name, vehicle)
    notes = [note for pair in last.orders.items() if (note := _restore_order(day, *pair))]
    for name, earlier in last.logs.items():
        _restore_log(day, name, earlier)
    notes += _restore_plans(day, last)
    for name in last.logs:
        drive(day, name, day.now, len(day.progress[name].reports), earliest=last.time)
        log.settle(day, name)
    day.reschedule(day.progress)
    holders = day.holders()
    for order in day.open_orders():
        if order.on_board and order.id not in holders:
            insert_on_board(day, order.id)
    return Applied(f"took back: {last.text}", notes, is_warning=bool(notes))


def _changed_plans(day: Day, before: Day, also: str | None = None) -> dict[str, EarlierPlan]:
    return {
        name: EarlierPlan(earlier.itinerary, earlier.given, earlier.next)
        for name, earlier in before.progress.items()
        if name == also
        or ((now := day.progress.get(name, earlier)) is not earlier and now != earlier)
    }


def _obstacle(day: Day, last: UndoRecord) -> str:
    """Why the request stands: a vehicle has acted on it."""
    for name, vehicle in last.fleet.items():
        if vehicle is None and day.progress[name].has_left:
            return f"{vehicle_label(name)} has left"
    for name, earlier in last.orders.items():
        record = day.orders[name]
        carrier, label = vehicle_label(record.carrier or ""), order_label(record.order)
        collection = find_collection(day.progress, name) if record.is_shipment else None
        collector = collection.vehicle if collection else None
        if collector and collector not in last.logs and not _allows(earlier, record, collector):
            return f"{vehicle_label(collector)} has set off to collect {label}"
        if record.carrier is None or record.carrier in last.logs:
            continue
        if last.logs and (earlier is None or earlier.carrier is None):
            continue  # Only a pin was lifted, or an unplanned order is tried again.
        if record.status == Status.TAKEN:
            return f"{carrier} has set off for {label}"
        if earlier is not None and record.carrier != earlier.carrier:
            goods = (earlier.order.kind, earlier.order.demand)
            if goods != (record.order.kind, record.order.demand) or earlier.carrier is not None:
                return f"{carrier} has left with {label}"
    return ""


def _allows(earlier: OrderRecord | None, record: OrderRecord, vehicle_id: str) -> bool:
    """The shipment as it was can have been collected by this vehicle, too."""
    if earlier is None or earlier.order.demand != record.order.demand:
        return False
    if earlier.order.stops[0].place != record.order.stops[0].place or not earlier.is_shipment:
        return False
    return (
        earlier.carrier == vehicle_id
        or (earlier.carrier is None and earlier.status == Status.OPEN)
        or record.carrier is None
    )


def _restore_order(day: Day, order_id: str, earlier: OrderRecord | None) -> str:
    """Returns what cannot be as it was, if anything."""
    record = day.orders[order_id]
    carrier, label = vehicle_label(record.carrier or ""), order_label(record.order)
    if record.status == Status.TAKEN:
        return f"{carrier} has since set off for {label}"
    day.withdraw([order_id])
    if earlier is None:
        if record.carrier is None:
            del day.orders[order_id]
            return ""
        day.orders[order_id] = replace(record, status=Status.CANCELLED)
        return f"{carrier} has left with it, so it is cancelled and its goods ride back"
    status = Status.OPEN if earlier.status in (Status.TAKEN, Status.RETURNING) else earlier.status
    holder = record.carrier or (earlier.carrier if _has_goods(day, earlier) else None)
    order, note = earlier.order, ""
    if holder and order.vehicle not in (None, holder):
        order, note = replace(order, vehicle=None), f"{label} stays on {carrier}, which has left"
    available = max(record.available, earlier.available) if holder is None else 0.0
    restored = replace(earlier, order=order, status=status, carrier=holder, available=available)
    if record.is_shipment and holder is None and find_collection(day.progress, order_id):
        restored = restored.unloaded(available)
    day.orders[order_id] = restored
    return note


def _has_goods(day: Day, record: OrderRecord) -> bool:
    return record.carrier is not None and record.order.id in day.progress[record.carrier].goods


def _restore_log(day: Day, vehicle_id: str, earlier: EarlierLog) -> None:
    """All that it had done or loaded, but for what another vehicle has taken on since."""
    progress = replace(day.progress[vehicle_id], reports=earlier.reports, log=earlier.log, ahead=())
    # The breaks since then were assumed from the request, so they are estimated again.
    day.progress[vehicle_id] = replace(progress, rested=progress.breaks)
    stops = {e.order for e in earlier.log if e.kind == EntryKind.STOP and e.part != Part.PICKUP}
    for order_id in earlier.carried:
        record = day.orders[order_id]
        if record.carrier is not None or (order_id in stops and record.status != Status.OPEN):
            log.remove_stop(
                day, vehicle_id, Call(order_id, record.is_shipment), len(earlier.reports)
            )
        else:
            status = Status.TAKEN if order_id in stops else record.status
            day.orders[order_id] = replace(record, status=status, carrier=vehicle_id)
    for entry in earlier.log:
        for order_id in entry.goods if entry.kind == EntryKind.RETURN else ():
            if not (goods := day.orders.get(order_id)) or goods.carrier is not None:
                continue
            if not goods.is_shipment or progress.stop(Call(order_id, is_pickup=True)):
                day.orders[order_id] = goods.unloaded(entry.arrive)


def _restore_plans(day: Day, last: UndoRecord) -> list[str]:
    """Each vehicle gets back those of its orders that it can still serve."""
    plans = {name: plan for name, plan in last.plans.items() if name in day.progress}
    restored = {name: _what_is_left(day, name, plan) for name, plan in plans.items()}
    owners: Mapping[str, str] = {
        order_id: name for name, trips in restored.items() for order_id in flatten(trips)
    }
    for name, progress in day.progress.items():
        lost = {
            order_id
            for order_id in flatten(progress.ahead)
            if order_id in owners or day.orders[order_id].carrier not in (None, name)
        }
        day.progress[name] = replace(progress, ahead=without(progress.ahead, lost))
    for name, plan in plans.items():
        if name in last.logs:
            progress = replace(day.progress[name], ahead=restored[name], given=plan.given)
            day.progress[name] = replace(progress, next=plan.next)
        else:
            day.progress[name] = replace(day.progress[name], next=plan.next)
            day.give(name, restored[name])
    return [
        f"{order_id} stays with {vehicle_label(record.carrier or '')}"
        for name, plan in plans.items()
        for order_id in flatten(plan.itinerary)
        if (record := day.orders.get(order_id)) and record.carrier not in (None, name)
    ]


def _what_is_left(day: Day, vehicle_id: str, plan: EarlierPlan) -> tuple[tuple[str, ...], ...]:
    progress, vehicle = day.progress[vehicle_id], day.vehicle(vehicle_id)

    def is_possible(order_id: str, trip: int) -> bool:
        record = day.orders.get(order_id)
        if not record or record.status != Status.OPEN or not vehicle.may_serve(record.as_loaded):
            return False
        if record.carrier is not None:
            return trip == 0
        if not record.order.is_loaded_first:
            return True
        return (trip > 0 or not progress.underway) and day.goods_ready(record) <= day.now

    trips = tuple(
        tuple(order_id for order_id in trip if is_possible(order_id, number))
        for number, trip in enumerate(plan.itinerary[progress.trips_closed :])
    )
    return paired(day.orders, vehicle_id, trips)
