"""`routedesk solve`: plan once and print the plan."""

from contextlib import nullcontext
from dataclasses import replace
from enum import StrEnum
from json import dumps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from engine.formats.files.atomic import replace_file
from engine.formats.settings_file import read_settings
from engine.genetic.budget import Budget
from engine.genetic.settings import Objective, SearchSettings
from engine.model.errors import InputError
from tui.cli import stopwatch
from tui.cli.options.policy import PolicyFlags
from tui.cli.options.problem import ProblemFlags
from tui.cli.options.search import (
    Generations,
    Json,
    OutPaths,
    SearchFlags,
    Seconds,
    SettingsPath,
    search_budget,
)
from tui.cli.printing.output import note, print_json, warn
from tui.cli.printing.progress import ctrl_c_interrupts, load_routing_kernels, search_progress

if TYPE_CHECKING:
    from engine.model.plan import Plan
    from engine.model.problem import Problem


class Format(StrEnum):
    VROOM = "vroom"


def solve(
    reading: ProblemFlags,
    search: SearchFlags,
    policy: PolicyFlags,
    file: Annotated[
        Path | None,
        typer.Argument(
            metavar="FILE",
            help="An orders table, or a benchmark or VROOM file.",
            show_default="standard input, with --format vroom",
        ),
    ] = None,
    seconds: Seconds = None,
    generations: Generations = None,
    tradeoff: Annotated[
        bool, typer.Option("--tradeoff", help="Print the least distance for each fleet size.")
    ] = False,
    out: OutPaths = None,
    json: Json = False,
    format: Annotated[
        Format | None,
        typer.Option(
            "--format", help="Plan by VROOM's costs and priorities, and print its answer."
        ),
    ] = None,
    settings: SettingsPath = None,
) -> None:
    """Plan once and print the plan. Searches for 5 seconds unless given a budget."""
    from engine.formats.exports import check_export
    from tui.cli.printing.columns import read_and_tell
    from tui.cli.printing.vroom import Request, errors_as_json

    if file is None and format is None:
        raise InputError("Missing argument FILE; only --format vroom reads standard input")
    with errors_as_json() if format else nullcontext():
        settings_file = read_settings(settings)
        chosen, budget = search.settings(settings_file), search_budget(seconds, generations)
        options, request = reading.options(settings_file), None
        if file is None or format:
            request = Request(file, options, tradeoff=tradeoff)
            problem = request.problem
        else:
            problem = read_and_tell(file, options).with_hindsight()
        problem = policy.applied_to(problem, settings_file)
        if request:
            request.check(problem)
        inputs = [*filter(None, [file]), *reading.inputs, settings_file.path]
        for path in out or []:
            check_export(path, problem, inputs)

        plans = _checked_plans(problem, chosen, budget, tradeoff)
        best = _preferred(problem, plans, chosen)
        answer = _as_json(problem, best, plans) if tradeoff else None
        answer = request.answer(best) if request else answer
        if request:  # Whatever fails here, stdout gets one JSON object.
            _write(out or [], problem, best, answer, inputs)
            print_json(answer)
            return
    try:
        _write(out or [], problem, best, answer, inputs)
    finally:  # A full disk must not cost the plan as well.
        _print(problem, best, plans if tradeoff else None, json)


def _checked_plans(
    problem: "Problem", settings: SearchSettings, budget: Budget, tradeoff: bool
) -> list["Plan"]:
    from engine.model.stated_plan import require_valid

    compiling = load_routing_kernels()
    budget = budget.less(stopwatch.elapsed() - compiling)
    plans = [require_valid(problem, plan) for plan in _search(problem, settings, budget, tradeoff)]
    spent = stopwatch.elapsed() - compiling
    return [replace(plan, search=replace(plan.search, seconds=spent)) for plan in plans]


def _write(
    paths: list[Path], problem: "Problem", plan: "Plan", as_json: object, inputs: list[Path]
) -> None:
    """`as_json`, where it is given, stands in a .json file in place of the plan."""
    from engine.formats.exports import export_plan

    for path in paths:
        if as_json and path.suffix.lower() == ".json":
            replace_file(path, dumps(as_json).encode() + b"\n")
        else:
            export_plan(path, problem, plan, inputs, warn)
        note(f"Wrote {path}")


def _search(
    problem: "Problem", settings: SearchSettings, budget: Budget, tradeoff: bool
) -> list["Plan"]:
    from engine.routing import solve as routing

    with search_progress(problem.name, budget) as listener, ctrl_c_interrupts() as interrupt:
        if tradeoff:
            plans = routing.tradeoff(problem, settings, budget, listener, interrupt)
        else:
            plans = [routing.solve(problem, settings, budget, listener, interrupt)]
    if interrupt.is_set():
        note("Stopped early; this is the best found so far.")
    return plans


def _preferred(problem: "Problem", plans: list["Plan"], settings: SearchSettings) -> "Plan":
    """Of plans with the fewest vehicles first, the one that the objective asks for."""
    if settings.objective == Objective.FLEET:
        return plans[0]
    if settings.objective != Objective.DISTANCE and problem.states_rates:
        return min(plans, key=lambda plan: (plan.cost or 0) + settings.vehicle_cost * plan.vehicles)
    return min(plans, key=lambda plan: plan.distance + settings.vehicle_cost * plan.vehicles)


def _as_json(problem: "Problem", plan: "Plan", tradeoff: list["Plan"] | None) -> dict[str, Any]:
    from engine.formats.plans.plan_json import dump_plan

    others = {} if tradeoff is None else {"tradeoff": [dump_plan(p, problem) for p in tradeoff]}
    return dump_plan(plan, problem) | others


def _print(problem: "Problem", plan: "Plan", tradeoff: list["Plan"] | None, json: bool) -> None:
    from tui.cli.printing.plan import print_plan, print_tradeoff

    if json:
        print_json(_as_json(problem, plan, tradeoff))
    elif tradeoff is None:
        print_plan(problem, plan)
    else:
        print_tradeoff(problem, tradeoff)
