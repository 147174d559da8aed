"""A plan arranged by driver, and the wording that every export shares."""

from dataclasses import dataclass
from math import inf

from engine.model.plan import Plan, Route, Stop
from engine.model.problem import Geometry, Order, Problem, Vehicle
from engine.model.travel import Place
from engine.model.units import show_distance, show_time

COLOURS = (
    *("#1f6fd0", "#d9480f", "#2b8a3e", "#9c36b5", "#0b8793", "#c2255c"),
    *("#a67c00", "#4c4fb8", "#6b8e0f", "#8d5524", "#e0568f", "#495057"),
)


@dataclass(frozen=True)
class Visit:
    number: int
    """Counted over the vehicle's whole day."""
    stop: Stop
    order: Order


@dataclass(frozen=True)
class Tour:
    """A route with its orders, and the places that it passes from start to end."""

    route: Route
    visits: tuple[Visit, ...]
    path: tuple[Place, ...]


@dataclass(frozen=True)
class DriverSheet:
    vehicle: Vehicle
    colour: str
    tours: tuple[Tour, ...]

    @property
    def visits(self) -> list[Visit]:
        return [visit for tour in self.tours for visit in tour.visits]

    @property
    def distance(self) -> float:
        return sum(tour.route.distance for tour in self.tours)

    @property
    def leaves(self) -> float:
        return min((visit.stop.set_off for visit in self.visits), default=self.ends)

    @property
    def ends(self) -> float:
        return self.tours[-1].route.end


def driver_sheets(problem: Problem, plan: Plan) -> list[DriverSheet]:
    """One for each vehicle that has a route, in the plan's sequence."""
    routes: dict[str, list[Route]] = {}
    for route in plan.routes:
        routes.setdefault(route.vehicle, []).append(route)
    return [
        _driver_sheet(problem, problem.vehicle_by_id[vehicle_id], own, index)
        for index, (vehicle_id, own) in enumerate(routes.items())
    ]


def _driver_sheet(
    problem: Problem, vehicle: Vehicle, routes: list[Route], index: int
) -> DriverSheet:
    tours, origin, count = [], vehicle.start, 0
    for route in routes:
        visits = tuple(
            Visit(number, stop, problem.order_by_id[stop.id])
            for number, stop in enumerate(route.stops, start=count + 1)
        )
        goal = vehicle.end if route is routes[-1] else vehicle.reload_place
        path = (origin, *(visit.order.place for visit in visits), *([goal] if goal else []))
        tours.append(Tour(route, visits, path))
        origin, count = path[-1], count + len(visits)
    return DriverSheet(vehicle, COLOURS[index % len(COLOURS)], tuple(tours))


def left_out(problem: Problem, plan: Plan) -> list[tuple[Order, str, str]]:
    """Each order that is in no route, with its state and the reason."""
    entries = [(entry.id, "unplanned", entry.reason) for entry in plan.unplanned]
    entries += [(order_id, "cancelled", "") for order_id in plan.cancelled]
    orders = problem.order_by_id
    return [(orders[key], state, reason) for key, state, reason in entries if key in orders]


def depots(problem: Problem) -> list[Place]:
    places = (place for v in problem.vehicles for place in (v.start, v.depot, v.end))
    return list(dict.fromkeys(Place(place.x, place.y) for place in places if place))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def headline(problem: Problem, plan: Plan) -> str:
    distance = show_distance(problem, plan.distance)
    stops = [stop for route in plan.routes for stop in route.stops]
    parts = [
        distance if problem.geometry == Geometry.EARTH else f"distance {distance}",
        counted(plan.vehicles, "vehicle"),
        counted(len(stops), "stop"),
    ]
    troubles = {
        "late": sum(stop.late > 0 for stop in stops),
        "unplanned": len(plan.unplanned),
        "cancelled": len(plan.cancelled),
    }
    return ", ".join(parts + [f"{count:,} {word}" for word, count in troubles.items() if count])


def order_label(problem: Problem, order_id: str) -> str:
    order = problem.order_by_id.get(order_id)
    return f"{order_id} {order.name}" if order and order.name else order_id


def window(problem: Problem, order: Order) -> str:
    ready, due = show_time(problem, order.ready), show_time(problem, order.due)
    if order.due == inf:
        return f"from {ready}" if order.ready else "any time"
    return f"{ready}-{due}" if order.ready else f"by {due}"
