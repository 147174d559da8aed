"""A table that builds only the rows in sight, and holds still while its rows change."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from textual import events
from textual.binding import Binding, BindingType
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from tui.console.text import Line, Span, fit, fit_line
from tui.console.theme import paint

Cell = str | Line | Callable[[int], Line]
"""Text, spans, or a function that draws them for the column's width."""

_WIDE = 100
ROW_KEYS = (
    Binding("up,k", "move(-1)", show=False),
    Binding("down,j", "move(1)", show=False),
    Binding("pageup", "page(-1)", show=False),
    Binding("pagedown", "page(1)", show=False),
    Binding("home", "move(-1_000_000)", show=False),
    Binding("end", "move(1_000_000)", show=False),
)


class Column(NamedTuple):
    title: str
    width: int
    grow: int = 0
    """Its share of the spare width."""
    right: bool = False
    spare: int = 0
    """Where room is short, columns with the highest number go first; 0 always stays."""
    ruler: Callable[[int], Line] | None = None
    """Draws the heading in place of the title."""
    most: int = 1000
    """It grows no wider than this; later columns take what is left."""


@dataclass
class RowMessage(Message):
    table: "Table"
    key: str


class Table(ScrollView, can_focus=True):
    """Rows are named by keys, and the selection is a key, not a position."""

    DEFAULT_CSS = "Table { overflow-x: hidden; }"
    BINDINGS: ClassVar[list[BindingType]] = [*ROW_KEYS, Binding("enter", "choose", show=False)]

    class Moved(RowMessage):
        """The user selected another row."""

    class Chosen(RowMessage):
        """Enter or a double click."""

    def __init__(self, title: str, columns: Sequence[Column], *, empty: str = "") -> None:
        super().__init__(classes="panel" if title else None)
        self.border_title = title or None
        self.columns, self.empty = columns, empty
        self.keys: Sequence[str] = ()
        self.selected: str | None = None
        self._positions: dict[str, int] = {}
        self._cells: Callable[[str], Sequence[Cell]] = lambda key: ()
        self._drawn: dict[int, Line] = {}
        self._scrolled_by_hand = False

    @property
    def _heading(self) -> int:
        return int(any(column.title or column.ruler for column in self.columns))

    @property
    def _gap(self) -> int:
        return 2 if self.size.width >= _WIDE else 1

    @property
    def page(self) -> int:
        return max(1, self.size.height - self._heading)

    @property
    def text(self) -> str:
        """What is in sight."""
        lines = map(self._line, range(self.size.height))
        return "\n".join("".join(text for text, _ in line) for line in lines)

    def show(self, keys: Sequence[str], cells: Callable[[str], Sequence[Cell]]) -> None:
        self._cells = cells
        if keys != self.keys:
            self._replace_keys(keys)
        self._reveal()
        self._repaint_changes()

    def select(self, key: str | None, ahead: int = 0) -> None:
        """Moves the selection into sight, with `ahead` rows below it, without a message."""
        if key in self._positions:
            self.selected, position = key, self._positions[key]
            lowest = position + max(ahead, 0)
            self._scroll(min(position, max(self.scroll_offset.y, lowest - self.page + 1)))
            self._repaint_changes()

    def action_move(self, rows: int) -> None:
        if self.selected is not None:
            position = self._positions[self.selected] + rows
            key = self.keys[max(0, min(position, len(self.keys) - 1))]
            self.select(key)
            self.post_message(self.Moved(self, key))

    def action_page(self, direction: int) -> None:
        self.action_move(direction * self.page)

    def action_choose(self) -> None:
        if self.selected is not None:
            self.post_message(self.Chosen(self, self.selected))

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is None or offset.y < self._heading:
            return
        position = self.scroll_offset.y + offset.y - self._heading
        if self.selected is not None and position < len(self.keys):
            self.action_move(position - self._positions[self.selected])
            if event.chain == 2:
                self.action_choose()

    def on_resize(self) -> None:
        """A table that was hidden had no size, and so could not scroll."""
        self.call_after_refresh(self._reveal)

    on_show = on_resize

    def watch_scroll_y(self, old_value: float, new_value: float) -> None:
        """The wheel and the scroll bar take the selection along, so no key acts on a hidden row."""
        super().watch_scroll_y(old_value, new_value)
        if self._scrolled_by_hand and self.can_focus and self.selected is not None:
            top, position = round(new_value), self._positions[self.selected]
            if (nearest := max(top, min(position, top + self.page - 1))) != position:
                self.selected = self.keys[min(nearest, len(self.keys) - 1)]
                self.post_message(self.Moved(self, self.selected))

    def on_mouse_scroll_down(self) -> None:
        self._scrolled_by_hand = True

    on_mouse_scroll_up = on_scroll_to = on_scroll_up = on_scroll_down = on_mouse_scroll_down

    def on_hide(self) -> None:
        self._scrolled_by_hand = False

    def _reveal(self) -> None:
        if self.can_focus and self.selected is not None:
            position = self._positions[self.selected]
            self._scroll(min(position, max(self.scroll_offset.y, position - self.page + 1)))

    def render_line(self, y: int) -> Strip:
        self._drawn[y] = self._line(y)
        return paint(self, self._drawn[y], self.size.width)

    def _replace_keys(self, keys: Sequence[str]) -> None:
        """The selected row, or else the top one, stays on its line of the screen."""
        top, before, self._scrolled_by_hand = self.scroll_offset.y, self._positions, False
        was_at = before.get(self.selected or "", 0)
        in_sight = top <= was_at < top + self.page
        anchor = self.selected if in_sight else next(iter(self.keys[top:]), None)
        self.keys, self._positions = keys, {key: position for position, key in enumerate(keys)}
        if self.selected not in self._positions:
            self.selected = keys[min(was_at, len(keys) - 1)] if keys else None
        self.virtual_size = Size(0, len(keys) + self._heading)
        # At the very top, newcomers are let in for as long as the selection stays in sight.
        if anchor in self._positions and (top or self._positions[anchor] >= self.page):
            top += self._positions[anchor] - before[anchor]
        self._scroll(top)

    def _scroll(self, top: int) -> None:
        top = max(0, min(top, len(self.keys) - self.page))
        if top != self.scroll_offset.y and self.size.height:
            self._scrolled_by_hand = False
            self.scroll_to(y=top, animate=False, force=True, immediate=True)

    def _repaint_changes(self) -> None:
        width, height = self.size
        changed = [y for y in range(height) if self._drawn.get(y) != self._line(y)]
        if changed:
            self.refresh(*(Region(0, y, width, 1) for y in changed))

    def _line(self, y: int) -> Line:
        widths = column_widths(self.columns, self.scrollable_content_region.width - 1, self._gap)
        if y < self._heading:
            titles = [column.ruler or [(column.title, "dim")] for column in self.columns]
            return self._spans(" ", titles, widths)
        position = self.scroll_offset.y + y - self._heading
        if position >= len(self.keys):
            return [(f" {self.empty}", "dim")] if position == 0 else []
        key = self.keys[position]
        if key != self.selected or not self.can_focus:
            return self._spans(" ", self._cells(key), widths)
        shade = "on-cursor" if self.has_focus else "on-band"
        spans = self._spans("▸", self._cells(key), widths)
        return [(text, f"{tone} {shade}") for text, tone in spans]

    def _spans(self, pointer: str, cells: Sequence[Cell], widths: Sequence[int]) -> list[Span]:
        spans, gap = [(pointer, "accent")], " " * self._gap
        for column, cell, width in zip(self.columns, cells, widths, strict=True):
            if not width:
                continue
            if len(spans) > 1:
                spans.append((gap, ""))
            if isinstance(cell, str):
                spans.append((fit(cell, width, column.right), ""))
            else:
                spans += cell(width) if callable(cell) else fit_line(cell, width, column.right)
        return spans


def column_widths(columns: Sequence[Column], room: int, gap: int = 1) -> list[int]:
    """Widths that fill the room, with gaps between columns; 0 for a column left out."""
    widths = [column.width for column in columns]

    def left_over() -> int:
        return room + gap - sum(width + gap for width in widths if width)

    for position in sorted(range(len(columns)), key=lambda at: -columns[at].spare):
        if columns[position].spare and left_over() < 0:
            widths[position] = 0
    spare = left_over()
    growing = [at for at, column in enumerate(columns) if column.grow and widths[at]]
    shares = sum(columns[at].grow for at in growing)
    for at in growing:
        extra = min(spare * columns[at].grow // shares, columns[at].most - widths[at])
        widths[at] = max(1, widths[at] + extra)
        spare, shares = spare - extra, shares - columns[at].grow
    return widths
