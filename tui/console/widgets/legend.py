"""A line that explains the signs of a picture."""

from collections.abc import Iterable

from tui.console.text import joined
from tui.console.widgets.drawing import Drawing


class Legend(Drawing):
    DEFAULT_CSS = "Legend { height: 1; padding: 0 2; }"

    def __init__(self, entries: Iterable[tuple[str, str, str]]) -> None:
        """Each entry is a sign, its tone and its meaning."""
        super().__init__()
        line = joined([(sign, tone), (f" {meaning}", "dim")] for sign, tone, meaning in entries)
        self.lines = [line]
        self._renderer = lambda width, height: [line]
