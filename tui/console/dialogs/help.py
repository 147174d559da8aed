"""Help, built from the bindings that apply at this moment."""

from collections.abc import Sequence
from typing import Any, ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.dom import DOMNode
from textual.screen import Screen

from tui.console.dialogs.dialog import Dialog, frame
from tui.console.keys.binding import CLOCK, FILES, MENUS, ORDER, VEHICLE
from tui.console.text import Line, fit, fit_line, wrap
from tui.console.widgets.drawing import Drawing

Described = Sequence[tuple[DOMNode, Binding]]

_KEY_WIDTH = 6
_COLUMN_WIDTH = 36
_TASKS_FIRST = (MENUS, ORDER, VEHICLE, FILES, CLOCK)
_MOVING = (("↑ ↓", "Select a row; also j k"), ("tab", "Go to the next panel"))


def described_bindings(screen: Screen[Any]) -> Described:
    """One binding for each action, those nearest the focus first."""
    found: dict[tuple[DOMNode, str], Binding] = {}
    for node, binding, _, _ in screen.active_bindings.values():
        if binding.tooltip and binding.key != "ctrl+q":
            found.setdefault((node, binding.action), binding)
    return [(node, binding) for (node, _), binding in found.items()]


class HelpScreen(Dialog[None]):
    """Lists each binding that has a tooltip, under its group or its owner's HELP_TITLE."""

    AUTO_FOCUS = ".dialog"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("question_mark,q", "close", show=False)]

    def __init__(self, bindings: Described) -> None:
        super().__init__()
        self._described = bindings
        self.page = Drawing()

    def compose(self) -> ComposeResult:
        self.page.styles.height = 1
        yield frame("Keys", "↑ ↓: scroll · esc: back", self.page, can_focus=True)

    def on_mount(self) -> None:
        self.page.draw(self._lay_out)

    def _lay_out(self, width: int, height: int) -> list[Line]:
        two_columns = width >= 2 * _COLUMN_WIDTH
        lines = self._sections(width // 2 - 1 if two_columns else width)
        if two_columns:
            gaps = [at for at, line in enumerate(lines) if not line]
            cut = min(gaps, key=lambda at: abs(2 * at - len(lines)))
            left, right = lines[:cut], lines[cut + 1 :]
            lines = [
                [*fit_line(left[y] if y < len(left) else (), width // 2), *(right[y:] or [()])[0]]
                for y in range(max(len(left), len(right)))
            ]
        self.page.styles.height = len(lines)
        return lines

    def _sections(self, width: int) -> list[Line]:
        sections: dict[str, list[tuple[str, str]]] = {}
        for node, binding in self._described:
            title = (
                binding.group.description if binding.group else getattr(node, "HELP_TITLE", "Here")
            )
            key = self.app.get_key_display(binding)
            sections.setdefault(title, []).append((key, binding.tooltip))
        first = {title: sections[title] for title in _TASKS_FIRST if title in sections}
        lines: list[Line] = []
        for title, keys in {**first, **sections, "Moving about": _MOVING}.items():
            lines += [[], [(title, "bold")]]
            for key, text in keys:
                for row, part in enumerate(wrap(text, width - _KEY_WIDTH)):
                    lines.append([(fit("" if row else key, _KEY_WIDTH), "bold accent"), (part, "")])
        return lines[1:]
