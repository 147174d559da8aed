"""Checks a plan as it was handed in: its sequences, and the times and cost that it states."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from engine.formats.files.decode import MEGABYTE, Warn, decode, ignore, read_bytes
from engine.formats.plans.plan_json import Fields, load_plan
from engine.formats.plans.sol import parse_sol
from engine.formats.sheets.json_rows import is_json, load_json
from engine.model.checker import Verdict, check_assignment, check_plan
from engine.model.errors import InputError
from engine.model.plan import Plan, Route, Stop
from engine.model.problem import Order, Problem
from engine.model.travel import PlaneTravel, Rounding
from engine.model.units import show_number

_MAX_BYTES = 50 * MEGABYTE
# Another program may have written its times with two decimals.
_TIME_SLACK = 0.011


class PlanRejectedError(RuntimeError):
    """The checker refused a plan of our own making: a fault in the search, not in the input."""


def vouch_for(problem: Problem, plan: Plan) -> Plan:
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


def check_plan_file(problem: Problem, path: Path, warn: Warn = ignore) -> Verdict:
    """Our JSON or a `.sol` file. A misstated cost breaks no rule, and earns a warning."""
    text = decode(read_bytes(path, _MAX_BYTES), path.name)
    documents = load_json(text, path.name) if is_json(text) else None
    try:
        check, cost = _from_sol(text) if documents is None else _from_json(documents[0][1])
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    verdict = check(problem)
    if cost is not None and not _agrees(cost, verdict.distance):
        hint = "".join(
            f"; it agrees with --round {rounding}"
            for rounding, other in _under_other_roundings(problem)
            if _agrees(cost, check(other).distance)
        )
        warn(f"{path.name} states a cost of {cost}, not {show_number(verdict.distance)}{hint}")
    return verdict


Handed = tuple[Callable[[Problem], Verdict], Decimal | None]
"""How to check a file's plan against a problem, and the cost that the file states."""


def _from_sol(text: str) -> Handed:
    solution = parse_sol(text)

    def check(problem: Problem) -> Verdict:
        assignment = solution.assignment(problem)
        return check_assignment(problem.with_hindsight(), assignment, solution.left_out)

    return check, None if solution.cost is None else Decimal(solution.cost)


def _from_json(content: object) -> Handed:
    cost = Fields(content, "the plan").number("distance")
    plan = load_plan(content)
    stated = None if math.isnan(cost) else Decimal(repr(cost))
    return lambda problem: check_stated_plan(problem, plan), stated


def _agrees(cost: Decimal, distance: float) -> bool:
    """To within the last decimal that was written, whether it was rounded or cut."""
    last_place = 10.0 ** min(0, int(cost.as_tuple().exponent))
    return abs(float(cost) - distance) < max(0.999 * last_place, 1e-6, 1e-9 * distance)


def _under_other_roundings(problem: Problem) -> Iterator[tuple[Rounding, Problem]]:
    if isinstance(problem.travel, PlaneTravel):
        for rounding in Rounding:
            if rounding != problem.travel.rounding:
                yield rounding, replace(problem, travel=PlaneTravel(rounding))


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
                if fault := _fault_in_times(stop, order, free, driving):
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
