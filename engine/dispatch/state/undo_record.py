"""What a day keeps of a request so that it can be taken back."""

from collections.abc import Mapping
from dataclasses import dataclass

from engine.dispatch.state.order_record import OrderRecord
from engine.dispatch.state.progress import LogEntry, Report
from engine.model.plan import Trip
from engine.model.problem import Vehicle

UNDO_DEPTH = 50


@dataclass(frozen=True)
class EarlierPlan:
    """One vehicle before the request."""

    itinerary: tuple[Trip, ...]
    given: Mapping[str, float]
    next: str | None


@dataclass(frozen=True)
class EarlierLog:
    """One vehicle before a report about it."""

    reports: tuple[Report, ...]
    log: tuple[LogEntry, ...]
    carried: tuple[str, ...]
    """The orders that it had taken or loaded."""


@dataclass(frozen=True)
class UndoRecord:
    """Only what the request changed. None stands for what it brought into the day."""

    number: int
    time: float
    text: str
    orders: Mapping[str, OrderRecord | None]
    fleet: Mapping[str, Vehicle | None]
    plans: Mapping[str, EarlierPlan]
    logs: Mapping[str, EarlierLog]
