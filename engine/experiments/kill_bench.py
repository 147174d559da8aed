"""Kills a running day at random moments while request files arrive, and checks what it kept."""

import json
import multiprocessing
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import pairwise
from multiprocessing.connection import Connection
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Self

from engine.dispatch.inbox.archive import Claim
from engine.dispatch.inbox.attempts import Attempts, Step
from engine.dispatch.inbox.file_stability import QuietPeriods
from engine.dispatch.service.open import start_day
from engine.dispatch.service.options import DayOptions
from engine.dispatch.storage.database import JournalError
from engine.dispatch.storage.day_folder import read_day
from engine.dispatch.storage.journal import Journal
from engine.genetic.settings import SearchSettings
from engine.model.problem import Order, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from engine.routing.warm_up import warm_up

_KILLS_A_DAY = 20
_SHARE_WHILE_OPENING = 0.15
_SECONDS_A_LIFE = 0.25
_SECONDS_BETWEEN_FILES = 0.015
_MOST_FILES_WAITING = 4
"""With a long queue, nearly every kill would meet the day while it reads."""
_TIMEOUT_SECONDS = 60
_QUIET = QuietPeriods(whole=0.005, unended=0.005, growing=0.005)
_PROBLEM = Problem(
    "kills", (Order("first", Place(10, 0)),), (Vehicle("A", Place(), shift_end=1e9),), PlaneTravel()
)


class Phase(StrEnum):
    """What a kill interrupted, as far as the files that it left can tell."""

    OPENING = "opening"
    WAITING = "waiting"
    READING = "reading"
    CLAIMING = "claiming"
    APPLYING = "applying"
    JOURNALLING = "journalling"
    """The files are in the journal, and the inbox has not had their answers."""
    ARCHIVING = "archiving"


@dataclass
class KillReport:
    files: int = 0
    phases: Counter[Phase] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)


def kill_days(kills: int, seed: int = 1) -> KillReport:
    """The seed fixes the pauses before the kills; what they meet depends on the machine."""
    warm_up()
    chance, report = Random(seed), KillReport()
    for done in range(0, kills, _KILLS_A_DAY):
        with TemporaryDirectory() as scratch:
            day = KilledDay(Path(scratch))
            try:
                for _ in range(min(_KILLS_A_DAY, kills - done)):
                    report.phases[day.run_and_kill(chance)] += 1
                day.finish()
                faults = day.faults()
            except (RuntimeError, JournalError) as error:
                faults = [str(error)]
            report.faults += [f"day {done // _KILLS_A_DAY + 1}: {fault}" for fault in faults]
            report.files += len(day.sent)
    return report


