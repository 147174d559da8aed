"""A problem from a file of any format that we read. The format is told from the content."""

from pathlib import Path

from engine.formats.benchmarks.solomon import is_solomon, read_solomon
from engine.formats.benchmarks.vrplib import is_vrplib, read_vrplib
from engine.formats.files.decode import MAX_FILE_BYTES, decode, read_bytes, refuse_large
from engine.formats.orders.problem import read_day_tables
from engine.formats.read_options import ReadOptions
from engine.formats.sheets.delimited import read_delimited
from engine.formats.sheets.json_rows import is_json, json_sheets, load_json
from engine.formats.sheets.sheet import MAX_TABLE_BYTES, Sheet
from engine.formats.sheets.workbook import is_workbook, read_workbook
from engine.formats.tables.table import MissingColumnError
from engine.formats.vroom.read import is_vroom, read_vroom
from engine.model.errors import InputError
from engine.model.problem import Problem
from engine.model.text import Warn, ignore
from engine.travel.roads import with_roads

__all__ = ["ReadOptions", "read_problem"]

_HEAD = 20_000


def read_problem(
    path: Path | str, options: ReadOptions | None = None, warn: Warn = ignore
) -> Problem:
    """An orders table (CSV, TSV, XLSX, JSON, JSON Lines), or a Solomon, VRPLIB or VROOM file."""
    options = options or ReadOptions()
    return with_roads(_read(Path(path), options, warn), options.osrm, warn)


def _read(path: Path, options: ReadOptions, warn: Warn) -> Problem:
    data, file = read_bytes(path, MAX_FILE_BYTES), path.name
    if is_workbook(data):
        refuse_large(file, len(data), MAX_TABLE_BYTES)
        return _from_sheets(read_workbook(data, file), path, options, warn)
    text = decode(data, file, warn)
    if is_json(text):
        documents = load_json(text, file)
        if len(documents) == 1 and is_vroom(documents[0][1]):
            return read_vroom(documents[0][1], file, options, warn)
        return _from_sheets(json_sheets(documents, file), path, options, warn)
    for fits, read in ((is_solomon, read_solomon), (is_vrplib, read_vrplib)):
        if fits(text[:_HEAD]):
            return read(text, file, options, warn)
    refuse_large(file, len(data), MAX_TABLE_BYTES)
    return _from_sheets([read_delimited(text, file)], path, options, warn)


def _from_sheets(sheets: list[Sheet], path: Path, options: ReadOptions, warn: Warn) -> Problem:
    if not any(sheet.rows for sheet in sheets):
        raise InputError(f"{path.name}: the file is empty")
    try:
        return read_day_tables(sheets, path.name, options, warn)
    except MissingColumnError:
        from engine.formats.transport.read import is_transport_table

        if is_transport_table(path):
            raise InputError(
                f"{path.name}: this is a transport table; solve it with routedesk transport"
            ) from None
        raise
