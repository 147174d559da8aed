"""Reads the orders and vehicles of a format 1 journal, which kept no reports apart.

A stop that was reported done becomes a report at its stored time. Delays stay in the stored times.
"""

from collections.abc import Mapping
from dataclasses import replace
from math import inf

from engine.dispatch.state.day import Day
from engine.dispatch.state.order_record import OrderRecord, Status
from engine.dispatch.state.progress import EntryKind, LogEntry, Report, ReportKind, VehicleProgress
from engine.dispatch.storage.problem_json import order_from_json, place_from_json
from engine.dispatch.storage.records import Record
from engine.model.problem import Amounts, Kind

_UNNAMED_GOODS = ""
"""Format 1 knew the amount of the cancelled goods on board, and not their orders."""


def load_day(day: Day, orders: Mapping[str, Record], vehicles: Mapping[str, Record]) -> None:
    day.orders = {
        name: OrderRecord(
            order_from_json(content["order"]),
            Status.OPEN if content["status"] == "stranded" else Status(content["status"]),
            content["carrier"],
        )
        for name, content in orders.items()
    }
    reported = {name for name, content in orders.items() if content["reported"]}
    day.progress = {
        name: _Migration(day, name, reported).progress(content)
        for name, content in vehicles.items()
    }


class _Migration:
    def __init__(self, day: Day, vehicle_id: str, reported: set[str]) -> None:
        self._day, self._vehicle, self._reported = day, day.vehicle(vehicle_id), reported
        self._log: list[LogEntry] = []
        self._reports: list[Report] = []

    def progress(self, content: Record) -> VehicleProgress:
        trips, free = content["trips"], content["free"]
        for trip in trips:
            self._add_trip(trip, content if trip is trips[-1] else None)
        place = place_from_json(content["place"])
        ends = self._log[-1].finish if self._log else self._vehicle.shift_start
        if content["broken"]:
            carried = tuple(self._carried())
            self._reports.append(Report(ReportKind.BREAKDOWN, free, free, unserved=carried))
            time = max(free, ends) if self._log else free
            self._add(replace(LogEntry.at(EntryKind.BREAKDOWN, place, time), reported=True))
        elif free > ends:
            self._add(replace(LogEntry.at(EntryKind.WAIT, place, ends), finish=free))
        ahead = tuple(map(tuple, content["ahead"]))
        given = {order_id: self._day.now for trip in ahead for order_id in trip}
        given |= {entry.order: entry.set_off for entry in self._log if entry.order}
        return VehicleProgress(tuple(self._reports), tuple(self._log), ahead, given)

    def _add_trip(self, trip: Record, vehicle: Record | None) -> None:
        """`vehicle` is given with its last trip."""
        day, stops, back = self._day, trip["stops"], trip["way_back"]
        place, left = place_from_json(trip["origin"]), trip["distance"]
        orders = [day.orders[stop["id"]].order for stop in stops]
        goods = {order.id: order.demand for order in orders if order.kind == Kind.DELIVERY}
        if vehicle is not None and back is None:
            pickups = [order.demand for order in orders if order.kind == Kind.PICKUP]
            goods |= self._carried() | _unnamed(tuple(vehicle["ballast"]), pickups)
        time = (stops[0] if stops else back or {"set_off": day.now})["set_off"]
        self._add(replace(LogEntry.at(EntryKind.DEPART, place, time), goods=goods))
        for stop, order in zip(stops, orders, strict=True):
            is_last = stop is stops[-1] and back is None
            distance = day.leg(self._vehicle.id, place, order.place).distance
            distance = left if is_last else min(left, distance if distance < inf else 0.0)
            times = (stop["set_off"], stop["arrive"], stop["start"], stop["finish"])
            entry = LogEntry(EntryKind.STOP, place, order.place, *times, distance, order=order.id)
            if reported := order.id in self._reported:
                self._reports.append(Report(ReportKind.DONE, entry.finish, entry.finish, order.id))
            details = {"known": stop["known"], "late": stop["late"], "load": tuple(stop["load"])}
            self._add(replace(entry, reported=reported, **details))
            place, left = order.place, left - distance
        if back is not None:
            goal, arrive = place_from_json(back["goal"]), back["arrive"]
            times = (back["set_off"], arrive, arrive, arrive + (self._vehicle.reload or 0.0))
            self._add(LogEntry(EntryKind.RETURN, place, goal, *times, left))

    def _carried(self) -> dict[str, Amounts]:
        return {
            name: record.order.demand
            for name, record in self._day.orders.items()
            if (record.status, record.carrier) == (Status.OPEN, self._vehicle.id)
        }

    def _add(self, entry: LogEntry) -> None:
        self._log.append(replace(entry, reports=len(self._reports)))


def _unnamed(ballast: Amounts, pickups: list[Amounts]) -> dict[str, Amounts]:
    rest = tuple(
        max(0.0, held - sum(demand[index] for demand in pickups))
        for index, held in enumerate(ballast)
    )
    return {_UNNAMED_GOODS: rest} if any(rest) else {}
