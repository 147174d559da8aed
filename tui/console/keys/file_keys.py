"""Keys that open another day, settle a file's columns and save the settings."""

import asyncio
from collections.abc import Mapping
from functools import partial
from typing import ClassVar

from textual import work
from textual.binding import BindingType

from engine.dispatch.inbox.resending import failed_file, send_again
from engine.dispatch.service.first_reading import UnsettledColumnsError
from engine.formats.read_options import ReadOptions
from engine.model.errors import InputError
from tui.console.day_app import DayApp
from tui.console.dialogs.dialog import Notice
from tui.console.dialogs.form import DeclinedError, Field, Form
from tui.console.dialogs.paths import PathSuggester, typed_path
from tui.console.keys.binding import FILES, key
from tui.console.settling import settle_columns
from tui.console.views.orders import Orders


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
        reopen = partial(self.reopen, path, fleet, self.dispatcher)
        try:
            await self.switch_day(await asyncio.to_thread(reopen))
        except UnsettledColumnsError as question:
            if (settled := await settle_columns(self, question.survey)) is None:
                raise DeclinedError from None
            self.dispatcher.columns = settled.options.columns
            await self.switch_day(await asyncio.to_thread(reopen, settled.options))
            if settled.notice:
                self.announce(settled.notice)

    @work
    async def on_orders_columns_asked(self, message: Orders.ColumnsAsked) -> None:
        """A request file that failed for its columns is settled, and then sent again."""
        file, day, inbox = message.file, self.dispatcher, self.snapshot.inbox
        try:
            with self.key_queue.held():
                path = await asyncio.to_thread(failed_file, inbox, file.name, file.summary)
                read = partial(day.survey_requests, path)
                survey = await asyncio.to_thread(read, ReadOptions(columns=day.columns))
            if not survey.headers:
                raise survey.error or InputError(f"{path} is not a table")
            if settled := await settle_columns(self, survey, read):
                day.columns = settled.options.columns
                await asyncio.to_thread(send_again, inbox, path)
                self.announce(
                    "; ".join(filter(None, [f"{path.name} is sent again", settled.notice]))
                )
        except (InputError, OSError) as error:
            self.push_screen(Notice(file.name, "\n".join([str(error), "", file.summary])))
