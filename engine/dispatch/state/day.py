"""The state of a running day. It knows no thread, file or search."""

from collections.abc import Container, Iterable
from copy import copy
from dataclasses import replace
from math import inf

from engine.dispatch.state import limits
from engine.dispatch.state.baseline import Baseline
from engine.dispatch.state.calendar import Calendar
from engine.dispatch.state.order_record import OrderRecord, Status
from engine.dispatch.state.progress import EntryKind, LogEntry, VehicleProgress
from engine.dispatch.state.settings import DaySettings, Tracking, Trips
from engine.dispatch.state.shipments import paired, without_first
from engine.dispatch.state.undo_record import UndoRecord
from engine.model.plan import TOLERANCE, Assignment, Route, Trip
from engine.model.problem import Amounts, Break, Order, Part, Problem, Vehicle
from engine.model.travel import Leg, Place
from engine.model.vehicle_schedule import load_before, schedule_vehicle
from engine.travel.measured import MeasuredTravel, NewLegs
from engine.travel.source import RoadSource


class Day:
    """A copy is cheap, so a change is made on a draft that counts once it is in the journal."""

    def __init__(self, problem: Problem, settings: DaySettings, now: float) -> None:
        self.now = self.start = now
        self.calendar = Calendar(problem.date)
        self.begun = False
        """Until the clock moves or a request comes, the plan is a draft that promises nothing."""
        self.issued = False
        """Drivers have been given their sheets."""
        self.baseline: Baseline | None = None
        self.events_applied = 0
        """How many of the scenario's events have been applied."""
        self.orders = {order.id: OrderRecord(order) for order in problem.orders}
        self.opening_ids = frozenset(self.orders)
        self.progress = {vehicle.id: VehicleProgress() for vehicle in problem.vehicles}
        self.undo: tuple[UndoRecord, ...] = ()
        self.base_problem = replace(problem, orders=())
        """The problem without its orders: fleet, travel and units."""
        self.fleet = problem.vehicles
        """As it was given. `base_problem` has it as the settings make it."""
        self.configure(settings)

    def copy(self) -> "Day":
        draft = copy(self)
        draft.orders, draft.progress = dict(self.orders), dict(self.progress)
        return draft

    def configure(self, settings: DaySettings) -> None:
        self.settings = settings
        fleet = self.fleet
        if settings.trips == Trips.ONE:
            fleet = tuple(replace(vehicle, reload=None) for vehicle in fleet)
        self.base_problem = replace(self.base_problem, vehicles=fleet, policy=settings.policy)
        self.reschedule(self.progress)

    def set_vehicle(self, vehicle_id: str, vehicle: Vehicle | None) -> None:
        """Adds or changes a vehicle, or with None removes one that has done nothing."""
        fleet = {member.id: member for member in self.fleet}
        if vehicle is None:
            del fleet[vehicle_id], self.progress[vehicle_id]
        else:
            fleet[vehicle_id] = vehicle
            self.progress.setdefault(vehicle_id, VehicleProgress())
        self.fleet = tuple(fleet.values())
        self.configure(self.settings)

    def add_legs(self, legs: NewLegs) -> None:
        """Measured legs take the place of estimates in all that is still planned."""
        travel = self.base_problem.travel
        assert isinstance(travel, MeasuredTravel)
        self.base_problem = replace(self.base_problem, travel=travel.with_legs(legs))
        self.reschedule(self.progress)

    def use_roads(self, roads: RoadSource) -> None:
        """For the places that are still to come."""
        travel = self.base_problem.travel
        assert isinstance(travel, MeasuredTravel)
        kept = roads if roads.server or roads.map else None
        self.base_problem = replace(self.base_problem, travel=replace(travel, roads=kept))

    def keep_baseline(self, time: float, *, by_sheets: bool = False) -> None:
        """Remembers the plan's figures for the report, the first time that it is asked."""
        if self.baseline is None and not any(p.has_left for p in self.progress.values()):
            orders = tuple(record.order for record in self.orders.values())
            problem = self.base_problem
            problem = replace(problem, orders=orders) if problem.leg_costs else problem
            self.baseline = Baseline.of(problem, self.progress, time, by_sheets=by_sheets)

    def vehicle(self, vehicle_id: str) -> Vehicle:
        return self.base_problem.vehicle_by_id[vehicle_id]

    def leg(self, vehicle_id: str, origin: Place, goal: Place) -> Leg:
        return self.base_problem.leg(self.vehicle(vehicle_id), origin, goal)

    def order_at(self, vehicle_id: str, order_id: str, part: Part | None) -> Order:
        """One stop, as this vehicle makes it."""
        return self.orders[order_id].order.at(part).served_by(self.vehicle(vehicle_id).type)

    def driving_time(self, vehicle_id: str, origin: Place, goal: Place) -> float:
        return self.leg(vehicle_id, origin, goal).duration

    def service_time(self, vehicle_id: str, order: Order) -> float:
        """If the vehicle serves the order next."""
        progress, vehicle = self.progress[vehicle_id], self.vehicle(vehicle_id)
        is_prepared = vehicle.set_up_at_start and not (progress.has_left or vehicle.starts_anywhere)
        is_set_up = (progress.underway or is_prepared) and self.place(vehicle_id) == order.place
        return order.service + (0.0 if is_set_up else order.setup)

    def breaks_owed(self, vehicle_id: str, free: float) -> tuple[Break, ...]:
        return limits.breaks_owed(self.vehicle(vehicle_id), self.progress[vehicle_id], free)

    @property
    def assignment(self) -> Assignment:
        return {name: progress.ahead for name, progress in self.progress.items() if progress.ahead}

    def holders(self) -> dict[str, str]:
        """The vehicle of each open order that is planned."""
        return {
            order_id: vehicle_id
            for vehicle_id, progress in self.progress.items()
            for trip in progress.ahead
            for order_id in trip
        }

    def open_orders(self, but: Container[str] = ()) -> list[Order]:
        """Those that can be planned now."""
        return [
            record.as_loaded
            for name, record in self.orders.items()
            if name not in but
            and record.status == Status.OPEN
            and not (record.carrier and self.is_stranded(record))
            and self.goods_ready(record) <= self.now
        ]

    def is_stranded(self, record: OrderRecord) -> bool:
        waiting = record.status in (Status.OPEN, Status.RETURNING) and record.carrier is not None
        return waiting and self.progress[record.carrier or ""].broken

    @staticmethod
    def goods_ready(record: OrderRecord) -> float:
        """The order is not planned before then. Its `release` is left to the plan to keep."""
        if not record.order.is_loaded_first or record.carrier is not None:
            return 0.0
        return max(record.available, record.order.known)

    @property
    def is_steady(self) -> bool:
        """Drivers know their routes, so a change of plan is a phone call."""
        return self.issued or any(progress.log for progress in self.progress.values())

    @property
    def distance(self) -> float:
        """Of the whole day, driven and planned."""
        planned = (route for progress in self.progress.values() for route in progress.planned)
        return self.committed_distance + sum(route.distance for route in planned)

    @property
    def committed_distance(self) -> float:
        return sum(progress.distance for progress in self.progress.values())

    @property
    def end(self) -> float:
        """When the last shift or the last trip ends, whichever is later; always finite."""
        times = [vehicle.shift_end for vehicle in self.base_problem.vehicles]
        for name, progress in self.progress.items():
            if progress.has_left or progress.ahead:
                times.append(self.free(name))
            last = progress.planned[-1] if progress.planned else None
            if last and (progress.ahead or (progress.underway and last.distance)):
                times.append(last.end)
        return max((time for time in times if time < inf), default=self.now)

    def place(self, vehicle_id: str) -> Place:
        """Where the vehicle's log ends."""
        progress = self.progress[vehicle_id]
        return progress.log[-1].goal if progress.has_left else self.vehicle(vehicle_id).start

    def starts_anywhere(self, vehicle_id: str) -> bool:
        """Its day will begin at its first stop, with no leg to it."""
        return self.vehicle(vehicle_id).starts_anywhere and not self.progress[vehicle_id].has_left

    def free(self, vehicle_id: str) -> float:
        """When the vehicle's log ends."""
        progress, shift_start = self.progress[vehicle_id], self.vehicle(vehicle_id).shift_start
        finish = progress.log[-1].finish if progress.log else shift_start
        if progress.breaks:
            finish = max(finish, progress.breaks[-1].finish)
        return finish if progress.has_left else max(finish, shift_start)

    def awaits_report(self, vehicle_id: str) -> bool:
        """It has set off for a stop that only a report can serve."""
        log = self.progress[vehicle_id].log
        if not log or self.settings.progress == Tracking.ASSUMED:
            return False
        return log[-1].kind == EntryKind.STOP and not log[-1].reported

    def pending(self, vehicle_id: str) -> LogEntry | None:
        """The stop that it is driving to or serving."""
        for entry in self.progress[vehicle_id].log[-1:]:
            is_running = (
                entry.kind == EntryKind.STOP and not entry.reported and entry.finish > self.now
            )
            if is_running or self.awaits_report(vehicle_id):
                return entry
        return None

    def in_service(self, vehicle_id: str) -> bool:
        """Whether the vehicle can still be given work."""
        progress, vehicle = self.progress[vehicle_id], self.vehicle(vehicle_id)
        if progress.broken:
            return False
        if progress.underway or not progress.has_left:
            return True
        return vehicle.reload is not None and self.place(vehicle_id) == vehicle.reload_place

    def picks_its_departure(self, vehicle_id: str) -> bool:
        """Its day has not begun, and its breaks or its hours decide when it will."""
        vehicle = self.vehicle(vehicle_id)
        has_choices = bool(vehicle.breaks) or self.base_problem.hours_matter(vehicle)
        progress = self.progress[vehicle_id]
        return has_choices and progress.began is None and not progress.broken

    def on_board(self, vehicle_id: str) -> tuple[Amounts, Amounts]:
        """Where its log ends: the goods of open orders, and all other goods."""
        trip = self.progress[vehicle_id].trip
        to_deliver = [(0.0,) * len(self.base_problem.dimensions)]
        others, goods = list(to_deliver), dict[str, Amounts]()
        for entry in trip:
            self.handle_goods(entry, goods, others)
        for order_id, amounts in goods.items():
            record = self.orders.get(order_id)
            is_open = record and (record.status, record.carrier) == (Status.OPEN, vehicle_id)
            (to_deliver if is_open else others).append(amounts)
        return _total(to_deliver), _total(others)

    def handle_goods(
        self, entry: LogEntry, goods: dict[str, Amounts], others: list[Amounts]
    ) -> None:
        """Applies an entry to what is on board: goods to deliver, and what rides to the end."""
        if entry.kind == EntryKind.RETURN:
            goods.clear()
            del others[1:]  # The first is the empty load.
        elif entry.goods:
            goods.update(entry.goods)
        elif entry.kind == EntryKind.STOP:
            order = self.orders[entry.order].order
            if goods.pop(entry.order, None) is None and entry.part is None:
                others.append(order.demand)
            if order.collect:
                others.append(order.collect)

    def vehicle_from_now(self, vehicle_id: str, now: float | None = None) -> Vehicle:
        """The vehicle as the search must see it: starting where its commitments end."""
        progress, vehicle = self.progress[vehicle_id], self.vehicle(vehicle_id)
        free = max(self.free(vehicle_id), self.now if now is None else now)
        began = limits.work_began(vehicle, progress)
        # Spelt out, since `replace` takes twice as long and each re-plan asks for the whole fleet.
        return Vehicle(
            id=vehicle.id,
            end=vehicle.end,
            capacity=vehicle.capacity,
            shift_end=vehicle.shift_end,
            skills=vehicle.skills,
            reload=vehicle.reload,
            start=self.place(vehicle_id),
            depot=vehicle.reload_place,
            shift_start=free,
            underway=progress.underway,
            load=self.on_board(vehicle_id)[1] if progress.underway else (),
            fixed_cost=0.0 if progress.has_left else vehicle.fixed_cost,
            cost_per_km=vehicle.cost_per_km,
            cost_per_hour=vehicle.cost_per_hour,
            max_duration=vehicle.max_duration,
            max_driving=limits.driving_left(self.base_problem, vehicle, progress),
            max_distance=max(0.0, vehicle.max_distance - progress.distance),
            max_stops=limits.stops_left(vehicle, progress),
            breaks=limits.breaks_owed(vehicle, progress, free),
            speed_factor=vehicle.speed_factor,
            worked=None if began is None else free - began,
            profile=vehicle.profile,
            type=vehicle.type,
            starts_anywhere=vehicle.starts_anywhere and not progress.has_left,
            set_up_at_start=vehicle.set_up_at_start and not progress.has_left,
            takes_every_break=vehicle.takes_every_break,
            cost_per_driving_hour=vehicle.cost_per_driving_hour,
            cost_per_service_hour=vehicle.cost_per_service_hour,
            addresses=vehicle.addresses,
        )

    def overtime(self, vehicle_id: str) -> float:
        """How far past its shift the planned stops take the vehicle."""
        progress = self.progress[vehicle_id]
        if not any(progress.ahead):
            return 0.0
        over = progress.planned[-1].end - self.vehicle(vehicle_id).shift_end
        return over if over > TOLERANCE else 0.0

    def is_overloaded(self, vehicle_id: str, routes: Iterable[Route] | None = None) -> bool:
        """Whether these routes, or else its planned ones, carry more than the vehicle holds."""
        loads = []
        for route in self.progress[vehicle_id].planned if routes is None else routes:
            loads += [
                load_before(s.load, self.orders[s.id].order.at(s.part)) for s in route.stops[:1]
            ]
            loads += [stop.load for stop in route.stops]
        capacity = self.vehicle(vehicle_id).capacity
        pairs = (pair for load in loads for pair in zip(load, capacity, strict=True))
        return any(held > room + TOLERANCE for held, room in pairs)

    def heavy_breaks(self, vehicle_id: str) -> list[Break]:
        """Those still owed that its plan puts where it has more on board than they allow."""
        routes = self.progress[vehicle_id].planned
        if not (routes and any(one.max_load for one in self.vehicle(vehicle_id).breaks)):
            return []
        load = _total(self.on_board(vehicle_id))
        for stop in routes[0].stops[:1]:
            load = load_before(stop.load, self.orders[stop.id].order.at(stop.part))
        return limits.heavy_breaks(self.vehicle_from_now(vehicle_id), routes, load)

    def over_limits(self, vehicle_id: str) -> dict[str, float]:
        """How far past what is left of its limits the planned stops take the vehicle."""
        progress = self.progress[vehicle_id]
        if not (any(progress.ahead) and limits.has_limits(self.vehicle(vehicle_id))):
            return {}
        return limits.over_limits(self.vehicle_from_now(vehicle_id), progress.planned)

    def lateness(self, vehicle_id: str) -> float:
        """Above 0 where the planned stops miss a window, the end of the shift or a limit."""
        routes = self.progress[vehicle_id].planned
        late = sum(stop.late for route in routes for stop in route.stops)
        return late + self.overtime(vehicle_id) + sum(self.over_limits(vehicle_id).values())

    def assign(self, assignment: Assignment) -> list[str]:
        """Takes a whole new assignment of the open orders, and names the vehicles it changes."""
        changed = []
        for vehicle_id, progress in self.progress.items():
            trips = _tidy(progress, assignment.get(vehicle_id, ()))
            if trips != progress.ahead:
                changed.append(vehicle_id)
                self.give(vehicle_id, trips)
        return changed

    def give(self, vehicle_id: str, trips: tuple[Trip, ...]) -> None:
        """Replaces the vehicle's plan, and notes from when it can have followed the new one."""
        progress = self.progress[vehicle_id]
        had, has = flatten(progress.ahead), flatten(trips)
        news = set(has).difference(had).union(has[:1] if has[:1] != had[:1] else ())
        kept = {*has, *(entry.order for entry in progress.log)}
        given = {key: time for key, time in progress.given.items() if key.split("\t")[0] in kept}
        if self.now > self.start:
            given |= {self.orders[name].given_as: self.now for name in news}
        self.put(vehicle_id, replace(progress, ahead=trips, given=given))

    def withdraw(self, order_ids: Iterable[str]) -> None:
        """Takes open orders out of the plan."""
        gone = set(order_ids)
        for vehicle_id, progress in self.progress.items():
            if not all(map(gone.isdisjoint, progress.ahead)):
                self.put(vehicle_id, replace(progress, ahead=without(progress.ahead, gone)))

    def put(self, vehicle_id: str, progress: VehicleProgress) -> None:
        """Replaces a vehicle's progress, and times the stops ahead of it anew."""
        self.progress[vehicle_id] = progress
        ahead = paired(self.orders, vehicle_id, progress.ahead)
        ahead = _tidy(progress, ahead) if self.in_service(vehicle_id) else ()
        if self.vehicle(vehicle_id).reload is None:
            ahead = _tidy(progress, ahead[:1])
        first = progress.next if ahead and ahead[0][:1] == (progress.next,) else None
        since, planned = self._timed_from(vehicle_id, ahead, self.now)
        # A report may have taken up the room for the stop that was put next.
        if first and self.orders[first].carrier is None:
            first_stop = replace(planned[0], stops=planned[0].stops[:1])
            first = None if self.is_overloaded(vehicle_id, [first_stop]) else first
        self.progress[vehicle_id] = replace(
            progress, ahead=ahead, next=first, timed_from=since, planned=planned
        )

    def reschedule(self, vehicle_ids: Iterable[str]) -> None:
        for vehicle_id in vehicle_ids:
            self.put(vehicle_id, self.progress[vehicle_id])

    def timed(
        self, vehicle_id: str, trips: tuple[Trip, ...], now: float | None = None
    ) -> tuple[Route, ...]:
        """The routes that the vehicle would drive from now with these trips."""
        return self._timed_from(vehicle_id, trips, self.now if now is None else now)[1]

    def _timed_from(
        self, vehicle_id: str, trips: tuple[Trip, ...], now: float
    ) -> tuple[float, tuple[Route, ...]]:
        since = self.progress[vehicle_id].timed_from
        if not (trips and self.picks_its_departure(vehicle_id)):
            return since, self._scheduled(vehicle_id, trips, now)
        if since < now and (routes := self._scheduled(vehicle_id, trips, since))[0].leaves >= now:
            return since, routes
        return now, self._scheduled(vehicle_id, trips, now)

    def _scheduled(self, vehicle_id: str, trips: tuple[Trip, ...], now: float) -> tuple[Route, ...]:
        if not self.in_service(vehicle_id) or not (trips or self.progress[vehicle_id].has_left):
            return ()
        vehicle = self.vehicle_from_now(vehicle_id, now)
        if not trips and vehicle.end not in (None, vehicle.start):
            trips = ((),)
        records = map(self.orders.__getitem__, dict.fromkeys(flatten(trips)))
        orders = tuple(one.as_loaded if one.is_shipment else one.order for one in records)
        problem = replace(self.base_problem, orders=orders, vehicles=(vehicle,))
        return tuple(schedule_vehicle(problem, vehicle, trips))


def shift_span(problem: Problem) -> tuple[float, float]:
    """From the first shift's start to the last one's end, which may be infinite."""
    return (
        min((vehicle.shift_start for vehicle in problem.vehicles), default=0.0),
        max((vehicle.shift_end for vehicle in problem.vehicles), default=inf),
    )


def flatten(trips: Iterable[Trip]) -> list[str]:
    return [order_id for trip in trips for order_id in trip]


def without(trips: Iterable[Trip], gone: Container[str]) -> tuple[Trip, ...]:
    return tuple(tuple(order_id for order_id in trip if order_id not in gone) for trip in trips)


def _total(amounts: Iterable[Amounts]) -> Amounts:
    return tuple(map(sum, zip(*amounts, strict=True)))


def _tidy(progress: VehicleProgress, trips: tuple[Trip, ...]) -> tuple[Trip, ...]:
    """Drops empty trips, but for the one under way when another follows it."""
    if not any(trips):
        return ()
    trips = tuple(
        trip for index, trip in enumerate(trips) if trip or (progress.underway and not index)
    )
    if progress.next is not None and progress.next in trips[0]:
        return ((progress.next, *without_first(trips, progress.next)[0]), *trips[1:])
    return trips
