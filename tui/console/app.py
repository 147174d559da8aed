"""The console of a running day."""

from collections.abc import Iterator
from pathlib import Path
from typing import ClassVar

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container

from engine.dispatch.service.dispatcher import Dispatcher
from engine.dispatch.snapshot.types import Snapshot
from engine.formats.exports.summary import plan_figures, waiting_advice
from engine.model.order import Part
from tui.console.base_app import BASE_STYLES
from tui.console.controls import Controls
from tui.console.day_app import Reopen
from tui.console.keys.binding import ORDER, key
from tui.console.keys.clock_keys import ClockKeys
from tui.console.keys.export_keys import ExportKeys
from tui.console.keys.file_keys import FileKeys
from tui.console.keys.link_keys import LinkKeys
from tui.console.keys.menu_keys import MenuKeys
from tui.console.keys.order_keys import OrderKeys
from tui.console.keys.search_keys import SearchKeys
from tui.console.keys.vehicle_keys import VehicleKeys
from tui.console.pacing import Pacing, freeze_loaded_objects
from tui.console.panels.alert_bar import AlertBar
from tui.console.panels.event_log import LatestEventLine
from tui.console.panels.order_tables import OrderTable
from tui.console.panels.status_bar import StatusBar, next_step
from tui.console.panels.stop_table import StopTable
from tui.console.panels.view_tabs import ViewTabs
from tui.console.stops import row_key
from tui.console.views.map_view import MapView
from tui.console.views.orders import Orders
from tui.console.views.overview import Overview
from tui.console.views.search import SearchView
from tui.console.views.timeline import Timeline
from tui.console.views.view import VehicleSelected, View
from tui.console.widgets.key_bar import KeyBar
from tui.console.widgets.table import Table

VIEWS = (Overview, MapView, Timeline, Orders, SearchView)
_ORDERS = VIEWS.index(Orders) + 1
_SECONDS_BETWEEN_FRAMES = 0.25


def _view_keys() -> Iterator[Binding]:
    for number, view in enumerate(VIEWS, start=1):
        yield key(
            str(number),
            f"view({number})",
            view.HELP_TITLE,
            f"Show the {view.HELP_TITLE.lower()}",
            "Views",
        )
    yield key("slash", "find", "Find", "Find an order", "Views")


def _urgent_parts(snapshot: Snapshot) -> tuple[object, ...]:
    """What is shown without delay when it changes."""
    news = snapshot.events[-1:], snapshot.changed_vehicles
    return news, snapshot.activity, snapshot.alerts, not snapshot.orders


