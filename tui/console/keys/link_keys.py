"""The key that shows a driver's link, and revokes it."""

from typing import ClassVar

from textual import work
from textual.binding import BindingType

from engine.dispatch.state.labels import vehicle_label
from engine.model.errors import InputError
from engine.model.units import show_time
from tui.console.day_app import DayApp
from tui.console.dialogs.dialog import Confirm
from tui.console.keys.binding import VEHICLE, key


class LinkKeys(DayApp):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("Q", "link", "Link", "The driver's link and QR code", VEHICLE)
    ]

    @work
    async def action_link(self) -> None:
        if (view := self.chosen_vehicle) is None:
            self.tell("Select a vehicle first, in view 1")
            return
        try:
            if self.dispatcher.links.base_url:
                await self._show_link(view.vehicle.id)
            else:
                self.tell("Drivers have pages only when the day is run with --serve")
        except InputError as error:
            self.tell(str(error), "warning")

    async def _show_link(self, name: str) -> None:
        from tui.console.dialogs.link import LinkDialog

        dispatcher, label = self.dispatcher, vehicle_label(name)
        title = f"Link of {label}"
        question = "The link and its printed code stop working at once. The driver needs a new one."
        while await self.push_screen_wait(
            LinkDialog(title, dispatcher.links.link(name), self._contact(name))
        ):
            if await self.push_screen_wait(
                Confirm(f"Revoke the link of {label}?", question, "Revoke", is_warning=True)
            ):
                dispatcher.links.revoke(name)
                dispatcher.contacts.forget(name)
                self.announce(f"the link of {label} is revoked; give its driver the new one")

    def _contact(self, name: str) -> str:
        snapshot = self.snapshot
        if (phone := snapshot.phones.get(name)) is None:
            return "No phone has opened it in this run."
        seen = "has" if phone.has_seen else "has not"
        return f"Heard at {show_time(snapshot.problem, phone.heard)}; {seen} confirmed the route."
