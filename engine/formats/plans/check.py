"""Checks the plan in a file, and the cost that the file states."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from engine.formats.files.decode import MEGABYTE
from engine.formats.files.location import Location, errors_at
from engine.formats.plans.plan_json import load_plan, stated_distance
from engine.formats.plans.sol import parse_sol
from engine.formats.sheets.read import FileContent
from engine.model.checker import Verdict, check_assignment
from engine.model.problem import Problem
from engine.model.stated_plan import check_stated_plan
from engine.model.text import Warn, ignore
from engine.model.travel import PlaneTravel, Rounding
from engine.model.units import show_number

_MAX_BYTES = 50 * MEGABYTE


def check_plan_file(problem: Problem, path: Path, warn: Warn = ignore) -> Verdict:
    """Our JSON or a `.sol` file. A misstated cost breaks no rule, and earns a warning."""
    content = FileContent(path, _MAX_BYTES)
    with errors_at(Location(path.name)):
        check, cost = _from_json(content.json[0][1]) if content.json else _from_sol(content.text)
    verdict = check(problem)
    if cost is not None and not _agrees(cost, verdict.distance):
        hint = "".join(
            f"; it agrees with --round {rounding}"
            for rounding, other in _under_other_roundings(problem)
            if _agrees(cost, check(other).distance)
        )
        warn(f"{path.name} states a cost of {cost}, not {show_number(verdict.distance)}{hint}")
    return verdict


_Stated = tuple[Callable[[Problem], Verdict], Decimal | None]
"""How to check a file's plan against a problem, and the cost that the file states."""


def _from_sol(text: str) -> _Stated:
    solution = parse_sol(text)

    def check(problem: Problem) -> Verdict:
        assignment = solution.assignment(problem)
        return check_assignment(problem.with_hindsight(), assignment, solution.left_out)

    return check, None if solution.cost is None else Decimal(solution.cost)


def _from_json(content: object) -> _Stated:
    cost, plan = stated_distance(content), load_plan(content)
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
