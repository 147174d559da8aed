"""The day on disk, in SQLite. A request and all that it changed are one transaction.

It holds the state itself and not only the requests, because a timed search would not find the
same plans again, and drivers have been told these.
"""

import json
import sqlite3
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from engine.dispatch.requests.types import Answer, FileReport, Request
from engine.dispatch.scenario import Scenario
from engine.dispatch.state.calendar import Calendar
from engine.dispatch.state.day import Day
from engine.dispatch.state.settings import DaySettings
from engine.dispatch.storage import format_1, records
from engine.dispatch.storage.problem_json import (
    legs_from_json,
    legs_to_json,
    problem_from_json,
    problem_to_json,
    vehicle_from_json,
    vehicle_to_json,
)
from engine.model.errors import InputError
from engine.travel.measured import NewLegs

FORMAT = 2
NAME = "journal.sqlite"

_UNDO_TABLE = "undo (key TEXT PRIMARY KEY, record TEXT NOT NULL)"
_TABLES = (
    "facts (key TEXT PRIMARY KEY, record TEXT NOT NULL)",
    "orders (key TEXT PRIMARY KEY, record TEXT NOT NULL)",
    "vehicles (key TEXT PRIMARY KEY, record TEXT NOT NULL)",
    "legs (key TEXT PRIMARY KEY, record TEXT NOT NULL)",
    "files (key TEXT PRIMARY KEY, record TEXT NOT NULL)",
    _UNDO_TABLE,
    "requests (time REAL, source TEXT, cells TEXT, accepted INTEGER, answer TEXT)",
)
_DUMPS: Mapping[str, Callable[[Any], object]] = {
    "orders": records.dump_order,
    "vehicles": records.dump_progress,
    "undo": records.dump_undo,
}


class JournalError(InputError):
    """The journal cannot be read or written. It is as it was before."""


class DayHeader(NamedTuple):
    """What a day was started from."""

    scenario: Scenario
    fingerprint: str
    date: str
    sources: Sequence[Path] = ()
    """The full paths of its files."""


