"""A plan arranged by driver."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from heapq import merge
from math import inf

from engine.formats.exports.changes import Changes
from engine.formats.exports.shipments import collected_in, stop_key
from engine.formats.exports.tracks import Tracks, fetch_tracks
from engine.model.costs import Figures, vehicle_figures
from engine.model.plan import TOLERANCE, FailedVisit, Plan, Rest, Route, Stop, with_breaks
from engine.model.problem import Amounts, Kind, Order, Part, Problem, Vehicle
from engine.model.text import Warn, ignore
from engine.model.travel import Place
from engine.model.vehicle_schedule import load_after

COLOURS = (
    *("#1f6fd0", "#d9480f", "#2b8a3e", "#9c36b5", "#0b8793", "#c2255c"),
    *("#a67c00", "#4c4fb8", "#6b8e0f", "#8d5524", "#e0568f", "#495057"),
)


@dataclass(frozen=True)
class Goods:
    order: Order
    amounts: Amounts
    note: str = ""
    """Why they are delivered at no stop."""
    stop: int | None = None


@dataclass(frozen=True)
class Briefing:
    """What a day knows about a vehicle, and its plan does not tell."""

    loaded: Mapping[int, Mapping[str, Amounts]] = field(default_factory=dict)
    """By the number of a trip that has left: the goods that it left with."""
    on_board: tuple[Goods, ...] = ()
    """Goods that it has now, and will not deliver."""
    broke_down: float | None = None
    changes: Changes | None = None
    set_off: Mapping[int, float] = field(default_factory=dict)
    """By the number of a trip that has left: when it did."""
    link: str = field(default="", repr=False)
    """To the driver's page, if the day is served. It is a secret."""


@dataclass(frozen=True)
class Visit:
    number: int
    """Counted over the vehicle's whole day."""
    stop: Stop
    order: Order
    load: Amounts
    mark: str = ""
    """How it has changed since the driver's last sheet."""
    partner: int | None = None
    """The number of a shipment's other stop."""

    @property
    def finish(self) -> float:
        return self.stop.finish


@dataclass(frozen=True)
class Failure:
    visit: FailedVisit
    order: Order

    @property
    def finish(self) -> float:
        return self.visit.finish

    @property
    def text(self) -> str:
        return f"failed: {self.visit.reason or 'no reason was given'}"


@dataclass(frozen=True)
class Tour:
    """A route with its orders, and the places that it passes from start to end."""

    route: Route
    calls: tuple[Visit | Failure, ...]
    path: tuple[Place, ...]
    goods: tuple[Goods, ...]
    load: Amounts
    """As it leaves."""
    left: float | None = None
    """When the day's log has it leave."""
    origin: Place | None = None
    goal: Place | None = None
    """None where it begins or ends at a stop, or on the road."""

    @property
    def visits(self) -> list[Visit]:
        return [call for call in self.calls if isinstance(call, Visit)]

    @property
    def set_off(self) -> float | None:
        """A plan tells it only for a trip that begins with a stop."""
        first = self.calls[0] if self.calls else None
        return first.stop.set_off if isinstance(first, Visit) else self.left

    @property
    def rests_before(self) -> list[Rest]:
        """The breaks that are over when it sets off."""
        set_off = -inf if self.set_off is None else self.set_off + TOLERANCE
        return [rest for rest in self.route.breaks if rest.finish <= set_off]

    @property
    def steps(self) -> list[Visit | Failure | Rest]:
        """Its calls, with the other breaks in their places."""
        return with_breaks(self.calls, self.route.breaks[len(self.rests_before) :])


@dataclass(frozen=True)
class DriverSheet:
    vehicle: Vehicle
    colour: str
    tours: tuple[Tour, ...]
    briefing: Briefing
    figures: Figures

    @property
    def visits(self) -> list[Visit]:
        return [visit for tour in self.tours for visit in tour.visits]

    @property
    def distance(self) -> float:
        return sum(tour.route.distance for tour in self.tours)

    @property
    def leaves(self) -> float:
        times = [tour.set_off for tour in self.tours if tour.set_off is not None]
        times += [visit.start for tour in self.tours for visit in tour.route.failed]
        return min([*times, *(visit.stop.set_off for visit in self.visits)], default=self.ends)

    @property
    def ends(self) -> float:
        return self.tours[-1].route.end if self.tours else inf

    def ending(self, tour: Tour) -> str:
        if tour is not self.tours[-1]:
            return "Back at the depot"
        return "Broke down" if self.briefing.broke_down == tour.route.end else "End of the day"


