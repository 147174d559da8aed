"""All that a screen may know about a day. Nothing in a snapshot ever changes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path

from engine.dispatch.state.settings import DaySettings
from engine.genetic.progress import Progress
from engine.genetic.settings import SearchSettings
from engine.model.plan import Plan, Route, Stop, StopState
from engine.model.problem import Amounts, Order, Problem, Vehicle
from engine.model.travel import Place

_DRAFT_SECONDS = 3.0


class Activity(StrEnum):
    """What the search is doing. A new day has no plan while it is starting or compiling."""

    STARTING = "starting"
    COMPILING = "compiling"
    SEARCHING = "searching"
    RESTING = "resting"
    PAUSED = "paused"
    FAILED = "failed"


class OrderState(StrEnum):
    PLANNED = "planned"
    COMMITTED = "committed"
    SERVED = "served"
    UNPLANNED = "unplanned"
    STRANDED = "stranded"
    FAILED = "failed"
    CANCELLED = "cancelled"


class VehicleState(StrEnum):
    IDLE = "idle"
    """At its depot, with nothing to do."""
    WAITING = "waiting"
    DRIVING = "driving"
    SERVING = "serving"
    SILENT = "silent"
    """Its stop should be over, and it has not reported."""
    RESTING = "on a break"
    RETURNING = "returning"
    RELOADING = "reloading"
    FINISHED = "finished"
    BROKEN = "broken"


class Level(StrEnum):
    INFO = "info"
    WARNING = "warning"
    ERROR = "error"


class FileStatus(StrEnum):
    WAITING = "waiting"
    DONE = "done"
    FAILED = "failed"


class ChartMarker(StrEnum):
    REPLAN = "re-plan"
    SETTINGS = "settings"


@dataclass(frozen=True, slots=True)
class OrderView:
    order: Order
    """`order.vehicle` is the operator's pin; `order.known` is when it came."""
    state: OrderState
    vehicle: str | None = None
    stop: Stop | None = None
    """Of a shipment, the delivery."""
    reason: str = ""
    """Why it is unplanned, stranded or failed."""
    on_board: bool = False
    new: bool = False
    """One of the last few orders added during the day, and still open."""
    carrier: str | None = None
    """The vehicle that has its goods on board, whatever its state."""
    own_window: tuple[float, float] | None = None
    """The customer's window, while `order` has the narrow one of a held time."""
    is_next: bool = False
    """The operator has put it next."""
    failure: str = ""
    """Why the last attempt failed, until it is served or added again."""
    declined: bool = False
    """It is unplanned because it is not worth its prize."""
    pickup: Stop | None = None
    """Of a shipment. It stays when the delivery has failed or is stranded, and `stop` is None.

    The `state` is `committed` while either stop is, and `served` once the delivery is. From the
    pickup's commitment on, `carrier` is set; `on_board` is, once the pickup is served.
    """

    @property
    def stops(self) -> tuple[Stop, ...]:
        return tuple(stop for stop in (self.pickup, self.stop) if stop)

    @property
    def open_stop(self) -> Stop | None:
        """The first that is not yet served."""
        return next((stop for stop in self.stops if stop.state != StopState.SERVED), None)

    @property
    def late(self) -> float:
        """Of a shipment under way, only what is still to come."""
        late = self.stop.late if self.stop else 0.0
        is_ahead = self.pickup and self.pickup.state != StopState.SERVED
        return max(late, self.pickup.late) if self.pickup and is_ahead else late


@dataclass(frozen=True, slots=True)
class VehicleView:
    vehicle: Vehicle
    state: VehicleState
    position: Place
    routes: tuple[Route, ...] = ()
    """Its trips over the whole day, driven and planned."""
    next_stop: Stop | None = None
    """The first stop that is not yet served."""
    load: Amounts = ()
    """On board now; for a vehicle at the depot, what it will leave with."""
    served: int = 0
    stops: int = 0
    distance: float = 0.0
    end: float | None = None
    """When its last trip ends."""
    overtime: float = 0.0
    last_heard: float | None = None
    """When the last report about it came."""
    overdue: float = 0.0
    """How long ago the report of its present stop was due."""
    broke_down: float | None = None
    over_limits: tuple[tuple[str, float], ...] = ()
    """Each limit that its whole day passes, such as `max_driving`, and by how much."""
    break_late: float = 0.0
    """The most by which one of its breaks starts after its window."""

    @property
    def is_absent(self) -> bool:
        """It is out of work, and never left."""
        return self.broke_down is not None and not self.routes and not any(self.load)


