"""Choosing a vehicle for an order, with the cost of each choice shown before it is made."""

import asyncio
from collections.abc import Sequence

from textual import work
from textual.app import ComposeResult

from engine.dispatch.requests.types import Answer, Request
from engine.dispatch.service.dispatcher import Dispatcher
from engine.dispatch.snapshot.types import OrderView
from engine.model.units import show_distance, show_time
from tui.console import labels
from tui.console.dialogs.dialog import Dialog, frame
from tui.console.dialogs.effects import effect_lines
from tui.console.text import Line, wrap
from tui.console.widgets.drawing import Drawing
from tui.console.widgets.table import Cell, Column, Table


class PinDialog(Dialog[str]):
    """Its result is the vehicle's id."""

    DEFAULT_CSS = """
    PinDialog Table { height: 11; }
    PinDialog Drawing { height: 6; border-top: solid $border-blurred; }
    """

    def __init__(self, dispatcher: Dispatcher, order: OrderView) -> None:
        super().__init__()
        self._dispatcher, self._order = dispatcher, order
        self._snapshot = dispatcher.snapshot
        self._fleet = labels.busy_first(self._snapshot)
        self.answers: dict[str, Answer] = {}
        columns = (
            Column("Vehicle", 16, grow=1),
            Column("State", 10),
            Column("Time", 7, right=True),
            Column("To tell", 7, right=True),
            Column("Cost", 12, right=True),
        )
        self.table, self._detail = Table("", columns), Drawing()

    def compose(self) -> ComposeResult:
        title = f"Pin {labels.order_title(self._order.order)}"
        yield frame(title, "↑ ↓: vehicle · enter: pin · esc: back", self.table, self._detail)

    def on_mount(self) -> None:
        self._redraw()
        self.call_after_refresh(self._begin)

    def _begin(self) -> None:
        self.table.select(self._order.vehicle)
        self._price()

    def on_table_moved(self) -> None:
        self._redraw()
        self._price()

    def on_table_chosen(self, message: Table.Chosen) -> None:
        answer = self.answers.get(message.key)
        if answer and answer.accepted and self.is_active:
            self.dismiss(message.key)

    @work(exclusive=True)
    async def _price(self) -> None:
        """The selected vehicle first, then the others in sight, one at a time."""
        top = self.table.scroll_offset.y
        for vehicle in (self.table.selected, *self.table.keys[top : top + self.table.page]):
            if vehicle is not None and vehicle not in self.answers:
                pending = asyncio.wrap_future(self._dispatcher.preview(self._request(vehicle)))
                self.answers[vehicle] = await asyncio.shield(pending)
                self._redraw()

    def _request(self, vehicle: str) -> Request:
        return Request.pin(self._order.order.id, vehicle)

    def _redraw(self) -> None:
        self.table.show(list(self._fleet), self._cells)
        self._detail.draw(self._explain)

    def _cells(self, vehicle: str) -> Sequence[Cell]:
        answer, problem, time = self.answers.get(vehicle), self._snapshot.problem, ""
        if answer is None:
            cost = ("…", "dim")
        elif not answer.accepted:
            cost = ("✗ cannot", "bad")
        elif vehicle == self._order.order.vehicle:
            stop = self._order.stop
            cost, time = ("pinned", "dim"), show_time(problem, stop.start) if stop else ""
        elif answer.vehicle is None or answer.start is None:
            cost = ("✗ unplanned", "bad")
        else:
            sign = "−" if round(answer.added_distance, 1) < 0 else "+"
            text = sign + show_distance(problem, abs(answer.added_distance))
            cost = (f"! {text}", "warn") if answer.is_warning else (text, "")
            time = show_time(problem, answer.start)
        to_tell = str(len(answer.changed_vehicles)) if answer and time else ""
        name = [(vehicle, ""), (" (has it now)" * (vehicle == self._order.vehicle), "dim")]
        return name, [labels.vehicle_state(self._fleet[vehicle])], time, to_tell, [cost]

    def _explain(self, width: int, height: int) -> list[Line]:
        answer = self.answers.get(self.table.selected or "")
        if answer is None:
            return [[("Working out the cost…", "dim")]]
        text = ". ".join(effect_lines(answer)) if answer.accepted else answer.text
        tone = "bad" if not answer.accepted else "warn" if answer.is_warning else ""
        return [[(line, tone)] for line in wrap(text, width)]
