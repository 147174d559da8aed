"""What the routing and the transport console have in common."""

import os
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.notifications import SeverityLevel
from textual.screen import Screen

from tui.console.dialogs.help import HelpScreen, described_bindings
from tui.console.text import plain
from tui.console.theme import DARK, LIGHT


class ConsoleApp(App[None]):
    """Themes, help, a command palette made of the bindings, and notices that stay plain text."""

    TITLE = "routedesk"
    HELP_TITLE = "Console"
    CSS_PATH = Path(__file__).with_name("base.tcss")
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("question_mark", "help", "Help", tooltip="Show every key"),
        Binding("q", "quit", "Quit", tooltip="Quit"),
        Binding("ctrl+c", "quit", show=False, priority=True),
        Binding("t", "switch_theme", "Theme", show=False, tooltip="Switch between dark and light"),
        Binding("ctrl+p", "command_palette", "Commands", show=False, tooltip="Find a command"),
    ]

    def __init__(self) -> None:
        colourless = "NO_COLOR" in os.environ
        # Without its ANSI mode, Textual answers NO_COLOR with shades of grey.
        super().__init__(ansi_color=colourless or None)
        self.animation_level = "none"
        for theme in (DARK, LIGHT):
            self.register_theme(theme)
        self.theme = "ansi-dark" if colourless else DARK.name

    def tell(self, text: str, severity: SeverityLevel = "information") -> None:
        """A passing notice."""
        seconds = 4 if severity == "information" else 8
        self.notify(plain(text), severity=severity, timeout=seconds, markup=False)

    def action_switch_theme(self) -> None:
        if not self.no_color:
            self.theme = LIGHT.name if self.current_theme.dark else DARK.name

    def action_help(self) -> None:
        self.push_screen(HelpScreen(described_bindings(self.screen)))

    def get_system_commands(self, screen: Screen[object]) -> Iterable[SystemCommand]:
        for node, binding in described_bindings(screen):
            if binding.action != "command_palette":
                run = partial(self.run_action, binding.action, node)
                key = self.get_key_display(binding)
                yield SystemCommand(binding.tooltip or binding.description, f"Key: {key}", run)
