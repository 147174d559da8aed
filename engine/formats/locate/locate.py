"""Finds the tables of a file that have addresses, and writes the file back with their places."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from engine.formats.columns.address_titles import ADDRESS_FIELDS
from engine.formats.columns.addresses import NOT_LOOKED_UP
from engine.formats.columns.column import State
from engine.formats.columns.vocabulary import FLEET, REQUESTS, ColumnMapping, Vocabulary
from engine.formats.files.atomic import check_target
from engine.formats.locate.grading import Grader, LocatedAddress, address_ends
from engine.formats.locate.write_back import SUFFIXES, write_back
from engine.formats.sheets.read import FileContent
from engine.formats.sheets.sheet import Sheet
from engine.formats.tables.header import ColumnError, Header, read_header
from engine.formats.tables.sheet_choice import fleet_sheet, orders_sheet
from engine.formats.tables.summary import title_of
from engine.maps.addresses import open_addresses
from engine.model.errors import InputError
from engine.model.text import Warn, quote


def locate_file(
    path: Path, map_path: Path, out: Path | None, mapping: ColumnMapping, warn: Warn
) -> list[LocatedAddress]:
    """Without `out`, nothing is written."""
    if out is not None:
        check_target(out, (path, map_path))
        if out.suffix.lower() not in SUFFIXES:
            raise InputError(f"the table is written as {', '.join(SUFFIXES)}", file=str(out))
    content = FileContent(path)
    sheets = content.sheets(warn)
    if not any(sheet.rows for sheet in sheets):
        raise InputError("the file is empty", file=path.name)
    headers = list(_headers(sheets, path.name, mapping, warn))
    for header in headers:
        _tell_of_columns(header, warn)
    if not (usable := [header for header in headers if address_ends(header)]):
        raise headers[0].missing("address or street")
    index = open_addresses(map_path)
    graders = {header.sheet.name: Grader(header, index) for header in usable}
    located = [one for grader in graders.values() for one in grader.grade()]
    if out is not None:
        changes = {name: grader.changes for name, grader in graders.items()}
        write_back(out, content, sheets, changes, warn)
    return located


def _headers(
    sheets: Sequence[Sheet], file: str, mapping: ColumnMapping, warn: Warn
) -> Iterator[Header]:
    def read(sheet: Sheet, vocabulary: Vocabulary) -> Header:
        return read_header(sheet, file, vocabulary.with_map(True), mapping, warn)

    first, fleet = orders_sheet(sheets, file, mapping, warn, True), fleet_sheet(sheets, mapping)
    header = read(first, FLEET if first is fleet else REQUESTS)
    if not address_ends(header):  # Its headers have misled: `Depot address` is a fleet's.
        header = read(first, REQUESTS if first is fleet else FLEET)
    yield header
    if fleet and fleet is not first:
        yield read(fleet, FLEET)


def _tell_of_columns(header: Header, warn: Warn) -> None:
    """Only of those that give places: the others are copied, whatever they hold."""
    for column in header.columns:
        name = quote(title_of(column))
        if column.state == State.REFUSED and "may both be" in column.remark:
            field = column.remark.partition(";")[0].rpartition(" ")[2]
            if field in ADDRESS_FIELDS or field.endswith(("lat", "lon", "coordinates")):
                raise header.where.at(f"column {name}").error(column.remark, ColumnError)
        elif column.remark == NOT_LOOKED_UP or (column.field in ADDRESS_FIELDS and column.remark):
            warn(f"{header.where}: the column {name} {column.remark}")
