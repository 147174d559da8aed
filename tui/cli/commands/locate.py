"""`routedesk locate`: write a table back with the coordinates of its addresses."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from engine.formats.settings_file import read_settings
from engine.model.text import one_line
from tui.cli.options.search import SettingsPath
from tui.cli.printing.output import say, warn


def locate(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A table of orders or vehicles with addresses.")
    ],
    map_path: Annotated[
        Path, typer.Option("--map", metavar="MAP", help="An OpenStreetMap extract.")
    ],
    out: Annotated[
        Path, typer.Option("--out", metavar="OUT", help="The copy to write: .csv, .tsv or .xlsx.")
    ],
    settings: SettingsPath = None,
) -> None:
    """Write a table back with the coordinates of its addresses."""
    from engine.formats.locate.locate import locate_file
    from engine.maps.addresses import Grade
    from engine.maps.extract import CREDIT

    located = locate_file(file, map_path, out, read_settings(settings).columns, warn)
    unplaced = [one for one in located if one.match in (Grade.AMBIGUOUS, Grade.NONE)]
    for one in sorted(located, key=lambda one: one.lat is None):
        if one.remark:
            warn(one_line(f"{one.where}: {one.remark}"))
    counts = Counter(one.match for one in located)
    grades = ", ".join(f"{counts[grade]:,} {grade}" for grade in Grade if counts[grade])
    say(f"Wrote {out}: {grades or 'no rows'}.")
    if unplaced:
        say(
            f"Without coordinates: {len(unplaced):,}. In {out.name}, correct the address or fill "
            "in lat and lon, and run locate on that file with another --out."
        )
    say(CREDIT)
