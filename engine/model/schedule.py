"""Puts times and loads on an assignment."""

from collections.abc import Sequence
from math import inf

from engine.model.plan import TOLERANCE, Assignment, Plan, Route, Stop, Trip, Unplanned
from engine.model.problem import Amounts, Kind, Order, Problem, Vehicle
from engine.model.reasons import Explainer


def schedule(problem: Problem, assignment: Assignment) -> Plan:
    """The timed plan, with a reason for each order that the assignment leaves out."""
    routes = tuple(
        route
        for vehicle in problem.vehicles
        for route in schedule_vehicle(problem, vehicle, assignment.get(vehicle.id, ()))
    )
    planned = {stop.id for route in routes for stop in route.stops}
    explainer = Explainer(problem)
    unplanned = tuple(
        Unplanned(order.id, explainer.reason(order).text)
        for order in problem.orders
        if order.id not in planned
    )
    return Plan(problem.name, routes, unplanned, date=problem.date)


def schedule_vehicle(problem: Problem, vehicle: Vehicle, trips: Sequence[Trip]) -> list[Route]:
    """One route a trip. The vehicle sets off for each stop just in time for its window."""
    if vehicle.underway and not trips:
        trips = [()]
    routes = []
    place, free = vehicle.start, vehicle.shift_start
    for number, trip in enumerate(trips, start=1):
        orders = [problem.order_by_id[order_id] for order_id in trip]
        load = load_at_start(vehicle, orders, first_trip=number == 1)
        stops, distance = [], 0.0
        for order in orders:
            leg = problem.travel.leg(place, order.place)
            times = visit_times(order, leg.duration, free)
            free, place, load = times[-1], order.place, load_after(load, order)
            late = lateness(order, times[2])
            stops.append(Stop(order.id, order.known, *times, late=late, load=load))
            distance += leg.distance
        goal = vehicle.end if number == len(trips) else vehicle.reload_place
        if goal is not None:
            leg = problem.travel.leg(place, goal)
            # A vehicle that is cut off from its end and has nothing to do stays where it is.
            if orders or leg.distance < inf:
                distance, free, place = distance + leg.distance, free + leg.duration, goal
        routes.append(Route(vehicle.id, number, distance, free, tuple(stops)))
        free += vehicle.reload or 0.0
    return routes


def visit_times(order: Order, driving: float, free: float) -> tuple[float, float, float, float]:
    """When a vehicle that is free then sets off, arrives, starts and finishes."""
    set_off = max(free, order.known, order.ready - driving)
    start = max(set_off + driving, order.ready)
    return set_off, set_off + driving, start, start + order.service


def lateness(order: Order, start: float) -> float:
    return start - order.due if start > order.due + TOLERANCE else 0.0


def load_at_start(vehicle: Vehicle, orders: Sequence[Order], *, first_trip: bool) -> Amounts:
    """What is on board as a trip with these orders leaves."""
    carried = vehicle.load if first_trip and vehicle.load else (0.0,) * len(vehicle.capacity)
    deliveries = [order.demand for order in orders if order.kind == Kind.DELIVERY]
    return tuple(sum(amounts) for amounts in zip(carried, *deliveries, strict=True))


def load_before(load: Amounts, order: Order) -> Amounts:
    return _changed_by(load, order, -1 if order.kind == Kind.PICKUP else 1)


def load_after(load: Amounts, order: Order) -> Amounts:
    return _changed_by(load, order, 1 if order.kind == Kind.PICKUP else -1)


def _changed_by(load: Amounts, order: Order, sign: int) -> Amounts:
    return tuple(
        max(0.0, held + sign * amount) for held, amount in zip(load, order.demand, strict=True)
    )
