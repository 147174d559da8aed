"""VROOM's answer: made from a plan, or read as an assignment."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import floor
from typing import Any

from engine.formats.vroom.fields import Reading, VroomObject
from engine.formats.vroom.steps import trip_of
from engine.formats.vroom.tasks import orders_by_task
from engine.formats.vroom.timetable import timetable
from engine.formats.vroom.travel import profile_of
from engine.formats.vroom.vehicles import breaks_of
from engine.model.errors import InputError
from engine.model.plan import TOLERANCE, Assignment, Plan, Route
from engine.model.problem import Amounts, Break, Kind, Order, Problem

Record = dict[str, Any]

INTERNAL_ERROR, INPUT_ERROR, ROUTING_ERROR = 1, 2, 3
_SUMS = ("setup", "service", "duration", "waiting_time", "priority")


def assignment_of(problem: Problem, answer: Record) -> Assignment:
    """The routes of an answer to the request that the problem was read from."""
    orders, routes = orders_by_task(problem.orders), VroomObject(answer, Reading()).parts("routes")
    return {route.id("vehicle"): (trip_of(route, orders),) for route in routes}


def refuse_unanswerable(problem: Problem) -> None:
    """Before the search: what VROOM's answer has no place for."""
    for flag, is_used in (
        ("--reload", any(vehicle.reload is not None for vehicle in problem.vehicles)),
        ("--late", problem.policy.late),
        ("--margin", problem.policy.margin),
    ):
        if is_used:
            raise InputError(f"{flag} does not apply, because VROOM's answer cannot show it")


def answer_to(request: Record, problem: Problem, plan: Plan, loading: float = 0.0) -> Record:
    """The problem is the request's, read with `vroom_costs`. `loading` is in seconds."""
    writer = _Writer(request, problem)
    routes = [writer.route(route) for route in plan.routes if route.stops]
    left_out = (problem.order_by_id[entry.id] for entry in plan.unplanned)
    unassigned = [writer.task(stop) for order in left_out for stop in order.stops]
    summary: Record = {"cost": sum(route["cost"] for route in routes)}
    summary |= {"routes": len(routes), "unassigned": len(unassigned)}
    summary |= writer.amounts(
        *([route.get(key, ()) for route in routes] for key in ("delivery", "pickup"))
    )
    summary |= {key: sum(route[key] for route in routes) for key in _SUMS}
    summary |= writer.distance(sum(route.get("distance", 0) for route in routes))
    times = {"loading": loading, "solving": plan.search.seconds, "routing": 0.0}
    summary |= {"violations": [], "computing_times": {k: round(s * 1000) for k, s in times.items()}}
    return {"code": 0, "summary": summary, "unassigned": unassigned, "routes": routes}