class Journal:
    def __init__(self, folder: Path) -> None:
        self.path = folder / NAME
        self._saved: Day | None = None
        with self._explained("opened"):
            self._db = sqlite3.connect(self.path, isolation_level=None, check_same_thread=False)

    def close(self) -> None:
        self._db.close()

    def header(self) -> DayHeader | None:
        """None where no day has been started in it."""
        with self._explained("read"):
            version = self._format()
            if version > FORMAT:
                raise JournalError(
                    f"{self.path} has format {version}, and this version reads up to {FORMAT}; "
                    "use a later routedesk, or --new to start afresh"
                )
            if not version:
                return None
            fact = self._get("facts", "origin")
            scenario = Scenario(
                problem_from_json(fact["problem"]), fact["start"], fact["cancellations"]
            )
            return DayHeader(scenario, fact["fingerprint"], fact["date"], self.sources())

    def sources(self) -> list[Path]:
        with self._explained("read"):
            return [Path(name) for name in self._get("facts", "sources")]

    def begin(self, header: DayHeader) -> None:
        fact = {
            "problem": problem_to_json(header.scenario.problem),
            "start": header.scenario.start,
            "cancellations": header.scenario.cancellations,
            "fingerprint": header.fingerprint,
            "date": header.date,
        }
        with self._explained("written"):
            self._db.execute("PRAGMA journal_mode = WAL")
        with self._transaction():
            for table in _TABLES:
                self._db.execute(f"CREATE TABLE {table}")
            self._put("facts", {"origin": fact, "sources": list(map(str, header.sources))})
            self._db.execute(f"PRAGMA user_version = {FORMAT}")

    def load(self, scenario: Scenario) -> Day | None:
        """None until the first plan has been saved."""
        with self._explained("read"), self._db:
            self._db.execute("BEGIN")  # One view, even while the day's own program writes.
            if (state := self._get("facts", "state")) is None:
                return None
            day = Day(scenario.opening, DaySettings(**state["settings"]), state["now"])
            day.begun, day.events_applied = state["begun"], state["played"]
            day.start, day.issued = state.get("start", scenario.start), state.get("issued", False)
            for _, legs in self._all("legs"):
                day.add_legs(legs_from_json(legs))
            if is_current := self._format() == FORMAT:
                day.calendar = Calendar(**state["calendar"])
                day.orders = {key: records.load_order(row) for key, row in self._all("orders")}
                day.undo = tuple(records.load_undo(row) for _, row in self._all("undo"))
                day.fleet = tuple(map(vehicle_from_json, self._get("facts", "fleet")))
                progress = dict(self._all("vehicles"))
                day.progress = {v.id: records.load_progress(progress[v.id]) for v in day.fleet}
            else:
                format_1.load_day(day, dict(self._all("orders")), dict(self._all("vehicles")))
                # It may have run live, so what it assumed is kept, and so is its date.
                if any(progress.has_left for progress in day.progress.values()):
                    day.calendar = Calendar(self._get("facts", "origin")["date"], was_live=True)
            day.configure(day.settings)
        self._saved = day if is_current else None
        return day

    def save(
        self,
        day: Day,
        answered: Sequence[tuple[Request, Answer]] = (),
        reports: Mapping[str, FileReport] | None = None,
        legs: NewLegs | None = None,
    ) -> None:
        """Writes what differs from the day saved last. Neither may be changed afterwards."""
        old, new = _rows(self._saved), _rows(day)
        changes = {
            table: {
                key: _DUMPS[table](row)
                for key, row in rows.items()
                if _differ(row, old[table].get(key))
            }
            for table, rows in new.items()
        }
        state = {
            "now": day.now,
            "start": day.start,
            "begun": day.begun,
            "issued": day.issued,
            "played": day.events_applied,
            "calendar": asdict(day.calendar),
            "settings": asdict(day.settings),
        }
        facts: dict[str, object] = {"state": state}
        if self._saved is None or self._saved.fleet is not day.fleet:
            facts["fleet"] = [vehicle_to_json(vehicle) for vehicle in day.fleet]
        requests = [
            (
                day.now,
                _json(asked.source),
                _json(dict(asked.cells)),
                told.accepted,
                _json(told.text),
            )
            for asked, told in answered
        ]
        durable = any(changes.values()) or bool(answered or reports or legs)
        with self._transaction(durable=durable):
            if self._saved is None and self._format() < FORMAT:
                self._db.execute(f"CREATE TABLE {_UNDO_TABLE}")
                self._db.execute(f"PRAGMA user_version = {FORMAT}")
            self._put("facts", facts)
            for table, changed in changes.items():
                gone = [(_json(key),) for key in old[table].keys() - new[table].keys()]
                self._db.executemany(f"DELETE FROM {table} WHERE key = ?", gone)
                self._put(table, changed)
            self._put("files", {key: told._asdict() for key, told in (reports or {}).items()})
            if legs is not None:
                self._put("legs", {str(legs.inward.shape[1]): legs_to_json(legs)})
            self._db.executemany("INSERT INTO requests VALUES (?, ?, ?, ?, ?)", requests)
        self._saved = day

    def reports(self, claims: Iterable[str]) -> dict[str, FileReport]:
        """What was answered to those of the inbox's files that have been applied."""
        with self._explained("read"):
            found = {claim: self._get("files", claim) for claim in claims}
            return {claim: FileReport(**record) for claim, record in found.items() if record}

    def last_answers(self, count: int) -> list[tuple[float, Answer]]:
        query = "SELECT time, accepted, answer FROM requests ORDER BY rowid DESC LIMIT ?"
        with self._explained("read"):
            rows = self._db.execute(query, (count,)).fetchall()
            return [(time, Answer(bool(ok), json.loads(text))) for time, ok, text in rows[::-1]]

    def _format(self) -> int:
        return int(self._db.execute("PRAGMA user_version").fetchone()[0])

    def _get(self, table: str, key: str) -> Any:
        query = f"SELECT record FROM {table} WHERE key = ?"
        row = self._db.execute(query, (_json(key),)).fetchone()
        return row and json.loads(row[0])

    def _all(self, table: str) -> Iterator[tuple[str, Any]]:
        for key, record in self._db.execute(f"SELECT key, record FROM {table} ORDER BY rowid"):
            yield json.loads(key), json.loads(record)

    def _put(self, table: str, changed: Mapping[str, object]) -> None:
        self._db.executemany(
            f"INSERT INTO {table} VALUES (?, ?) "
            "ON CONFLICT (key) DO UPDATE SET record = excluded.record",
            [(_json(key), _json(record)) for key, record in changed.items()],
        )

    @contextmanager
    def _transaction(self, *, durable: bool = True) -> Iterator[None]:
        """Every commit outlives the process; a durable one also outlives a power cut."""
        with self._explained("written"), self._db:
            self._db.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
            self._db.execute("BEGIN IMMEDIATE")
            yield

    @contextmanager
    def _explained(self, verb: str) -> Iterator[None]:
        try:
            yield
        except JournalError:
            raise
        except sqlite3.OperationalError as error:
            raise JournalError(f"{self.path} cannot be {verb}: {error}") from None
        except (sqlite3.Error, ValueError, LookupError, TypeError) as error:
            raise JournalError(
                f"{self.path} is damaged ({error}); --new starts afresh and keeps it"
            ) from None


def _rows(day: Day | None) -> dict[str, Mapping[str, object]]:
    if day is None:
        return {table: {} for table in _DUMPS}
    undo = {str(record.number): record for record in day.undo}
    return {"orders": day.orders, "vehicles": day.progress, "undo": undo}


def _differ(one: object, other: object) -> bool:
    return one is not other and one != other


def _json(content: object) -> str:
    """ASCII, so that any text can be stored, even a file's name that is not valid Unicode."""
    return json.dumps(content, separators=(",", ":"))
