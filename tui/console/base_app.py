"""What the routing and the transport console have in common."""

import asyncio
import os
import signal
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual import events
from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.notifications import SeverityLevel
from textual.screen import Screen
from textual.types import CSSPathType

from engine.formats.settings_file import DEFAULT_PATH, save_settings
from engine.genetic.settings import SearchSettings
from engine.maps.progress import listening
from engine.model.errors import InputError
from engine.model.settings import Settings
from tui.console.dialogs.dialog import Confirm
from tui.console.dialogs.help import HelpScreen, described_bindings
from tui.console.keys.key_queue import KeyQueue
from tui.console.text import plain
from tui.console.theme import DARK, LIGHT
from tui.console.widgets.settings_panel import SettingsPanel, setting_label, setting_value, stepped

BASE_STYLES = Path(__file__).with_name("base.tcss")


class ConsoleApp(App[None]):
    """Themes, help, a command palette made of the bindings, and notices that stay plain text."""

    TITLE = "routedesk"
    HELP_TITLE = "Console"
    CSS_PATH: ClassVar[CSSPathType] = BASE_STYLES
    HORIZONTAL_BREAKPOINTS = [(0, "narrow"), (140, "wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "short"), (36, "tall")]  # noqa: RUF012
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("question_mark", "help", "Help", tooltip="Show every key"),
        Binding("q", "quit", "Quit", tooltip="Quit"),
        Binding("ctrl+c", "quit", show=False, priority=True),
        Binding("t", "switch_theme", "Theme", show=False, tooltip="Switch dark and light"),
        Binding("ctrl+p", "command_palette", "Commands", show=False, tooltip="Find a command"),
    ]

    def __init__(self, settings_path: Path | None = None) -> None:
        colourless = "NO_COLOR" in os.environ
        # Without its ANSI mode, Textual answers NO_COLOR with shades of grey.
        super().__init__(ansi_color=colourless or None)
        self.settings_path = settings_path or DEFAULT_PATH
        self.key_queue = KeyQueue(self)
        self.animation_level = "none"
        for theme in (DARK, LIGHT):
            self.register_theme(theme)
        self.theme = "ansi-dark" if colourless else DARK.name

    async def on_event(self, event: events.Event) -> None:
        if not self.key_queue.keeps(event):
            await super().on_event(event)

    def redraw(self) -> None:
        """Shows the latest state now, not at the next tick."""
        raise NotImplementedError

    def apply_settings(self, settings: Settings) -> None:
        raise NotImplementedError

    def on_settings_panel_changed(self, message: SettingsPanel.Changed) -> None:
        self.apply_settings(message.settings)

    def step_setting(self, settings: SearchSettings, population: int, name: str, step: int) -> None:
        """A setting that is on automatic steps from the value in use."""
        automatic = {"population": population, "workers": settings.threads}
        settings = stepped(settings, name, step, automatic.get(name, 0))
        self.apply_settings(settings)
        self.clear_notifications()
        self.tell(f"{setting_label(name)}: {setting_value(settings, name)}")

    async def confirm_and_save(self, question: str, **sections: Settings) -> bool:
        """Whether the sections were written to the settings file. Call it from a worker."""
        if not await self.push_screen_wait(Confirm("Save the settings?", question, "Save")):
            return False
        try:
            for name, settings in sections.items():
                await asyncio.to_thread(save_settings, self.settings_path, name, settings)
        except (InputError, OSError) as error:
            self.tell(str(error), "error")
            return False
        return True

    def run_until_signal(self) -> None:
        """Like `run`, but a signal ends it as `q` does, and a crash ends the process."""
        asyncio.run(self._run_with_handlers())
        if self.return_code:
            raise SystemExit(self.return_code)

    async def _run_with_handlers(self) -> None:
        loop = asyncio.get_running_loop()
        names = ("SIGTERM", "SIGINT", "SIGHUP")
        handlers = {
            number: signal.signal(number, lambda *_: loop.call_soon_threadsafe(self.exit))
            for number in (getattr(signal, name) for name in names if hasattr(signal, name))
        }
        try:
            with listening(self.tell):  # Of a map that is being prepared.
                await self.run_async()
        finally:
            for number, handler in handlers.items():
                signal.signal(number, handler)

    async def confirm_replace(self, path: Path) -> None:
        """Raises InputError if the file exists and the user keeps it. Call it from a worker."""
        with self.key_queue.held():
            exists = await asyncio.to_thread(path.exists)
        if exists:
            question = f"{path} exists. Its contents will be lost."
            if not await self.push_screen_wait(Confirm("Replace the file?", question, "Replace")):
                raise InputError(f"{path} was kept; give another name")

    def tell(self, text: str, severity: SeverityLevel = "information") -> None:
        """A passing notice."""
        seconds = 4 if severity == "information" else 8
        self.notify(plain(text), severity=severity, timeout=seconds, markup=False)

    def action_switch_theme(self) -> None:
        if not self.no_color:
            self.theme = LIGHT.name if self.current_theme.dark else DARK.name

    def action_help(self) -> None:
        listed = [
            pair for pair in described_bindings(self.screen) if self.is_worth_listing(pair[1])
        ]
        self.push_screen(HelpScreen(listed))

    def is_worth_listing(self, binding: Binding) -> bool:
        return True

    def get_system_commands(self, screen: Screen[object]) -> Iterable[SystemCommand]:
        for node, binding in described_bindings(screen):
            if binding.action != "command_palette":
                run = partial(self.run_action, binding.action, node)
                key = self.get_key_display(binding)
                yield SystemCommand(binding.tooltip or binding.description, f"Key: {key}", run)