class DayConsole(
    SearchKeys, ClockKeys, FileKeys, ExportKeys, VehicleKeys, LinkKeys, OrderKeys, MenuKeys
):
    """Reads the dispatcher's latest snapshot on a timer, and draws only the view in sight."""

    CSS_PATH = [BASE_STYLES, Path(__file__).with_name("day.tcss")]  # noqa: RUF012
    BINDINGS: ClassVar[list[BindingType]] = [
        key("g", "go_to_vehicle", "Its vehicle", "Go to the order's vehicle", ORDER),
        *_view_keys(),
    ]

    def __init__(
        self,
        dispatcher: Dispatcher,
        reopen: Reopen | None = None,
        settings_path: Path | None = None,
    ) -> None:
        """The console starts the dispatcher; its caller stops `dispatcher` after the run."""
        super().__init__(dispatcher, reopen, settings_path)
        self.status, self.alerts, self.latest = StatusBar(), AlertBar(), LatestEventLine()
        self.tabs = ViewTabs([view.HELP_TITLE for view in VIEWS])
        self._stage = Container(id="stage")
        self.views: list[View] = []
        self._number = 1
        self._offers: tuple[bool, ...] = ()
        """What the keys in the footer depended on when it was last drawn."""
        self._pacing = Pacing()
        self._advised: Dispatcher | None = None
        self.shown: Snapshot | None = None

    @property
    def view(self) -> View:
        return self.views[self._number - 1]

    @property
    def selected_order(self) -> str | None:
        return self.view.order

    @property
    def selected_part(self) -> Part | None:
        return self.view.part

    def compose(self) -> ComposeResult:
        yield from (self.status, self.alerts, self.tabs, self._stage, self.latest)
        yield KeyBar(self._offered_keys)

    async def on_mount(self) -> None:
        await self._mount_views()
        # Loading the kernels holds the interpreter for a long time: let the screen appear first.
        self.call_after_refresh(self.dispatcher.start)
        self.set_interval(_SECONDS_BETWEEN_FRAMES, self._tick)

    async def switch_day(self, dispatcher: Dispatcher) -> None:
        self.dispatcher, self.controls = dispatcher, Controls(dispatcher)
        self.selected_vehicle = None
        dispatcher.start()
        await self._mount_views()

    def redraw(self) -> None:
        if not (self.views and self.is_running):
            return
        self._pacing.begin_frame()
        snapshot = self.shown = self.snapshot
        if self.selected_vehicle not in snapshot.problem.vehicle_by_id:
            self.selected_vehicle = None
        if self.selected_vehicle is None and snapshot.plan.routes:
            # The first plan is a draft, and its busiest vehicle is the likeliest to stay in use.
            self.selected_vehicle = max(snapshot.vehicles, key=lambda view: view.stops).vehicle.id
            freeze_loaded_objects()
        for part in (self.status, self.alerts, self.latest):
            part.show(snapshot)
        self.tabs.hint(next_step(snapshot, None if self._number == _ORDERS else str(_ORDERS)))
        self.view.show(snapshot, self.selected_vehicle)
        offers = (bool(snapshot.undo), snapshot.clock.question is None, self._order_has_focus)
        if offers != self._offers:
            self._offers = offers
            self.screen_stack[0].refresh_bindings()

    def action_view(self, number: int) -> None:
        if number != self._number:
            self.views[number - 1].enter()
        self._number = number
        for view in self.views:
            view.display = view is self.view
        self.latest.display = not isinstance(self.view, Overview)
        self.tabs.show(self.view.HELP_TITLE)
        self.redraw()
        first = next(widget for widget in self.view.query("*") if widget.can_focus)
        self.view.screen.set_focus(first)
        self.view.screen.refresh_bindings()

    def is_worth_listing(self, binding: Binding) -> bool:
        is_for_an_order = binding.group is not None and binding.group.description == ORDER
        return bool(self.snapshot.orders) or not is_for_an_order or binding.action == "add_order"

    def action_find(self) -> None:
        self.action_view(_ORDERS)
        assert isinstance(self.view, Orders)
        self.view.find()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Where no menu applies, enter belongs to the widget that has the focus."""
        if action == "catch_up":
            return self.snapshot.clock.question is not None
        if action != "menu":
            return True
        if len(self.screen_stack) > 1 or not self.views:
            return False
        return self._order_has_focus or isinstance(self.view, MapView | Timeline)

    def action_menu(self) -> None:
        if self._order_has_focus:
            self.order_menu()
        else:
            self.action_vehicle_menu()

    def on_table_chosen(self, message: Table.Chosen) -> None:
        """A double click."""
        if message.table is self.focused and self.check_action("menu", ()):
            self.action_menu()

    @work
    async def action_go_to_vehicle(self) -> None:
        if (order := await self.which_order()) is None:
            return
        if (vehicle := order.vehicle or order.carrier) is None:
            self.tell(f"No vehicle has order {order.order.id}")
            return
        part = self.selected_part or (order.open_stop.part if order.open_stop else None)
        row = row_key(order.order.id, part)
        self.selected_vehicle = vehicle
        self.action_view(VIEWS.index(Overview) + 1)
        assert isinstance(self.view, Overview)
        self.screen.set_focus(self.view.stops)
        self.view.stops.select(row)
        # Only once the table has its size can it scroll to the stop.
        self.call_after_refresh(self.view.stops.select, row)

    @property
    def _order_has_focus(self) -> bool:
        return isinstance(self.focused, OrderTable | StopTable) and bool(self.selected_order)

    def _offered_keys(self) -> list[str]:
        """The menus come early, since they lead to all the keys that find no room."""
        if not self.views:
            return []
        own, undo = self.view.keys, ["undo"] * bool(self.snapshot.undo)
        return ["catch_up", *own[:1], "menu", "vehicle_menu", "day_menu", *undo, *own[1:]]

    def on_vehicle_selected(self, message: VehicleSelected) -> None:
        self.selected_vehicle = message.vehicle or self.selected_vehicle
        self.redraw()

    def _tick(self) -> None:
        self.ask_about_the_clock()
        snapshot, shown = self.snapshot, self.shown
        if self._advised is not self.dispatcher and snapshot.has_searched:
            self._advised, problem = self.dispatcher, snapshot.problem
            remedy = "Hour cost in view 5, or --hour-cost"
            if advice := waiting_advice(problem, plan_figures(problem, snapshot.plan), remedy):
                self.dispatcher.announce(advice)
        if snapshot is shown:
            return
        if len(self.screen_stack) > 1:
            # Whatever changes behind a dialog has the whole screen shaded and drawn again.
            if self._pacing.is_due:
                self._pacing.begin_frame()
                self.status.show(snapshot)
        elif (
            self._pacing.is_due or shown is None or _urgent_parts(snapshot) != _urgent_parts(shown)
        ):
            self.redraw()

    async def _mount_views(self) -> None:
        """Fresh views, so that nothing of one day is left in the next."""
        self.views = []
        await self._stage.remove_children()
        views: list[View] = [view() for view in VIEWS]
        for view in views:
            view.display = False
        await self._stage.mount_all(views)
        self.views = views
        self.action_view(self._number)
