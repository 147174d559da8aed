"""Finds out what became of files that another day took from this inbox and did not archive."""

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from engine.dispatch.inbox.archive import Claim
from engine.dispatch.inbox.notes import Note
from engine.dispatch.requests.types import FileReport
from engine.dispatch.storage.database import JournalError
from engine.dispatch.storage.journal import NAME, Journal


class DayIdentity(NamedTuple):
    id: str
    folder: Path


class OtherDays:
    def __init__(self, inbox: Path, day: DayIdentity) -> None:
        self._note, self._day = Note(inbox, "days"), day

    def register(self, claims: Sequence[Claim]) -> None:
        """Tells later days where this day's journal is. Comes before any claim in its name."""
        folders, here = self._note.read(), str(self._day.folder.resolve())
        if folders.get(self._day.id) != here:
            owners = {claim.day_id for claim in claims}
            kept = {day_id: folder for day_id, folder in folders.items() if day_id in owners}
            self._note.write(kept | {self._day.id: here})

    def reports(self, claims: Sequence[Claim]) -> dict[Claim, FileReport]:
        """A claim gets no report only if its day certainly did not apply it."""
        folders, unknown = self._note.read(), set(claims)
        reports = {}
        for folder in self._day_folders([Path(name) for name in folders.values()]):
            with suppress(JournalError), closing(Journal(folder)) as journal:
                if not unknown or journal.header() is None:
                    continue
                answered = journal.reports(claim.key for claim in unknown)
                for claim in list(unknown):
                    if report := answered.get(claim.key):
                        summary = f"{report.summary}, in the day in {folder}"
                        reports[claim] = report._replace(summary=summary)
                    if report or claim.day_id == journal.day_id:
                        unknown.remove(claim)
        return reports | {claim: _in_doubt(folders.get(claim.day_id)) for claim in unknown}

    def _day_folders(self, known: list[Path]) -> Iterator[Path]:
        """Also where `--new` or a renaming may have put a day."""
        folders = [*known, self._day.folder.resolve()]
        beside = [path.parent for folder in folders for path in folder.parent.glob(f"*/{NAME}")]
        for folder in dict.fromkeys([*folders, *beside]):
            yield folder
            yield from folder.glob("earlier/*")


def _in_doubt(folder: str | None) -> FileReport:
    taker = (
        f"the day in {folder}, whose journal is gone or damaged," if folder else "an earlier run"
    )
    return FileReport(
        True,
        f"not applied to this day: {taker} took it and may have applied it; "
        "drop it again if this day needs it",
    )
