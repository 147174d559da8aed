"""Notices a file that may not be meant for today, or not meant twice. It is still applied."""

from collections.abc import Iterable
from dataclasses import replace

from engine.dispatch.inbox.request_file import RequestFile

_FILES_KEPT = 5_000


class RepeatedFiles:
    def __init__(self, left_in_inbox: Iterable[str] = ()) -> None:
        """`left_in_inbox` names the files that were there before the day was opened."""
        self._left = set(left_in_inbox)
        self._applied: dict[int, str] = {}

    def copy(self) -> "RepeatedFiles":
        draft = RepeatedFiles(self._left)
        draft._applied = dict(self._applied)
        return draft

    def note(self, file: RequestFile, time: str) -> RequestFile:
        """The file, with its doubt if there is one."""
        doubts = ["it was in the inbox before this day was opened"] * (file.name in self._left)
        self._left.discard(file.name)
        if file.requests:
            contents = hash(tuple(tuple(request.cells.items()) for request in file.requests))
            if earlier := self._applied.pop(contents, None):
                doubts.append(f"the same contents came {earlier}")
            self._applied[contents] = f"at {time} in {file.name}"
            if len(self._applied) > _FILES_KEPT:
                del self._applied[next(iter(self._applied))]
        return replace(file, doubt=", and ".join(doubts))
