"""`routedesk check`: recompute a plan and list each broken rule."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from engine.formats.settings_file import read_settings
from tui.cli.options.policy import PolicyFlags
from tui.cli.options.problem import ProblemFlags
from tui.cli.options.search import Json, SettingsPath
from tui.cli.printing.output import BROKEN_RULE, note, print_json, say, warn


def check(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The problem, or a day's folder.")],
    plan: Annotated[
        Path, typer.Argument(metavar="PLAN", help="Our JSON, a .sol file, or VROOM's answer.")
    ],
    reading: ProblemFlags,
    policy: PolicyFlags,
    settings: SettingsPath = None,
    json: Json = False,
) -> None:
    """Recompute a plan and list each broken rule; exit 1 if there is one."""
    from engine.formats.plans.check import check_plan_file, is_vroom_answer
    from engine.model.costs import has_prices
    from engine.model.text import counted, one_line
    from engine.model.units import show_cost, show_number
    from tui.cli.printing.columns import read_and_tell

    if file.is_dir():
        from engine.dispatch.storage.day_folder import read_day

        problem = policy.applied_to(read_day(file)[0], None)
    else:
        settings_file = read_settings(settings)
        options = replace(reading.options(settings_file), vroom_costs=is_vroom_answer(plan))
        problem = read_and_tell(file, options, only_doubts=True)
        problem = policy.applied_to(problem, settings_file)
    verdict = check_plan_file(problem, plan, warn)
    if json:
        print_json(
            {
                "feasible": verdict.feasible,
                "distance": round(verdict.distance, 9),
                "cost": None if verdict.cost is None else round(verdict.cost, 9),
                "vehicles": verdict.vehicles,
                "unplanned": verdict.unplanned,
                "violations": verdict.violations,
            }
        )
    else:
        for violation in verdict.violations:
            say(one_line(violation))
        broken = counted(len(verdict.violations), "broken rule")
        unit = " km" if problem.counts_km else ""
        cost = f", cost {show_cost(verdict.cost)}" if verdict.cost and has_prices(problem) else ""
        left = f", {counted(verdict.unplanned, 'order')} unplanned" * bool(verdict.unplanned)
        say(
            f"{one_line(problem.name)}: {'feasible' if verdict.feasible else broken}{left}, "
            f"distance {show_number(verdict.distance)}{unit}, "
            f"{counted(verdict.vehicles, 'vehicle')}{cost}"
        )
    if not verdict.feasible:
        if not file.is_dir() and _is_plan_of_a_day(plan):
            note(
                f"{file} lacks what requests have changed since; to count that in, "
                f"use: routedesk check {plan.parent} {plan}"
            )
        raise typer.Exit(BROKEN_RULE)


def _is_plan_of_a_day(path: Path) -> bool:
    from engine.dispatch.storage.day_folder import PLAN_FILE
    from engine.dispatch.storage.journal import NAME

    return path.name == PLAN_FILE and path.with_name(NAME).is_file()
