"""Assignments to genes and back."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from engine.model.plan import Assignment, Trip
from engine.model.problem import Order, Part, Vehicle
from engine.routing.kernels import layout
from engine.routing.kernels.layout import ABSENT, Records


class Encoding:
    """Knows the kernels' numbers for the stops and the vehicles."""

    def __init__(self, stops: Sequence[Order], vehicles: Sequence[Vehicle]) -> None:
        self._stops, self._vehicles = stops, vehicles
        self.vehicle_number = {vehicle.id: number for number, vehicle in enumerate(vehicles)}
        self._pickup = {one.id: n for n, one in enumerate(stops) if one.part == Part.PICKUP}
        self._last_stop = {one.id: n for n, one in enumerate(stops) if one.part != Part.PICKUP}

    def partners(self) -> list[int]:
        """For each stop, the other of its shipment, or else itself."""
        partners = list(range(len(self._stops)))
        for name, pickup in self._pickup.items():
            delivery = self._last_stop[name]
            partners[pickup], partners[delivery] = delivery, pickup
        return partners

    def genes_of(self, assignment: Assignment, most_stops: int) -> Records:
        """Genes without costs, which may break rules. Unknown and repeated ids are passed over,
        and so is a shipment that a trip does not both collect and deliver."""
        vehicle_of, position_of = [ABSENT] * len(self._stops), [0] * len(self._stops)
        for vehicle_id, trips in assignment.items():
            vehicle = self.vehicle_number.get(vehicle_id)
            if vehicle is None:
                continue
            vehicle_data, position = self._vehicles[vehicle], 0
            for index, trip in enumerate(trips):
                reloads = index > 0 and vehicle_data.reload is not None
                reloads = reloads and (position > 0 or vehicle_data.underway)
                fresh = [stop for stop in self._numbers(trip) if vehicle_of[stop] == ABSENT]
                for stop in self._without_halves(fresh[: max(0, most_stops - position)]):
                    position += 1 + reloads
                    vehicle_of[stop], position_of[stop], reloads = vehicle, position, False
        genes = np.zeros(len(self._stops), dtype=layout.GENE)
        genes["vehicle"], genes["position"] = vehicle_of, position_of
        return genes

    def _numbers(self, trip: Trip) -> list[int]:
        """A shipment that has come on board since keeps the place of its delivery."""
        numbers: dict[int, None] = {}
        for name in trip:
            if (stop := self._last_stop.get(name)) is None:
                continue
            if (pickup := self._pickup.get(name)) is not None and pickup not in numbers:
                stop = pickup
            elif self._stops[stop].part:
                numbers.pop(stop, None)
            numbers[stop] = None
        return list(numbers)

    def _without_halves(self, trip: list[int]) -> list[int]:
        if not self._pickup:
            return trip
        stops = self._stops
        counts = Counter(stops[stop].id for stop in trip)
        return [stop for stop in trip if counts[stops[stop].id] > stops[stop].has_two_stops]

    def assignment_of(self, genes: Records) -> Assignment:
        sequence = np.lexsort((genes["position"], genes["vehicle"]))
        vehicles, positions = genes["vehicle"].tolist(), genes["position"].tolist()
        trips: dict[int, list[list[str]]] = {}
        previous = 0
        for stop in sequence.tolist():
            vehicle = vehicles[stop]
            if vehicle == ABSENT:
                continue
            if vehicle not in trips:
                trips[vehicle], previous = [[]], 0
            if positions[stop] > previous + 1:
                trips[vehicle].append([])
            trips[vehicle][-1].append(self._stops[stop].id)
            previous = positions[stop]
        return {
            self._vehicles[vehicle].id: tuple(tuple(trip) for trip in route)
            for vehicle, route in trips.items()
        }
