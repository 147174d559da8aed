"""Keys that list what can be done, and the one that takes back what was done."""

from typing import ClassVar

from textual import work
from textual.binding import BindingType

from engine.dispatch.requests.types import Action, Request
from engine.dispatch.snapshot.types import OrderView, Snapshot, VehicleState, VehicleView
from engine.dispatch.state.labels import vehicle_label
from engine.model.errors import InputError
from engine.model.text import counted
from tui.console import labels
from tui.console.dialogs.menu import Choice, Menu
from tui.console.keys import menus
from tui.console.keys.binding import MENUS, key
from tui.console.keys.requests import Proposal, RequestApp
from tui.console.stops import stop_views


class MenuKeys(RequestApp):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter", "menu", "Actions", "Actions for the selected row", MENUS, priority=True),
        key("V", "vehicle_menu", "Vehicle…", "Actions for the vehicle", MENUS),
        key("D", "day_menu", "Day…", "Actions for the whole day", MENUS),
        key("U,ctrl+z", "undo", "Undo", "Undo the last request", MENUS),
    ]

    def order_menu(self) -> None:
        if view := self.snapshot.orders.get(self.selected_order or ""):
            title = labels.order_title(view.order)
            actions = menus.order_actions(view, self.selected_part)
            self._offer(title, _standing(self.snapshot, view), actions)

    def action_vehicle_menu(self) -> None:
        if view := self.chosen_vehicle:
            actions = menus.vehicle_actions(self.snapshot, view)
            self._offer(vehicle_label(view.vehicle.id), _progress(view), actions)
        else:
            self.tell("Select a vehicle first, in view 1")

    def action_day_menu(self) -> None:
        self._offer("The day", "", menus.day_actions(self.snapshot))

    @work
    async def action_undo(self) -> None:
        if not (last := self.snapshot.undo):
            self.tell("There is nothing to undo")
            return

        def check() -> None:
            if self.snapshot.undo != last:
                raise InputError("another request has come in since, so nothing was undone")

        proposal = Proposal(Request.of(Action.UNDO), f"This will be taken back: “{last}”")
        await self.ask_and_send("Undo the last request?", "Undo", proposal, check)

    def _offer(self, title: str, text: str, actions: menus.Actions) -> None:
        keys: dict[str, str] = {}
        for entry in self.active_bindings.values():
            keys.setdefault(entry.binding.action, self.get_key_display(entry.binding))
        choices = [Choice(name, words, keys[name]) for name, words in actions if name in keys]

        async def run(action: str | None) -> None:
            if action:
                await self.run_action(action)

        self.push_screen(Menu(title, text, choices), run)


def _standing(snapshot: Snapshot, view: OrderView) -> str:
    """What to tell a customer who rings."""
    problem, lines = snapshot.problem, []
    for stop in stop_views([view]):
        facts = labels.standing(problem, stop), labels.order_note(problem, stop)[0]
        lines += [" · ".join(filter(None, facts)), labels.stop_details(problem, stop.order)]
    return "\n".join(lines)


def _progress(view: VehicleView) -> str:
    state, reported = labels.vehicle_state(view)[0].capitalize(), labels.reported_stops(view)
    if view.state not in (VehicleState.BROKEN, VehicleState.SILENT, VehicleState.IDLE):
        state += ", by estimate"
    served = f"{reported} reported done, {view.served - reported} assumed"
    return f"{state}. {counted(view.stops, 'stop')}: {served}, {view.stops - view.served} open"
