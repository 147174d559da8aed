"""The state that all keys of the day's console work on."""

from pathlib import Path
from typing import Protocol

from engine.dispatch.service.dispatcher import Dispatcher
from engine.dispatch.snapshot.types import Level, Snapshot, VehicleView
from engine.formats.read_options import ReadOptions
from engine.model.order import Part
from tui.console.base_app import ConsoleApp
from tui.console.controls import Controls


class Reopen(Protocol):
    def __call__(
        self,
        path: Path,
        fleet: Path | None,
        running: Dispatcher,
        settled: ReadOptions | None = None,
    ) -> Dispatcher:
        """Opens a problem file, with a fleet file or none, and then stops the running day."""


class DayApp(ConsoleApp):
    def __init__(
        self, dispatcher: Dispatcher, reopen: Reopen | None, settings_path: Path | None
    ) -> None:
        super().__init__(settings_path)
        self.dispatcher, self.controls = dispatcher, Controls(dispatcher)
        self.reopen = reopen
        self.selected_vehicle: str | None = None

    @property
    def snapshot(self) -> Snapshot:
        return self.controls.snapshot

    @property
    def selected_order(self) -> str | None:
        raise NotImplementedError

    @property
    def selected_part(self) -> Part | None:
        raise NotImplementedError

    @property
    def chosen_vehicle(self) -> VehicleView | None:
        """That of the selected order, or else the selected one."""
        order = self.snapshot.orders.get(self.selected_order or "")
        name = (order and (order.vehicle or order.carrier)) or self.selected_vehicle
        return next((view for view in self.snapshot.vehicles if view.vehicle.id == name), None)

    def announce(self, text: str, level: Level = Level.INFO) -> None:
        """For the event log, whose last line is in every view. A notice would only hide it."""
        self.dispatcher.announce(text, level)

    async def switch_day(self, dispatcher: Dispatcher) -> None:
        """Starts another day and shows it; the present one has been stopped."""
        raise NotImplementedError
