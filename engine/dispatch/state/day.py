"""The state of a running day. It knows no thread, file or search."""

from collections.abc import Container, Iterable
from copy import copy
from dataclasses import replace
from math import inf

from engine.dispatch.state.progress import Entry, Status, Track
from engine.dispatch.state.settings import DaySettings, Trips
from engine.model.errors import InputError
from engine.model.plan import TOLERANCE, Assignment, Route, Stop, Trip
from engine.model.problem import Amounts, Kind, Order, Problem, Vehicle
from engine.model.schedule import schedule_vehicle
from engine.travel.measured import MeasuredTravel, NewLegs


class Day:
    """A copy is cheap, so a change is made on a draft that counts once it is in the journal."""

    def __init__(self, problem: Problem, settings: DaySettings, now: float) -> None:
        self.now = now
        self.begun = False
        """Until the clock moves or a request comes, the plan is a draft that promises nothing."""
        self.played = 0
        """How many of the scenario's cues have been applied."""
        self.entries = {order.id: Entry(order) for order in problem.orders}
        self.opening_ids = frozenset(self.entries)
        self.tracks = {
            vehicle.id: Track(vehicle.start, vehicle.shift_start) for vehicle in problem.vehicles
        }
        self.frame = replace(problem, orders=())
        """The problem without its orders: fleet, travel and units."""
        self._given_fleet = problem.vehicles
        self.configure(settings)

    def copy(self) -> "Day":
        draft = copy(self)
        draft.entries, draft.tracks = dict(self.entries), dict(self.tracks)
        return draft

    def configure(self, settings: DaySettings) -> None:
        self.settings = settings
        fleet = self._given_fleet
        if settings.trips == Trips.ONE:
            fleet = tuple(replace(vehicle, reload=None) for vehicle in fleet)
            later = [trip for track in self.tracks.values() for trip in track.ahead[1:]]
            self.withdraw(order_id for trip in later for order_id in trip)
        self.frame = replace(self.frame, vehicles=fleet)
        self.reschedule(self.tracks)

    def add_legs(self, legs: NewLegs) -> None:
        """Measured legs take the place of estimates in all that is still planned."""
        assert isinstance(self.frame.travel, MeasuredTravel)
        self.frame = replace(self.frame, travel=self.frame.travel.with_legs(legs))
        self.reschedule(self.tracks)

    def use_server(self, server: str | None) -> None:
        """A resumed day asks only the OSRM server that is named now."""
        if isinstance(self.frame.travel, MeasuredTravel) and self.frame.travel.server:
            self.frame = replace(self.frame, travel=replace(self.frame.travel, server=server))

    def entry(self, order_id: str) -> Entry:
        if order_id not in self.entries:
            raise InputError(f"column id: there is no order {order_id}")
        return self.entries[order_id]

    def vehicle(self, vehicle_id: str) -> Vehicle:
        if vehicle_id not in self.tracks:
            some = ", ".join(list(self.tracks)[:8]) or "none"
            raise InputError(
                f"column vehicle: there is no vehicle {vehicle_id}; the fleet has {some}"
            )
        return self.frame.vehicle_by_id[vehicle_id]

    @property
    def assignment(self) -> Assignment:
        return {vehicle_id: track.ahead for vehicle_id, track in self.tracks.items() if track.ahead}

    def holders(self) -> dict[str, str]:
        """The vehicle of each open order that is planned."""
        return {
            order_id: vehicle_id
            for vehicle_id, track in self.tracks.items()
            for trip in track.ahead
            for order_id in trip
        }

    def open_orders(self) -> list[Order]:
        return [entry.as_loaded for entry in self.entries.values() if entry.status == Status.OPEN]

    @property
    def distance(self) -> float:
        """Of the whole day, driven and planned."""
        ahead = sum(route.distance for track in self.tracks.values() for route in track.planned)
        return self.committed_distance + ahead

    @property
    def committed_distance(self) -> float:
        return sum(trip.distance for track in self.tracks.values() for trip in track.trips)

    @property
    def end(self) -> float:
        """When the last shift or the last trip ends, whichever is later; always finite."""
        times = [vehicle.shift_end for vehicle in self.frame.vehicles]
        for track in self.tracks.values():
            if track.trips or track.ahead:
                times.append(track.free)
            if track.ahead or (track.underway and track.planned and track.planned[-1].distance):
                times.append(track.planned[-1].end)
        return max((time for time in times if time < inf), default=self.now)

    def in_service(self, vehicle_id: str) -> bool:
        """Whether the vehicle can still be given work."""
        track, vehicle = self.tracks[vehicle_id], self.vehicle(vehicle_id)
        if track.broken:
            return False
        is_back = bool(track.trips) and not track.underway
        return not is_back or (vehicle.reload is not None and track.place == vehicle.reload_place)

    def vehicle_from_now(self, vehicle_id: str) -> Vehicle:
        """The vehicle as the search must see it: starting where its commitments end."""
        track, vehicle = self.tracks[vehicle_id], self.vehicle(vehicle_id)
        return replace(
            vehicle,
            start=track.place,
            depot=vehicle.reload_place,
            shift_start=max(track.free, self.now),
            underway=track.underway,
            load=track.ballast,
            fixed_cost=0.0 if track.trips else vehicle.fixed_cost,
        )

    def overtime(self, vehicle_id: str) -> float:
        """How far past its shift the planned stops take the vehicle."""
        track = self.tracks[vehicle_id]
        if not any(track.ahead):
            return 0.0
        over = track.planned[-1].end - self.vehicle(vehicle_id).shift_end
        return over if over > TOLERANCE else 0.0

    def lateness(self, vehicle_id: str) -> float:
        routes = self.tracks[vehicle_id].planned
        late = sum(stop.late for route in routes for stop in route.stops)
        return late + self.overtime(vehicle_id)

    def load_before(self, stop: Stop) -> Amounts:
        order = self.entries[stop.id].order
        sign = 1 if order.kind == Kind.DELIVERY else -1
        return tuple(
            max(0.0, held + sign * amount)
            for held, amount in zip(stop.load, order.demand, strict=True)
        )

    def assign(self, assignment: Assignment) -> list[str]:
        """Takes a whole new assignment of the open orders, and names the vehicles it changes."""
        changed = []
        for vehicle_id, track in self.tracks.items():
            trips = _tidy(track, assignment.get(vehicle_id, ()))
            if trips != track.ahead:
                changed.append(vehicle_id)
                self.put(vehicle_id, replace(track, ahead=trips))
        return changed

    def withdraw(self, order_ids: Iterable[str]) -> None:
        """Takes open orders out of the plan."""
        gone = set(order_ids)
        for vehicle_id, track in self.tracks.items():
            if not all(map(gone.isdisjoint, track.ahead)):
                self.put(vehicle_id, replace(track, ahead=without(track.ahead, gone)))

    def put(self, vehicle_id: str, track: Track) -> None:
        """Replaces a vehicle's track, and times the stops ahead of it anew."""
        ahead = _tidy(track, track.ahead)
        self.tracks[vehicle_id] = track
        if not self.in_service(vehicle_id):
            ahead = ()
        self.tracks[vehicle_id] = replace(track, ahead=ahead, planned=self.timed(vehicle_id, ahead))

    def reschedule(self, vehicle_ids: Iterable[str]) -> None:
        for vehicle_id in vehicle_ids:
            self.put(vehicle_id, self.tracks[vehicle_id])

    def timed(self, vehicle_id: str, trips: tuple[Trip, ...]) -> tuple[Route, ...]:
        """The routes that the vehicle would drive from now with these trips."""
        track = self.tracks[vehicle_id]
        if not self.in_service(vehicle_id) or not (trips or track.trips):
            return ()
        vehicle = self.vehicle_from_now(vehicle_id)
        if not trips and vehicle.end not in (None, track.place):
            trips = ((),)
        orders = tuple(self.entries[order_id].order for trip in trips for order_id in trip)
        problem = replace(self.frame, orders=orders, vehicles=(vehicle,))
        return tuple(schedule_vehicle(problem, vehicle, trips))


def shift_span(problem: Problem) -> tuple[float, float]:
    """From the first shift's start to the last one's end, which may be infinite."""
    return (
        min((vehicle.shift_start for vehicle in problem.vehicles), default=0.0),
        max((vehicle.shift_end for vehicle in problem.vehicles), default=inf),
    )


def without(trips: Iterable[Trip], gone: Container[str]) -> tuple[Trip, ...]:
    return tuple(tuple(order_id for order_id in trip if order_id not in gone) for trip in trips)


def _tidy(track: Track, trips: tuple[Trip, ...]) -> tuple[Trip, ...]:
    """Drops empty trips, but for the one under way when another follows it."""
    if not any(trips):
        return ()
    return tuple(trip for index, trip in enumerate(trips) if trip or (track.underway and not index))
