"""Keys that write what the commands `export` and `report` write, by the same functions.

Those take too long to import before the first screen, and run on a thread.
"""

import asyncio
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import ClassVar

from textual.binding import BindingType

from engine.dispatch.snapshot.types import Level
from engine.model.errors import InputError
from engine.model.text import Warn
from tui.console.day_app import DayApp
from tui.console.dialogs.dialog import Notice
from tui.console.dialogs.form import Field, Form
from tui.console.dialogs.paths import PathSuggester, typed_path
from tui.console.keys.binding import FILES, key

Write = Callable[[Path, Path, Warn], object]
"""Takes the day's folder, the file to write, and a listener for warnings."""

_HANDED_OUT = "A sheet counts as handed out: the next one marks what has changed since."
_TOMORROW = (
    "To join them with tomorrow's orders, start tomorrow's day from its own orders table, and then "
    "drop this file into its inbox."
)


class ExportKeys(DayApp):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("e", "export", "Export", "Export the plan", FILES),
        key("E", "export_sheet", "Sheet", "Export one driver's sheet", FILES),
        key("Z", "export_report", "Report", "Export the closing report", FILES),
        key("O", "export_leftovers", "Leftovers", "Export leftovers for tomorrow", FILES),
    ]

    def action_export(self) -> None:
        advice = ["The extension sets the format: html, xlsx, txt, csv, geojson, json or sol."]
        self._export("the plan", "plan.html", [*advice, _HANDED_OUT], _sheets(None))

    def action_export_sheet(self) -> None:
        if (view := self.chosen_vehicle) is None:
            self.tell("Select a vehicle first, in view 1")
            return
        name = view.vehicle.id
        file = "sheet-" + re.sub(r"\W+", "-", name).strip("-") + ".html"
        advice = ["End the name in html to print it, in txt for a message, or xlsx.", _HANDED_OUT]
        self._export(f"the sheet of {name}", file, advice, _sheets(name))

    def action_export_report(self) -> None:
        def write(folder: Path, path: Path, warn: Warn) -> None:
            from engine.dispatch.handouts.report import export_report

            export_report(folder, path)

        advice = ["What was planned and what happened, as html, txt, xlsx, csv or json."]
        self._export("the closing report", self._dated("report", "html"), advice, write)

    def action_export_leftovers(self) -> None:
        def write(folder: Path, path: Path, warn: Warn) -> None:
            from engine.dispatch.handouts.leftovers import write_leftovers

            write_leftovers(folder, path, warn=warn)

        advice = ["The orders neither served nor cancelled, as an orders table in csv or xlsx."]
        self._export("the leftovers", self._dated("leftovers", "csv"), advice, write, _TOMORROW)

    def _dated(self, stem: str, extension: str) -> str:
        date = self.snapshot.clock.date
        return f"{stem}-{date}.{extension}" if date else f"{stem}.{extension}"

    def _export(
        self, what: str, file: str, advice: Sequence[str], write: Write, sequel: str = ""
    ) -> None:
        """`sequel` says what to do with the file, once it is written."""
        notice = list[str]()

        def follow_up(_: None) -> None:
            if notice:
                self.push_screen(Notice(f"Exported {what}", "\n\n".join(notice)))

        async def accept(values: Mapping[str, str]) -> None:
            path, snapshot, warnings = typed_path(values["file"]), self.snapshot, list[str]()
            if not snapshot.orders and snapshot.problem.orders:
                raise InputError("there is no plan yet; try again in a moment")
            await self.confirm_replace(path)
            with self.key_queue.held():
                await asyncio.to_thread(write, snapshot.folder, path, warnings.append)
            self.announce(f"Exported {what} to {path}")
            for text in warnings:
                self.announce(text, Level.WARNING)
            if sequel:
                notice.extend([f"The file is {path}.", *(f"! {text}" for text in warnings), sequel])

        fields = [Field("file", "File", file, suggester=PathSuggester())]
        self.push_screen(
            Form(f"Export {what}", fields, accept, "Export", "\n".join(advice)), follow_up
        )


def _sheets(vehicle: str | None) -> Write:
    def write(folder: Path, path: Path, warn: Warn) -> None:
        from engine.dispatch.handouts.sheets import export_day

        export_day(folder, path, vehicle=vehicle, warn=warn)

    return write
