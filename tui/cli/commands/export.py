"""`routedesk export`: a day's plan as files for drivers and other programs."""

from pathlib import Path
from typing import Annotated

import typer

from engine.model.errors import InputError
from tui.cli.options.search import OutPaths
from tui.cli.printing.output import note, say, warn


def export(
    day: Annotated[Path, typer.Argument(metavar="DAY", help="The folder of a day.")],
    out: OutPaths = None,
    vehicle: Annotated[
        str | None,
        typer.Option(metavar="V", help="Only this driver's sheet; as text without --out."),
    ] = None,
    leftovers: Annotated[
        bool,
        typer.Option(
            "--leftovers",
            help="The orders neither served nor cancelled, as a .csv or .xlsx orders table.",
        ),
    ] = False,
) -> None:
    """Write a day's present plan as drivers' sheets, a map or a table. The day may be running."""
    from engine.dispatch.handouts.leftovers import leftovers_text, write_leftovers
    from engine.dispatch.handouts.sheets import export_day, sheet_text

    if leftovers and vehicle is not None:
        raise InputError("--leftovers is for the whole day; leave out --vehicle")
    if out and leftovers:
        write_leftovers(day, *out, warn=warn)
    elif out:
        export_day(day, *out, vehicle=vehicle, warn=warn)
    elif leftovers:
        say(leftovers_text(day, warn).removesuffix("\r\n"))
    elif vehicle is not None:
        say(sheet_text(day, vehicle, warn).removesuffix("\n"))
    else:
        raise InputError("name a file with --out, a driver with --vehicle, or give --leftovers")
    for path in out or []:
        note(f"Wrote {path}")
