"""A line that explains the signs of a picture."""

from collections.abc import Collection, Iterable

from tui.console.text import Line, joined, line_width
from tui.console.widgets.drawing import Drawing

Entry = tuple[str, str, str]
"""A sign, its tone and its meaning."""


class Legend(Drawing):
    DEFAULT_CSS = "Legend { height: 1; padding: 0 1; }"

    def __init__(self, entries: Iterable[Entry]) -> None:
        super().__init__()
        self._entries = list(entries)
        self._hidden: Collection[str] = ()
        self._renderer = self._fitting

    def hide(self, signs: Collection[str]) -> None:
        """Those that the picture cannot hold leave their room to the others."""
        if signs != self._hidden:
            self._hidden = signs
            self.draw(self._fitting)

    def _fitting(self, width: int, height: int) -> list[Line]:
        """Where room is short, the last entries go."""
        entries = [
            [(sign, tone), (f" {meaning}", "dim")]
            for sign, tone, meaning in self._entries
            if sign not in self._hidden
        ]
        lines = (joined(entries[:count]) for count in range(len(entries), 0, -1))
        return [next((line for line in lines if line_width(line) <= width), [])]