class KilledDay:
    def __init__(self, scratch: Path) -> None:
        self.inbox, self.folder = scratch / "inbox", scratch / "day"
        self.inbox.mkdir()
        self.sent: list[dict[str, str]] = []
        self._seconds_to_open = 0.05

    def run_and_kill(self, chance: Random) -> Phase:
        with _Run(self.inbox, self.folder) as run:
            if chance.random() < _SHARE_WHILE_OPENING:
                seconds = chance.uniform(0, self._seconds_to_open)
            else:
                self._seconds_to_open = run.wait_for_news()
                # Lives are longer on a slow machine, so that the day still gets work done.
                seconds = chance.uniform(0, max(_SECONDS_A_LIFE, 4 * self._seconds_to_open))
                run.opened = True
            end = time.monotonic() + seconds
            while time.monotonic() < end:
                if self._files_waiting() < _MOST_FILES_WAITING:
                    self.drop()
                pause = chance.expovariate(1 / _SECONDS_BETWEEN_FILES)
                time.sleep(max(0, min(pause, end - time.monotonic())))
        return self._phase() if run.opened else Phase.OPENING

    def drop(self) -> None:
        """An add, a delay and a cancel in turn. Twice, never or out of turn, each one shows."""
        number = len(self.sent)
        cells = (
            {"action": "add", "id": f"n{number // 3}", "x": "20", "y": "0"},
            {"action": "delay", "vehicle": "A", "minutes": str(number)},
            {"action": "cancel", "id": f"n{number // 3}"},
        )[number % 3]
        draft = self.inbox / "draft.tmp"
        draft.write_text(f"{','.join(cells)}\n{','.join(cells.values())}\n", encoding="utf-8")
        draft.rename(self.inbox / f"{number}.csv")
        self.sent.append(cells)

    def finish(self) -> None:
        """Lets one last run empty the inbox."""
        with _Run(self.inbox, self.folder) as run:
            run.wait_for_news()
            end = time.monotonic() + _TIMEOUT_SECONDS
            while time.monotonic() < end and self._files_waiting():
                time.sleep(0.01)

    def faults(self) -> list[str]:
        with closing(Journal(self.folder)) as journal:
            refused = [told.text for _, told in journal.last_answers(-1) if not told.accepted]
            query = "SELECT cells FROM requests WHERE accepted ORDER BY rowid"
            rows = journal.database.execute(query).fetchall()
        recorded = [json.loads(cells) for (cells,) in rows]
        applied = [self.sent.index(cells) for cells in recorded]
        numbers, counts = range(len(self.sent)), Counter(applied)
        archived = {path.name for path in self.inbox.glob("done/[!.]*")}
        expected = {f"{number}.csv{end}" for number in numbers for end in ("", ".report.txt")}
        found: dict[str, list[object]] = {
            "lost": [f"{number}.csv" for number in numbers if not counts[number]],
            "doubled": [f"{number}.csv" for number in numbers if counts[number] > 1],
            "out of order": [f"{b}.csv" for a, b in pairwise(applied) if b < a],
            "refused": [*refused],
            "not once in done/": [*sorted(archived ^ expected)],
            "wrong in the plan": [*self._plan_faults()],
        }
        return [
            f"{len(items)} {kind}, such as {items[0]}" for kind, items in found.items() if items
        ]

    def _plan_faults(self) -> Iterator[str]:
        plan = read_day(self.folder)[1]
        delay = sum(int(cells.get("minutes", 0)) for cells in self.sent)
        if (set_off := plan.routes[0].stops[0].set_off) != delay:
            yield f"a start at {set_off:g} after delays of {delay}"
        cancelled = {cells["id"] for cells in self.sent if cells["action"] == "cancel"}
        yield from (f"order {name}" for name in sorted(cancelled ^ set(plan.cancelled)))

    def _files_waiting(self) -> int:
        return len([*self.inbox.glob("*.csv"), *self._claims()])

    def _claims(self) -> list[Claim]:
        with suppress(FileNotFoundError):
            return [Claim(path) for path in self.inbox.glob(".taken/*/*")]
        return self._claims()  # One was archived during the look.

    def _phase(self) -> Phase:
        step, keys = Attempts(self.inbox).interrupted, [claim.key for claim in self._claims()]
        if step == Step.READ:
            return Phase.READING
        if not keys:
            return Phase.WAITING
        with closing(Journal(self.folder)) as journal:
            recorded = bool(journal.reports(keys))
        if step == Step.APPLY:
            return Phase.JOURNALLING if recorded else Phase.APPLYING
        return Phase.ARCHIVING if recorded else Phase.CLAIMING


class _Run:
    """The day in a process of its own, which is killed on leaving."""

    def __init__(self, inbox: Path, folder: Path) -> None:
        # A forked process has the kernels already. Forking is safe only on Linux.
        forks = sys.platform == "linux"
        context = (
            multiprocessing.get_context("fork") if forks else multiprocessing.get_context("spawn")
        )
        self._news, self._sender = context.Pipe(duplex=False)
        self._process = context.Process(target=_serve, args=(inbox, folder, self._sender))
        self.opened = False

    def __enter__(self) -> Self:
        self._process.start()
        self._sender.close()
        self.wait_for_news()
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._process.join()
        self._news.close()

    def wait_for_news(self) -> float:
        """The process reports twice: when it has its kernels, and when the day is open."""
        began = time.monotonic()
        with suppress(EOFError):
            if self._news.poll(_TIMEOUT_SECONDS):
                self._news.recv()
                return time.monotonic() - began
        self.__exit__()
        raise RuntimeError("the day did not open")


def _serve(inbox: Path, folder: Path, news: Connection) -> None:
    warm_up()
    news.send("loaded")
    search = SearchSettings(workers=1)
    options = DayOptions(search=search, inbox=inbox, folder=folder, pace=0, quiet_periods=_QUIET)
    day = start_day(_PROBLEM, options)
    day.pause_search(True)
    day.start()
    while not day.snapshot.history:
        time.sleep(0.002)
    news.send("open")
    if parent := multiprocessing.parent_process():
        parent.join()
