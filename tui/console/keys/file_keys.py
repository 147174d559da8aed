"""Keys that open another day and save the settings."""

import asyncio
from collections.abc import Mapping
from typing import ClassVar

from textual import work
from textual.binding import BindingType

from engine.model.errors import InputError
from tui.console.day_app import DayApp
from tui.console.dialogs.form import Field, Form
from tui.console.dialogs.paths import PathSuggester, typed_path
from tui.console.keys.binding import FILES, key


class FileKeys(DayApp):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("o", "open", "Open", "Open another problem", FILES),
        key("S", "save_settings", "Save", "Save the settings", FILES),
    ]

    def action_open(self) -> None:
        fields = [
            Field(
                "file",
                "Problem file",
                hint="orders, Solomon, VRPLIB or VROOM",
                suggester=PathSuggester(),
            ),
            Field(
                "fleet", "Fleet file", hint="empty keeps today's fleet", suggester=PathSuggester()
            ),
        ]
        advice = "The present day stops. Open its file again to resume it."
        self.push_screen(Form("Open another problem", fields, self._open, "Open", advice))

    @work
    async def action_save_settings(self) -> None:
        path, snapshot = self.settings_path, self.snapshot
        question = f"The [search] and [day] sections of {path} will hold the present settings."
        search, day = snapshot.search_settings, snapshot.day_settings
        if await self.confirm_and_save(question, search=search, day=day):
            self.announce(f"Saved the settings to {path}")

    async def _open(self, values: Mapping[str, str]) -> None:
        if self.reopen is None:
            raise InputError("this console was started without a way to open files")
        fleet = typed_path(values["fleet"]) if values["fleet"] else None
        path = typed_path(values["file"])
        await self.switch_day(await asyncio.to_thread(self.reopen, path, fleet, self.dispatcher))
