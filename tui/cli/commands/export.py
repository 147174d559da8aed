"""`routedesk export`: a day's plan as files for drivers and other programs."""

from pathlib import Path
from typing import Annotated

import typer

from tui.cli.options.search import OutPaths
from tui.cli.printing.output import note


def export(
    day: Annotated[Path, typer.Argument(metavar="DAY", help="The folder of a day.")],
    out: OutPaths,
) -> None:
    """Write a day's present plan as drivers' sheets, a map or a table. The day may be running."""
    from engine.dispatch.storage.day_folder import day_files, read_day
    from engine.formats.exports import check_export, export_plan

    problem, plan = read_day(day)
    own_files = day_files(day)
    for path in out or []:
        check_export(path, problem, own_files)
    for path in out or []:
        export_plan(path, problem, plan, own_files)
        note(f"Wrote {path}")
