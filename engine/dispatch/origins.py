"""Decides whether the day in a folder goes on, or a new one begins."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from engine.dispatch.scenario import make_scenario
from engine.dispatch.service.options import DayOptions
from engine.dispatch.storage import journal as journals
from engine.dispatch.storage.journal import Journal, Origin
from engine.model.errors import InputError
from engine.model.problem import Problem
from engine.model.text import Warn


@dataclass(frozen=True)
class Source:
    name: str
    fingerprint: str | None
    """None resumes whatever day is there."""
    read: Callable[[Warn], Problem]
    files: tuple[Path, ...] = ()


def kept_origin(folder: Path, source: Source, options: DayOptions) -> Origin | None:
    """The origin of the day in the folder, if that day is to go on."""
    if options.new or not (folder / journals.NAME).exists():
        return None
    with closing(Journal(folder)) as journal:
        if (origin := journal.origin()) is None:
            return None
        same = source.fingerprint in (None, origin.fingerprint)
        if options.renew:
            day = journal.load(origin.scenario)
            spent = day is not None and day.played == len(origin.scenario.cues)
            return origin if same and not spent else None
    if not same:
        raise InputError(
            f"{folder} holds a day that was started on {origin.date} from another problem than "
            f"{source.name}, or with other options.\nGo on with it by `routedesk run {folder}`, "
            "start afresh and keep it with --new, or name another folder with --day."
        )
    return origin


def new_origin(source: Source, options: DayOptions, warn: Warn) -> Origin:
    problem = source.read(warn)
    problem = replace(problem, name=options.name or problem.name)
    scenario = make_scenario(
        problem, options.dynamic, options.cancel, options.search.seed, options.spared
    )
    sources = [path.resolve() for path in source.files]
    return Origin(scenario, source.fingerprint or "", date.today().isoformat(), sources)
