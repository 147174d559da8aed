"""A plan: who serves which orders, in what sequence, and when."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from heapq import merge
from typing import NamedTuple, Protocol, TypeVar

from engine.model.problem import Amounts, Part
from engine.model.travel import Place

TOLERANCE = 1e-6
"""A time or load may pass its limit by this much, so that float sums never break a rule."""

Trip = tuple[str, ...]
Assignment = Mapping[str, tuple[Trip, ...]]
"""A plan without times: vehicle id to its trips, each the ids of its orders in sequence.

The first trip of a vehicle that is under way is the one it is on, and may be empty. A shipment's
id stands twice in one trip, first for its pickup; once it is on board, just once.
"""


class StopState(StrEnum):
    PLANNED = "planned"
    COMMITTED = "committed"
    SERVED = "served"


@dataclass(frozen=True, slots=True)
class Stop:
    id: str
    known: float
    set_off: float
    """When the vehicle leaves its previous place for this stop."""
    arrive: float
    start: float
    finish: float
    state: StopState = StopState.PLANNED
    late: float = 0.0
    load: Amounts = ()
    """What is on board after the stop."""
    reported: bool = False
    """A driver or the operator has confirmed it. Otherwise its state and times are estimates."""
    part: Part | None = None
    """Of a shipment."""


@dataclass(frozen=True, slots=True)
class FailedVisit:
    """The vehicle was there, and could not serve the order."""

    id: str
    start: float
    finish: float
    reason: str = ""
    place: Place | None = None
    """The order may have been given another since."""
    part: Part | None = None


class Rest(NamedTuple):
    """A break that is taken."""

    start: float
    finish: float


class _Ending(Protocol):
    @property
    def finish(self) -> float: ...


_Call = TypeVar("_Call", bound=_Ending)


def with_breaks(calls: Iterable[_Call], breaks: Iterable[Rest]) -> list[_Call | Rest]:
    """The calls keep their sequence, and each break goes between them by its time."""
    kinds: list[Iterable[_Call | Rest]] = [breaks, calls]
    return list(merge(*kinds, key=lambda step: step.finish))


class WaypointKind(StrEnum):
    POSITION = "position"
    BREAKDOWN = "breakdown"
    REPAIR = "repair"


@dataclass(frozen=True, slots=True)
class Waypoint:
    """Where a report has put the vehicle, away from any order."""

    kind: WaypointKind
    time: float
    place: Place
    distance: float = 0.0
    """Driven from its previous place."""


@dataclass(frozen=True, slots=True)
class Route:
    """One trip of one vehicle. `distance` and `end` include the leg after the last stop."""

    vehicle: str
    trip: int
    distance: float
    end: float
    stops: tuple[Stop, ...]
    failed: tuple[FailedVisit, ...] = ()
    waypoints: tuple[Waypoint, ...] = ()
    ahead_of_time: tuple[float, ...] = ()
    """When the driver reported being quicker than the estimate."""
    breaks: tuple[Rest, ...] = ()
    set_off: float | None = None
    driving: float = 0.0
    """The time at the wheel."""

    @property
    def leaves(self) -> float:
        if self.set_off is not None:
            return self.set_off
        return self.stops[0].set_off if self.stops else self.end


@dataclass(frozen=True, slots=True)
class Unplanned:
    id: str
    reason: str
    declined: bool = False
    """It is optional and could be served, but only for more than its prize."""


@dataclass(frozen=True, slots=True)
class Effort:
    """How much search went into a plan."""

    seconds: float = 0.0
    generations: int = 0
    steps: int = 0
    workers: int = 0
    seed: int = 0


@dataclass(frozen=True, slots=True)
class Plan:
    """Every known order stands exactly once: in a route, in `unplanned` or in `cancelled`.

    A planned shipment stands twice, at two stops that share its id.
    """

    name: str
    routes: tuple[Route, ...] = ()
    unplanned: tuple[Unplanned, ...] = ()
    cancelled: tuple[str, ...] = ()
    now: float = 0.0
    search: Effort = Effort()
    date: str | None = None
    """In ISO form, where the day has one."""
    cost: float | None = None
    """At the vehicles' own rates, with the prizes of the orders that are left out."""

    @property
    def distance(self) -> float:
        return sum(route.distance for route in self.routes)

    @property
    def vehicles(self) -> int:
        return len({route.vehicle for route in self.routes})

    @property
    def assignment(self) -> Assignment:
        trips: dict[str, tuple[Trip, ...]] = {}
        for route in sorted(self.routes, key=lambda route: route.trip):
            trip = tuple(stop.id for stop in route.stops)
            trips[route.vehicle] = (*trips.get(route.vehicle, ()), trip)
        return trips
