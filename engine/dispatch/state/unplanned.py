"""The orders of a day that are in no route, and why."""

from dataclasses import replace
from math import inf

from engine.dispatch.state.day import Day, shift_span
from engine.dispatch.state.labels import vehicle_label
from engine.dispatch.state.order_record import OrderRecord, Status
from engine.dispatch.state.shipments import find_collection
from engine.model.plan import Unplanned
from engine.model.reasons import Cause, Explainer
from engine.model.units import show_time


def left_out_records(day: Day) -> list[OrderRecord]:
    holders = day.holders()
    return [
        record
        for name, record in day.orders.items()
        if name not in holders and record.status not in (Status.TAKEN, Status.CANCELLED)
    ]


def unplanned(day: Day, *, search_failed: bool = False) -> tuple[Unplanned, ...]:
    left_out = left_out_records(day)
    if not left_out:
        return ()
    reasons = _Reasons(day, search_failed)
    return tuple(Unplanned(r.order.id, reasons.of(r), reasons.is_declined(r)) for r in left_out)


class _Reasons:
    """While an order can still be served, the fleet as it is now tells why it is not.

    Afterwards every order would be merely too late, so the fleet of the morning is asked.
    """

    def __init__(self, day: Day, search_failed: bool) -> None:
        self._day, self._search_failed = day, search_failed
        fleet = tuple(day.vehicle_from_now(name) for name in day.progress if day.in_service(name))
        self._last_chance = max((vehicle.shift_end for vehicle in fleet), default=-inf)
        self._now = Explainer(replace(day.base_problem, vehicles=fleet))
        self._morning = Explainer(day.base_problem)

    def of(self, record: OrderRecord) -> str:
        day, carrier = self._day, vehicle_label(record.carrier or "")
        failed = f"failed: {record.failure or 'no reason was given'}"
        if record.status == Status.FAILED:
            return failed + self._whereabouts(record)
        if day.is_stranded(record):
            remedy = "have it collected there" if record.is_shipment else "send new goods"
            text = f"stranded on {carrier}, which has broken down; add it again to {remedy}"
        elif record.status == Status.RETURNING:
            text = f"{carrier} cannot deliver it on this trip, and brings it back to the depot"
        elif (ready := day.goods_ready(record)) > day.now:
            text = f"its goods are at the depot from {self._time(ready)}, and it is planned then"
        else:
            text = self._why_not(record)
        return f"{failed}; no other try is planned: {text}" if record.failure else text

    def _whereabouts(self, record: OrderRecord) -> str:
        if record.carrier:
            return f"; its goods are on {vehicle_label(record.carrier)}"
        if not record.is_shipment:
            return ""
        if (collection := find_collection(self._day.progress, record.order.id)) is None:
            return "; it was not collected"
        name, time = vehicle_label(collection.vehicle), self._time(record.available)
        return f"; its goods are where {name} ends that trip, from {time}"

    def is_declined(self, record: OrderRecord) -> bool:
        """It is left out for its prize alone."""
        day, order = self._day, record.order
        if order.prize is None or record.status != Status.OPEN or record.carrier or record.failure:
            return False
        if day.goods_ready(record) > day.now:
            return False
        if day.now <= min(order.due, self._last_chance):
            return self._now.reason(order).cause == Cause.NOT_WORTH_IT
        in_time = max(order.known, day.start) <= min(order.due, shift_span(day.base_problem)[1])
        return in_time and self._morning.reason(order).cause == Cause.NOT_WORTH_IT

    def _why_not(self, record: OrderRecord) -> str:
        day, order = self._day, record.as_loaded if record.is_shipment else record.order
        due = min(stop.due for stop in order.stops)
        if day.now <= min(due, self._last_chance):
            reason = self._now.reason(order)
            is_lacking = reason.cause in (Cause.SKILL, Cause.SIZE)
            if is_lacking and self._morning.reason(order).cause != reason.cause:
                return f"{reason.text}, among those still at work"
            failed = self._search_failed and reason.cause == Cause.CROWDED_OUT
            return "the search has failed" if failed else reason.text
        came, last_end = max(order.known, day.start), shift_span(day.base_problem)[1]
        if came > last_end:
            return f"too late: the last shift ended at {self._time(last_end)}"
        if came > due:
            event = "the order came" if order.known > due else "the day began"
            first = min(order.stops, key=lambda stop: stop.due)
            which = f"the {first.part}'s" if first.part else "it"
            return f"window out of reach: {which} closed at {self._time(due)}, before {event}"
        if (reason := self._morning.reason(order)).cause != Cause.CROWDED_OUT:
            return reason.text
        if all(progress.broken for progress in day.progress.values()):
            return "every vehicle is out of service"
        if day.now > due:
            return f"crowded out: no vehicle had room and time for it by {self._time(due)}"
        return "crowded out: no vehicle had room and time for it, and all have finished"

    def _time(self, time: float) -> str:
        return show_time(self._day.base_problem, time)
