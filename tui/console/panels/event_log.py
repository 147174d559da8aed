"""What happened today, and the one line of it that every view shows."""

from collections.abc import Sequence
from typing import ClassVar

from rich.cells import cell_len
from textual import events
from textual.binding import BindingType
from textual.content import Content

from engine.dispatch.snapshot.types import Event, Level, Snapshot
from engine.model.problem import Problem
from engine.model.units import show_time
from tui.console.labels import CHANGED
from tui.console.text import Line, fit, fit_line, plain, wrap
from tui.console.widgets.drawing import Drawing
from tui.console.widgets.table import ROW_KEYS

_LEVELS = {Level.INFO: ("", ""), Level.WARNING: ("! ", "warn"), Level.ERROR: ("✗ ", "bad")}
_FRAME_CORNERS = 2


class EventLog(Drawing, can_focus=True):
    """Follows the newest event until the user scrolls back."""

    BINDINGS: ClassVar[list[BindingType]] = [*ROW_KEYS]

    def __init__(self) -> None:
        super().__init__("Events")
        self._snapshot: Snapshot | None = None
        self._bottom: int | None = None
        self._foot = ""

    def show(self, snapshot: Snapshot) -> None:
        before, self._snapshot = self._snapshot, snapshot
        if before is None or _news(before) != _news(snapshot):
            self._redraw()

    def action_move(self, steps: int) -> None:
        if self._snapshot and (log := self._snapshot.events):
            position = max(0, len(self._up_to_bottom(log)) - 1 + steps)
            self._bottom = log[position].number if position < len(log) - 1 else None
            self._redraw()

    def action_page(self, direction: int) -> None:
        self.action_move(5 * direction)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self.action_move(-1)

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self.action_move(1)

    def _redraw(self) -> None:
        self.draw(self._page)

    def _up_to_bottom(self, log: Sequence[Event]) -> Sequence[Event]:
        if self._bottom is None:
            return log
        return [event for event in log if event.number <= self._bottom] or log[:1]

    def _page(self, width: int, height: int) -> list[Line]:
        if self._snapshot is None:
            return []
        change = _change(self._snapshot, width - _FRAME_CORNERS)
        foot = change if self._bottom is None else "end: newest"
        if foot != self._foot:
            self._foot, self.border_subtitle = foot, Content(foot) if foot else None
        lines: list[Line] = []
        for event in reversed(self._up_to_bottom(self._snapshot.events)):
            if len(lines) == height:
                break
            lines[:0] = _event_lines(self._snapshot.problem, event, width, height - len(lines))
        return lines


class LatestEventLine(Drawing):
    """The newest event, and what the last re-plan changed."""

    DEFAULT_CSS = "LatestEventLine { height: 2; padding: 0 1; }"

    def show(self, snapshot: Snapshot) -> None:
        others = (event for event in reversed(snapshot.events) if event.text != snapshot.change)
        newest = next(others, None)
        news = _event_lines(snapshot.problem, newest, 1000, 1)[0] if newest else []

        def lines(width: int, height: int) -> list[Line]:
            foot = [(_change(snapshot, width), "accent" if snapshot.changed_vehicles else "dim")]
            return [fit_line(line, width) for line in (news, foot)]

        self.draw(lines)


def _news(snapshot: Snapshot) -> tuple[object, ...]:
    return snapshot.events, snapshot.change, snapshot.changed_vehicles


def _change(snapshot: Snapshot, width: int) -> str:
    """The drivers to tell, whose list is never cut, and the last re-plan where there is room."""
    if not (names := snapshot.changed_vehicles):
        return fit(snapshot.change, width).rstrip()
    tell = f"{CHANGED} tell {plain(', '.join(names))}"
    keyed = f"{tell} (K: told)"
    wordings = (" · ".join(filter(None, [keyed, plain(snapshot.change)])), keyed, tell)
    count = f"{CHANGED} tell the {len(names)} drivers marked {CHANGED} in the list of vehicles"
    return next((text for text in wordings if cell_len(text) <= width), count)


def _event_lines(problem: Problem, event: Event, width: int, most: int) -> list[Line]:
    sign, tone = _LEVELS[event.level]
    time = f"{show_time(problem, event.time):>5} "
    texts = wrap(sign + event.text, width - len(time)) or [""]
    if len(texts) > most:
        texts[most - 1 :] = [fit(" ".join(texts[most - 1 :]), width - len(time))]
    return [
        [(" " * len(time) if row else time, "dim"), (text, tone)] for row, text in enumerate(texts)
    ]
