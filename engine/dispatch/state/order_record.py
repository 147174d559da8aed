"""What a day knows about one order. A record is replaced, never changed."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

from engine.model.problem import Order, Part, Window

BROUGHT_BACK = "its trip ended before it was delivered"


class Status(StrEnum):
    OPEN = "open"
    TAKEN = "taken"
    """A vehicle has set off for it, or served it. Of a shipment, that is the delivery."""
    CANCELLED = "cancelled"
    FAILED = "failed"
    """The driver could not serve it, and nobody has asked for another try."""
    RETURNING = "returning"
    """Its vehicle cannot deliver it on this trip. It is open again at the depot."""


@dataclass(frozen=True)
class OrderRecord:
    order: Order
    status: Status = Status.OPEN
    carrier: str | None = None
    """The vehicle that has its goods on board, or has taken it or its pickup."""
    available: float = 0.0
    """Goods that are being brought back reach the depot at this time."""
    own_window: tuple[float, float] | None = None
    """While a quoted time is held, `order` has the narrow window, and this is the customer's."""
    failure: str = ""
    """Why the last attempt failed."""
    before_retry: tuple[float, float] | None = None
    """The customer's window, once another try has been given one of its own."""
    own_windows: tuple[Window, ...] = ()
    windows_before_retry: tuple[Window, ...] = ()
    """Where the customer has several, `own_window` and `before_retry` span these."""
    pickup_before_retry: tuple[Window, ...] = ()
    """The sender's windows, once another try of a pickup has been given its own."""
    before_handing_on: Order | None = None
    """The shipment as it was first collected, once its goods are to be collected anew."""

    @property
    def is_shipment(self) -> bool:
        return self.order.has_two_stops

    @property
    def next_part(self) -> Part | None:
        if not self.is_shipment:
            return None
        return Part.DELIVERY if self.carrier else Part.PICKUP

    @property
    def given_as(self) -> str:
        """Its next stop's key in a vehicle's `given`. No id holds a tab."""
        return self.order.id + "\tdelivery" * (self.is_shipment and self.carrier is not None)

    def unloaded(self, time: float) -> "OrderRecord":
        """Its goods are at the depot. Nobody plans a shipment from there without being asked."""
        record = replace(self, carrier=None, available=time)
        if self.status not in (Status.OPEN, Status.RETURNING):
            return record
        if self.is_shipment:
            return replace(record, status=Status.FAILED, failure=BROUGHT_BACK)
        return replace(record, status=Status.OPEN)

    @cached_property
    def as_loaded(self) -> Order:
        """The open order as the search must see it: tied to the vehicle that left with it."""
        if self.carrier is None:
            return self.order
        return replace(
            self.order, vehicle=self.carrier, on_board=True, skills=frozenset(), prize=None
        )

    @property
    def as_ordered(self) -> Order:
        """With the customer's own window."""
        if self.own_window is None:
            return self.order
        return self.order.with_windows(self.own_windows or [self.own_window])

    def held(self, window: Window) -> "OrderRecord":
        own = self.as_ordered
        order, span = own.with_windows([window]), (own.ready, own.due)
        return replace(self, order=order, own_window=span, own_windows=own.windows)

    def tried_again(self, order: Order, part: Part | None = None) -> "OrderRecord":
        """`order` has the window for another try."""
        if part == Part.PICKUP and self.order.origin:
            first = self.pickup_before_retry or self.order.origin.windows
            return replace(self, order=order, status=Status.OPEN, pickup_before_retry=first)
        record, own = self, self.as_ordered
        if self.before_retry is None:
            span = (own.ready, own.due)
            record = replace(self, before_retry=span, windows_before_retry=own.windows)
        return replace(record, order=order, status=Status.OPEN, own_window=None)
