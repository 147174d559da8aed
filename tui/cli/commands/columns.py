"""`routedesk columns`: show how each column of a table is read."""

from pathlib import Path
from typing import Annotated

import typer

from engine.formats.settings_file import read_settings
from tui.cli.options.problem import ProblemFlags
from tui.cli.options.search import Json, SettingsPath
from tui.cli.printing.output import print_json


def columns(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A table of orders, vehicles or requests.")
    ],
    reading: ProblemFlags,
    settings: SettingsPath = None,
    json: Json = False,
) -> None:
    """Show how each column of a table is read, and which have no effect."""
    from engine.formats.survey.read import survey_file
    from engine.formats.survey.report import dump_survey
    from tui.cli.printing.columns import print_survey

    settings_file = read_settings(settings)
    survey = dump_survey(survey_file(file, reading.options(settings_file)))
    if json:
        print_json(survey)
    else:
        print_survey(survey, settings_file.path)
