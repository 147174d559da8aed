"""The operator's switches. A change shows at once, before the dispatcher has echoed it."""

from dataclasses import replace
from typing import Any

from engine.dispatch.service.dispatcher import Dispatcher
from engine.dispatch.snapshot.types import Activity, Snapshot
from engine.dispatch.state.settings import DaySettings
from engine.genetic.settings import SearchSettings
from engine.model.settings import Settings


class Controls:
    """Without this, the second of two quick key presses would start from a stale value."""

    def __init__(self, dispatcher: Dispatcher) -> None:
        self._dispatcher = dispatcher
        self._asked: dict[str, Any] = {}

    @property
    def snapshot(self) -> Snapshot:
        snapshot = self._dispatcher.snapshot
        told: dict[str, Any] = {
            "search": snapshot.search_settings,
            "day": snapshot.day_settings,
            "pace": snapshot.clock.pace,
            "held": snapshot.clock.held,
        }
        actual = told | {"paused": snapshot.activity == Activity.PAUSED}
        self._asked = {name: new for name, new in self._asked.items() if new != actual[name]}
        if self._asked.keys().isdisjoint(told):
            return snapshot
        told |= self._asked
        clock = replace(snapshot.clock, pace=told["pace"], held=told["held"])
        return replace(
            snapshot, clock=clock, search_settings=told["search"], day_settings=told["day"]
        )

    def configure(self, settings: Settings) -> None:
        if isinstance(settings, SearchSettings):
            self._asked["search"] = settings
            self._dispatcher.configure_search(settings)
        elif isinstance(settings, DaySettings):
            self._asked["day"] = settings
            self._dispatcher.configure_day(settings)

    def set_pace(self, pace: float) -> None:
        self._asked["pace"] = pace
        self._dispatcher.set_pace(pace)

    def hold(self, held: bool) -> None:
        self._asked["held"] = held
        self._dispatcher.hold(held)

    def switch_pause(self) -> None:
        """After a failure, this starts the search again."""
        stopped = self.snapshot.activity in (Activity.PAUSED, Activity.FAILED)
        self._asked["paused"] = not self._asked.get("paused", stopped)
        self._dispatcher.pause_search(self._asked["paused"])
