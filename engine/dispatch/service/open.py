"""Starts a day in a folder, or resumes the one that is there."""

import hashlib
import json
from contextlib import ExitStack, closing
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from engine.dispatch.inbox.watcher import Inbox
from engine.dispatch.loop import Loop
from engine.dispatch.origins import Source, kept_origin, new_origin
from engine.dispatch.planning.background_search import Searcher
from engine.dispatch.service.clock import Clock, default_pace, wall_time
from engine.dispatch.service.dispatcher import Dispatcher
from engine.dispatch.service.options import DayOptions
from engine.dispatch.service.publisher import PLAN_FILE, Publisher
from engine.dispatch.service.session import Desk
from engine.dispatch.snapshot.types import Level
from engine.dispatch.state.day import Day
from engine.dispatch.state.plan import whole_plan, whole_problem
from engine.dispatch.state.settings import DaySettings
from engine.dispatch.storage.day_folder import (
    default_folder,
    fingerprint_of,
    keep_old_day,
    require_day,
)
from engine.dispatch.storage.journal import Journal, Origin
from engine.dispatch.storage.lock import FolderLock
from engine.dispatch.storage.problem_json import problem_to_json
from engine.formats.read_problem import read_problem
from engine.model.errors import InputError
from engine.model.plan import Plan
from engine.model.problem import Problem

__all__ = ["DayOptions", "day_files", "open_day", "read_day", "start_day"]

_ANSWERS_RECALLED = 50


def open_day(path: Path, options: DayOptions, replacing: Dispatcher | None = None) -> Dispatcher:
    """`path` is a problem file, or a day's folder. `replacing` is stopped only on success."""
    if path.is_dir():
        require_day(path)
        if options.new:
            raise InputError(f"{path} is a day's folder; --new needs the problem file")
        source = Source(str(path), None, lambda warn: read_problem(path))
        return _open(source, replace(options, folder=path, renew=False), replacing)
    files = tuple(file for file in (path, options.read.fleet, options.read.matrix) if file)
    fingerprint = fingerprint_of(files, options.read, options.chance)
    source = Source(
        str(path), fingerprint, lambda warn: read_problem(path, options.read, warn), files
    )
    folder = options.folder or default_folder(path.stem)
    return _open(source, replace(options, folder=folder), replacing)


def start_day(problem: Problem, options: DayOptions) -> Dispatcher:
    """The same for a problem that is in no file."""
    content = json.dumps([problem_to_json(problem), options.chance])
    source = Source(problem.name, hashlib.sha256(content.encode()).hexdigest(), lambda _: problem)
    return _open(source, replace(options, folder=options.folder or default_folder(problem.name)))


def read_day(folder: Path) -> tuple[Problem, Plan]:
    """Every order known so far, and the plan. The day may be running."""
    require_day(folder)
    with closing(Journal(folder)) as journal:
        origin = journal.origin()
        day = origin and journal.load(origin.scenario)
    if not day:
        raise InputError(f"{folder}: the day has no plan yet; run it first")
    return whole_problem(day), whole_plan(day)


def day_files(folder: Path) -> tuple[Path, ...]:
    """The files that a day was started from and lives in, which nothing may overwrite."""
    require_day(folder)
    with closing(Journal(folder)) as journal:
        return (*journal.sources(), journal.path, folder / PLAN_FILE)


def _open(source: Source, options: DayOptions, replacing: Dispatcher | None = None) -> Dispatcher:
    folder, warnings = options.folder or Path(), list[str]()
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
        kept = kept_origin(folder, source, options)
        origin = kept or new_origin(source, options, warnings.append)
        if options.live and not origin.scenario.problem.clock_times:
            raise InputError(f"--live needs clock times, and {source.name} has plain numbers")
        for lock in free:
            lock.acquire()
        if replacing is not None:
            replacing.stop(None)
        day_lock.acquire()
        inbox_lock.acquire()
        earlier = None if kept else keep_old_day(folder)
        journal = undo.enter_context(closing(Journal(folder)))
        if not kept:
            journal.begin(origin)
        midnight = datetime.fromisoformat(origin.date) if options.live else None
        desk = _desk(journal, origin, options, midnight)
        for text in warnings:
            desk.log(text, Level.WARNING)
        if earlier:
            desk.log(f"the day that was here is kept in {earlier}")
        pace = default_pace(desk.day.frame, desk.day.end - origin.scenario.start)
        clock = Clock(options.pace or pace, held=options.pace == 0, midnight=midnight)
        loop = Loop(desk, clock, Publisher(desk, clock, options.inbox, folder), day_lock)
        inputs = (*source.files, *day_files(folder))
        undo.pop_all()
    return Dispatcher(
        loop, Inbox(inbox_lock, inputs, options.patience), options.read.columns, inputs
    )


def _desk(journal: Journal, origin: Origin, options: DayOptions, midnight: datetime | None) -> Desk:
    scenario = origin.scenario
    saved = journal.load(scenario)
    if saved is None:
        now = wall_time(midnight) if midnight else scenario.start
        day = Day(scenario.opening, DaySettings.for_problem(scenario.opening), now)
    else:
        day = saved.copy()
    day.use_server(options.read.osrm)
    desk = Desk(day, scenario, journal, Searcher(options.search), planned=saved is not None)
    desk.configure_day(day.settings.changed(options.day))
    if saved is not None:
        for time, answer in journal.last_answers(_ANSWERS_RECALLED):
            desk.log_answer(time, answer)
        desk.log(f"resumed the day of {origin.date}; --new starts afresh")
    return desk
