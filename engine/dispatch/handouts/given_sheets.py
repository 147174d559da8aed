"""The record of the sheets that drivers were given, against which changes are marked."""

import json
from pathlib import Path
from typing import Any

from engine.formats.exports.changes import Changes, GivenSheet, GivenStop, compare, given_sheet
from engine.formats.files.atomic import replace_file
from engine.model.plan import Plan
from engine.model.problem import Problem
from engine.model.text import Warn

FORMAT = 1


class GivenSheets:
    """Keeps each driver's last sheet and the one before, so that a second copy has the marks."""

    def __init__(self, path: Path, warn: Warn) -> None:
        self._path, self._warn = path, warn
        self._new: dict[str, list[GivenSheet]] = {}
        try:
            self._sheets = self._read()
        except (OSError, ValueError):
            warn(f"{path} cannot be read, so changes since the last sheets are not marked")
            self._sheets = {}

    @property
    def latest(self) -> dict[str, GivenSheet]:
        return {name: sheets[-1] for name, sheets in self._sheets.items() if sheets}

    def hand_out(self, problem: Problem, plan: Plan, vehicle: str) -> Changes | None:
        """What has changed for this driver; None on a first sheet. It counts once it is saved."""
        sheets, present = self._sheets.get(vehicle, []), given_sheet(problem, plan, vehicle)
        if not sheets:
            self._new[vehicle] = [present]
            return None
        changes = compare(problem, plan, vehicle, sheets[-1])
        if changes.marks or changes.removed:
            self._new[vehicle] = [sheets[-1], present]
            return changes
        if [stop.id for stop in present.stops] != [stop.id for stop in sheets[-1].stops]:
            self._new[vehicle] = [sheets[0], present]  # Only stops that are behind it differ.
        return compare(problem, plan, vehicle, sheets[0])

    def save(self) -> None:
        if not self._new and self._path.exists():
            return
        try:
            sheets = self._read()  # Another export may have recorded other drivers meanwhile.
        except (OSError, ValueError):
            sheets = {}
        content = {"format": FORMAT, "vehicles": sheets | self._new}
        try:
            replace_file(self._path, json.dumps(content).encode() + b"\n")
        except OSError as error:
            self._warn(
                f"{self._path} cannot be written ({error.strerror}), so the day does not know "
                "of these sheets, and the next ones will not mark what has changed since"
            )

    def _read(self) -> dict[str, list[GivenSheet]]:
        try:
            content = json.loads(self._path.read_bytes())
            if content["format"] != FORMAT:
                raise ValueError("another format")
            return {name: list(map(_load, sheets)) for name, sheets in content["vehicles"].items()}
        except FileNotFoundError:
            return {}
        except (LookupError, TypeError, AttributeError) as error:
            raise ValueError("damaged") from error


def _load(content: Any) -> GivenSheet:
    as_of, stops = content
    return GivenSheet(
        float(as_of),
        tuple(
            GivenStop(str(name), int(trip), float(start), str(details))
            for name, trip, start, details in stops
        ),
    )
