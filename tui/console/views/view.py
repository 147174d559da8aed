"""What the app asks of a view."""

from dataclasses import dataclass
from typing import ClassVar

from textual.containers import Container
from textual.geometry import Size
from textual.message import Message
from textual.widget import Widget

from engine.dispatch.snapshot.types import Snapshot
from engine.model.order import Part
from tui.console.panels.route_map import RouteMap


@dataclass
class VehicleSelected(Message):
    """The views share one selected vehicle; without an id this only asks for a redraw."""

    vehicle: str | None = None


class View(Container):
    HELP_TITLE: ClassVar[str]
    KEYS: ClassVar[tuple[str, ...]]

    @property
    def keys(self) -> tuple[str, ...]:
        """The app's actions that the footer offers at the moment."""
        return self.KEYS

    @property
    def order(self) -> str | None:
        """The order that the order keys act on, if the view has one."""
        return None

    @property
    def part(self) -> Part | None:
        """Which of its stops is selected, should that order be a shipment."""
        return None

    @property
    def room(self) -> Size:
        """The view's size, known even before a view that was hidden has been laid out."""
        assert isinstance(self.parent, Widget)
        return self.parent.size

    def on_resize(self) -> None:
        self.post_message(VehicleSelected())

    def on_route_map_picked(self, message: RouteMap.Picked) -> None:
        self.post_message(VehicleSelected(message.vehicle))

    def enter(self) -> None:
        """The user has come from another view. `show` is called next."""

    def show(self, snapshot: Snapshot, vehicle: str | None) -> None:
        """Called only while the view is in sight."""
        raise NotImplementedError