@dataclass(frozen=True, slots=True)
class PhoneView:
    heard: float
    """When the driver's page last reached the server."""
    has_seen: bool
    """The driver has acknowledged the route as it is now."""


@dataclass(frozen=True, slots=True)
class Event:
    number: int
    """Counts up, so that a reader can tell which events it has not shown yet."""
    time: float
    text: str
    level: Level = Level.INFO


@dataclass(frozen=True, slots=True)
class InboxFile:
    name: str
    status: FileStatus
    time: float = 0.0
    summary: str = ""
    report: tuple[str, ...] = ()
    """The first lines of its report, refusals first."""
    failed_for_columns: bool = False
    """None of it was applied, and a column is in doubt or missing."""


@dataclass(frozen=True, slots=True)
class CostPoint:
    """Costs are for the whole day, the driven part included."""

    seconds: float
    generation: int
    best: float
    mean: float
    mark: ChartMarker | None = None


@dataclass(frozen=True, slots=True)
class Counts:
    served: int = 0
    reported: int = 0
    """Served orders that a report confirms. The clock has assumed the others."""
    open: int = 0
    """Planned or committed."""
    late: int = 0
    """Open orders that will be served late."""
    served_late: int = 0
    """By report or by estimate."""
    unplanned: int = 0
    """Stranded ones too, but not those that are declined."""
    failed: int = 0
    cancelled: int = 0


class CatchUp(StrEnum):
    """The answers to a `ClockQuestion`. To leave it open, hold the clock."""

    SERVED = "served"
    """The drivers kept to the plan, so the stops count as served."""
    REPORTED = "reported"
    """Go on with `progress = reported`, so that only a report serves a stop."""


@dataclass(frozen=True, slots=True)
class ClockQuestion:
    """The wall clock is far ahead. Until the answer, the day stands and takes no requests."""

    since: float
    until: float
    """The day's time, and the wall clock's."""
    stops: int
    """How many stops the jump would count as served."""
    day_over: bool
    """The jump passes the end of the day."""
    text: str = ""
    """All this in a sentence."""


@dataclass(frozen=True, slots=True)
class ClockView:
    start: float = 0.0
    end: float = 0.0
    """The span of the day, always finite: shifts, stretched to hold the plan."""
    pace: float = 0.0
    """Plan time a real second when not held; above zero."""
    held: bool = False
    live: bool = False
    warming: bool = False
    """The clock waits for the first plan to have a few seconds of search."""
    date: str | None = None
    """The day's date in ISO form, if it has one."""
    question: ClockQuestion | None = None
    """Answered by `Dispatcher.catch_up`."""


@dataclass(frozen=True)
class Snapshot:
    problem: Problem
    """The fleet, and every order known so far."""
    plan: Plan
    now: float = 0.0
    revision: int = 0
    """Goes up when `problem`, `plan.routes`, `orders` or `counts` change."""
    clock: ClockView = field(default_factory=ClockView)
    counts: Counts = field(default_factory=Counts)
    vehicles: tuple[VehicleView, ...] = ()
    orders: Mapping[str, OrderView] = field(default_factory=dict)
    activity: Activity = Activity.STARTING
    progress: Progress = field(default_factory=Progress)
    """Summed over all re-plans; `best`, `mean` and `tradeoff` are for the whole day."""
    steps_per_second: float = 0.0
    history: tuple[CostPoint, ...] = ()
    change: str = ""
    """What the last re-plan changed, in a line."""
    changed_vehicles: tuple[str, ...] = ()
    """The vehicles whose stops differ from what their drivers were last told."""
    phones: Mapping[str, PhoneView] = field(default_factory=dict)
    """By vehicle, for those whose page has been opened in this run."""
    undo: str = ""
    """The answer to the request that `undo` would take back."""
    steady: bool = False
    """Drivers have their sheets, or one has left."""
    events: tuple[Event, ...] = ()
    """The latest few hundred, oldest first; so are `files` and `history`."""
    files: tuple[InboxFile, ...] = ()
    alerts: tuple[str, ...] = ()
    """Faults that last; each goes away when its cause does."""
    search_settings: SearchSettings = field(default_factory=SearchSettings)
    day_settings: DaySettings = field(default_factory=DaySettings)
    inbox: Path = Path("inbox")
    folder: Path = Path()

    @property
    def has_searched(self) -> bool:
        """The plan is more than a first draft, so its figures are worth telling."""
        is_ripe = self.activity == Activity.RESTING or self.progress.seconds >= _DRAFT_SECONDS
        return is_ripe and bool(self.orders)
