"""Every change to a day is a request, whoever sent it, and gets an answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from enum import StrEnum
from typing import NamedTuple, Self

from engine.model.errors import InputError
from engine.model.problem import Order

NO_PIN = "-"
"""In the `vehicle` cell of an update, this frees the order: an empty cell changes nothing."""


class Action(StrEnum):
    ADD = "add"
    CANCEL = "cancel"
    UPDATE = "update"
    DONE = "done"
    DELAY = "delay"
    BREAKDOWN = "breakdown"


@dataclass(frozen=True)
class Request:
    """One row of a request table, as text by column name. It is checked when it is applied."""

    cells: Mapping[str, str]
    source: str = "console"
    order: Order | None = None
    """An order to add that needs no parsing; the emulator sends these."""

    @classmethod
    def add(cls, cells: Mapping[str, str]) -> Self:
        return cls(_filled({**cells, "action": Action.ADD}))

    @classmethod
    def cancel(cls, order_id: str) -> Self:
        return cls({"action": Action.CANCEL, "id": order_id})

    @classmethod
    def update(cls, order_id: str, cells: Mapping[str, str]) -> Self:
        return cls(_filled({**cells, "action": Action.UPDATE, "id": order_id}))

    @classmethod
    def pin(cls, order_id: str, vehicle_id: str) -> Self:
        return cls.update(order_id, {"vehicle": vehicle_id})

    @classmethod
    def free(cls, order_id: str) -> Self:
        return cls.update(order_id, {"vehicle": NO_PIN})

    @classmethod
    def done(cls, order_id: str, time: str = "") -> Self:
        return cls(_filled({"action": Action.DONE, "id": order_id, "time": time}))

    @classmethod
    def delay(cls, vehicle_id: str, minutes: str | float) -> Self:
        return cls(_filled({"action": Action.DELAY, "vehicle": vehicle_id, "minutes": minutes}))

    @classmethod
    def breakdown(cls, vehicle_id: str) -> Self:
        return cls({"action": Action.BREAKDOWN, "vehicle": vehicle_id})

    @property
    def action(self) -> Action:
        word = self.cells.get("action", Action.ADD).strip().lower()
        try:
            return Action(word)
        except ValueError:
            known = get_close_matches(word, list(Action), n=1) or list(Action)
            raise InputError(
                f"{word} is unknown; try {', '.join(known)}", column="action"
            ) from None

    @property
    def order_cells(self) -> dict[str, str]:
        """The cells that describe an order, without those that only requests have."""
        return {name: text for name, text in self.cells.items() if name != "action"}

    def need(self, column: str) -> str:
        if column not in self.cells:
            raise InputError(f"is empty, and {self.action} needs it", column=column)
        return self.cells[column]


@dataclass(frozen=True, slots=True)
class Answer:
    """An order that is accepted may still be unplanned; the text then says why."""

    accepted: bool
    text: str
    added_distance: float = 0.0
    is_warning: bool = False
    """It was accepted, but leaves an order unplanned, stranded or late."""
    error: InputError | None = field(default=None, compare=False)
    """Why it was refused, for a form that points to the column. The journal does not keep it."""


class FileReport(NamedTuple):
    """The answer to a whole inbox file."""

    failed: bool
    summary: str
    refused: Sequence[str] = ()
    others: Sequence[str] = ()
    """Warnings, and the answers to the rows that were applied."""


def _filled(cells: Mapping[str, object]) -> dict[str, str]:
    texts = {name: str(value).strip() for name, value in cells.items()}
    return {name: text for name, text in texts.items() if text}
