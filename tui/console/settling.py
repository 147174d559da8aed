"""Asks the operator about a table's columns, and saves the answer."""

import asyncio
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from textual import work

from engine.formats.read_options import ReadOptions
from engine.formats.settings_file import header_lists, save_columns
from engine.formats.survey.read import survey_orders
from engine.formats.survey.survey import Survey
from engine.model.errors import InputError
from tui.console.base_app import ConsoleApp
from tui.console.dialogs.columns import ColumnsDialog


class Settled(NamedTuple):
    options: ReadOptions
    notice: str = ""
    """Whether the choices were saved, if any were made."""


async def settle_columns(
    app: ConsoleApp, survey: Survey, read: Callable[[ReadOptions], Survey] | None = None
) -> Settled | None:
    """None if the operator cancels. Call it from a worker."""
    dialog = ColumnsDialog(survey, read or partial(survey_orders, survey.path))
    if (chosen := await app.push_screen_wait(dialog)) is None:
        return None
    before, after, path = survey.options.columns, chosen.options.columns, app.settings_path
    if header_lists(before) == header_lists(after):
        return Settled(chosen.options)
    try:
        await asyncio.to_thread(save_columns, path, before, after)
    except (InputError, OSError) as error:
        cause = f"{path}: {error.strerror}" if isinstance(error, OSError) else error
        return Settled(chosen.options, f"the columns are used, but could not be saved: {cause}")
    return Settled(chosen.options, f"the columns are saved under [columns] in {path}")


class ColumnsConsole(ConsoleApp):
    """The dialog alone, for the time before there is a day to show."""

    def __init__(self, survey: Survey, settings_path: Path) -> None:
        super().__init__(settings_path)
        self._survey = survey
        self.settled: Settled | None = None

    @work
    async def on_mount(self) -> None:
        self.settled = await settle_columns(self, self._survey)
        self.exit()