@dataclass(frozen=True)
class Export:
    """What a file is made from."""

    problem: Problem
    plan: Plan
    briefings: Mapping[str, Briefing] = field(default_factory=dict)
    vehicle: str | None = None
    """The one driver that it is for."""
    warn: Warn = ignore

    @cached_property
    def drivers(self) -> list[DriverSheet]:
        """In the plan's sequence. A vehicle with no route has a sheet if there is news for it."""
        routes: dict[str, list[Route]] = {}
        for route in self.plan.routes:
            routes.setdefault(route.vehicle, []).append(route)
        for name, told in self.briefings.items():
            has_news = told.broke_down is not None or (told.changes and told.changes.removed)
            if has_news or name == self.vehicle:
                routes.setdefault(name, [])
        return [
            self._sheet(name, own, COLOURS[index % len(COLOURS)])
            for index, (name, own) in enumerate(routes.items())
            if self.vehicle in (None, name)
        ]

    @cached_property
    def tracks(self) -> Tracks:
        """It waits for the router."""
        trips = [(sheet.vehicle, tour.path) for sheet in self.drivers for tour in sheet.tours]
        return fetch_tracks(self.problem, trips, self.warn)

    @cached_property
    def failures(self) -> dict[str, list[tuple[str, FailedVisit]]]:
        """By order: each vehicle that could not serve it, and the visit."""
        found: dict[str, list[tuple[str, FailedVisit]]] = {}
        for route in self.plan.routes:
            for visit in route.failed:
                found.setdefault(visit.id, []).append((route.vehicle, visit))
        return found

    def _sheet(self, name: str, routes: list[Route], colour: str) -> DriverSheet:
        vehicle, told = self.problem.vehicle_by_id[name], self.briefings.get(name, Briefing())
        tours: list[Tour] = []
        for route in routes:
            goal = vehicle.end if route is routes[-1] else vehicle.reload_place
            if route is routes[-1] and told.broke_down == route.end:
                goal = None
            tours.append(_tour(self.problem, route, told, tours, goal))
        figures = vehicle_figures(self.problem, vehicle, routes)
        return DriverSheet(vehicle, colour, tuple(tours), told, figures)


def _tour(
    problem: Problem, route: Route, told: Briefing, earlier: list[Tour], goal: Place | None
) -> Tour:
    vehicle, orders = problem.vehicle_by_id[route.vehicle], problem.order_by_id
    first = 1 + sum(len(tour.route.stops) for tour in earlier)
    numbered, collected = list(enumerate(route.stops, start=first)), collected_in(route)
    numbers = {stop.id: number for number, stop in numbered if stop.part != Part.PICKUP}
    pickups = {stop.id: number for number, stop in numbered if stop.part == Part.PICKUP}
    amounts = {name: orders[name].demand for name in numbers if orders[name].kind == Kind.DELIVERY}
    amounts |= told.loaded.get(route.trip, {})
    amounts = {name: size for name, size in amounts.items() if name not in collected}
    goods = tuple(
        Goods(orders[name], size, "" if name in numbers else "not delivered", numbers.get(name))
        for name, size in amounts.items()
    )
    carried = vehicle.load if vehicle.load and not earlier else (0.0,) * len(problem.dimensions)
    start_load: Amounts = tuple(map(sum, zip(carried, *amounts.values(), strict=True)))
    load = start_load
    marks, visits = told.changes.marks if told.changes else {}, []
    for number, stop in numbered:
        order, mark = problem.order_at(stop, vehicle), marks.get(stop_key(stop.id, stop.part), "")
        load = load_after(load, order)
        partner = (numbers if stop.part == Part.PICKUP else pickups).get(stop.id)
        visits.append(Visit(number, stop, order, load, mark, partner))
    failures = [Failure(visit, problem.order_at(visit)) for visit in route.failed]
    calls: tuple[Visit | Failure, ...] = tuple(merge(failures, visits, key=_finish))
    origin = earlier[-1].path[-1] if earlier and earlier[-1].path else vehicle.first_place
    path = tuple(filter(None, (origin, *(call.order.place for call in calls), goal)))
    return Tour(route, calls, path, goods, start_load, told.set_off.get(route.trip), origin, goal)


def _finish(call: Visit | Failure) -> float:
    return call.finish


def left_out(problem: Problem, plan: Plan) -> list[tuple[Order, str, str]]:
    """Each order that is in no route, with its state and the reason."""
    entries = [(entry.id, "unplanned", entry.reason) for entry in plan.unplanned]
    entries += [(order_id, "cancelled", "") for order_id in plan.cancelled]
    orders = problem.order_by_id
    return [(orders[key], state, reason) for key, state, reason in entries if key in orders]


def depots(problem: Problem) -> list[Place]:
    places = (place for v in problem.vehicles for place in (v.first_place, v.depot, v.end))
    return list(dict.fromkeys(Place(place.x, place.y) for place in places if place))
