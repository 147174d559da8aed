"""Starts a day in a folder, or resumes the one that is there."""

import hashlib
import json
from collections.abc import Callable, Mapping
from contextlib import ExitStack, closing
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from pathlib import Path

from engine.dispatch import journal as journals
from engine.dispatch.clock import Clock, check_pace, default_pace, wall_time
from engine.dispatch.day import Day
from engine.dispatch.desk import Desk
from engine.dispatch.dispatcher import Dispatcher
from engine.dispatch.folders import default_folder, fingerprint_of, keep_old_day, require_day
from engine.dispatch.inbox import Inbox
from engine.dispatch.journal import Journal, Origin
from engine.dispatch.locks import FolderLock
from engine.dispatch.loop import Loop
from engine.dispatch.publisher import PLAN_FILE, Publisher
from engine.dispatch.scenario import make_scenario
from engine.dispatch.searcher import Searcher
from engine.dispatch.settings import DaySettings
from engine.dispatch.settling import Patience
from engine.dispatch.snapshot import Level
from engine.dispatch.whole_plan import whole_plan, whole_problem
from engine.formats.problem_file import read_problem
from engine.formats.problem_json import problem_to_json
from engine.formats.read_options import ReadOptions
from engine.formats.text import Warn
from engine.genetic.settings import SearchSettings
from engine.model.errors import InputError
from engine.model.plan import Plan
from engine.model.problem import Problem

_ANSWERS_RECALLED = 50


@dataclass(frozen=True, kw_only=True)
class DayOptions:
    read: ReadOptions = field(default_factory=ReadOptions)
    search: SearchSettings = field(default_factory=SearchSettings)
    day: Mapping[str, object] = field(default_factory=dict)
    """Changes to the day's settings, whose defaults depend on the problem."""
    inbox: Path = Path("inbox")
    folder: Path | None = None
    pace: float | None = None
    live: bool = False
    dynamic: float | None = None
    cancel: float = 0.0
    new: bool = False
    """Start afresh even if the folder holds a day."""
    renew: bool = False
    """Start afresh if the folder's day is another one, or has no more orders to come."""
    patience: Patience = field(default_factory=Patience)

    def __post_init__(self) -> None:
        check_pace(self.pace or 0.0)
        DaySettings().changed(self.day)
        if self.live and self.pace is not None:
            raise InputError("--live and --pace both set the clock; use one of them")

    @property
    def chance(self) -> list[object]:
        """What decides the scenario."""
        seeded = self.dynamic or self.cancel
        return [self.dynamic, float(self.cancel), self.search.seed if seeded else None]


@dataclass(frozen=True)
class _Source:
    name: str
    fingerprint: str | None
    """None resumes whatever day is there."""
    read: Callable[[Warn], Problem]
    files: tuple[Path, ...] = ()


def open_day(path: Path, options: DayOptions, replacing: Dispatcher | None = None) -> Dispatcher:
    """`path` is a problem file, or a day's folder. `replacing` is stopped only on success."""
    if path.is_dir():
        require_day(path)
        if options.new:
            raise InputError(f"{path} is a day's folder; --new needs the problem file")
        source = _Source(str(path), None, lambda warn: read_problem(path))
        return _open(source, replace(options, folder=path, renew=False), replacing)
    files = tuple(file for file in (path, options.read.fleet, options.read.matrix) if file)
    fingerprint = fingerprint_of(files, options.read, options.chance)
    source = _Source(
        str(path), fingerprint, lambda warn: read_problem(path, options.read, warn), files
    )
    folder = options.folder or default_folder(path.stem)
    return _open(source, replace(options, folder=folder), replacing)


def start_day(problem: Problem, options: DayOptions) -> Dispatcher:
    """The same for a problem that is in no file."""
    content = json.dumps([problem_to_json(problem), options.chance])
    source = _Source(problem.name, hashlib.sha256(content.encode()).hexdigest(), lambda _: problem)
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


def _open(source: _Source, options: DayOptions, replacing: Dispatcher | None = None) -> Dispatcher:
    folder, warnings = options.folder or Path(), list[str]()
    if folder.resolve() == options.inbox.resolve():
        raise InputError(f"{folder} cannot be both the day's folder and its inbox")
    day_lock = FolderLock(folder, "day", "--day")
    inbox_lock = FolderLock(options.inbox, "inbox", "--inbox")
    held = [replacing.snapshot.folder, replacing.snapshot.inbox] if replacing else []
    free = [
        lock
        for lock in (day_lock, inbox_lock)
        if lock.folder.resolve() not in map(Path.resolve, held)
    ]
    with ExitStack() as undo:
        undo.callback(day_lock.release)
        undo.callback(inbox_lock.release)
        if day_lock in free and folder.exists():
            day_lock.acquire()
        # Read before any folder is made, so that a bad file leaves nothing behind.
        kept = _kept_origin(folder, source, options)
        origin = kept or _new_origin(source, options, warnings.append)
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
        undo.pop_all()
    inbox = Inbox(inbox_lock, source.files, options.patience)
    inputs = (*source.files, folder / journals.NAME, folder / PLAN_FILE)
    return Dispatcher(loop, inbox, options.read.columns, inputs)


def _kept_origin(folder: Path, source: _Source, options: DayOptions) -> Origin | None:
    """The origin of the day in the folder, if that day is to go on."""
    if options.new or not (folder / journals.NAME).exists():
        return None
    with closing(Journal(folder)) as journal:
        if (origin := journal.origin()) is None:
            return None
        same = source.fingerprint in (None, origin.fingerprint)
        if options.renew:
            day = journal.load(origin.scenario)
            return (
                origin if same and not (day and day.played == len(origin.scenario.cues)) else None
            )
    if not same:
        raise InputError(
            f"{folder} holds a day that was started on {origin.date} from another problem than "
            f"{source.name}, or with other options.\nGo on with it by `routedesk run {folder}`, "
            "start afresh and keep it with --new, or name another folder with --day."
        )
    return origin


def _new_origin(source: _Source, options: DayOptions, warn: Warn) -> Origin:
    problem = source.read(warn)
    scenario = make_scenario(problem, options.dynamic, options.cancel, options.search.seed)
    return Origin(scenario, source.fingerprint or "", date.today().isoformat())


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
