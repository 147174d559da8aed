"""Read, solve, check and write, for programs that use the engine as a library."""

import warnings
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from engine.formats.exports import export_plan
from engine.formats.plans.check import check_plan_file
from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_problem
from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings
from engine.model.checker import Verdict
from engine.model.errors import InputError
from engine.model.plan import Plan
from engine.model.problem import Problem
from engine.model.settings import Rule
from engine.model.stated_plan import check_stated_plan, require_valid
from engine.model.travel import Rounding

__all__ = ["InputError", "Plan", "Problem", "Verdict", "check", "read", "solve", "write"]

FilePath = str | PathLike[str]
_DEFAULT_SECONDS = 5.0


def read(path: FilePath, **options: Any) -> Problem:
    """The problem in a file of any format. The options are those of `ReadOptions`."""
    for name in ("fleet", "matrix"):
        if options.get(name) is not None:
            options[name] = Path(options[name])
    if options.get("rounding") is not None:
        options["rounding"] = Rule("", Rounding).parse("rounding", options["rounding"])
    return read_problem(Path(path), ReadOptions(**options), _warn)


def solve(
    problem: Problem, *, seconds: float | None = None, generations: int | None = None, **search: Any
) -> Plan:
    """A checked plan, as if all orders were known. `search` holds any of `SearchSettings`."""
    settings = SearchSettings().changed(search)
    budget = Budget(seconds, generations)
    if budget.unlimited:
        budget = replace(budget, seconds=_DEFAULT_SECONDS)
    from engine.routing import solve as routing  # Reading and checking need no numba.
    from engine.routing.warm_up import warm_up

    warm_up()
    problem = problem.with_hindsight()
    return require_valid(problem, routing.solve(problem, settings, budget))


def check(problem: Problem, plan: Plan | FilePath) -> Verdict:
    """Recomputes a plan, or the plan in a JSON or `.sol` file, and lists each broken rule."""
    if isinstance(plan, Plan):
        return check_stated_plan(problem, plan)
    return check_plan_file(problem, Path(plan), _warn)


def write(path: FilePath, problem: Problem, plan: Plan) -> None:
    """Writes the plan in the format that the extension names."""
    export_plan(Path(path), problem, plan)


def _warn(text: str) -> None:
    warnings.warn(text, stacklevel=2)
