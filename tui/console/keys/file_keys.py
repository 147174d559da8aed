"""Keys that read or write files. The work is done on a thread, so the screen stays alive."""

import asyncio
from collections.abc import Mapping
from pathlib import Path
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
        key("e", "export", "Export", "Export the plan", FILES),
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
            Field("fleet", "Fleet file", hint="for a table of orders", suggester=PathSuggester()),
        ]
        advice = "The present day stops. Open its file again to resume it."
        self.push_screen(Form("Open another problem", fields, self._open, "Open", advice))

    def action_export(self) -> None:
        fields = [Field("file", "File", "plan.html", suggester=PathSuggester())]
        advice = "The extension sets the format: html, xlsx, csv, geojson, json or sol."
        self.push_screen(Form("Export the plan", fields, self._export, "Export", advice))

    @work
    async def action_save_settings(self) -> None:
        path, snapshot = self.settings_path, self.snapshot
        question = f"The [search] and [day] sections of {path} will hold the present settings."
        search, day = snapshot.search_settings, snapshot.day_settings
        if await self.confirm_and_save(question, search=search, day=day):
            self._report(f"Saved the settings to {path}")

    async def _open(self, values: Mapping[str, str]) -> None:
        if self.reopen is None:
            raise InputError("this console was started without a way to open files")
        fleet = typed_path(values["fleet"]) if values["fleet"] else None
        path = typed_path(values["file"])
        await self.switch_day(await asyncio.to_thread(self.reopen, path, fleet, self.dispatcher))

    async def _export(self, values: Mapping[str, str]) -> None:
        path, snapshot = typed_path(values["file"]), self.snapshot
        if not snapshot.orders and snapshot.problem.orders:
            raise InputError("there is no plan yet; try again in a moment")
        await self.confirm_replace(path)
        await asyncio.to_thread(self._write_plan, path)
        self._report(f"Exported the plan to {path}")

    def _write_plan(self, path: Path) -> None:
        # Too slow to import before the first screen.
        from engine.formats.exports import export_plan

        snapshot = self.dispatcher.snapshot
        export_plan(path, snapshot.problem, snapshot.plan, self.dispatcher.inputs)

    def _report(self, text: str) -> None:
        self.dispatcher.announce(text)
        self.tell(text)
