"""Starts a day in a folder, or resumes the one that is there."""

import hashlib
import json
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from engine.dispatch.inbox.other_days import DayIdentity
from engine.dispatch.inbox.repeats import RepeatedFiles
from engine.dispatch.inbox.watcher import Inbox
from engine.dispatch.scenario import Scenario, make_scenario
from engine.dispatch.service.dispatcher import Dispatcher
from engine.dispatch.service.first_reading import read_new_day
from engine.dispatch.service.opening_time import OpeningTime
from engine.dispatch.service.options import DayOptions
from engine.dispatch.service.reading_flags import fleet_requests, warn_of_unused_flags
from engine.dispatch.service.resumed_roads import resume_roads
from engine.dispatch.service.session import DaySession
from engine.dispatch.service.timekeeper import Timekeeper
from engine.dispatch.snapshot.types import Level
from engine.dispatch.state.day import Day
from engine.dispatch.state.plan import day_problem
from engine.dispatch.storage.day_folder import (
    day_files,
    default_folder,
    fingerprint_of,
    keep_old_day,
    read_header,
    require_day,
)
from engine.dispatch.storage.journal import DayHeader, Journal
from engine.dispatch.storage.lock import FolderLock
from engine.dispatch.storage.problem_json import problem_to_json
from engine.model.errors import InputError
from engine.model.problem import Problem

_ANSWERS_RECALLED = 50


class _Source(NamedTuple):
    name: str
    fingerprint: str | None = None
    """None resumes whatever day is there."""
    files: tuple[Path, ...] = ()
    scenario: Scenario | None = None
    """Where there is none, a new day is read from the first file."""


def open_day(path: Path, options: DayOptions, replacing: Dispatcher | None = None) -> Dispatcher:
    """`path` is a problem file, or a day's folder. `replacing` is stopped only on success."""
    if path.is_dir():
        require_day(path)
        if options.new:
            raise InputError(f"{path} is a day's folder; --new needs the problem file")
        return _open(_Source(str(path), files=(path,)), replace(options, folder=path), replacing)
    files = tuple(file for file in (path, options.read.fleet, options.read.matrix) if file)
    source = _Source(str(path), fingerprint_of(files, options.read, options.scenario_key), files)
    folder = options.folder or default_folder(path.stem)
    return _open(source, replace(options, folder=folder), replacing)


def start_day(
    given: Problem | Scenario, options: DayOptions, files: tuple[Path, ...] = ()
) -> Dispatcher:
    """The same for a problem that has been read, from these files if from any."""
    scenario = given if isinstance(given, Scenario) else _scenario(given, options)
    name = scenario.problem.name
    content = json.dumps([problem_to_json(scenario.problem), options.scenario_key])
    source = _Source(name, hashlib.sha256(content.encode()).hexdigest(), files, scenario)
    return _open(source, replace(options, folder=options.folder or default_folder(name)))


