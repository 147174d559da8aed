"""A static routing problem: orders, vehicles and the travel between their places."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from enum import StrEnum
from functools import cached_property
from math import inf
from pathlib import Path
from types import MappingProxyType
from typing import Protocol

from engine.model.benchmark import Benchmark
from engine.model.errors import InputError
from engine.model.order import Amounts, Kind, Order, Origin, Part, Window
from engine.model.policy import Policy
from engine.model.travel import DURATIONS_ONLY, Leg, Place, Travel
from engine.model.vehicle import Break, Vehicle

__all__ = [
    "MAX_ORDERS",
    "MAX_VEHICLES",
    "Amounts",
    "Break",
    "Geometry",
    "Kind",
    "Order",
    "Origin",
    "Part",
    "Problem",
    "Vehicle",
    "Window",
    "refuse_oversize",
]

MAX_ORDERS = 12_000
MAX_VEHICLES = 5_000


class Geometry(StrEnum):
    """What the coordinates of a problem's places mean."""

    PLANE = "plane"
    EARTH = "earth"
    NONE = "none"


class Call(Protocol):
    """A stop or a failed visit in a plan."""

    @property
    def id(self) -> str: ...

    @property
    def part(self) -> Part | None: ...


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
    profiles: Mapping[str, Travel] = field(default_factory=dict)
    """The travel of the vehicles whose `profile` is named here. The others have `travel`."""
    leg_costs: Mapping[str, Travel] = field(default_factory=dict)
    """By profile: what each leg costs beside the vehicle's rates, given as its distance."""
    sums_priorities: bool = False
    """The highest sum of the stops' priorities is best, and then the most stops."""
    start: Mapping[str, tuple[tuple[str, ...], ...]] = field(default_factory=dict)
    """An assignment that came with the problem, from which the search sets out."""
    files: tuple[Path, ...] = field(default=(), compare=False, repr=False)
    """Those that a program read it from, and that must not be overwritten."""
    benchmark: Benchmark | None = field(default=None, compare=False, repr=False)
    """Of a file in PyVRP's dialect or in Li and Lim's layout. A stored day does not keep it."""

    def __post_init__(self) -> None:
        refuse_oversize(self.name, len(self.orders), len(self.vehicles))
        if (stops := sum(1 + order.has_two_stops for order in self.orders)) > MAX_ORDERS:
            raise InputError(
                f"{self.name}: {stops:,} stops, at two for each shipment, are more than the limit "
                f"of {MAX_ORDERS:,}; split them by area or by day"
            )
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

    def order_at(self, call: Call, vehicle: Vehicle | None = None) -> Order:
        """What is done at a plan's stop: the order, or one part of a shipment."""
        order, place = self.order_by_id[call.id], getattr(call, "place", None)
        if call.part == Part.PICKUP and order.origin and place not in (None, order.origin.place):
            # The pickup has moved since this failed visit, so its name is another place's.
            order = replace(order, origin=replace(order.origin, place=place, name=""))
        order = order.at(call.part)
        return order.served_by(vehicle.type) if vehicle else order

    def stops_of(self, trip: Iterable[str], vehicle: Vehicle | None = None) -> list[Order]:
        """What is done at each stop of a trip. A shipment's id stands first for its pickup."""
        stops, collected = [], set()
        for order in map(self.order_by_id.__getitem__, trip):
            if order.origin is not None:
                order = order.stops[-1 if order.id in collected else 0]
                collected.add(order.id)
            stops.append(order.served_by(vehicle.type) if vehicle and order.by_type else order)
        return stops

    def travel_of(self, vehicle: Vehicle) -> Travel:
        return self.profiles.get(vehicle.profile, self.travel)

    def leg(self, vehicle: Vehicle, origin: Place | None, goal: Place | None) -> Leg:
        """As this vehicle drives it. None is the open start or end of a route."""
        if origin is None or goal is None:
            return Leg(0.0, 0.0)
        distance, duration = self.travel_of(vehicle).leg(origin, goal)
        return Leg(distance, duration / vehicle.speed_factor)

    @property
    def counts_km(self) -> bool:
        return self.geometry == Geometry.EARTH and self.travel.label != DURATIONS_ONLY

    @property
    def hour(self) -> float:
        """In the problem's unit of time."""
        return 3600.0 if self.clock_times else 1.0

    @property
    def minute(self) -> float:
        """In the problem's unit of time."""
        return 60.0 if self.clock_times else 1.0

    def time_rate(self, vehicle: Vehicle) -> float:
        """What one unit of the vehicle's working time costs."""
        hourly = self.policy.hour_cost if vehicle.cost_per_hour is None else vehicle.cost_per_hour
        return hourly / self.hour

    def hours_matter(self, vehicle: Vehicle) -> bool:
        """The vehicle then leaves when its working time is shortest."""
        return vehicle.max_duration < inf or self.time_rate(vehicle) > 0 or self.policy.balance > 0

    @cached_property
    def states_rates(self) -> bool:
        return bool(self.leg_costs) or any(
            one.cost_per_km != 1
            or self.time_rate(one)
            or one.cost_per_driving_hour
            or one.cost_per_service_hour
            for one in self.vehicles
        )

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
