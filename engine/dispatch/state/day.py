"""The state of a running day. It knows no thread, file or search."""

from collections.abc import Container, Iterable
from copy import copy
from dataclasses import replace
from math import inf

from engine.dispatch.state.progress import OrderRecord, Status, VehicleProgress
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
        self.events_applied = 0
        """How many of the scenario's events have been applied."""
        self.orders = {order.id: OrderRecord(order) for order in problem.orders}
        self.opening_ids = frozenset(self.orders)
        self.progress = {
            vehicle.id: VehicleProgress(vehicle.start, vehicle.shift_start)
            for vehicle in problem.vehicles
        }
        self.base_problem = replace(problem, orders=())
        """The problem without its orders: fleet, travel and units."""
        self._given_fleet = problem.vehicles
        self.configure(settings)

    def copy(self) -> "Day":
        draft = copy(self)
        draft.orders, draft.progress = dict(self.orders), dict(self.progress)
        return draft

    def configure(self, settings: DaySettings) -> None:
        self.settings = settings
        fleet = self._given_fleet
        if settings.trips == Trips.ONE:
            fleet = tuple(replace(vehicle, reload=None) for vehicle in fleet)
            later = [trip for progress in self.progress.values() for trip in progress.ahead[1:]]
            self.withdraw(order_id for trip in later for order_id in trip)
        self.base_problem = replace(self.base_problem, vehicles=fleet)
        self.reschedule(self.progress)

    def add_legs(self, legs: NewLegs) -> None:
        """Measured legs take the place of estimates in all that is still planned."""
        assert isinstance(self.base_problem.travel, MeasuredTravel)
        self.base_problem = replace(
            self.base_problem, travel=self.base_problem.travel.with_legs(legs)
        )
        self.reschedule(self.progress)

    def use_server(self, server: str | None) -> None:
        """A resumed day asks only the OSRM server that is named now."""
        if isinstance(self.base_problem.travel, MeasuredTravel) and self.base_problem.travel.server:
            self.base_problem = replace(
                self.base_problem, travel=replace(self.base_problem.travel, server=server)
            )

    def record(self, order_id: str) -> OrderRecord:
        if order_id not in self.orders:
            raise InputError(f"there is no order {order_id}", column="id")
        return self.orders[order_id]

    def vehicle(self, vehicle_id: str) -> Vehicle:
        if vehicle_id not in self.progress:
            some = ", ".join(list(self.progress)[:8]) or "none"
            raise InputError(
                f"there is no vehicle {vehicle_id}; the fleet has {some}", column="vehicle"
            )
        return self.base_problem.vehicle_by_id[vehicle_id]

    @property
    def assignment(self) -> Assignment:
        return {
            vehicle_id: progress.ahead
            for vehicle_id, progress in self.progress.items()
            if progress.ahead
        }

    def holders(self) -> dict[str, str]:
        """The vehicle of each open order that is planned."""
        return {
            order_id: vehicle_id
            for vehicle_id, progress in self.progress.items()
            for trip in progress.ahead
            for order_id in trip
        }

    def open_orders(self) -> list[Order]:
        return [record.as_loaded for record in self.orders.values() if record.status == Status.OPEN]

    @property
    def distance(self) -> float:
        """Of the whole day, driven and planned."""
        ahead = sum(
            route.distance for progress in self.progress.values() for route in progress.planned
        )
        return self.committed_distance + ahead

    @property
    def committed_distance(self) -> float:
        return sum(trip.distance for progress in self.progress.values() for trip in progress.trips)

    @property
    def end(self) -> float:
        """When the last shift or the last trip ends, whichever is later; always finite."""
        times = [vehicle.shift_end for vehicle in self.base_problem.vehicles]
        for progress in self.progress.values():
            if progress.trips or progress.ahead:
                times.append(progress.free)
            if progress.ahead or (
                progress.underway and progress.planned and progress.planned[-1].distance
            ):
                times.append(progress.planned[-1].end)
        return max((time for time in times if time < inf), default=self.now)

    def in_service(self, vehicle_id: str) -> bool:
        """Whether the vehicle can still be given work."""
        progress, vehicle = self.progress[vehicle_id], self.vehicle(vehicle_id)
        if progress.broken:
            return False
        is_back = bool(progress.trips) and not progress.underway
        return not is_back or (
            vehicle.reload is not None and progress.place == vehicle.reload_place
        )

    def vehicle_from_now(self, vehicle_id: str) -> Vehicle:
        """The vehicle as the search must see it: starting where its commitments end."""
        progress, vehicle = self.progress[vehicle_id], self.vehicle(vehicle_id)
        return replace(
            vehicle,
            start=progress.place,
            depot=vehicle.reload_place,
            shift_start=max(progress.free, self.now),
            underway=progress.underway,
            load=progress.unassigned_load,
            fixed_cost=0.0 if progress.trips else vehicle.fixed_cost,
        )

    def overtime(self, vehicle_id: str) -> float:
        """How far past its shift the planned stops take the vehicle."""
        progress = self.progress[vehicle_id]
        if not any(progress.ahead):
            return 0.0
        over = progress.planned[-1].end - self.vehicle(vehicle_id).shift_end
        return over if over > TOLERANCE else 0.0

    def lateness(self, vehicle_id: str) -> float:
        routes = self.progress[vehicle_id].planned
        late = sum(stop.late for route in routes for stop in route.stops)
        return late + self.overtime(vehicle_id)

    def load_before(self, stop: Stop) -> Amounts:
        order = self.orders[stop.id].order
        sign = 1 if order.kind == Kind.DELIVERY else -1
        return tuple(
            max(0.0, held + sign * amount)
            for held, amount in zip(stop.load, order.demand, strict=True)
        )

    def assign(self, assignment: Assignment) -> list[str]:
        """Takes a whole new assignment of the open orders, and names the vehicles it changes."""
        changed = []
        for vehicle_id, progress in self.progress.items():
            trips = _tidy(progress, assignment.get(vehicle_id, ()))
            if trips != progress.ahead:
                changed.append(vehicle_id)
                self.put(vehicle_id, replace(progress, ahead=trips))
        return changed

    def withdraw(self, order_ids: Iterable[str]) -> None:
        """Takes open orders out of the plan."""
        gone = set(order_ids)
        for vehicle_id, progress in self.progress.items():
            if not all(map(gone.isdisjoint, progress.ahead)):
                self.put(vehicle_id, replace(progress, ahead=without(progress.ahead, gone)))

    def put(self, vehicle_id: str, progress: VehicleProgress) -> None:
        """Replaces a vehicle's progress, and times the stops ahead of it anew."""
        ahead = _tidy(progress, progress.ahead)
        self.progress[vehicle_id] = progress
        if not self.in_service(vehicle_id):
            ahead = ()
        self.progress[vehicle_id] = replace(
            progress, ahead=ahead, planned=self.timed(vehicle_id, ahead)
        )

    def reschedule(self, vehicle_ids: Iterable[str]) -> None:
        for vehicle_id in vehicle_ids:
            self.put(vehicle_id, self.progress[vehicle_id])

    def timed(self, vehicle_id: str, trips: tuple[Trip, ...]) -> tuple[Route, ...]:
        """The routes that the vehicle would drive from now with these trips."""
        progress = self.progress[vehicle_id]
        if not self.in_service(vehicle_id) or not (trips or progress.trips):
            return ()
        vehicle = self.vehicle_from_now(vehicle_id)
        if not trips and vehicle.end not in (None, progress.place):
            trips = ((),)
        orders = tuple(self.orders[order_id].order for trip in trips for order_id in trip)
        problem = replace(self.base_problem, orders=orders, vehicles=(vehicle,))
        return tuple(schedule_vehicle(problem, vehicle, trips))


def shift_span(problem: Problem) -> tuple[float, float]:
    """From the first shift's start to the last one's end, which may be infinite."""
    return (
        min((vehicle.shift_start for vehicle in problem.vehicles), default=0.0),
        max((vehicle.shift_end for vehicle in problem.vehicles), default=inf),
    )


def without(trips: Iterable[Trip], gone: Container[str]) -> tuple[Trip, ...]:
    return tuple(tuple(order_id for order_id in trip if order_id not in gone) for trip in trips)


def _tidy(progress: VehicleProgress, trips: tuple[Trip, ...]) -> tuple[Trip, ...]:
    """Drops empty trips, but for the one under way when another follows it."""
    if not any(trips):
        return ()
    return tuple(
        trip for index, trip in enumerate(trips) if trip or (progress.underway and not index)
    )
