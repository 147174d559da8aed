"""Checks the plan in a file, and the cost that the file states."""

import math
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from engine.formats.benchmarks.solutions import as_pyvrp_rounds, is_published_form
from engine.formats.files.decode import MEGABYTE
from engine.formats.files.location import Location, errors_at
from engine.formats.plans.plan_json import load_plan, stated_distance
from engine.formats.plans.sol import Solution, parse_sol
from engine.formats.sheets.read import FileContent
from engine.formats.vroom.answer import assignment_of
from engine.model.checker import Verdict, check_assignment
from engine.model.costs import plan_cost
from engine.model.plan import Plan
from engine.model.problem import Problem
from engine.model.schedule import schedule
from engine.model.stated_plan import check_stated_plan
from engine.model.text import Warn, ignore
from engine.model.travel import PlaneTravel, Rounding
from engine.model.units import show_number

MISSTATED = "states a cost of"
_MAX_BYTES = 50 * MEGABYTE


def check_plan_file(problem: Problem, path: Path, warn: Warn = ignore) -> Verdict:
    """Our JSON, VROOM's, or a `.sol` file. A misstated cost breaks no rule, but earns a warning."""
    content = FileContent(path, _MAX_BYTES)
    with errors_at(Location(path.name)):
        if _is_vroom_answer(content):
            return _check_answer(
                problem, content.json[0][1], lambda text: warn(f"{path.name} {text}")
            )
        plan, cost = _read(content)
    plan = _with_parts(problem, plan) if isinstance(plan, Plan) else plan
    verdict = _check(problem, plan)
    if isinstance(plan, Solution) and problem.benchmark is not None:
        return _with_benchmark_cost(
            problem, plan, verdict, lambda text: warn(f"{path.name} {text}")
        )
    if cost is not None and not _agrees(cost, verdict.distance):
        hint = "".join(
            f"; it agrees with --round {rounding}"
            for rounding in (Rounding if isinstance(problem.travel, PlaneTravel) else ())
            if _agrees(cost, _check(replace(problem, travel=PlaneTravel(rounding)), plan).distance)
        )
        warn(f"{path.name} {MISSTATED} {cost}, not {show_number(verdict.distance)}{hint}")
    if not verdict.feasible:
        return verdict
    verdict = replace(verdict, cost=(priced := _cost(problem, plan, verdict.distance)))
    stated = plan.cost if isinstance(plan, Plan) else None
    is_warned = cost is not None and not _agrees(cost, verdict.distance)
    if stated is not None and not is_warned and not _agrees(Decimal(repr(stated)), priced):
        warn(
            f"{path.name} {MISSTATED} {show_number(stated)}, not {show_number(priced)}; "
            "give the fleet and the --hour-cost that it was made with"
        )
    return verdict


def _with_parts(problem: Problem, plan: Plan) -> Plan:
    """Where a plan does not say, a shipment's first stop in a trip is its pickup."""
    routes = []
    for route in plan.routes:
        known = [stop.id for stop in route.stops if stop.id in problem.order_by_id]
        parts = (order.part for order in problem.stops_of(known))
        stops = []
        for stop in route.stops:
            part = next(parts) if stop.id in problem.order_by_id else None
            stops.append(replace(stop, part=part) if part and not stop.part else stop)
        routes.append(replace(route, stops=tuple(stops)))
    return replace(plan, routes=tuple(routes))


def is_vroom_answer(path: Path) -> bool:
    return _is_vroom_answer(FileContent(path, _MAX_BYTES))


def _is_vroom_answer(content: FileContent) -> bool:
    document = content.json[0][1] if content.json else None
    return isinstance(document, dict) and {"code", "routes"} <= document.keys()


def _check_answer(problem: Problem, answer: dict[str, Any], warn: Warn) -> Verdict:
    """Its sequences are checked at their best times, and not at the times that it states."""
    assignment = assignment_of(problem, answer)
    routed = {name for trips in assignment.values() for trip in trips for name in trip}
    left_out = [order.id for order in problem.orders if order.id not in routed]
    tasks = sum(len(problem.order_by_id[name].stops) for name in left_out)
    if isinstance(listed := answer.get("unassigned"), list) and len(listed) != tasks:
        warn(f"lists {len(listed)} tasks as unassigned, and leaves out {tasks}")
    verdict = replace(check_assignment(problem, assignment, left_out), unplanned=len(left_out))
    if not verdict.feasible:
        return verdict
    return replace(verdict, cost=plan_cost(problem, schedule(problem, assignment)))


def _with_benchmark_cost(
    problem: Problem, solution: Solution, verdict: Verdict, warn: Warn
) -> Verdict:
    """Its file states the family's objective, and not the distance."""
    if not verdict.feasible:
        return _as_published(problem, solution, verdict, warn) or verdict
    plan = schedule(problem, solution.assignment(problem))
    cost = plan_cost(problem, plan)
    if solution.cost is not None:
        stated = Decimal(solution.cost)
        if not (_agrees(stated, cost) or is_published_form(stated, problem, plan, cost)):
            warn(f"{MISSTATED} {stated}, not {show_number(cost)}")
    return replace(verdict, cost=cost)


def _as_published(
    problem: Problem, solution: Solution, exact: Verdict, warn: Warn
) -> Verdict | None:
    """A plan whose cost is in PyVRP's thousandths was made on its legs, and is judged by them."""
    rounded = as_pyvrp_rounds(problem)
    if rounded is None or solution.cost is None or not _check(rounded, solution).feasible:
        return None
    cost = plan_cost(rounded, schedule(rounded, solution.assignment(rounded)))
    if abs(float(solution.cost) - 1000 * cost) > 0.5:
        return None
    warn(
        f"holds only with legs rounded to 0.001, as PyVRP has them; otherwise {exact.violations[0]}"
    )
    return replace(exact, violations=(), cost=cost)


def _cost(problem: Problem, plan: Plan | Solution, distance: float) -> float:
    """By the plan's own times where it states them, and otherwise by the best times."""
    if isinstance(plan, Solution):
        return plan_cost(problem, schedule(problem.with_hindsight(), plan.assignment(problem)))
    has_times = all(math.isfinite(route.leaves + route.end) for route in plan.routes)
    if not (has_times and math.isclose(plan.distance, distance, rel_tol=1e-4)):
        plan = replace(plan, routes=schedule(problem.with_hindsight(), plan.assignment).routes)
    return plan_cost(problem, plan)


def _read(content: FileContent) -> tuple[Plan | Solution, Decimal | None]:
    if content.json:
        cost = stated_distance(document := content.json[0][1])
        return load_plan(document), None if math.isnan(cost) else Decimal(repr(cost))
    solution = parse_sol(content.text)
    return solution, None if solution.cost is None else Decimal(solution.cost)


def _check(problem: Problem, plan: Plan | Solution) -> Verdict:
    if isinstance(plan, Plan):
        return replace(check_stated_plan(problem, plan), unplanned=len(plan.unplanned))
    assignment, left_out = plan.assignment(problem), plan.unplanned(problem)
    verdict = check_assignment(problem.with_hindsight(), assignment, left_out)
    violations = (*plan.faults(problem), *verdict.violations)
    return replace(verdict, violations=violations, unplanned=len(left_out))


def _agrees(cost: Decimal, distance: float) -> bool:
    """To within the last decimal that was written, whether it was rounded or cut."""
    last_place = 10.0 ** min(0, int(cost.as_tuple().exponent))
    return abs(float(cost) - distance) < max(0.999 * last_place, 1e-6, 1e-9 * distance)