def _open(source: _Source, options: DayOptions, replacing: Dispatcher | None = None) -> Dispatcher:
    folder, warnings = options.folder or Path(), list[str]()
    reading = list[tuple[str, Level]]()
    if folder.resolve() == options.inbox.resolve():
        raise InputError(f"{folder} cannot be both the day's folder and its inbox")
    day_lock = FolderLock(folder, "day", "--day")
    inbox_lock = FolderLock(options.inbox, "inbox", "--inbox")
    ours = [replacing.snapshot.folder, replacing.snapshot.inbox] if replacing else []
    held = {path.resolve() for path in ours}
    free = [lock for lock in (day_lock, inbox_lock) if lock.folder.resolve() not in held]
    with ExitStack() as undo:
        undo.callback(day_lock.release)
        undo.callback(inbox_lock.release)
        if day_lock in free and folder.exists():
            day_lock.acquire()
        # Read before any folder is made, so that a bad file leaves nothing behind.
        kept = None if options.new else _kept_header(folder, source)
        header = kept or _new_header(source, options, reading)
        if replacing is not None or not kept:
            options = _tried(options, header, _stored_day(folder, header) if kept else None)
        for lock in free:
            lock.acquire()
        if replacing is not None:
            replacing.stop(None)
        day_lock.acquire()
        inbox_lock.acquire()
        earlier = None if kept else keep_old_day(folder)
        journal = undo.enter_context(closing(Journal(folder)))
        if kept:
            journal.verify()
        else:
            journal.begin(header)
        is_fresh = not (kept or source.scenario)
        session, timekeeper = _session(journal, header, options, is_freshly_read=is_fresh)
        if options.new:
            session.repeats = RepeatedFiles(path.name for path in options.inbox.glob("*"))
        first_requests = []
        if source.fingerprint is None:
            first = header.scenario.problem
            warn_of_unused_flags(first, options, warnings.append)
            first_requests = fleet_requests(session.day, first, options.read, warnings.append)
        for text, level in reading:
            session.log(text, level)
        for text in warnings:
            session.log(text, Level.WARNING)
        if earlier:
            session.log(f"the day that was here is kept in {earlier}")
        problem = day_problem(session.day)
        named = (options.read.fleet, options.read.map)
        inputs = (*source.files, *filter(None, named), *day_files(folder))
        identity = DayIdentity(journal.day_id, folder)
        inbox = Inbox(
            inbox_lock, identity, problem, options.read.columns, inputs, options.quiet_periods
        )
        dispatcher = Dispatcher(session, timekeeper, inbox, day_lock, inputs, first_requests)
        undo.pop_all()
    return dispatcher


def _kept_header(folder: Path, source: _Source) -> DayHeader | None:
    header = read_header(folder)
    if header and source.fingerprint not in (None, header.fingerprint):
        raise InputError(
            f"{folder} holds a day that was started on {header.date} from another problem than "
            f"{source.name}, or with other options.\nGo on with it by `routedesk run {folder}` "
            "(add --fleet FILE to apply a changed fleet), start afresh and keep it with --new, "
            "or name another folder with --day."
        )
    return header


def _new_header(source: _Source, options: DayOptions, log: list[tuple[str, Level]]) -> DayHeader:
    scenario = source.scenario or _scenario(read_new_day(source.files[0], options, log), options)
    sources = [path.resolve() for path in source.files]
    return DayHeader(scenario, source.fingerprint or "", str(options.wall.today()), sources)


def _scenario(problem: Problem, options: DayOptions) -> Scenario:
    return make_scenario(problem, options.dynamic, options.cancel, options.search.seed)


def _stored_day(folder: Path, header: DayHeader) -> Day | None:
    with closing(Journal(folder)) as journal:
        return journal.load(header.scenario)


def _tried(options: DayOptions, header: DayHeader, stored: Day | None) -> DayOptions:
    """Raises what opening would, while no folder has been made and no other day stopped."""
    if stored and stored.calendar.live and options.pace:  # It was the pace of the day before.
        options = replace(options, pace=None)
    OpeningTime(stored, header.scenario, options)
    return options


def _session(
    journal: Journal, header: DayHeader, options: DayOptions, *, is_freshly_read: bool
) -> tuple[DaySession, Timekeeper]:
    saved = journal.load(header.scenario)
    opening = OpeningTime(saved, header.scenario, options)
    day = opening.day
    of_roads = list[str]()
    if not is_freshly_read:
        resume_roads(day, options.read, of_roads.append)
    session = DaySession(day, header.scenario, journal, opening.search, planned=saved is not None)
    session.configure_day(day.settings.changed(options.day))
    if saved is not None:
        for time, answer in journal.last_answers(_ANSWERS_RECALLED):
            session.event_log.add_answer(time, answer)
        name = f"of {day.calendar.date}" if day.calendar.date else f"started on {header.date}"
        session.log(f"resumed the day {name}; --new starts afresh")
    for text, level in opening.notes:
        session.log(text, level)
    for text in of_roads:
        session.log(text, Level.WARNING)
    timekeeper = Timekeeper(session, opening.clock, unattended=options.unattended)
    timekeeper.begin(catch_up=options.catch_up)
    return session, timekeeper
