"""An order, and the two stops of one that is a shipment."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from math import inf
from typing import NamedTuple

from engine.model.travel import Place

Amounts = tuple[float, ...]
"""One number for each of the problem's capacity dimensions."""
Window = tuple[float, float]
"""The earliest and the latest start."""


class Kind(StrEnum):
    """A delivery is loaded where its trip starts; a pickup rides to where its trip ends."""

    DELIVERY = "delivery"
    PICKUP = "pickup"


class Part(StrEnum):
    """One of a shipment's two stops."""

    PICKUP = "pickup"
    DELIVERY = "delivery"


class TypeTimes(NamedTuple):
    """How long a stop takes a vehicle of this type, in place of the usual times."""

    type: str
    service: float
    setup: float


@dataclass(frozen=True, slots=True)
class Origin:
    """Where and when a shipment is collected."""

    place: Place
    windows: tuple[Window, ...] = ((0.0, inf),)
    service: float = 0.0
    setup: float = 0.0
    name: str = ""
    by_type: tuple[TypeTimes, ...] = ()


@dataclass(frozen=True, slots=True)
class Order:
    """A stop to make. `ready` and `due` bound the start of service."""

    id: str
    place: Place
    demand: Amounts = (0.0,)
    kind: Kind = Kind.PICKUP
    ready: float = 0.0
    due: float = inf
    service: float = 0.0
    priority: int = 0
    """One order outweighs any number of orders of a lower priority."""
    skills: frozenset[str] = frozenset()
    vehicle: str | None = None
    """A pin: no other vehicle may serve the order."""
    on_board: bool = False
    """The delivery is already on the pinned vehicle, so it belongs to the trip under way."""
    known: float = 0.0
    """No vehicle sets off for the order before this time."""
    name: str = ""
    extra: tuple[tuple[str, str], ...] = ()
    """The user's own columns, as (header, text), carried through to exports."""
    windows: tuple[Window, ...] = ()
    """Where there are several, in order and apart. `ready` and `due` then span them all."""
    release: float = 0.0
    """Its goods are at the depot from then, so the trip that serves it leaves no sooner."""
    setup: float = 0.0
    """Added to the service, unless the vehicle has just served an order at the same place."""
    collect: Amounts = ()
    """Taken back at a delivery. It rides to where the trip ends."""
    prize: float | None = None
    """The order is optional, and leaving it out costs this."""
    origin: Origin | None = None
    """A shipment: one trip collects it there, and then delivers it to `place`. Once it is
    `on_board`, only the delivery is left."""
    by_type: tuple[TypeTimes, ...] = ()
    part: Part | None = None
    """Set only on what `stops` and `at` return for a shipment."""

    @property
    def has_two_stops(self) -> bool:
        return self.origin is not None and not self.on_board

    @property
    def is_loaded_first(self) -> bool:
        """Its goods are on board when its trip starts."""
        return self.kind == Kind.DELIVERY and not self.has_two_stops

    @property
    def stops(self) -> tuple["Order", ...]:
        """Those still to make, each as an order of its own with the same id."""
        if self.origin is None:
            return (self,)
        delivery = self.at(Part.DELIVERY)
        return (delivery,) if self.on_board else (self.at(Part.PICKUP), delivery)

    def at(self, part: Part | None) -> "Order":
        """One stop of a shipment, with that stop's place and times. Other orders have no parts."""
        if (origin := self.origin) is None:
            return self
        if part != Part.PICKUP:
            return replace(self, kind=Kind.DELIVERY, part=Part.DELIVERY)
        pickup = replace(
            self,
            kind=Kind.PICKUP,
            part=Part.PICKUP,
            place=origin.place,
            service=origin.service,
            setup=origin.setup,
            name=origin.name or self.name,
            by_type=origin.by_type,
            collect=(),
        )
        return pickup.with_windows(origin.windows)

    def served_by(self, vehicle_type: str) -> "Order":
        for name, service, setup in self.by_type:
            if name == vehicle_type:
                return replace(self, service=service, setup=setup)
        return self

    @property
    def time_windows(self) -> tuple[Window, ...]:
        return self.windows or ((self.ready, self.due),)

    def with_windows(self, windows: Sequence[Window], part: Part | None = None) -> "Order":
        """Those that overlap become one."""
        merged: list[Window] = []
        for ready, due in sorted(windows):
            if merged and ready <= merged[-1][1]:
                merged[-1] = (merged[-1][0], max(due, merged[-1][1]))
            else:
                merged.append((ready, due))
        if part == Part.PICKUP and self.origin is not None:
            return replace(self, origin=replace(self.origin, windows=tuple(merged)))
        several = tuple(merged) if len(merged) > 1 else ()
        return replace(self, ready=merged[0][0], due=merged[-1][1], windows=several)
