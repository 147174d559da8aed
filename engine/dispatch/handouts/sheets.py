"""Exports a stored day. Where the export is for drivers, it records what each was given."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from engine.dispatch.drivers.links import DriverLinks
from engine.dispatch.handouts.briefing import briefing
from engine.dispatch.handouts.given_sheets import GivenSheets
from engine.dispatch.requests.lookup import find_vehicle
from engine.dispatch.state.plan import day_plan, day_problem
from engine.dispatch.storage.day_folder import SHEETS_FILE, day_files, load_day
from engine.formats.exports import SHEET_FORMATS, check_export, write_export
from engine.formats.exports.driver_sheets import Export
from engine.formats.exports.text_sheets import sheets_as_text
from engine.model.errors import InputError
from engine.model.text import Warn, ignore


def export_day(folder: Path, *paths: Path, vehicle: str | None = None, warn: Warn = ignore) -> None:
    """The whole day, or one driver's sheet, in the formats that the extensions name."""
    own_files = day_files(folder)
    for_drivers = vehicle is not None or any(p.suffix.lower() in SHEET_FORMATS for p in paths)
    with _exporting(folder, vehicle, for_drivers, warn) as export:
        for path in paths:
            check_export(path, export.problem, own_files, one_vehicle=vehicle is not None)
        for path in paths:
            write_export(path, export)


def sheet_text(folder: Path, vehicle: str, warn: Warn = ignore) -> str:
    """One driver's sheet as plain text. It counts as handed out."""
    with _exporting(folder, vehicle, True, warn) as export:
        return sheets_as_text(export)


@contextmanager
def _exporting(
    folder: Path, vehicle: str | None, for_drivers: bool, warn: Warn
) -> Iterator[Export]:
    """Nothing is recorded if the export fails."""
    day, _ = load_day(folder)
    try:
        vehicle = None if vehicle is None else find_vehicle(day, vehicle)
    except InputError as error:
        raise InputError(error.cause) from None
    problem, plan = day_problem(day), day_plan(day)
    given = GivenSheets(folder / SHEETS_FILE, warn)
    briefings = {
        name: briefing(day, name, given.hand_out(problem, plan, name))
        for name in (day.progress if vehicle is None else [vehicle])
    }
    for name, link in _links(folder, list(briefings) if for_drivers else [], warn).items():
        briefings[name] = replace(briefings[name], link=link)
    yield Export(problem, plan, briefings, vehicle, warn)
    if for_drivers:
        given.save()


def _links(folder: Path, vehicle_ids: list[str], warn: Warn) -> dict[str, str]:
    links = DriverLinks(folder)
    try:
        return links.links(vehicle_ids) if vehicle_ids and links.base_url else {}
    except InputError as error:
        warn(f"the sheets have no links: {error}")
        return {}
