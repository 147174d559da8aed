"""A vehicle, with its driver's limits and breaks."""

from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from engine.model.order import Amounts, Order, Window
from engine.model.travel import Place


class Break(NamedTuple):
    """A rest of this length, which starts between `ready` and `due`."""

    duration: float
    ready: float
    due: float
    windows: tuple[Window, ...] = ()
    """Where there are several, in order and apart. `ready` and `due` then span them all."""
    max_load: Amounts = ()
    """It is taken only with at most this on board."""

    @property
    def time_windows(self) -> tuple[Window, ...]:
        return self.windows or ((self.ready, self.due),)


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
    profile: str = ""
    """Names its travel among the problem's `profiles` and `leg_costs`."""
    type: str = ""
    """Picks its times from an order's `by_type`."""
    starts_anywhere: bool = False
    """Its day begins at its first stop, and `start` is only where it is shown until then."""
    set_up_at_start: bool = False
    """A first stop at `start` needs no setup."""
    takes_every_break: bool = False
    """Once it is used it takes all its breaks, even if its day must be longer for that."""
    cost_per_driving_hour: float = 0.0
    cost_per_service_hour: float = 0.0
    """Of service and setup at its stops."""
    addresses: tuple[tuple[Place, str], ...] = ()
    """Of its start and its end, as typed. Each is tied to its place, so that none goes stale."""

    @property
    def first_place(self) -> Place | None:
        """Where its first leg begins; None if it has no such leg."""
        return None if self.starts_anywhere else self.start

    @property
    def is_set_up(self) -> bool:
        """At `start`."""
        return self.underway or self.set_up_at_start

    @property
    def reload_place(self) -> Place:
        return self.depot or self.start

    def may_serve(self, order: Order) -> bool:
        """Whether the order's pin and skills allow this vehicle."""
        return order.vehicle in (None, self.id) and order.skills <= self.skills
