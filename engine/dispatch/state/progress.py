"""What a day knows about one order and about one vehicle. Both are replaced, never changed."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from engine.model.plan import TOLERANCE, Route, Stop, StopState, Trip
from engine.model.problem import Amounts, Order
from engine.model.travel import Place


class Status(StrEnum):
    OPEN = "open"
    TAKEN = "taken"
    """A vehicle has set off for it, or served it."""
    CANCELLED = "cancelled"
    STRANDED = "stranded"


@dataclass(frozen=True)
class OrderRecord:
    order: Order
    status: Status = Status.OPEN
    carrier: str | None = None
    """The vehicle that has its goods on board, or has taken it."""
    reported: bool = False
    """The driver has reported it done, so its times are the driver's and not the clock's."""

    @cached_property
    def as_loaded(self) -> Order:
        """The open order as the search must see it: tied to the vehicle that left with it."""
        if self.carrier is None:
            return self.order
        return replace(self.order, vehicle=self.carrier, on_board=True)


class WayBack(NamedTuple):
    set_off: float
    arrive: float
    goal: Place


@dataclass(frozen=True, slots=True)
class DrivenTrip:
    """The part of a trip to which the vehicle is committed."""

    origin: Place
    stops: tuple[Stop, ...] = ()
    distance: float = 0.0
    way_back: WayBack | None = None


@dataclass(frozen=True, slots=True)
class VehicleProgress:
    """One vehicle's day: what is committed, and from where and when the plan goes on."""

    place: Place
    free: float
    trips: tuple[DrivenTrip, ...] = ()
    unassigned_load: Amounts = ()
    """Goods on board that belong to no open order: pickups, and cancelled deliveries."""
    broken: bool = False
    ahead: tuple[Trip, ...] = ()
    """Under way, the first is the rest of the present trip, and may be empty."""
    planned: tuple[Route, ...] = ()
    """`ahead` with its times."""

    @property
    def underway(self) -> bool:
        return bool(self.trips) and self.trips[-1].way_back is None

    @property
    def trips_closed(self) -> int:
        return len(self.trips) - self.underway

    @property
    def pending(self) -> Stop | None:
        """The stop that it is driving to or serving."""
        stops = self.trips[-1].stops if self.trips else ()
        return stops[-1] if stops and stops[-1].state == StopState.COMMITTED else None

    def with_last_trip(self, trip: DrivenTrip) -> "VehicleProgress":
        return replace(self, trips=(*self.trips[:-1], trip))

    def with_last_stop(self, stop: Stop) -> "VehicleProgress":
        trip = self.trips[-1]
        return self.with_last_trip(replace(trip, stops=(*trip.stops[:-1], stop)))

    def carrying(self, amounts: Amounts, sign: int = 1) -> "VehicleProgress":
        held = self.unassigned_load or (0.0,) * len(amounts)
        unassigned_load = (
            max(0.0, old + sign * new) for old, new in zip(held, amounts, strict=True)
        )
        return replace(self, unassigned_load=tuple(unassigned_load))


def lateness(order: Order, start: float) -> float:
    return start - order.due if start > order.due + TOLERANCE else 0.0


def retimed(stop: Stop, order: Order, set_off: float, arrive: float) -> Stop:
    start = max(arrive, order.ready)
    return replace(
        stop,
        set_off=set_off,
        arrive=arrive,
        start=start,
        finish=start + order.service,
        late=lateness(order, start),
    )


def between(origin: Place, goal: Place, set_off: float, arrive: float, now: float) -> Place:
    """Where a vehicle is on a leg, drawn as a straight line."""
    if now >= arrive:
        return goal
    share = max(0.0, now - set_off) / max(arrive - set_off, TOLERANCE)
    return Place(origin.x + share * (goal.x - origin.x), origin.y + share * (goal.y - origin.y))
