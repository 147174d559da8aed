"""One vehicle's day: the reports about it, the log that follows from them, and its plan.

Reports are facts. The log is an estimate, but for the entries that a report made.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from engine.model.plan import Rest, Route, Stop, StopState, Trip
from engine.model.problem import Amounts, Part
from engine.model.travel import Place


class Call(NamedTuple):
    """One stop of an order. Only a shipment's first `is_pickup`."""

    order: str
    is_pickup: bool = False


class ReportKind(StrEnum):
    DONE = "done"
    FAIL = "fail"
    DELAY = "delay"
    POSITION = "position"
    BREAKDOWN = "breakdown"
    REPAIR = "repair"


@dataclass(frozen=True, slots=True)
class Report:
    kind: ReportKind
    time: float
    """When it happened."""
    received: float | None = None
    """When it was told; None for one that no person made, as when the clocks change."""
    order: str = ""
    delay: float = 0.0
    place: Place | None = None
    reason: str = ""
    unserved: tuple[str, ...] = ()
    """Orders that had not been served by then, whatever the clock would assume."""
    uncollected: tuple[str, ...] = ()
    """The same for the pickups of shipments."""
    part: Part | None = None
    is_superseded: bool = False
    """Its shipment has since been added again, to be collected anew."""
    tap: int = 0
    """Counts the reports that the driver has sent from the page; 0 for any other."""
    replaces: "Report | None" = None
    """The report that this tap corrected, which holds again if the tap is taken back."""
    failure_before: str = ""
    was_failed: bool = False
    """The order's `failure` before this tap, and whether it was unplanned for that."""
    is_final: bool = False
    """This tap corrected something that taking it back could not restore."""

    @property
    def call(self) -> Call:
        return Call(self.order, self.part == Part.PICKUP)

    @property
    def calls_left(self) -> set[Call]:
        return {*map(Call, self.unserved), *(Call(name, True) for name in self.uncollected)}


class EntryKind(StrEnum):
    DEPART = "depart"
    """Leaves the depot with a trip's goods. It takes no time."""
    STOP = "stop"
    FAILED = "failed"
    POSITION = "position"
    WAIT = "wait"
    """A delay while it had nothing else to do."""
    BREAK = "break"
    """One that is taken before setting off. One on a leg or at its end is in that leg's entry."""
    RETURN = "return"
    """The way to the depot, and the reload there."""
    BREAKDOWN = "breakdown"
    REPAIR = "repair"


@dataclass(frozen=True)
class LogEntry:
    """A leg, and what the vehicle does at its end. Either may be empty."""

    kind: EntryKind
    origin: Place
    goal: Place
    set_off: float
    arrive: float
    start: float
    finish: float
    distance: float = 0.0
    reports: int = 0
    """How many of the vehicle's reports had been applied when this was last changed."""
    reported: bool = False
    """`finish` is a report's time."""
    order: str = ""
    known: float = 0.0
    late: float = 0.0
    load: Amounts = ()
    reason: str = ""
    goods: Mapping[str, Amounts] = field(default_factory=dict)
    """By order: what is loaded at a DEPART or a shipment's pickup, or unloaded at a RETURN."""
    passed: tuple[float, float] | None = None
    """The time of the last delay on this leg, and the share of it that was driven by then."""
    rests: tuple[Rest, ...] = ()
    """The breaks on its way. One may outlast the position that was reported during it."""
    part: Part | None = None

    @property
    def call(self) -> Call:
        return Call(self.order, self.part == Part.PICKUP)

    @classmethod
    def at(cls, kind: EntryKind, place: Place, time: float) -> "LogEntry":
        return cls(kind, place, place, time, time, time, time)

    @cached_property
    def served(self) -> Stop:
        times = (self.set_off, self.arrive, self.start, self.finish)
        details = (self.late, self.load, self.reported, self.part)
        return Stop(self.order, self.known, *times, StopState.SERVED, *details)

    @property
    def breaks(self) -> tuple[Rest, ...]:
        return (Rest(self.start, self.finish),) if self.kind == EntryKind.BREAK else self.rests

    @cached_property
    def driving(self) -> float:
        """The time at the wheel, with any delay on the road."""
        return self._driving_until(self.arrive)

    def _driving_until(self, time: float) -> float:
        pauses = (min(time, finish) - max(self.set_off, start) for start, finish in self.rests)
        return max(0.0, time - self.set_off - sum(pause for pause in pauses if pause > 0))

    def share(self, time: float) -> float:
        """How much of the leg is driven at this time."""
        if time >= self.arrive:
            return 1.0
        since, driven = self.passed or (self.set_off, 0.0)
        before, now = self._driving_until(since), self._driving_until(time)
        if now <= before:
            return driven * now / (before or 1.0)
        return driven + (1 - driven) * (now - before) / (self.driving - before)

    def place_at(self, time: float) -> Place:
        """On a straight line. A matrix knows no places between its rows, so the nearer row."""
        origin, goal, share = self.origin, self.goal, self.share(time)
        if share in (0.0, 1.0):
            return goal if share else origin
        x, y = origin.x + share * (goal.x - origin.x), origin.y + share * (goal.y - origin.y)
        return Place(x, y, origin.row if share < 0.5 else goal.row)


