"""A widget that draws its own lines, and repaints only those that changed."""

from collections.abc import Callable, Sequence

from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from tui.console.text import Line
from tui.console.theme import paint

Renderer = Callable[[int, int], Sequence[Line]]
"""Draws for a width and a height. It must pass users' text through `plain` or `fit`."""


class Drawing(Widget):
    def __init__(self, title: str = "", *, id: str | None = None) -> None:
        """With a title, it has a frame."""
        super().__init__(id=id, classes="panel" if title else None)
        self.border_title = title or None
        self.lines: Sequence[Line] = ()
        self._renderer: Renderer = lambda width, height: ()

    @property
    def text(self) -> str:
        return "\n".join("".join(text for text, _ in line) for line in self.lines)

    def draw(self, renderer: Renderer) -> None:
        """The renderer is called now if the widget has room, and again after each resize."""
        self._renderer = renderer
        width, height = self.size
        if not (width and height):
            return
        before, self.lines = self.lines, renderer(width, height)
        changed = [
            Region(0, y, width, 1)
            for y in range(height)
            if before[y : y + 1] != self.lines[y : y + 1]
        ]
        if changed:
            self.refresh(*changed)

    def on_resize(self) -> None:
        self.draw(self._renderer)

    def render_line(self, y: int) -> Strip:
        return paint(self, self.lines[y] if y < len(self.lines) else (), self.size.width)
