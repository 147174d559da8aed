"""`routedesk report`: what was planned for a day, and what happened."""

from pathlib import Path
from typing import Annotated

import typer

from tui.cli.options.search import Json
from tui.cli.printing.output import note, print_json, say


def report(
    day: Annotated[Path, typer.Argument(metavar="DAY", help="The folder of a day.")],
    out: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE", help="Also write it as .txt, .html, .xlsx, .csv or .json. May repeat."
        ),
    ] = None,
    json: Json = False,
) -> None:
    """Close a day: what was planned and what happened, by vehicle and in all."""
    from engine.dispatch.handouts.report import export_report
    from engine.formats.exports.day_report import dump_report
    from engine.formats.exports.report_files import report_as_text

    closed = export_report(day, *out or [])
    if json:
        print_json(dump_report(closed))
    else:
        say(report_as_text(closed).removesuffix("\n"))
    for path in out or []:
        note(f"Wrote {path}")
