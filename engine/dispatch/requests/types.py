"""Every change to a day is a request, whoever sent it, and gets an answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from enum import StrEnum
from typing import NamedTuple, Self

from engine.dispatch.state.labels import vehicle_label
from engine.model.errors import InputError
from engine.model.problem import Order

CLEAR = "-"
"""In a cell of an update, this restores the default: an empty cell changes nothing."""
EMULATOR = "emulator"


class Action(StrEnum):
    ADD = "add"
    CANCEL = "cancel"
    UPDATE = "update"
    NEXT = "next"
    HOLD = "hold"
    DONE = "done"
    FAIL = "fail"
    DELAY = "delay"
    POSITION = "position"
    BREAKDOWN = "breakdown"
    VEHICLE = "vehicle"
    UNDO = "undo"


@dataclass(frozen=True)
class Request:
    """One row of a request table, as text by column name. It is checked when it is applied."""

    cells: Mapping[str, str]
    source: str = "console"
    order: Order | None = None
    """An order to add that needs no parsing; the emulator sends these."""
    key: str = ""
    """A repeat with the same key gets the first answer and is not applied."""

    @classmethod
    def of(cls, action: str, /, **cells: object) -> Self:
        """Any request. Empty cells are left out."""
        return cls(_filled({**cells, "action": action}))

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
        return cls.update(order_id, {"vehicle": CLEAR})

    @classmethod
    def done(cls, order_id: str, time: str = "", part: str | None = None) -> Self:
        """`part` names a shipment's stop; `fail` takes it too."""
        return cls(_filled({"action": Action.DONE, "id": order_id, "time": time, "part": part}))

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
    def order_id(self) -> str:
        """Empty where the request is not about an order."""
        if self.cells.get("action") == Action.VEHICLE:
            return ""
        return self.order.id if self.order else self.cells.get("id", "")

    @property
    def is_emulated(self) -> bool:
        return self.source == EMULATOR

    @property
    def is_from_driver(self) -> bool:
        return "vehicle" in self.cells and self.source == driver_source(self.cells["vehicle"])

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
    effects: tuple[str, ...] = ()
    """What follows from it, a line each, worded to suit a preview too."""
    vehicle: str | None = None
    start: float | None = None
    """Where it placed an order: by whom and when that is served."""
    changed_vehicles: tuple[str, ...] = ()
    """Those whose stops change, by this request or the others of its batch."""
    error: InputError | None = field(default=None, compare=False)
    """Why it was refused, for a form that points to the column. The journal does not keep it."""
    is_temporary: bool = field(default=False, compare=False)
    """The day could not take it now and has no record of it, so it may be sent again."""

    @classmethod
    def refusal(cls, error: InputError) -> Self:
        return cls(False, str(error), error=error.with_traceback(None))


class Applied(NamedTuple):
    """What a request did, before the day is planned anew."""

    text: str
    notes: Sequence[str] = ()
    vehicle: str | None = None
    """The vehicle whose day it changed directly."""
    is_warning: bool = False


class FileReport(NamedTuple):
    """The answer to a whole inbox file."""

    failed: bool
    summary: str
    refused: Sequence[str] = ()
    others: Sequence[str] = ()
    """Warnings, and the answers to the rows that were applied."""


def driver_source(vehicle_id: str) -> str:
    """The source of what this vehicle's driver sends from the page."""
    return f"driver of {vehicle_label(vehicle_id)}"


def _filled(cells: Mapping[str, object]) -> dict[str, str]:
    texts = {name: str(value).strip() for name, value in cells.items() if value is not None}
    return {name: text for name, text in texts.items() if text}
