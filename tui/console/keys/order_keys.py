"""Keys that send requests about an order."""

from collections.abc import Mapping
from math import floor
from typing import ClassVar

from textual import work
from textual.binding import BindingType

from engine.dispatch.requests.orders import HOLD_MINUTES
from engine.dispatch.requests.types import CLEAR, Action, Request
from engine.dispatch.snapshot.types import OrderView
from engine.model.errors import InputError
from engine.model.order import Part
from engine.model.units import show_time
from tui.console import labels
from tui.console.dialogs.form import Field, Form
from tui.console.dialogs.menu import Choice, Menu
from tui.console.dialogs.order_form import (
    clears_the_pickup,
    names_a_pickup,
    order_fields,
    time_hint,
    with_kind,
)
from tui.console.dialogs.pin import PinDialog
from tui.console.dialogs.vehicle_form import vehicle_field
from tui.console.keys.binding import ORDER, key
from tui.console.keys.requests import Proposal, RequestApp
from tui.console.stops import stop_view, stop_views


class OrderKeys(RequestApp):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("a", "add_order", "Add", "Add an order", ORDER),
        key("h", "hold_time", "Keep time", "Hold or release a quoted time", ORDER),
        key("d", "mark_done", "Done", "Mark the order done", ORDER),
        key("F", "mark_failed", "Failed", "Failed: nobody home, refused", ORDER),
        key("n", "serve_next", "Next", "Serve the order next", ORDER),
        key("u", "update_order", "Update", "Update the order", ORDER),
        key("v", "pin", "Pin", "Pin the order to a vehicle", ORDER),
        key("f", "free", "Free", "Free the order from its pin", ORDER),
        key("x", "cancel_order", "Cancel", "Cancel the order", ORDER),
        key("A", "add_again", "Add again", "Bring back: add it again", ORDER),
    ]

    def action_add_order(self) -> None:
        def propose(cells: Mapping[str, str]) -> Proposal:
            name = f"{cells['id']} {cells['name']}".strip()
            request = Request.add(with_kind(cells, self.snapshot.problem.default_kind))
            what = "Shipment" if names_a_pickup(cells) else "Order"
            return Proposal(request, f"{what} {name} will be added.")

        fields = order_fields(self.snapshot.problem, every_rule=self.has_room_for_rules)
        self.open_form("Add an order", "Add", fields, propose)

    @work
    async def action_update_order(self) -> None:
        if (view := await self.which_order()) is None:
            return
        fields = order_fields(self.snapshot.problem, view.order, every_rule=self.has_room_for_rules)

        def propose(cells: Mapping[str, str]) -> Proposal:
            names = ", ".join(field.label.lower() for field in fields if field.name in cells)
            intent = f"This will change: {names}."
            if clears_the_pickup(cells):
                intent += " It will have no pickup, and be loaded at the depot."
            request = Request.update(view.order.id, with_kind(cells, view.order.kind))
            return Proposal(request, intent)

        self.open_form(f"Update {_name(view)}", "Update", fields, propose, only_changes=True)

    @work
    async def action_cancel_order(self) -> None:
        if view := await self.which_order():
            leaving = "Its pickup and its delivery" if view.order.has_two_stops else "The order"
            proposal = Proposal(Request.cancel(view.order.id), f"{leaving} will leave the plan.")
            await self.ask_and_send(f"Cancel {_name(view)}?", "Cancel order", proposal)

    @work
    async def action_add_again(self) -> None:
        if view := await self.which_order():
            request = Request.add({"id": view.order.id})
            how = "from where its goods are" if view.pickup else "as it was ordered"
            proposal = Proposal(request, f"The order will be planned again, {how}.")
            await self.ask_and_send(f"Bring back {_name(view)}?", "Bring back", proposal)

    @work
    async def action_hold_time(self) -> None:
        if (view := await self.which_stop()) is None:
            return
        if view.order.part == Part.PICKUP:
            self.tell("Only a delivery's time can be held; u changes the pickup's window")
            return
        if view.own_window is None:
            verb, minutes = "Hold", None
            unit = " minutes" * self.snapshot.problem.clock_times
            intent = f"Later plans will keep within {HOLD_MINUTES}{unit} of this time."
        else:
            verb, minutes = "Release", CLEAR
            intent = "The order may again move anywhere within the customer's own window."
        proposal = Proposal(_about(view, Action.HOLD, minutes=minutes), intent)
        await self.ask_and_send(f"{verb} the time of {_name(view)}?", verb, proposal)

    @work
    async def action_serve_next(self) -> None:
        if (view := await self.which_stop()) is None:
            return

        def propose(cells: Mapping[str, str]) -> Proposal:
            request = _about(view, Action.NEXT, **cells)
            return Proposal(request, "It will come straight after any stop that is under way.")

        title = f"Serve {_name(view)} next"
        if fields := self._vehicle_if_unknown(view):
            self.open_form(title, "Serve next", fields, propose)
        else:
            await self.ask_and_send(f"{title}?", "Serve next", propose({}))

    @work
    async def action_mark_done(self) -> None:
        if (view := await self.which_stop()) is None:
            return

        def propose(cells: Mapping[str, str]) -> Proposal:
            intent = f"It will count as served {when(cells)}, and later stops follow from that."
            return Proposal(_about(view, Action.DONE, **cells), intent)

        fields = [
            Field("time", "Done at", hint=f"{time_hint(self.snapshot.problem)}; empty for now")
        ]
        fields += self._vehicle_if_unknown(view)
        self.open_form(
            f"Mark {_name(view)} done", "Mark done", fields, propose, self._assumption(view)
        )

    @work
    async def action_mark_failed(self) -> None:
        if (view := await self.which_stop()) is None:
            return

        def propose(cells: Mapping[str, str]) -> Proposal:
            again = ", and it will be tried again" if cells["ready"] or cells["due"] else ""
            intent = f"The visit will count as failed {when(cells)}{again}."
            return Proposal(_about(view, Action.FAIL, **cells), intent)

        time = time_hint(self.snapshot.problem)
        fields = [
            Field("reason", "Reason", hint="such as nobody home"),
            Field("time", "Failed at", self._assumed_end(view), hint=f"{time}; empty for now"),
            Field("ready", "Try again from", hint=f"{time}; optional"),
            Field("due", "Try again until", hint=f"{time}; optional"),
            *self._vehicle_if_unknown(view),
        ]
        advice = "With no time for another try, the order waits until you bring it back."
        advice = f"{self._assumption(view)} {advice}".strip()
        self.open_form(f"Mark {_name(view)} failed", "Mark failed", fields, propose, advice)

    @work
    async def action_pin(self) -> None:
        if (view := await self.which_order()) is None:
            return
        dialog = PinDialog(self.dispatcher, view)
        if vehicle := await self.push_screen_wait(dialog):
            try:
                await self.send(Request.pin(view.order.id, vehicle), dialog.answers[vehicle])
            except InputError as error:
                self.tell(str(error), "warning")

    @work
    async def action_free(self) -> None:
        if (view := await self.which_order()) is None:
            return
        if view.order.vehicle is None:
            self.tell(f"{_name(view)} is not pinned")
        else:
            proposal = Proposal(Request.free(view.order.id), "Any vehicle may then serve it.")
            await self.ask_and_send(f"Free {_name(view)}?", "Free", proposal)

    async def which_order(self) -> OrderView | None:
        """The selected order; in a view that has none, the user is asked for an id."""
        chosen = self.snapshot.orders.get(self.selected_order or "")

        def accept(values: Mapping[str, str]) -> None:
            nonlocal chosen
            if (chosen := self.snapshot.orders.get(values["id"])) is None:
                raise InputError(f"there is no order {values['id']}; view 4 lists them all")

        if chosen is None:
            await self.push_screen_wait(Form("Which order?", [Field("id", "Id")], accept, "Next"))
        return chosen

    async def which_stop(self) -> OrderView | None:
        """As `which_order`, but one stop of a shipment: the selected one, or the user is asked."""
        part = self.selected_part if self.selected_order else None
        if (view := await self.which_order()) is None:
            return None
        if part is None and len(stops := list(stop_views([view]))) > 1:
            choices = [
                Choice(one, labels.standing(self.snapshot.problem, stop), one[0])
                for one, stop in zip(Part, stops, strict=True)
            ]
            chosen = await self.push_screen_wait(Menu(f"Which stop of {_name(view)}?", "", choices))
            if chosen is None:
                return None
            part = Part(chosen)
        return stop_view(view, part)

    def _assumed_end(self, view: OrderView) -> str:
        """Rounded down, so that it is never in the future."""
        if not (view.stop and labels.is_assumed(view)):
            return ""
        return show_time(self.snapshot.problem, floor(view.stop.finish * 10) / 10)

    def _assumption(self, view: OrderView) -> str:
        if not (view.stop and labels.is_assumed(view)):
            return ""
        start = labels.time(self.snapshot.problem, view.stop.start)
        return (
            f"The driver is assumed to have been there from {start} to "
            f"{labels.ABOUT}{self._assumed_end(view)}. A later time, or now, puts back the stops "
            "after it."
        )

    def _vehicle_if_unknown(self, view: OrderView) -> list[Field]:
        return [] if view.vehicle or view.carrier else [vehicle_field(self.snapshot.problem)]


def when(cells: Mapping[str, str]) -> str:
    return "now" if cells["time"].lower() in ("", "now") else f"at {cells['time']}"


def _name(view: OrderView) -> str:
    return labels.stop_title(view.order)


def _about(view: OrderView, action: Action, **cells: object) -> Request:
    return Request.of(action, id=view.order.id, part=view.order.part, **cells)
