"""The keys that steer the search and write files."""

import asyncio
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import ClassVar

from textual import work
from textual.binding import BindingType

from engine.formats.transport.write import check_plan_target, export_solution
from engine.genetic.background import SearchState
from engine.genetic.settings import SearchSettings
from engine.model.settings import Settings
from engine.model.transport.plan import Solution
from engine.transport.live import LiveSearch
from tui.console.base_app import ConsoleApp
from tui.console.dialogs.dialog import Confirm
from tui.console.dialogs.form import Field, Form
from tui.console.dialogs.paths import PathSuggester, typed_path
from tui.console.keys.binding import FILES, SEARCH, TUNING_KEYS, key


class TransportKeys(ConsoleApp):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("z,space", "pause_search", "Pause", "Pause the search, or let it go on", SEARCH),
        key("r", "restart", "Restart", "Search again from the beginning", SEARCH),
        key("g", "step('preset', 1)", "Preset", "Switch fast and classic", SEARCH),
        *TUNING_KEYS,
        key("x", "switch_plan", "Exact", "Show the exact plan, or the search's again", SEARCH),
        key("e", "export", "Export", "Export the plan on screen", FILES),
        key("S", "save_settings", "Save", "Save the settings to the settings file", FILES),
    ]

    def __init__(
        self, live: LiveSearch, inputs: Sequence[Path | None], settings_path: Path | None
    ) -> None:
        super().__init__(settings_path)
        self.live, self._inputs = live, inputs
        self._exact: Solution | None = None

    @property
    def solution(self) -> Solution:
        """The plan to show and to export."""
        return self._exact or self.live.status.solution

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "switch_plan" or self.live.exact is not None

    def action_pause_search(self) -> None:
        if self.live.status.state == SearchState.SEARCHING:
            self.live.pause()
        else:
            self.live.resume()
        self.redraw()

    @work
    async def action_restart(self) -> None:
        # Without charges nothing can be lost: the exact plan is a key away.
        question = Confirm("Search again?", "The best plan so far will be lost.", "Restart")
        if self.live.exact is not None or await self.push_screen_wait(question):
            self.live.restart()
            self.redraw()

    def action_switch_plan(self) -> None:
        self._exact = None if self._exact else self.live.exact
        self.redraw()

    def action_step(self, name: str, direction: int) -> None:
        self.step_setting(self.live.settings, self.live.status.progress.population, name, direction)

    def action_export(self) -> None:
        fields = [Field("file", "File", "plan.xlsx", suggester=PathSuggester())]
        advice = "The extension sets the format: xlsx, csv or json."
        self.push_screen(Form("Export the plan", fields, self._export, "Export", advice))

    @work
    async def action_save_settings(self) -> None:
        path = self.settings_path
        question = f"The [search] section of {path}, which routing reads too, will hold these."
        if await self.confirm_and_save(question, search=self.live.settings):
            self.tell(f"Saved the settings to {path}")

    def apply_settings(self, settings: Settings) -> None:
        if isinstance(settings, SearchSettings) and settings != self.live.settings:
            self.live.configure(settings)
            self.redraw()

    async def _export(self, values: Mapping[str, str]) -> None:
        path = typed_path(values["file"])
        check_plan_target(path, self._inputs)
        await self.confirm_replace(path)
        await asyncio.to_thread(export_solution, path, self.live.table, self.solution, self._inputs)
        self.tell(f"Exported the plan to {path}")
