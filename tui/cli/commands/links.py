"""`routedesk links`: the address of each driver's page."""

from pathlib import Path
from typing import Annotated

import typer

from engine.model.text import one_line
from tui.cli.options.search import Json
from tui.cli.printing.output import note, print_json, say


def links(
    day: Annotated[Path, typer.Argument(metavar="DAY", help="The folder of a day.")],
    revoke: Annotated[
        str | None,
        typer.Option(metavar="V", help="End this vehicle's link, and give it a new one."),
    ] = None,
    public_url: Annotated[
        str | None,
        typer.Option(metavar="URL", help="The address to put in the links from now on."),
    ] = None,
    json: Json = False,
) -> None:
    """Print each driver's secret link to their page. The day may be running."""
    from engine.dispatch.handouts.links import day_links

    found = day_links(day, revoke, public_url, note)
    if json:
        print_json(found)
        return
    width = max(map(len, found), default=0)
    for name, link in found.items():
        say(f"{one_line(name):<{width}}  {link}")
