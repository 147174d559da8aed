"""Has the claimed files applied, in order, and archives each with its report."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from itertools import takewhile
from pathlib import Path

from engine.dispatch.inbox.archive import Claim, InboxArchive
from engine.dispatch.inbox.attempts import Attempts, Step
from engine.dispatch.inbox.file_stability import FileVersion, WatchedFile
from engine.dispatch.inbox.other_days import DayIdentity, OtherDays
from engine.dispatch.inbox.request_file import RequestFile
from engine.dispatch.requests.types import FileReport

SubmitFiles = Callable[[Mapping[str, RequestFile]], Future[Mapping[str, FileReport]]]
"""Takes files by their claims. One that gets no report is offered again."""


class Delivery:
    def __init__(
        self,
        inbox: Path,
        day: DayIdentity,
        read: Callable[[Path], RequestFile],
        warn: Callable[[str], None],
    ) -> None:
        self.archive, self.attempts = InboxArchive(inbox, day.id), Attempts(inbox)
        self._other_days, self._day_id = OtherDays(inbox, day), day.id
        self._read, self._warn = read, warn
        self._contents: dict[Claim, RequestFile] = {}

    def read(self, path: Path) -> RequestFile:
        status = path.lstat()  # A link may lead nowhere once it has been moved.
        key = f"{path.name} {status.st_size} {status.st_mtime_ns}"
        if fault := self.attempts.fault(Step.READ, key):
            return RequestFile(path.name, fault=fault)
        with self.attempts.trying(Step.READ, [key]):
            return self._read(path)

    def claim(self, path: Path, file: WatchedFile) -> None:
        claim = self.archive.claim(path)
        if file.content is not None and FileVersion.of(claim.path) == file.version:
            self._contents[claim] = file.content

    def settle_other_days(self) -> None:
        """Afterwards every claim is this day's. A file that no day applied keeps its place."""
        claims = self.archive.claimed()
        self._other_days.register(claims)
        if foreign := [claim for claim in claims if claim.day_id != self._day_id]:
            reports = self._other_days.reports(foreign)
            for claim in foreign:
                if report := reports.get(claim):
                    self.archive.archive(claim, report)
                    self._warn(f"{claim.path.name}: {report.summary}")
                else:
                    self.archive.take_over(claim)

    def deliver(self, submit: SubmitFiles) -> None:
        claims = self.archive.claimed()
        self._contents = {c: self._contents.get(c) or self.read(c.path) for c in claims}
        if claims:
            self.archive.sync(claims)
        while claims:
            trusted = takewhile(lambda claim: not self.attempts.is_suspect(claim.key), claims)
            batch = list(trusted) or claims[:1]
            reports = self._apply(batch, submit)
            for claim in batch:
                if claim.key not in reports:
                    return
                self.archive.archive(claim, reports[claim.key])
                del self._contents[claim]
            claims = claims[len(batch) :]

    def _apply(self, batch: Sequence[Claim], submit: SubmitFiles) -> Mapping[str, FileReport]:
        files = {claim.key: self._contents[claim] for claim in batch}
        for key, file in files.items():
            if fault := self.attempts.fault(Step.APPLY, key):
                # It still goes to the day, whose journal knows if the last attempt got through.
                files[key] = RequestFile(file.name, fault=fault, was_read=True)
        with self.attempts.trying(Step.APPLY, list(files)):
            return submit(files).result()
