"""What each driver was last told, and so which drivers must still be phoned."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from engine.dispatch.handouts.given_sheets import GivenSheets
from engine.dispatch.state.day import Day, flatten
from engine.dispatch.state.progress import EntryKind, VehicleProgress
from engine.formats.exports.changes import GivenSheet
from engine.model.text import ignore


class ToldRoutes:
    def __init__(self, sheets_file: Path) -> None:
        self._file, self._version = sheets_file, (0, 0)
        self._sheets: dict[str, GivenSheet] = {}
        self._told: dict[str, Sequence[str]] = {}
        """A driver who is not here knows the present route."""

    def tell(self, vehicle_id: str, stops: Sequence[str]) -> None:
        self._told[vehicle_id] = stops

    def note_change(self, before: Day, vehicle_ids: Iterable[str]) -> None:
        """Until the day is steady, drivers have been told nothing that could be outdated."""
        for name in vehicle_ids if before.is_steady else ():
            progress = before.progress.get(name)
            self._told.setdefault(name, flatten(progress.itinerary) if progress else [])

    def outdated(self, day: Day) -> tuple[str, ...]:
        self._read_sheets()
        return tuple(
            name
            for name, progress in day.progress.items()
            if name in self._told and not progress.broken and _differs(progress, self._told[name])
        )

    def _read_sheets(self) -> None:
        """Another process may have exported them."""
        try:
            status = self._file.stat()
        except OSError:
            return
        if (version := (status.st_ino, status.st_mtime_ns)) == self._version:
            return
        sheets = GivenSheets(self._file, ignore).latest
        for name, sheet in sheets.items():
            if sheet != self._sheets.get(name):
                self.tell(name, [stop.id for stop in sheet.stops])
        self._version, self._sheets = version, sheets


def _differs(progress: VehicleProgress, told: Sequence[str]) -> bool:
    """A driver need not be told of the visits that he has reported himself."""
    if (route := flatten(progress.itinerary)) == told:
        return False
    visits = (e for e in progress.log if e.reported or e.kind == EntryKind.FAILED)
    known = {entry.order for entry in visits}.difference(flatten(progress.ahead))
    return [name for name in route if name not in known] != [n for n in told if n not in known]