@dataclass(frozen=True)
class VehicleProgress:
    """Replaced, never changed."""

    reports: tuple[Report, ...] = ()
    """In the order of their times."""
    log: tuple[LogEntry, ...] = ()
    """All that it has done or set off for."""
    ahead: tuple[Trip, ...] = ()
    """Under way, the first is the rest of the present trip, and may be empty."""
    given: Mapping[str, float] = field(default_factory=dict)
    """When it was given each order. No estimate lets it set off for one before then."""
    next: str | None = None
    """The operator wants this order served first."""
    timed_from: float = 0.0
    """When its first departure was chosen. The choice stands for as long as it lies ahead."""
    planned: tuple[Route, ...] = field(default=(), compare=False)
    """`ahead` with its times."""
    rested: tuple[Rest, ...] = field(default=(), compare=False)
    """While the log is estimated anew: the breaks that had begun, which keep their times."""

    @cached_property
    def trip(self) -> tuple[LogEntry, ...]:
        """The entries of the trip under way, from its DEPART on."""
        for index in range(len(self.log) - 1, -1, -1):
            if self.log[index].kind == EntryKind.RETURN:
                break
            if self.log[index].kind == EntryKind.DEPART:
                return self.log[index:]
        return ()

    @cached_property
    def goods(self) -> Mapping[str, Amounts]:
        """All that the trip under way has loaded to deliver: at the depot, and at pickups."""
        return {name: amounts for entry in self.trip for name, amounts in entry.goods.items()}

    @property
    def underway(self) -> bool:
        return bool(self.trip)

    @cached_property
    def has_left(self) -> bool:
        return any(entry.kind == EntryKind.DEPART for entry in self.log)

    @property
    def broken(self) -> bool:
        return bool(self.log) and self.log[-1].kind == EntryKind.BREAKDOWN

    @cached_property
    def trips_closed(self) -> int:
        return sum(entry.kind == EntryKind.RETURN for entry in self.log)

    @cached_property
    def distance(self) -> float:
        """Of the log."""
        return sum(entry.distance for entry in self.log)

    @cached_property
    def breaks(self) -> tuple[Rest, ...]:
        """Of the log."""
        return tuple(rest for entry in self.log for rest in entry.breaks)

    @cached_property
    def began(self) -> float | None:
        """When its working time began."""
        departures = (entry.set_off for entry in self.log if entry.kind == EntryKind.DEPART)
        return min([*islice(departures, 1), *(rest.start for rest in self.breaks)], default=None)

    @property
    def itinerary(self) -> tuple[Trip, ...]:
        """The orders of all its trips, driven and planned."""
        trips: list[Trip] = [()]
        for entry in self.log:
            if entry.kind == EntryKind.STOP:
                trips[-1] += (entry.order,)
            elif entry.kind == EntryKind.RETURN:
                trips.append(())
        first, *later = self.ahead or ((),)
        return (*trips[:-1], trips[-1] + first, *later)

    def stop(self, call: Call) -> LogEntry | None:
        stops = (e for e in self.log if e.order == call.order and e.kind == EntryKind.STOP)
        return next((entry for entry in stops if entry.call == call), None)

    def visit_report(self, call: Call) -> Report | None:
        """The latest `done` or `fail` about a stop."""
        return next((report for report in self.reports[::-1] if report.call == call), None)
