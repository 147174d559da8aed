"""Checks what a plan states, its times and its distance, as well as its sequences."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from engine.model.checker import Verdict, check_plan
from engine.model.driven_day import DrivenDay, has_reports
from engine.model.plan import Plan, Route
from engine.model.problem import Problem
from engine.model.stated_times import faults_in_times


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
    routes: dict[str, list[Route]] = {}
    for route in sorted(plan.routes, key=lambda route: route.trip):
        routes.setdefault(route.vehicle, []).append(route)
    driven = {
        vehicle.id: DrivenDay(problem, vehicle, routes.pop(vehicle.id))
        for vehicle in problem.vehicles
        if any(map(has_reports, routes.get(vehicle.id, ())))
    }
    verdict = check_plan(problem, plan, untimed=driven)
    violations = list(verdict.violations or _undrivable_times(problem, routes))
    violations += [violation for day in driven.values() for violation in day.violations]
    distance = verdict.distance + sum(day.distance for day in driven.values())
    return Verdict(distance, verdict.vehicles, tuple(violations))


def _as_known_to(plan: Plan, problem: Problem) -> Problem:
    """A plan in which no order appears during the day was made with hindsight, as by `solve`."""
    stated = {
        stop.id: stop.known for route in plan.routes for stop in route.stops if stop.known > 0
    }
    if not stated:
        return problem.with_hindsight()
    orders = (replace(order, known=stated.get(order.id, order.known)) for order in problem.orders)
    return replace(problem, orders=tuple(orders))


def _undrivable_times(problem: Problem, routes: Mapping[str, list[Route]]) -> Iterator[str]:
    for vehicle_id, trips in routes.items():
        yield from faults_in_times(problem, problem.vehicle_by_id[vehicle_id], trips)
