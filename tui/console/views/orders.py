"""View 4: every order, and the inbox."""

from dataclasses import dataclass
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.message import Message
from textual.widgets import Input

from engine.dispatch.snapshot.types import InboxFile, Snapshot
from engine.model.order import Part
from tui.console.dialogs.dialog import Notice
from tui.console.panels.order_tables import InboxTable, OrderDetail, OrderTable
from tui.console.stops import of_row
from tui.console.views.view import VehicleSelected, View
from tui.console.widgets.table import Table


class Orders(View):
    HELP_TITLE = "Orders"
    KEYS = ("find", "add_order", "cancel_order", "mark_done", "pin", "free", "update_order")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "clear", "Show all", tooltip="Show all orders again"),
    ]

    @dataclass
    class ColumnsAsked(Message):
        file: InboxFile

    def __init__(self) -> None:
        super().__init__()
        self.table, self.detail, self.inbox = OrderTable(), OrderDetail(), InboxTable()
        self.inbox.border_subtitle = "enter: report"
        self.finder = Input(placeholder="Find by id, name, vehicle, state or reason", compact=True)
        self.finder.display = False

    def compose(self) -> ComposeResult:
        yield Vertical(self.table, self.finder, id="order-list")
        yield from (self.detail, self.inbox)

    @property
    def order(self) -> str | None:
        return of_row(self.table.selected)[0] if self.table.selected else None

    @property
    def part(self) -> Part | None:
        return of_row(self.table.selected)[1] if self.table.selected else None

    def show(self, snapshot: Snapshot, vehicle: str | None) -> None:
        self.table.show_orders(snapshot, self.finder.value)
        self.detail.show(snapshot, self.order, self.part)
        self.inbox.show_files(snapshot)

    def enter(self) -> None:
        self.finder.value, self.finder.display = "", False
        self.table.seek_trouble()

    def find(self) -> None:
        self.finder.display = True
        self.screen.set_focus(self.finder)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "clear" or self.finder.display

    def action_clear(self) -> None:
        self.screen.set_focus(self.table)
        self.finder.value, self.finder.display = "", False
        self.refresh_bindings()

    def on_input_changed(self) -> None:
        self.post_message(VehicleSelected())

    def on_input_submitted(self) -> None:
        self.screen.set_focus(self.table)

    def on_table_moved(self, message: Table.Moved) -> None:
        self.post_message(VehicleSelected())

    def on_table_chosen(self, message: Table.Chosen) -> None:
        if message.table is self.inbox and (file := self.inbox.files.get(message.key)):
            if file.failed_for_columns:
                self.post_message(self.ColumnsAsked(file))
                return
            report = "\n".join([file.summary or file.status, "", *file.report])
            self.app.push_screen(Notice(file.name, report))
