"""A static routing problem: orders, vehicles and the travel between their places."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from enum import StrEnum
from functools import cached_property
from math import inf
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from engine.model.errors import InputError
from engine.model.policy import Policy
from engine.model.travel import Place, Travel

MAX_ORDERS = 12_000
MAX_VEHICLES = 5_000

Amounts = tuple[float, ...]
"""One number for each of the problem's capacity dimensions."""
Window = tuple[float, float]
"""The earliest and the latest start."""


class Break(NamedTuple):
    """A rest of this length, which starts between `ready` and `due`."""

    duration: float
    ready: float
    due: float


class Kind(StrEnum):
    """A delivery is loaded where its trip starts; a pickup rides to where its trip ends."""

    DELIVERY = "delivery"
    PICKUP = "pickup"


class Geometry(StrEnum):
    """What the coordinates of a problem's places mean."""

    PLANE = "plane"
    EARTH = "earth"
    NONE = "none"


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

    @property
    def time_windows(self) -> tuple[Window, ...]:
        return self.windows or ((self.ready, self.due),)

    def with_windows(self, windows: Sequence[Window]) -> "Order":
        """Those that overlap become one."""
        merged: list[Window] = []
        for ready, due in sorted(windows):
            if merged and ready <= merged[-1][1]:
                merged[-1] = (merged[-1][0], max(due, merged[-1][1]))
            else:
                merged.append((ready, due))
        several = tuple(merged) if len(merged) > 1 else ()
        return replace(self, ready=merged[0][0], due=merged[-1][1], windows=several)


@dataclass(frozen=True, slots=True)
class Vehicle:
    """A vehicle that is free at `start` from `shift_start`, and ends at `end` if it has one."""

    id: str
    start: Place
    end: Place | None = None
    capacity: Amounts = (inf,)
    shift_start: float = 0.0
    shift_end: float = inf
    fixed_cost: float = 0.0
    skills: frozenset[str] = frozenset()
    reload: float | None = None
    """Time spent at the depot between two trips; None allows one trip only."""
    depot: Place | None = None
    """Where it reloads, if that is not `start`."""
    underway: bool = False
    """It has left on a trip: it counts as used, and loads nothing more before a reload."""
    load: Amounts = ()
    """Goods on board that belong to no open order. They leave at the end of the first trip."""
    cost_per_km: float = 1.0
    cost_per_hour: float | None = None
    """None leaves it to the problem's policy."""
    max_duration: float = inf
    """Of its working time: from its first set-off to the end of its last trip."""
    max_driving: float = inf
    max_distance: float = inf
    max_stops: float = inf
    breaks: tuple[Break, ...] = ()
    """In order, and each can be over before the window of the next closes."""
    speed_factor: float = 1.0
    worked: float | None = None
    """Its working time up to `shift_start`, if its day began before then.

    The other limits, and `breaks`, are then what is left of them.
    """

    @property
    def reload_place(self) -> Place:
        return self.depot or self.start

    def may_serve(self, order: Order) -> bool:
        """Whether the order's pin and skills allow this vehicle."""
        return order.vehicle in (None, self.id) and order.skills <= self.skills


@dataclass(frozen=True)
class Problem:
    """Everything the search needs. It knows nothing of time passing."""

    name: str
    orders: tuple[Order, ...]
    vehicles: tuple[Vehicle, ...]
    travel: Travel
    geometry: Geometry = Geometry.PLANE
    clock_times: bool = False
    """Times are seconds since the midnight that starts the day, and are shown as HH:MM."""
    dimensions: tuple[str, ...] = ("",)
    """Names of the capacity dimensions: "" for `demand`, "volume" for `demand_volume`."""
    default_kind: Kind = Kind.PICKUP
    """The kind of an order that is added later and names none."""
    holders: Mapping[str, str] = field(default_factory=dict)
    """Order id to the vehicle that has it now; giving it to another costs `move_cost`."""
    move_cost: float = 0.0
    date: str | None = None
    """The day's date in ISO form, where the input or the user states one."""
    epoch: float | None = None
    """Time 0 in seconds since 1970, where the input's times are instants and not local times."""
    measures: tuple[tuple[str, str], ...] = ()
    """For each dimension, what it measures and in which unit, as far as the input says."""
    policy: Policy = field(default_factory=Policy)
    files: tuple[Path, ...] = field(default=(), compare=False, repr=False)
    """Those that a program read it from, and that must not be overwritten."""

    def __post_init__(self) -> None:
        refuse_oversize(self.name, len(self.orders), len(self.vehicles))
        if len(self.order_by_id) != len(self.orders):
            raise InputError(f"{self.name}: two orders have the same id")
        if len(self.vehicle_by_id) != len(self.vehicles):
            raise InputError(f"{self.name}: two vehicles have the same id")
        size = len(self.dimensions)
        for order in self.orders:
            if len(order.demand) != size or len(order.collect) not in (0, size):
                raise InputError(
                    f"{self.name}: the demand of order {order.id} needs {size} numbers"
                )
        for vehicle in self.vehicles:
            if len(vehicle.capacity) != size or len(vehicle.load) not in (0, size):
                raise InputError(
                    f"{self.name}: the capacity of vehicle {vehicle.id} needs {size} numbers"
                )

    @cached_property
    def order_by_id(self) -> Mapping[str, Order]:
        return MappingProxyType({order.id: order for order in self.orders})

    @cached_property
    def vehicle_by_id(self) -> Mapping[str, Vehicle]:
        return MappingProxyType({vehicle.id: vehicle for vehicle in self.vehicles})

    @property
    def minute(self) -> float:
        """In the problem's unit of time."""
        return 60.0 if self.clock_times else 1.0

    def time_rate(self, vehicle: Vehicle) -> float:
        """What one unit of the vehicle's working time costs."""
        hourly = self.policy.hour_cost if vehicle.cost_per_hour is None else vehicle.cost_per_hour
        return hourly / 3600 if self.clock_times else hourly

    def hours_matter(self, vehicle: Vehicle) -> bool:
        """The vehicle then leaves when its working time is shortest."""
        return vehicle.max_duration < inf or self.time_rate(vehicle) > 0 or self.policy.balance > 0

    @cached_property
    def states_rates(self) -> bool:
        return any(one.cost_per_km != 1 or self.time_rate(one) for one in self.vehicles)

    def __getstate__(self) -> dict[str, object]:
        """Without the read-only mappings, which cannot be pickled."""
        return {entry.name: getattr(self, entry.name) for entry in fields(self)}

    def with_hindsight(self) -> "Problem":
        """The same problem with every order known from the start."""
        if not any(order.known for order in self.orders):
            return self
        return replace(self, orders=tuple(replace(order, known=0.0) for order in self.orders))


def refuse_oversize(name: str, orders: int, vehicles: int = 0) -> None:
    """Readers call this as soon as they know the counts, before any large allocation."""
    if orders > MAX_ORDERS:
        raise InputError(
            f"{name}: {orders:,} orders are more than the limit of {MAX_ORDERS:,}; "
            "split them by area or by day"
        )
    if vehicles > MAX_VEHICLES:
        raise InputError(
            f"{name}: {vehicles:,} vehicles are more than the limit of {MAX_VEHICLES:,}"
        )
