"""A line that explains the signs of a picture."""

from collections.abc import Iterable

from tui.console.text import Line, joined, line_width
from tui.console.widgets.drawing import Drawing


class Legend(Drawing):
    DEFAULT_CSS = "Legend { height: 1; padding: 0 1; }"

    def __init__(self, entries: Iterable[tuple[str, str, str]]) -> None:
        """Each entry is a sign, its tone and its meaning."""
        super().__init__()
        self._entries = [[(sign, tone), (f" {meaning}", "dim")] for sign, tone, meaning in entries]
        self._renderer = self._fitting

    def _fitting(self, width: int, height: int) -> list[Line]:
        """Where room is short, the last entries go."""
        lines = (joined(self._entries[:count]) for count in range(len(self._entries), 0, -1))
        return [next((line for line in lines if line_width(line) <= width), [])]
