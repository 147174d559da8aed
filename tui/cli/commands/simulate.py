"""`routedesk simulate`: play whole days on a virtual clock, and print what was driven."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from engine.formats.settings_file import read_settings
from engine.model.errors import InputError
from tui.cli import stopwatch
from tui.cli.options.day import Cancel, DayFlags, day_flag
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
from tui.cli.printing.output import note, warn
from tui.cli.printing.progress import load_routing_kernels, progress_bar

if TYPE_CHECKING:
    from engine.experiments.dynamism import Trial


def simulate(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="One or more problem files.")
    ],
    reading: ProblemFlags,
    search: SearchFlags,
    rules: DayFlags,
    dynamic: Annotated[
        list[str] | None,
        day_flag(
            "--dynamic",
            "SHARE",
            "Let this share of the orders appear during the day. Several, as in 0,0.5,1, "
            "give a table and a plot.",
            "the file's own times",
        ),
    ] = None,
    cancel: Cancel = 0.0,
    seconds: Seconds = None,
    generations: Generations = None,
    best_known: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="More best-known distances to compare the days with."),
    ] = None,
    out: OutPaths = None,
    json: Json = False,
    settings: SettingsPath = None,
) -> None:
    """Play a whole day on a virtual clock. Each day gets 5 seconds unless given a budget."""
    from engine.dispatch.scenario import make_scenario
    from engine.experiments.best_known import read_best_known
    from engine.experiments.dynamism import run_trial
    from engine.formats.exports import check_export, export_plan
    from tui.cli.printing import simulation
    from tui.cli.printing.columns import read_and_tell

    settings_file = read_settings(settings)
    chosen, budget = search.settings(settings_file), search_budget(seconds, generations)
    options, changes = reading.options(settings_file), rules.simulated(settings_file)
    shares, records = _shares(dynamic), read_best_known(best_known)
    problems = [read_and_tell(file, options, only_doubts=len(files) > 1) for file in files]
    days = [
        (share, file, make_scenario(problem, share, cancel, chosen.seed))
        for share in shares
        for file, problem in zip(files, problems, strict=True)
    ]
    if out and len(days) > 1:
        raise InputError("--out writes one day's plan; give one file and one share")
    inputs = [*files, *reading.inputs, best_known, settings_file.path]
    for path in out or []:
        check_export(path, problems[0], inputs)

    compiling = load_routing_kernels()
    if len(days) == 1:
        budget = budget.less(stopwatch.elapsed() - compiling)
    by_share: dict[float | None, list[tuple[str, Trial]]] = {share: [] for share in shares}
    with progress_bar("Simulating") as show:
        for number, (share, file, scenario) in enumerate(days):

            def on_progress(done: float, before: int = number, name: str = file.name) -> None:
                show((before + done) / len(days), name)

            trial = run_trial(scenario, changes, chosen, budget, records, on_progress)
            by_share[share].append((file.name, trial))
    if len(days) > 1:
        simulation.print_days(by_share, as_json=json)
        return
    try:
        for path in out or []:
            export_plan(path, trial.played.problem, trial.played.plan, inputs, warn)
            note(f"Wrote {path}")
    finally:
        simulation.print_day(trial, as_json=json)


def _shares(texts: list[str] | None) -> list[float | None]:
    if not texts:
        return [None]
    try:
        return [*sorted({float(part) for text in texts for part in text.split(",")})]
    except ValueError:
        given = " ".join(texts)
        raise InputError(f"--dynamic takes shares such as 0.5 or 0,0.5,1, not {given}") from None
