"""Read, solve, check, write and run a day, for programs that use the engine as a library."""

import time
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, replace
from os import PathLike
from pathlib import Path
from typing import Any

from engine.dispatch.requests.types import Answer
from engine.dispatch.service.running_day import RunningDay
from engine.dispatch.state.settings import DaySettings
from engine.formats.arguments import as_path, read_options, require, require_numbers
from engine.formats.exports import export_plan
from engine.formats.locate.grading import LocatedAddress
from engine.formats.locate.locate import locate_file
from engine.formats.plans.check import check_plan_file
from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_problem, read_request
from engine.formats.vroom.answer import answer_to, refuse_unanswerable
from engine.formats.vroom.read import load_request
from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings
from engine.model.checker import Verdict
from engine.model.errors import InputError
from engine.model.plan import Plan
from engine.model.policy import Policy
from engine.model.problem import Problem
from engine.model.stated_plan import check_stated_plan, require_valid

__all__ = [
    "Answer",
    "InputError",
    "LocatedAddress",
    "Plan",
    "Problem",
    "RunningDay",
    "Verdict",
    "check",
    "locate",
    "open_day",
    "read",
    "read_day",
    "solve",
    "solve_vroom",
    "write",
]

FilePath = str | PathLike[str]
_DEFAULT_SECONDS = 5.0
_OF_THE_TRAVEL = ("osrm", "map", "profile", "time_factor", "detour", "speed")


def read(path: FilePath, **options: Any) -> Problem:
    """The problem in a file of any format. The options are `ReadOptions` and the `Policy`."""
    policy = _take(options, Policy.rules())
    source, chosen = as_path("path", path), read_options(options)
    named = (source, chosen.fleet, chosen.matrix, chosen.map)
    files = tuple(file.resolve() for file in named if file)
    problem = read_problem(source, chosen, _warn)
    return replace(problem, files=files, policy=problem.policy.changed(policy))


def locate(
    path: FilePath,
    *,
    map: FilePath,
    out: FilePath | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
) -> list[LocatedAddress]:
    """Each address of a table, with its grade and place. `out` gets the table with those added.

    The places are OpenStreetMap's data, whose contributors must be credited where it is shown.
    """
    target = None if out is None else as_path("out", out)
    mapping = read_options({"columns": columns}).columns
    return locate_file(as_path("path", path), as_path("map", map), target, mapping, _warn)


def solve(
    problem: Problem, *, seconds: float | None = None, generations: int | None = None, **search: Any
) -> Plan:
    """A checked plan, as if all orders were known. `search` holds `SearchSettings` and `Policy`."""
    _require_problem(problem)
    problem = replace(problem, policy=problem.policy.changed(_take(search, Policy.rules())))
    require_numbers(seconds=seconds, generations=generations)
    settings = SearchSettings().changed(search)
    budget = Budget(seconds, generations)
    if budget.unlimited:
        budget = replace(budget, seconds=_DEFAULT_SECONDS)
    from engine.routing import solve as routing  # Reading and checking need no numba.
    from engine.routing.warm_up import warm_up

    warm_up()
    problem = problem.with_hindsight()
    return require_valid(problem, routing.solve(problem, settings, budget))


def solve_vroom(request: dict[str, Any] | FilePath, **options: Any) -> dict[str, Any]:
    """VROOM's answer to its request. `options` holds those of `solve`, and of the travel."""
    began, name = time.perf_counter(), "request"
    travel = read_options(_take(options, _OF_THE_TRAVEL) | {"vroom_costs": True})
    if not isinstance(request, dict):
        require("request", request, (str, PathLike), "a dict or a path")
        request, name = load_request(Path(request), _warn), Path(request).name
    problem = read_request(request, name, travel, _warn)
    assert isinstance(request, dict)  # Anything else has been refused.
    problem = replace(problem, policy=problem.policy.changed(_take(options, Policy.rules())))
    refuse_unanswerable(problem)
    loading = time.perf_counter() - began
    return answer_to(request, problem, solve(problem, **options), loading)


def check(problem: Problem, plan: Plan | FilePath) -> Verdict:
    """Recomputes a plan, or the plan in a JSON or `.sol` file, and lists each broken rule."""
    _require_problem(problem)
    if isinstance(plan, Plan):
        return check_stated_plan(problem, plan)
    require("plan", plan, (str, PathLike), "a Plan or a path")
    return check_plan_file(problem, Path(plan), _warn)


def write(path: FilePath, problem: Problem, plan: Plan) -> None:
    """Writes the plan in the format that the extension names, and never over an input."""
    _require_problem(problem)
    require("plan", plan, Plan, "a Plan, as solve returns")
    _require_belonging(problem, plan)
    export_plan(as_path("path", path), problem, plan, problem.files, _warn)


def open_day(
    source: FilePath | Problem,
    *,
    day: FilePath | None = None,
    inbox: FilePath = "inbox",
    new: bool = False,
    pace: float | None = None,
    live: bool = False,
    catch_up: bool = False,
    dynamic: float | None = None,
    cancel: float = 0.0,
    **options: Any,
) -> RunningDay:
    """Starts or resumes a day as `routedesk run` does, and returns once it has a plan.

    `options` holds those of `read`, and any search setting or setting of the day.
    """
    from engine.dispatch.service import open as opening  # It loads numba.
    from engine.dispatch.service.options import DayOptions

    require_numbers(pace=pace, dynamic=dynamic, cancel=cancel)

    reading = _take(options, (field.name for field in fields(ReadOptions)))
    rules = _take(options, DaySettings.rules())
    chosen = DayOptions(
        read=read_options(reading),
        search=SearchSettings().changed(options),
        day=rules,
        inbox=as_path("inbox", inbox),
        folder=None if day is None else as_path("day", day),
        pace=pace,
        live=live,
        dynamic=dynamic,
        cancel=cancel,
        new=new,
        catch_up=catch_up,
        unattended=True,
    )
    if not isinstance(source, Problem):
        return RunningDay(opening.open_day(as_path("source", source), chosen))
    if unused := sorted(reading.keys() - {"date", "columns", "osrm", "map"}):
        raise InputError(f"{', '.join(unused)} cannot change a Problem; give that to read")
    return RunningDay(opening.start_day(source, chosen))


def read_day(folder: FilePath) -> tuple[Problem, Plan]:
    """A stored day's problem, with every order known so far, and its plan. It may be running."""
    from engine.dispatch.storage import day_folder

    return day_folder.read_day(as_path("folder", folder))


def _take(options: dict[str, Any], names: Iterable[str]) -> dict[str, Any]:
    return {name: options.pop(name) for name in names if name in options}


def _require_problem(problem: object) -> None:
    require("problem", problem, Problem, "a Problem, as read returns")


def _require_belonging(problem: Problem, plan: Plan) -> None:
    """A plan that breaks a rule can be written, but not one whose ids the problem lacks."""
    orders = [visit.id for route in plan.routes for visit in route.stops]
    orders += [entry.id for entry in plan.unplanned]
    vehicles = [route.vehicle for route in plan.routes]
    for noun, ids, known in (
        ("order", orders, problem.order_by_id),
        ("vehicle", vehicles, problem.vehicle_by_id),
    ):
        if strangers := [each for each in ids if each not in known]:
            raise InputError(
                f"the plan is for another problem: {problem.name} has no {noun} {strangers[0]}"
            )
    if plan.name and plan.name != problem.name:
        _warn(f"the plan was made for {plan.name}, and is written for {problem.name}")


def _warn(text: str) -> None:
    warnings.warn(text, stacklevel=2)
