"""The day on disk, in SQLite. A request and all that it changed are one transaction.

It holds the state itself and not only the requests, because a timed search would not find the
same plans again, and drivers have been told these.
"""

import json
import secrets
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from engine.dispatch.requests.types import Answer, FileReport, Request
from engine.dispatch.scenario import Scenario
from engine.dispatch.state.baseline import Baseline
from engine.dispatch.state.calendar import Calendar
from engine.dispatch.state.day import Day
from engine.dispatch.state.settings import DaySettings
from engine.dispatch.storage import format_1, records
from engine.dispatch.storage.database import Database, JournalError, to_json
from engine.dispatch.storage.problem_json import (
    legs_from_json,
    legs_to_json,
    problem_from_json,
    problem_to_json,
    vehicle_from_json,
    vehicle_to_json,
)
from engine.dispatch.storage.witness import (
    PLAN_FILE,
    WITNESS_FILE,
    Witness,
    orders_in_plan_file,
    read_witness,
    write_witness,
)
from engine.travel.measured import NewLegs
from engine.travel.roads import road_source

FORMAT = 2
NAME = "journal.sqlite"

_ANSWER = "answer "
"""Among the facts, before the key of a request."""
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
        # Read first, so that a running day's witness is never newer than our view of its journal.
        self._witness = read_witness(folder)
        self.database = Database(self.path)

    def close(self) -> None:
        self.database.close()

    @cached_property
    def day_id(self) -> str:
        """Tells this day from all others. A day stored without one gets it at its next save."""
        with self.database.reading():
            return self._stored().day_id or secrets.token_hex(8)

    def header(self) -> DayHeader | None:
        """None where no day has been started in it."""
        with self.database.reading():
            version = self.database.version
            if version > FORMAT:
                raise JournalError(
                    f"{self.path} has format {version}, and this version reads up to {FORMAT}; "
                    "use a later routedesk, or --new to start afresh"
                )
            self._compare_with_witness()
            if not version:
                return None
            fact = self.database.get("facts", "origin")
            scenario = Scenario(
                problem_from_json(fact["problem"]), fact["start"], fact["cancellations"]
            )
        return DayHeader(scenario, fact["fingerprint"], fact["date"], self.sources())

    def sources(self) -> list[Path]:
        with self.database.reading():
            return [Path(name) for name in self.database.get("facts", "sources")]

    def begin(self, header: DayHeader) -> None:
        fact = {
            "problem": problem_to_json(header.scenario.problem),
            "start": header.scenario.start,
            "cancellations": header.scenario.cancellations,
            "fingerprint": header.fingerprint,
            "date": header.date,
        }
        witness = Witness(self.day_id, 1)
        with self.database.transaction():
            for table in _TABLES:
                self.database.execute(f"CREATE TABLE {table}")
            self.database.put("facts", {"origin": fact, "sources": list(map(str, header.sources))})
            self.database.put("facts", {"witness": witness})
            self.database.execute(f"PRAGMA user_version = {FORMAT}")
        self._attest(witness)

    def load(self, scenario: Scenario) -> Day | None:
        """None until the first plan has been saved."""
        with self.database.reading():
            if (state := self.database.get("facts", "state")) is None:
                self._compare_with_plan_file(())
                return None
            day = Day(scenario.opening, DaySettings(**state["settings"]), state["now"])
            day.begun, day.events_applied = state["begun"], state["played"]
            day.start, day.issued = state.get("start", scenario.start), state.get("issued", False)
            for _, legs in self.database.items("legs"):
                day.add_legs(legs_from_json(legs))
            if (source := road_source(day.base_problem)) and (moved := state.get("map")):
                day.use_roads(replace(source, map=Path(moved[0]), digest=moved[1]))
            if is_current := self.database.version == FORMAT:
                day.calendar = Calendar(**state["calendar"])
                day.orders = {
                    key: records.load_order(row) for key, row in self.database.items("orders")
                }
                day.undo = tuple(records.load_undo(row) for _, row in self.database.items("undo"))
                day.fleet = tuple(map(vehicle_from_json, self.database.get("facts", "fleet")))
                progress = dict(self.database.items("vehicles"))
                day.baseline = state.get("baseline") and Baseline.from_json(state["baseline"])
                day.progress = {v.id: records.load_progress(progress[v.id]) for v in day.fleet}
            else:
                format_1.load_day(
                    day, dict(self.database.items("orders")), dict(self.database.items("vehicles"))
                )
                # It may have run live, so what it assumed is kept, and so is its date.
                if any(progress.has_left for progress in day.progress.values()):
                    day.calendar = Calendar(
                        self.database.get("facts", "origin")["date"], was_live=True
                    )
                    day.baseline = Baseline(day.start, None)
            day.configure(day.settings)
            self._compare_with_plan_file(day.orders)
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
        state: dict[str, object] = {
            "now": day.now,
            "start": day.start,
            "begun": day.begun,
            "issued": day.issued,
            "baseline": day.baseline and _dump_baseline(day.baseline),
            "played": day.events_applied,
            "calendar": asdict(day.calendar),
            "settings": asdict(day.settings),
        }
        if (source := road_source(day.base_problem)) and source.map:  # It may have been moved.
            state["map"] = [str(source.map), source.digest]
        facts: dict[str, object] = {"state": state}
        facts |= {
            _ANSWER + asked.key: [told.accepted, told.text, told.is_warning]
            for asked, told in answered
            if asked.key
        }
        if self._saved is None or self._saved.fleet is not day.fleet:
            facts["fleet"] = [vehicle_to_json(vehicle) for vehicle in day.fleet]
        requests = [
            (
                day.now,
                to_json(asked.source),
                to_json(dict(asked.cells)),
                told.accepted,
                to_json(told.text),
            )
            for asked, told in answered
        ]
        durable = any(changes.values()) or bool(answered or reports or legs)
        day_id = self.day_id
        with self.database.transaction(durable=durable):
            facts["witness"] = witness = Witness(day_id, self._stored().changes + durable)
            if self._saved is None and self.database.version < FORMAT:
                self.database.execute(f"CREATE TABLE {_UNDO_TABLE}")
                self.database.execute(f"PRAGMA user_version = {FORMAT}")
            self.database.put("facts", facts)
            for table, changed in changes.items():
                self.database.delete(table, old[table].keys() - new[table].keys())
                self.database.put(table, changed)
            self.database.put(
                "files", {key: told._asdict() for key, told in (reports or {}).items()}
            )
            if legs is not None:
                self.database.put("legs", {str(legs.inward.shape[1]): legs_to_json(legs)})
            for row in requests:
                self.database.execute("INSERT INTO requests VALUES (?, ?, ?, ?, ?)", row)
        if durable:
            self._attest(witness)
        self._saved = day

    def reports(self, claims: Iterable[str]) -> dict[str, FileReport]:
        """What was answered to those of the inbox's files that have been applied."""
        with self.database.reading():
            found = {claim: self.database.get("files", claim) for claim in claims}
            return {claim: FileReport(**record) for claim, record in found.items() if record}

    def answer_to(self, key: str) -> Answer | None:
        """What was answered to the request with this key, if one has come."""
        with self.database.reading():
            record = self.database.get("facts", _ANSWER + key)
            return Answer(record[0], record[1], is_warning=record[2]) if record else None

    def last_answers(self, count: int) -> list[tuple[float, Answer]]:
        query = "SELECT time, accepted, answer FROM requests ORDER BY rowid DESC LIMIT ?"
        with self.database.reading():
            rows = self.database.execute(query, (count,)).fetchall()
            return [(time, Answer(bool(ok), json.loads(text))) for time, ok, text in rows[::-1]]

    def verify(self) -> None:
        """Reads every page, so that damage shows on resuming and not in the middle of the day."""
        with self.database.reading():
            finding = self.database.execute("PRAGMA quick_check(1)").fetchone()[0]
        if finding != "ok":
            raise self.database.damaged(finding.splitlines()[-1])

    def _stored(self) -> Witness:
        record = self.database.get("facts", "witness") if self.database.version else None
        return Witness(*record) if record else Witness("", 0)

    def _attest(self, witness: Witness) -> None:
        self._witness = witness
        write_witness(self.path.parent, witness)

    def _compare_with_witness(self) -> None:
        stored, witness = self._stored(), self._witness
        if not self.database.version:
            exists = self.path.exists()
            if witness or (exists and orders_in_plan_file(self.path.parent)):
                state = "empty" if exists else "missing"
                raise self.database.damaged(f"it is {state}, though a day has run here")
        elif witness and stored.day_id and stored.day_id != witness.day_id:
            raise self._falls_short("it belongs to another day than the one that ran here")
        elif witness and stored.changes < witness.changes:
            lost = witness.changes - stored.changes
            raise self._falls_short(f"it lacks the last {lost} of {witness.changes} saved changes")

    def _compare_with_plan_file(self, orders: Iterable[str]) -> None:
        if self._witness or self._stored().day_id:
            return
        if lost := orders_in_plan_file(self.path.parent).difference(orders):
            raise self._falls_short(f"it lacks order {min(lost)}, which {PLAN_FILE} shows")

    def _falls_short(self, cause: str) -> JournalError:
        witness = WITNESS_FILE if self._witness else PLAN_FILE
        advice = f", or move {witness} out of the folder to go on with what the journal has"
        return self.database.damaged(cause, advice)


def _rows(day: Day | None) -> dict[str, Mapping[str, object]]:
    if day is None:
        return {table: {} for table in _DUMPS}
    undo = {str(record.number): record for record in day.undo}
    return {"orders": day.orders, "vehicles": day.progress, "undo": undo}


def _dump_baseline(baseline: Baseline) -> dict[str, object]:
    """What `asdict` gives, without its slow deep copy at every tick of the clock."""
    vehicles = {name: vars(figures) for name, figures in (baseline.vehicles or {}).items()}
    return vars(baseline) | {"vehicles": None if baseline.vehicles is None else vehicles}


def _differ(one: object, other: object) -> bool:
    return one is not other and one != other
