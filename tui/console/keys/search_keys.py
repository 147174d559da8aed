"""Keys for the clock and the search."""

from typing import ClassVar

from textual.binding import BindingType

from engine.model.settings import Settings
from tui.console.day_app import DayApp
from tui.console.keys.binding import SEARCH, TUNING_KEYS, key
from tui.console.views.search import SearchView

_CLOCK = "Clock"
_PACES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800, 3600)


class SearchKeys(DayApp):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("space", "hold", "Hold", "Hold or run the clock", _CLOCK),
        key("greater_than_sign,full_stop", "pace(1)", "Faster", "Speed up the clock", _CLOCK),
        key("less_than_sign,comma", "pace(-1)", "Slower", "Slow down the clock", _CLOCK),
        key("z", "pause_search", "Pause", "Pause or resume the search", SEARCH),
        *TUNING_KEYS,
    ]

    def action_hold(self) -> None:
        self.controls.hold(not self.snapshot.clock.held)
        self.redraw()

    def action_pace(self, direction: int) -> None:
        clock = self.snapshot.clock
        beyond = [pace for pace in _PACES[::direction] if (pace - clock.pace) * direction > 0]
        if not beyond:
            return
        if clock.live:
            self.tell("A live day follows the wall clock, at no other pace. Space holds it.")
        else:
            self._set_pace(beyond[0])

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
        self.controls.configure(settings)
        self.redraw()

    def _set_pace(self, pace: float) -> None:
        self.controls.set_pace(pace)
        self.redraw()
