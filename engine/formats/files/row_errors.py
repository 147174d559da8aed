"""The bad rows of a file, gathered so that the user hears of all of them at once."""

from collections.abc import Iterator
from contextlib import contextmanager

from engine.model.errors import InputError
from engine.model.text import Warn

MAX_LISTED = 200


class Faults:
    def __init__(self) -> None:
        self._messages: list[str] = []

    def add(self, where: str, cause: str) -> None:
        self._messages.append(f"{where}: {cause}")

    @contextmanager
    def at(self, where: str) -> Iterator[None]:
        """Notes an InputError of the block, and goes on."""
        try:
            yield
        except InputError as error:
            self.add(where, str(error))

    def refuse(self, remedy: str = "") -> None:
        if self._messages:
            raise InputError("\n".join([*self._listed(), remedy]).rstrip())

    def refuse_or_warn(self, skip: bool, warn: Warn) -> None:
        """Refuses the file or, where the user allows it, tells which rows are left out."""
        if not skip:
            self.refuse("Correct the file, or leave bad rows out with --skip-bad-rows.")
        for message in self._listed():
            warn(f"skipped {message}")

    def _listed(self) -> list[str]:
        more = len(self._messages) - MAX_LISTED
        return self._messages[:MAX_LISTED] + ([f"{more:,} more bad rows"] if more > 0 else [])
