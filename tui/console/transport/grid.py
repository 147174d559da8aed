"""The cost table as a widget: its cursor, keys and mouse."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message

from tui.console.text import Line
from tui.console.transport.cells import Cells
from tui.console.transport.grid_picture import GridPicture
from tui.console.widgets.drawing import Drawing

_WHEEL_STEP = 3
_FAR = 1_000_000


class CostGrid(Drawing, can_focus=True):
    HELP_TITLE = "Cost table"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,k", "move(-1, 0)", show=False),
        Binding("down,j", "move(1, 0)", show=False),
        Binding("left,h", "move(0, -1)", show=False, tooltip="One destination to the left"),
        Binding("right,l", "move(0, 1)", show=False, tooltip="One destination to the right"),
        Binding("pageup", "page(-1, 0)", show=False),
        Binding("pagedown", "page(1, 0)", show=False),
        Binding("H,shift+left", "page(0, -1)", show=False, tooltip="A page to the left"),
        Binding("L,shift+right", "page(0, 1)", show=False, tooltip="A page to the right"),
        Binding("home", f"move(-{_FAR}, -{_FAR})", show=False, tooltip="The first cell"),
        Binding("end", f"move({_FAR}, {_FAR})", show=False, tooltip="The last cell"),
        Binding("n", "lane(1)", "Next lane", tooltip="The next lane in use"),
        Binding("N", "lane(-1)", show=False, tooltip="The previous lane in use"),
        Binding("v", "figure", "Costs", tooltip="Show amounts, unit costs or fixed charges"),
    ]

    @dataclass
    class Moved(Message):
        """The user selected another cell."""

    def __init__(self, cells: Cells) -> None:
        super().__init__(cells.figure)
        self._cells, self._picture = cells, GridPicture(cells)
        self.cursor = 0, 0

    def redraw(self) -> None:
        self.draw(self._lay_out)

    def go_to(self, row: int, column: int) -> None:
        """Moves the cursor and brings it into sight, without a message."""
        rows, columns = self._cells.table.costs.shape
        self.cursor = max(0, min(row, rows - 1)), max(0, min(column, columns - 1))
        self.redraw()

    def action_move(self, down: int, across: int) -> None:
        self._select(self.cursor[0] + down, self.cursor[1] + across)

    def action_page(self, down: int, across: int) -> None:
        self._scroll(down * len(self._picture.rows), across * len(self._picture.columns))

    def action_figure(self) -> None:
        self._cells.next_figure()
        self.border_title = self._cells.figure
        self.redraw()

    def action_lane(self, direction: int) -> None:
        if lanes := list(self._cells.amounts):
            after, before = bisect_right(lanes, self.cursor), bisect_left(lanes, self.cursor) - 1
            self._select(*lanes[(after if direction > 0 else before) % len(lanes)])

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is not None and (cell := self._picture.cell_at(*offset)):
            self._select(*cell)

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self._scroll(*((0, 1) if event.shift or event.ctrl else (_WHEEL_STEP, 0)))

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self._scroll(*((0, -1) if event.shift or event.ctrl else (-_WHEEL_STEP, 0)))

    def on_mouse_scroll_right(self) -> None:
        self._scroll(0, 1)

    def on_mouse_scroll_left(self) -> None:
        self._scroll(0, -1)

    def _select(self, row: int, column: int) -> None:
        self.go_to(row, column)
        self.post_message(self.Moved())

    def _scroll(self, down: int, across: int) -> None:
        """Moves the window and the cursor together."""
        self._picture.shift(down, across)
        self.action_move(down, across)

    def _lay_out(self, width: int, height: int) -> list[Line]:
        lines = self._picture.lines(self.cursor, width, height)
        if self._picture.place != (self.border_subtitle or ""):
            self.border_subtitle = self._picture.place
        return lines
