"""`routedesk transport`: solves a transport table. Also opens one in the console, for `run`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from engine.formats.settings_file import read_settings
from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings
from engine.model.transport.method import Method
from tui.cli import stopwatch
from tui.cli.options.search import (
    Generations,
    GeneticFlags,
    Json,
    Seconds,
    SettingsPath,
    search_budget,
)
from tui.cli.printing.output import note, print_json, warn
from tui.cli.printing.progress import ctrl_c_interrupts, load_transport_kernels, search_progress

_LEAST_SECONDS = 0.25
"""Left for the search even if starting up has used the whole budget."""

Fixed = Annotated[
    Path | None,
    typer.Option(
        "--fixed",
        metavar="FILE",
        help="A second transport table, with the charge for using each lane (table cell).",
    ),
]
MethodOption = Annotated[
    Method | None,
    typer.Option(
        "--method",
        help="Solve exactly, or by the genetic algorithm.",
        show_default="exact; ga with --fixed",
    ),
]
Out = Annotated[
    list[Path] | None,
    typer.Option(metavar="FILE", help="Write the plan as .csv, .xlsx or .json. May be repeated."),
]


def transport(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A table as CSV, XLSX or plain numbers.")
    ],
    flags: GeneticFlags,
    method: MethodOption = None,
    fixed: Fixed = None,
    seconds: Seconds = None,
    generations: Generations = None,
    settings_path: SettingsPath = None,
    as_json: Json = False,
    out: Out = None,
) -> None:
    """Find how much to ship from each source to each destination, at least cost."""
    from engine.formats.transport.read import read_transport
    from engine.formats.transport.write import check_plan_target, dump_solution, export_solution
    from engine.transport.solve import default_method, solve_transport
    from tui.cli.printing.transport import print_solution

    settings = flags.settings(read_settings(settings_path))
    budget = search_budget(seconds, generations)
    for path in out or []:
        check_plan_target(path, (file, fixed))
    table = read_transport(file, fixed, warn)
    method = method or default_method(table)
    if method == Method.GENETIC:
        budget = _remaining_budget(budget, compiling=load_transport_kernels())
        with ctrl_c_interrupts() as interrupt, search_progress(table.name, budget) as listener:
            solution = solve_transport(table, method, settings, budget, listener, interrupt)
    else:
        given = {"generations": generations} | asdict(flags) | {"workers": None, "seed": None}
        if unused := [f"--{name}" for name, value in given.items() if value is not None]:
            warn(f"the exact method ignores {', '.join(unused)}; add --method ga to search")
        budget = _remaining_budget(search_budget(seconds, None))
        with ctrl_c_interrupts() as interrupt:
            solution = solve_transport(table, method, budget=budget, interrupt=interrupt)

    # Printed first, so that a full disk does not lose the result.
    if as_json:
        print_json(dump_solution(table, solution))
    else:
        print_solution(table, solution)
    for path in out or []:
        export_solution(path, table, solution, (file, fixed))
        note(f"Wrote {path}")


def open_console(
    path: Path,
    settings: SearchSettings,
    fixed: Path | None = None,
    settings_path: Path | None = None,
) -> None:
    """Bad input is refused before the screen opens. Returns when the user quits."""
    from engine.formats.transport.read import read_transport
    from engine.transport.live import LiveSearch
    from tui.console.transport.app import TransportConsole

    warnings: list[str] = []
    table = read_transport(path, fixed, warnings.append)
    note(f"Opening {table.name} ({table.size})...")
    load_transport_kernels()
    live = LiveSearch(table, settings)
    try:
        TransportConsole(live, (path, fixed), settings_path, warnings).run_until_signal()
    finally:
        live.pause()


def _remaining_budget(budget: Budget, compiling: float = 0.0) -> Budget:
    spare = max(0.0, (budget.seconds or 0.0) - _LEAST_SECONDS)
    return budget.less(min(stopwatch.elapsed() - compiling, spare))
