"""One vehicle's side of a running day: its sheet, and its taps. It lives on the server's thread."""

import asyncio
import hashlib
from collections.abc import Mapping
from typing import NamedTuple

from engine.dispatch.requests.types import Action, Answer, Request
from engine.dispatch.service.dispatcher import Dispatcher
from engine.dispatch.snapshot.types import Level, Snapshot, VehicleView
from engine.dispatch.state.labels import vehicle_label
from engine.model.text import quote
from tui.web import limits, taps
from tui.web.day_times import DayTimes
from tui.web.limits import Allowance, RefusalError
from tui.web.page import render_page, render_sheet

_NOT_NOW = "The office cannot take this just now. Send it again in a moment."


class Sheet(NamedTuple):
    html: bytes
    tag: str


class Driver:
    def __init__(self, dispatcher: Dispatcher, vehicle_id: str, token: str, times: DayTimes):
        self.token = token
        self.reads = Allowance(limits.READS_AT_ONCE, limits.READS_A_SECOND)
        self.taps = Allowance(limits.TAPS_AT_ONCE, limits.TAPS_A_SECOND)
        self._dispatcher, self._id, self._times = dispatcher, vehicle_id, times
        self._turn = asyncio.Lock()
        self._place = 0
        self._drawn_from: object = None
        self._sheet = Sheet(b"", "")
        self._ever_shown: set[str] = set()
        self._answered: set[str] = set()

    def page(self, message: str = "", accepted: bool = True) -> str:
        snapshot, contacts = self._dispatcher.snapshot, self._dispatcher.contacts
        self._ever_shown |= taps.own_orders(self._view(snapshot))
        return render_page(snapshot, self._id, contacts, message, accepted, base=self.token)

    def sheet(self) -> Sheet:
        """Drawn again only when something that it shows has changed."""
        snapshot, contacts = self._dispatcher.snapshot, self._dispatcher.contacts
        view = self._view(snapshot)
        orders = taps.own_orders(view)
        facts = (
            (view.vehicle, view.routes, view.broke_down, snapshot.plan.date),
            {name: snapshot.orders[name].order for name in orders if name in snapshot.orders},
        )
        if (facts, self._acknowledged()) != self._drawn_from:
            html = render_sheet(snapshot, self._id, contacts, base=self.token).encode()
            self._sheet = Sheet(html, f'"{hashlib.sha256(html).hexdigest()[:24]}"')
            self._drawn_from = facts, self._acknowledged()  # Drawing notes the first route shown.
            self._ever_shown |= orders
        return self._sheet

    def _acknowledged(self) -> object:
        contact = self._dispatcher.contacts.of(self._id)
        return contact.version, contact.route

    async def tap(self, fields: Mapping[str, str]) -> str:
        """Returns once it is in the journal. What is not accepted raises a RefusalError."""
        snapshot = self._dispatcher.snapshot
        # A repeat gets its first answer, even if the stop has gone to another vehicle since.
        is_repeat = fields.get("key") in self._answered
        if not (is_repeat or taps.is_own(fields, snapshot, self._view(snapshot))):
            self._tell_of_lost_stop(fields)
            raise RefusalError(403, taps.NOT_YOURS)
        if fields["action"] == taps.SEEN:
            if not self._dispatcher.contacts.acknowledge(self._id, fields["version"]):
                raise RefusalError(409, "The route has changed again. Look at it once more.")
            return "Thank you."
        request = taps.as_request(fields, snapshot, self._id, self._times)
        answer = await self._answer(request)
        if answer.is_temporary:
            raise RefusalError(503, _NOT_NOW)
        if request.key:
            self._answered.add(fields["key"])
        message = taps.for_driver(request, answer, self._dispatcher.snapshot)
        if not answer.accepted:
            raise RefusalError(409, message)
        return message

    async def _answer(self, request: Request) -> Answer:
        """A vehicle has one tap at most in the day's queue, so it cannot crowd others out."""
        future = None
        try:
            async with asyncio.timeout(limits.QUEUE_SECONDS), self._turn:
                future = self._dispatcher.submit(request)
                return await asyncio.shield(asyncio.wrap_future(future))
        except TimeoutError:
            if future is None or future.cancel():
                raise RefusalError(503, _NOT_NOW) from None
            return await asyncio.wrap_future(future)

    def _tell_of_lost_stop(self, fields: Mapping[str, str]) -> None:
        """A driver without a signal may have been to a stop that has since left their route."""
        order_id, action = fields.get("id", ""), fields["action"]
        is_visit = action in (Action.DONE, Action.FAIL) and "vehicle" not in fields
        if is_visit and order_id in self._ever_shown:
            self._dispatcher.announce(
                f"{vehicle_label(self._id)} reports {action} for order {quote(order_id)}"
                ", which is no longer on its route: not applied, so call the driver",
                Level.WARNING,
            )

    def _view(self, snapshot: Snapshot) -> VehicleView:
        views = snapshot.vehicles
        if self._place >= len(views) or views[self._place].vehicle.id != self._id:
            places = (place for place, view in enumerate(views) if view.vehicle.id == self._id)
            if (place := next(places, None)) is None:
                raise RefusalError(503, "There is no plan for this vehicle yet. Try again soon.")
            self._place = place
        return views[self._place]
