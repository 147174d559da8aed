"""Keys for the search and its settings."""

from typing import ClassVar

from textual import work
from textual.binding import BindingType

from engine.dispatch.state.settings import DaySettings
from engine.genetic.settings import SearchSettings
from engine.model.errors import InputError
from engine.model.settings import Settings
from tui.console.dialogs.effects import effects_question
from tui.console.keys.binding import SEARCH, TUNING_KEYS, key
from tui.console.keys.requests import RequestApp
from tui.console.views.search import SearchView
from tui.console.widgets.settings_panel import setting_label, setting_value

_CHANGE_THE_PLAN = ("max_vehicles", "idle", "trips", "progress", "late")
"""The other settings only steer the search from now on."""


class SearchKeys(RequestApp):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("z", "pause_search", "Pause", "Pause or resume the search", SEARCH),
        *TUNING_KEYS,
    ]

    def action_pause_search(self) -> None:
        self.controls.switch_pause()

    def action_step(self, name: str, direction: int) -> None:
        snapshot = self.snapshot
        self.step_setting(snapshot.search_settings, snapshot.progress.population, name, direction)

    def on_search_view_fleet_picked(self, message: SearchView.FleetPicked) -> None:
        self.apply_settings(
            self.snapshot.search_settings.changed({"max_vehicles": message.vehicles})
        )

    def apply_settings(self, settings: Settings) -> None:
        snapshot = self.snapshot
        is_day = isinstance(settings, DaySettings)
        before = snapshot.day_settings if is_day else snapshot.search_settings
        for name in _CHANGE_THE_PLAN:
            if snapshot.orders and getattr(settings, name, None) != getattr(before, name, None):
                self._ask_and_configure(settings, name)
                return
        self.controls.configure(settings)
        self.redraw()

    @work
    async def _ask_and_configure(self, settings: Settings, name: str) -> None:
        day = settings if isinstance(settings, DaySettings) else self.snapshot.day_settings
        search = settings if isinstance(settings, SearchSettings) else self.snapshot.search_settings
        title = f"Set {setting_label(name).lower()} to {setting_value(settings, name)}?"
        intent = f"{settings.rules()[name].help}. The day will be planned again."
        try:
            answer = await self.accepted(self.dispatcher.preview_settings(day, search))
            if await self.push_screen_wait(effects_question(title, intent, answer, "Set")):
                self.controls.configure(settings)
        except InputError as error:
            self.tell(str(error), "warning")
        self.redraw()
