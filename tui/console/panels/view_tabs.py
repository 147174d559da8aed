"""The row that names the views and their keys."""

from collections.abc import Sequence

from textual import events

from tui.console.text import Line, Span, fit_line, line_width
from tui.console.widgets.drawing import Drawing


class ViewTabs(Drawing):
    DEFAULT_CSS = "ViewTabs { height: 1; }"

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__()
        self._names = names
        self._ends: list[int] = []
        self._tabs: Line = ()
        self._hint: Line = ()

    def show(self, current: str) -> None:
        spans: list[Span] = []
        self._ends = []
        for number, name in enumerate(self._names, start=1):
            if name == current:
                spans.append((f" {number} {name} ", "bold reverse accent"))
            else:
                spans += [(f" {number} ", "bold accent"), (f"{name} ", "dim")]
            spans.append((" ", ""))
            self._ends.append(line_width(spans))
        self._tabs = [(" ", ""), *spans]
        self.draw(self._row)

    def hint(self, line: Line) -> None:
        """Stands at the right end, where there is room."""
        self._hint = line
        self.draw(self._row)

    def _row(self, width: int, height: int) -> list[Line]:
        room = width - line_width(self._tabs) - 1
        hint = fit_line(self._hint, room, right=True) if line_width(self._hint) <= room else []
        return [[*self._tabs, *hint]]

    def on_click(self, event: events.Click) -> None:
        for number, end in enumerate(self._ends, start=1):
            if event.x <= end:
                self.app.simulate_key(str(number))
                return
