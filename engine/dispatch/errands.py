"""Work that other threads hand to the day's thread, and the futures that bring back its result."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar

from engine.dispatch.inbox.request_file import RequestFile, read_request_file
from engine.dispatch.inbox.watcher import TABLES, InboxState
from engine.dispatch.requests.types import Request
from engine.dispatch.service.session import Desk, Receipts
from engine.dispatch.snapshot.types import Fate, InboxFile, Level

Result = TypeVar("Result")

_WAITING_SHOWN = 100


@dataclass(frozen=True)
class Errand(Generic[Result]):
    """Errands need a plan, and are done in the order in which they came."""

    requests: Sequence[Request]
    work: Callable[[], Result]
    refusal: Callable[[str], Result]
    """The result where the work cannot be done, for this reason."""
    future: Future[Result] = field(default_factory=Future)


@dataclass
class InboxLink:
    """What the inbox's thread calls."""

    desk: Desk
    columns: Mapping[str, str]
    send: Callable[[Errand[Any]], Future[Any]]
    post: Callable[[Callable[[], None]], None]
    _strays: tuple[str, ...] = ()

    def read_file(self, path: Path) -> RequestFile:
        return read_request_file(path, self.desk.day.frame, self.columns)

    def apply_files(self, files: Mapping[str, RequestFile]) -> Receipts | None:
        requests = [request for file in files.values() for request in file.requests]
        errand = Errand[Receipts | None](requests, lambda: self.desk.apply_files(files), _not_now)
        receipts: Receipts | None = self.send(errand).result()
        return receipts

    def show_inbox(self, state: InboxState) -> None:
        self.post(lambda: self._show(state))

    def _show(self, state: InboxState) -> None:
        desk = self.desk
        desk.alert("the inbox", state.fault)
        waiting = state.waiting[:_WAITING_SHOWN]
        desk.logbook.waiting = tuple(
            InboxFile(name, Fate.WAITING, desk.day.now) for name in waiting
        )
        for name in sorted(set(state.strays) - set(self._strays)):
            text = f"{name} is left alone in the inbox: a table ends in {', '.join(TABLES)}"
            desk.log(text, Level.WARNING)
        self._strays = state.strays


def _not_now(reason: str) -> None:
    """The files stay claimed, and the inbox offers them again."""
