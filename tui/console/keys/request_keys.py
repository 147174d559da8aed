"""Keys that send requests: the same ones as the inbox's, to the same queue."""

import asyncio
from collections.abc import Mapping
from typing import ClassVar

from textual import work
from textual.binding import BindingType
from textual.suggester import SuggestFromList

from engine.dispatch.requests.types import Request
from engine.dispatch.snapshot.types import OrderView
from engine.model.errors import InputError
from tui.console import labels
from tui.console.day_app import DayApp
from tui.console.dialogs.dialog import Confirm
from tui.console.dialogs.form import Field, Form
from tui.console.dialogs.order_form import order_fields
from tui.console.dialogs.pin import PinDialog
from tui.console.keys.binding import key
from tui.console.text import plain

_ORDER, _VEHICLE = "The selected order", "The selected vehicle"
_CLEAR = "-"
"""In an update an empty cell changes nothing, and this one restores the default."""
_FINAL = "This cannot be undone."


class RequestKeys(DayApp):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("a", "add_order", "Add", "Add an order", _ORDER),
        key("u", "update_order", "Update", "Update the order", _ORDER),
        key("x", "cancel_order", "Cancel", "Cancel the order", _ORDER),
        key("d", "mark_done", "Done", "Mark the order done", _ORDER),
        key("v", "pin", "Pin", "Pin the order to a vehicle", _ORDER),
        key("f", "free", "Free", "Free the order from its pin", _ORDER),
        key("l", "delay", "Delay", "Report a delay", _VEHICLE),
        key("b", "breakdown", "Breakdown", "Report a breakdown", _VEHICLE),
    ]

    def action_add_order(self) -> None:
        fields = order_fields(self.snapshot.problem)
        self.push_screen(
            Form("Add an order", fields, lambda cells: self._send(Request.add(cells)), "Add")
        )

    @work
    async def action_update_order(self) -> None:
        if (view := await self._which_order()) is None:
            return
        fields = order_fields(self.snapshot.problem, view.order)

        async def accept(values: Mapping[str, str]) -> None:
            edited = [field for field in fields if values[field.name] != field.initial]
            if changes := {field.name: values[field.name] or _CLEAR for field in edited}:
                await self._send(Request.update(view.order.id, changes))

        title = f"Update {labels.order_title(view.order)}"
        self.push_screen(Form(title, fields, accept, "Update"))

    @work
    async def action_cancel_order(self) -> None:
        if view := await self._which_order():
            title = f"Cancel {labels.order_title(view.order)}?"
            await self._preview_and_ask(Request.cancel(view.order.id), title, "Cancel order")

    @work
    async def action_mark_done(self) -> None:
        if (view := await self._which_order()) is None:
            return

        async def accept(values: Mapping[str, str]) -> None:
            await self._send(Request.done(view.order.id, values["time"]))

        title = f"Mark {labels.order_title(view.order)} done?"
        fields = [Field("time", "Done at", hint="now")]
        advice = f"Its vehicle's times are set from this. {_FINAL}"
        self.push_screen(Form(title, fields, accept, "Mark done", advice))

    @work
    async def action_pin(self) -> None:
        view = await self._which_order()
        if view and (request := await self.push_screen_wait(PinDialog(self.dispatcher, view))):
            await self._send_or_tell(request)

    @work
    async def action_free(self) -> None:
        if (view := await self._which_order()) is None:
            return
        name = labels.order_title(view.order)
        if view.order.vehicle is None:
            self.tell(f"{name} is not pinned")
        else:
            await self._preview_and_ask(Request.free(view.order.id), f"Free {name}?", "Free")

    def action_delay(self) -> None:
        unit = "Minutes" if self.snapshot.problem.clock_times else "Time"
        fields = [Field("minutes", unit, hint="how much later it runs"), self._vehicle_field()]

        async def accept(values: Mapping[str, str]) -> None:
            await self._send(Request.delay(values["vehicle"], values["minutes"]))

        self.push_screen(Form("Report a delay", fields, accept, "Report", _FINAL))

    def action_breakdown(self) -> None:
        async def accept(values: Mapping[str, str]) -> None:
            await self._send(Request.breakdown(values["vehicle"]))

        advice = f"The vehicle does no more today, and its open orders go to others. {_FINAL}"
        self.push_screen(
            Form("Report a breakdown?", [self._vehicle_field()], accept, "Report", advice)
        )

    def _vehicle_field(self) -> Field:
        view = self.snapshot.orders.get(self.selected_order or "")
        vehicle = (view and view.vehicle) or self.selected_vehicle or ""
        names = SuggestFromList(map(plain, self.snapshot.problem.vehicle_by_id))
        return Field("vehicle", "Vehicle", vehicle, suggester=names)

    async def _which_order(self) -> OrderView | None:
        """The selected order; in a view that has none, the user is asked for an id."""
        chosen = self.snapshot.orders.get(self.selected_order or "")

        def accept(values: Mapping[str, str]) -> None:
            nonlocal chosen
            if (chosen := self.snapshot.orders.get(values["id"])) is None:
                raise InputError(f"there is no order {values['id']}; view 4 lists them all")

        if chosen is None:
            await self.push_screen_wait(Form("Which order?", [Field("id", "Id")], accept, "Next"))
        return chosen

    async def _preview_and_ask(self, request: Request, title: str, verb: str) -> None:
        answer = await asyncio.shield(asyncio.wrap_future(self.dispatcher.preview(request)))
        if not answer.accepted:
            self.tell(answer.text, "warning")
        elif await self.push_screen_wait(Confirm(title, f"If you go on: {answer.text}", verb)):
            await self._send_or_tell(request)

    async def _send(self, request: Request) -> None:
        answer = await asyncio.shield(asyncio.wrap_future(self.dispatcher.submit(request)))
        if not answer.accepted:
            raise answer.error or InputError(answer.text)
        self.tell(answer.text)
        self.redraw()

    async def _send_or_tell(self, request: Request) -> None:
        try:
            await self._send(request)
        except InputError as error:
            self.tell(str(error), "warning")