class _Writer:
    """Ids, places and descriptions are given back just as the request has them."""

    def __init__(self, request: Record, problem: Problem) -> None:
        self._problem = problem
        top = VroomObject(request, Reading(width=len(problem.dimensions)))
        self._vehicles = {fields.id(): fields for fields in top.parts("vehicles")}
        orders = orders_by_task(problem.orders)
        tasks = [("job", job) for job in top.parts("jobs")]
        tasks += [(k, s.part(k)) for s in top.parts("shipments") for k in ("pickup", "delivery")]
        self._tasks = {(kind, orders[kind, task.id()].id): task for kind, task in tasks}
        first = top.parts("vehicles")[0]
        self._width = len(first.items("capacity"))
        self._has_rows = problem.vehicles[0].start.row is not None
        self._has_distances = bool(top.part("matrices").part(profile_of(first)).get("distances"))
        self._has_windows = any(task.get("time_windows") for _, task in tasks) or any(
            one.get("time_window") or one.get("breaks") for one in self._vehicles.values()
        )
        self._metres = 1000 if problem.counts_km else 1

    def task(self, stop: Order) -> Record:
        kind = str(stop.part or "job")
        fields = self._tasks[kind, stop.id]
        return {"type": kind, **_named(fields), **self._place(fields, "location")}

    def amounts(self, deliveries: Iterable[Amounts], pickups: Iterable[Amounts]) -> Record:
        delivery, pickup = self._sum(deliveries), self._sum(pickups)
        return {"delivery": delivery, "amount": delivery, "pickup": pickup} if self._width else {}

    def distance(self, metres: float) -> Record:
        return {"distance": round(metres)} if self._has_distances else {}

    def route(self, route: Route) -> Record:
        fields = self._vehicles[route.vehicle]
        stops = [self._problem.order_at(stop) for stop in route.stops]
        steps = list(self._steps(route, fields, stops))
        sums = {key: sum(step.get(key, 0) for step in steps) for key in _SUMS}
        sums |= {"duration": steps[-1]["duration"], "priority": sum(s.priority for s in stops)}
        return {
            "vehicle": int(route.vehicle),
            "cost": self._cost(route, stops, sums),
            **_described(fields),
            **self.amounts(
                (stop.demand for stop in stops if stop.kind == Kind.DELIVERY),
                (stop.demand if stop.kind == Kind.PICKUP else stop.collect for stop in stops),
            ),
            **sums,
            **self.distance(route.distance * self._metres),
            "steps": steps,
            "violations": [],
        }

    def _steps(self, route: Route, vehicle: VroomObject, stops: list[Order]) -> Iterator[Record]:
        leaves, load, times = timetable(self._problem, route)
        breaks = (fields for _, fields in breaks_of(vehicle))
        free, driven = self._clock(leaves), 0
        start = self._terminal(vehicle, "start", stops[0])
        yield start | self._figures(load, free, driven, 0.0)
        for visit, arrive, begins, distance in times:
            if isinstance(visit.what, Order):
                step = self.task(visit.what)
                step["job"] = step["id"]
            elif isinstance(visit.what, Break):
                step = {"type": "break", **_named(next(breaks))}
            else:
                step = self._terminal(vehicle, "end", stops[-1])
            arrival = self._clock(arrive)
            driven += arrival - free
            step |= self._figures(visit.load, arrival, driven, distance)
            step |= {"setup": round(visit.setup), "service": round(visit.service)}
            step["waiting_time"] = self._clock(begins) - arrival
            free = self._clock(begins) + step["setup"] + step["service"]
            yield step

    def _figures(self, load: Amounts, arrival: int, driven: int, distance: float) -> Record:
        return {
            **dict.fromkeys(("setup", "service", "waiting_time"), 0),
            **({"load": self._sum([load])} if self._width else {}),
            "arrival": arrival,
            "duration": driven,
            "violations": [],
            **self.distance(distance * self._metres),
        }

    def _cost(self, route: Route, stops: Sequence[Order], sums: dict[str, int]) -> int:
        """Rounded as VROOM rounds, which is not the same with time windows as without."""
        vehicle, fields = self._problem.vehicle_by_id[route.vehicle], self._vehicles[route.vehicle]
        hourly, travel = vehicle.cost_per_driving_hour, vehicle.cost_per_km * route.distance
        if prices := self._problem.leg_costs.get(vehicle.profile):
            places = filter(None, [vehicle.first_place, *(s.place for s in stops), vehicle.end])
            travel += sum(prices.leg(*ends).distance for ends in pairwise(places))
        elif self._has_windows:
            travel += hourly * sums["duration"] / 3600 + 0.5
        else:
            hourly = floor(1 / fields.factor("speed_factor", 5) * 100 * hourly + 0.5) / 100
            travel += hourly * route.driving * vehicle.speed_factor / 3600
        tasks = vehicle.cost_per_service_hour * (sums["setup"] + sums["service"]) / 3600
        return round(fields.part("costs").number("fixed")) + _whole(travel) + _whole(tasks)

    def _terminal(self, vehicle: VroomObject, key: str, nearest: Order) -> Record:
        """An open start or end is where the nearest stop is."""
        task = self._tasks[str(nearest.part or "job"), nearest.id]
        return {"type": key, **(self._place(vehicle, key) or self._place(task, "location"))}

    def _place(self, fields: VroomObject, key: str) -> Record:
        place: Record = {"location": fields.get(key)[:2]} if fields.get(key) else {}
        if self._has_rows and (row := fields.get(f"{key}_index")) is not None:
            place["location_index"] = int(row)
        return place

    def _clock(self, time: float) -> int:
        return _whole(time) + round(self._problem.epoch or 0)

    def _sum(self, amounts: Iterable[Amounts]) -> list[int]:
        given = [amount for amount in amounts if amount]
        return [round(sum(amount[index] for amount in given)) for index in range(self._width)]


def _whole(number: float) -> int:
    return floor(number + TOLERANCE)


def _named(fields: VroomObject) -> Record:
    return {"id": int(fields.id()), **_described(fields)}


def _described(fields: VroomObject) -> Record:
    text = fields.get("description")
    return {"description": str(text)} if text else {}
