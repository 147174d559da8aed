"""Reads the problem of a new day, and stops for the operator if its columns are in doubt."""

from pathlib import Path

from engine.dispatch.service.options import DayOptions
from engine.dispatch.snapshot.types import Level
from engine.formats.read_problem import read_problem
from engine.formats.survey.read import survey_orders
from engine.formats.survey.survey import Survey
from engine.formats.tables.header import Header
from engine.formats.tables.summary import summary
from engine.model.errors import InputError
from engine.model.problem import Problem


class UnsettledColumnsError(InputError):
    """Raised only under `DayOptions.ask_about_columns`, and before anything has changed."""

    def __init__(self, survey: Survey) -> None:
        super().__init__(survey.error or f"{survey.path.name} has columns in doubt")
        self.survey = survey


def read_new_day(path: Path, options: DayOptions, log: list[tuple[str, Level]]) -> Problem:
    read, headers = options.read, list[Header]()
    try:
        problem = read_problem(
            path, read, lambda text: log.append((text, Level.WARNING)), headers.append
        )
    except InputError:
        if options.ask_about_columns and headers:
            _ask(survey_orders(path, read))
        raise
    if options.ask_about_columns and Survey(path, read, headers=headers).has_questions:
        _ask(survey_orders(path, read))
    log += [(line, Level.INFO) for line in summary(headers, path, read.fleet)]
    return problem


def _ask(survey: Survey) -> None:
    if survey.has_questions:
        raise UnsettledColumnsError(survey) from None
