"""Checks what a plan states, its times and its distance, as well as its sequences."""

import math
from collections.abc import Iterator
from dataclasses import replace

from engine.model.checker import Verdict, check_plan
from engine.model.plan import Plan, Route, Stop
from engine.model.problem import Order, Problem

# Another program may have written its times with two decimals.
_TIME_SLACK = 0.011


class PlanRejectedError(RuntimeError):
    """The checker refused a plan of our own making: a fault in the search, not in the input."""


def require_valid(problem: Problem, plan: Plan) -> Plan:
    """The plan, once the checker agrees that it keeps every rule at the distance it states."""
    verdict = check_stated_plan(problem, plan)
    faults = list(verdict.violations)
    if not math.isclose(plan.distance, verdict.distance, rel_tol=1e-9, abs_tol=1e-6):
        faults.append(f"it states a distance of {plan.distance}, and drives {verdict.distance}")
    if faults:
        raise PlanRejectedError(f"the plan for {problem.name} failed its check: {faults[0]}")
    return plan


def check_stated_plan(problem: Problem, plan: Plan) -> Verdict:
    """Where the sequences hold, the times that the plan states must be drivable too."""
    problem = _as_known_to(plan, problem)
    verdict = check_plan(problem, plan)
    if verdict.feasible:
        return replace(verdict, violations=tuple(_undrivable_times(problem, plan)))
    return verdict


def _as_known_to(plan: Plan, problem: Problem) -> Problem:
    """A plan in which no order appears during the day was made with hindsight, as by `solve`."""
    stated = {
        stop.id: stop.known for route in plan.routes for stop in route.stops if stop.known > 0
    }
    if not stated:
        return problem.with_hindsight()
    orders = (replace(order, known=stated.get(order.id, order.known)) for order in problem.orders)
    return replace(problem, orders=tuple(orders))


def _undrivable_times(problem: Problem, plan: Plan) -> Iterator[str]:
    """The first fault of each route, as later ones follow from it. A NaN passes every test."""
    routes: dict[str, list[Route]] = {}
    for route in sorted(plan.routes, key=lambda route: route.trip):
        routes.setdefault(route.vehicle, []).append(route)
    for vehicle_id, trips in routes.items():
        vehicle = problem.vehicle_by_id[vehicle_id]
        place, free = vehicle.start, vehicle.shift_start
        for route in trips:
            for stop in route.stops:
                order = problem.order_by_id[stop.id]
                driving = problem.travel.leg(place, order.place).duration
                # What a driver reported is a fact, however quick or early.
                if fault := not stop.reported and _fault_in_times(stop, order, free, driving):
                    yield f"vehicle {vehicle_id}, by the times stated for order {stop.id}, {fault}"
                    break
                place, free = order.place, stop.finish
            else:
                if route is trips[-1] and route.stops:
                    home = problem.travel.leg(place, vehicle.end).duration if vehicle.end else 0.0
                    if free + home > vehicle.shift_end + _TIME_SLACK:
                        yield f"vehicle {vehicle_id}, by the times stated, ends after its shift"
            free += problem.travel.leg(place, vehicle.reload_place).duration
            place, free = vehicle.reload_place, free + (vehicle.reload or 0.0)


def _fault_in_times(stop: Stop, order: Order, free: float, driving: float) -> str | None:
    shortfalls = {
        "sets off before it is free": free - stop.set_off,
        "sets off before the order is known": order.known - stop.set_off,
        "arrives sooner than the leg allows": stop.set_off + driving - stop.arrive,
        "starts before it arrives": stop.arrive - stop.start,
        "starts before the window opens": order.ready - stop.start,
        "starts after the window closes": stop.start - order.due,
        "finishes before the service is over": stop.start + order.service - stop.finish,
    }
    return next((fault for fault, amount in shortfalls.items() if amount > _TIME_SLACK), None)
