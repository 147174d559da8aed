"""XLSX workbooks, measured before they are unpacked."""

import io
import re
import zipfile
import zlib
from datetime import date, datetime, time, timedelta

from engine.formats.files.decode import MEGABYTE
from engine.formats.sheets.sheet import Line, Sheet, refuse_many_cells
from engine.formats.values.numbers import write_number
from engine.model.errors import InputError

MAX_UNPACKED_BYTES = 100 * MEGABYTE

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# A cell that only has a style closes at once, and takes no room.
_FILLED_CELL = re.compile(rb"""[<:]c\s[^<>]*?\br\s*=\s*["']([A-Za-z]+)(\d+)["'][^<>]*+(?<!/)>""")
_ERROR_CELL = re.compile(rb'<c ([^<>]*?)t="e"')
_STRING_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'](\d{8,})""")
_DAMAGED = "the workbook is damaged or cut short; save it again"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_OFFICE))


def read_workbook(data: bytes) -> list[Sheet]:
    """The visible worksheets that hold something."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if data.startswith(_OLD_OFFICE):
        raise InputError("this is an old .xls workbook, or has a password; save it as plain XLSX")
    checked = _repack(data)
    try:
        book = CalamineWorkbook.from_filelike(checked)
        grids = {
            sheet.name: book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        }
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the library's Rust code is no Exception.
        raise InputError(_DAMAGED) from error
    sheets = []
    for name, grid in grids.items():
        lines = (Line(number, list(map(_text, row))) for number, row in enumerate(grid, 1))
        if rows := [line for line in lines if any(line.cells)]:
            sheets.append(Sheet(name, rows))
    return sheets


def _repack(data: bytes) -> io.BytesIO:
    """A copy that holds only what was measured, so that a false size field cannot inflate it."""
    copy, cells = io.BytesIO(), 0
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(copy, "w") as target:
            if sum(member.file_size for member in source.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"the workbook unpacks to more than the limit of "
                    f"{MAX_UNPACKED_BYTES // MEGABYTE} MB; copy the table into a new one"
                )
            if "xl/workbook.xml" not in source.namelist():
                raise InputError("this archive is no XLSX workbook; save as XLSX or CSV")
            for name in dict.fromkeys(source.namelist()):
                if name.endswith((".xml", ".rels")):
                    with source.open(name) as member:
                        part = member.read(source.getinfo(name).file_size)
                    rows, columns = _extent(part)
                    refuse_many_cells(rows, cells := cells + rows * columns)
                    # The library reads #N/A as an empty cell, which would pass for zero.
                    if b't="e"' in part:
                        part = _ERROR_CELL.sub(rb'<c \1t="str"', part)
                    target.writestr(name, part)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError(_DAMAGED) from error
    copy.seek(0)
    return copy


def _extent(part: bytes) -> tuple[int, int]:
    """Rows and columns up to the farthest cell: the library allocates that whole rectangle."""
    if _STRING_COUNT.search(part):
        raise InputError(_DAMAGED)
    cells = _FILLED_CELL.findall(part)
    rows = max(map(int, {digits for _, digits in cells}), default=0)
    widest = max({letters for letters, _ in cells}, key=lambda name: (len(name), name), default=b"")
    columns = 0
    for letter in widest.upper()[:8]:
        columns = columns * 26 + letter - ord("A") + 1
    return rows, columns


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, float):
        return write_number(cell)
    if isinstance(cell, datetime):
        # A stored time is a fraction of a day, and may fall just short of its second.
        rounded = min(cell, datetime(9999, 1, 1)) + timedelta(milliseconds=500)
        return rounded.isoformat(" ", "seconds")
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell) - datetime.min
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}"
    return str(cell)
