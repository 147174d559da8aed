"""A day's folder: where it is, what it was started from, and how an old day is kept."""

import hashlib
import re
import sqlite3
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import asdict
from itertools import count
from pathlib import Path

from engine.dispatch.scenario import Scenario
from engine.dispatch.state.day import Day
from engine.dispatch.state.plan import day_plan, day_problem
from engine.dispatch.storage.journal import NAME, DayHeader, Journal
from engine.dispatch.storage.witness import PLAN_FILE as PLAN_FILE
from engine.dispatch.storage.witness import WITNESS_FILE
from engine.formats.read_options import ReadOptions
from engine.model.errors import InputError
from engine.model.plan import Plan
from engine.model.problem import Problem

SHEETS_FILE = "sheets.json"
"""What the drivers were last given. Once it exists, the day keeps its plans steady."""
LINKS_FILE = "links.json"
DAYS = Path("days")
_NOT_OF_THE_PROBLEM = ("fleet", "matrix", "osrm", "map", "columns", "date")
"""The date is compared on its own, so that a day can be resumed without repeating it."""
_AS_IF_NOT_GIVEN = (("profile", "car"), ("time_factor", 1))


def default_folder(name: str) -> Path:
    return DAYS / (re.sub(r"[^\w.-]+", "-", name).strip(".-")[:60] or "day")


def require_day(folder: Path) -> None:
    if not (folder / NAME).is_file():
        known = sorted(str(path.parent) for path in DAYS.glob(f"*/{NAME}"))[:5]
        hint = f"; there are {', '.join(known)}" if known else ""
        raise InputError(f"{folder} is not a day's folder: it has no {NAME}{hint}")


def read_header(folder: Path) -> DayHeader | None:
    with closing(Journal(folder)) as journal:
        return journal.header()


def read_day(folder: Path) -> tuple[Problem, Plan]:
    """Every order known so far, and the plan."""
    day, _ = load_day(folder)
    return day_problem(day), day_plan(day)


def load_day(folder: Path) -> tuple[Day, Scenario]:
    """The day as it was last saved, and what it started from. It may be running."""
    require_day(folder)
    with closing(Journal(folder)) as journal:
        header = journal.header()
        day = header and journal.load(header.scenario)
    if not (header and day):
        raise InputError(f"{folder}: the day has no plan yet; run it first")
    return day, header.scenario


def has_orders_to_come(folder: Path, name: str) -> bool:
    """Whether the folder holds a day of this name whose scenario is not played out."""
    if (header := read_header(folder)) is None or header.scenario.problem.name != name:
        return False
    with closing(Journal(folder)) as journal:
        day = journal.load(header.scenario)
    return day is None or day.events_applied < len(header.scenario.events)


def day_files(folder: Path) -> tuple[Path, ...]:
    """The files that a day was started from and lives in, which nothing may overwrite."""
    require_day(folder)
    with closing(Journal(folder)) as journal:
        own = (folder / name for name in (PLAN_FILE, SHEETS_FILE, LINKS_FILE))
        return (*journal.sources(), journal.path, *own)


def fingerprint_of(files: Sequence[Path], options: ReadOptions, scenario_key: object) -> str:
    """Made from the files' bytes, so that resuming need not read them or ask a server."""
    digest = hashlib.sha256()
    for path in files:
        if not path.is_file():
            cause = "this is not an ordinary file" if path.exists() else "there is no such file"
            raise InputError(f"{path}: {cause}")
        try:
            with path.open("rb") as file:
                # A longer file is refused when it is read.
                digest.update(hashlib.sha256(file.read(200_000_000)).digest())
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    given = {
        name: str(value)
        for name, value in sorted(asdict(options).items())
        if name not in _NOT_OF_THE_PROBLEM and value is not None and value is not False
        if (name, value) not in _AS_IF_NOT_GIVEN
    }
    digest.update(repr((given, scenario_key)).encode())
    return digest.hexdigest()


def keep_old_day(folder: Path) -> Path | None:
    """Moves the folder's day, if there is one, to `earlier/N`, where it can still be opened."""
    journal = folder / NAME
    if not journal.exists() and not (folder / WITNESS_FILE).exists():
        return None
    # Folds the write-ahead log into the one file, so that a crash here cannot separate them.
    if journal.exists() and journal.stat().st_size:
        with suppress(sqlite3.Error), closing(sqlite3.connect(journal)) as connection:
            connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    numbered = (folder / "earlier" / str(number) for number in count(1))
    target = next(path for path in numbered if not path.exists())
    try:
        target.mkdir(parents=True)
        others = (LINKS_FILE, PLAN_FILE, SHEETS_FILE, WITNESS_FILE)
        for name in (*others, f"{NAME}-shm", f"{NAME}-wal", NAME):
            with suppress(FileNotFoundError):
                (folder / name).rename(target / name)
    except OSError as error:
        raise InputError(f"the day in {folder} cannot be moved aside: {error.strerror}") from None
    return target
