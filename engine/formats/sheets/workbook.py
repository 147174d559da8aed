"""Tells XLSX, ODS and XLS workbooks apart by their content."""

import zipfile
import zlib
from collections.abc import Iterable
from xml.parsers.expat import ExpatError

from engine.formats.sheets import ods, xlsx
from engine.formats.sheets.archive import Archive
from engine.formats.sheets.sheet import Sheet
from engine.formats.sheets.worksheet import DAMAGED
from engine.formats.sheets.xls import read_xls
from engine.model.errors import InputError

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_BAD_ARCHIVE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError)
_BAD_CONTENT = (ExpatError, LookupError, OverflowError, ValueError)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_OFFICE))


def read_workbook(data: bytes) -> list[Sheet]:
    """The visible worksheets that hold something."""
    try:
        return [sheet for sheet in _sheets(data) if sheet.rows]
    except InputError:
        raise
    except _BAD_ARCHIVE + _BAD_CONTENT as error:
        raise InputError(DAMAGED) from error


def _sheets(data: bytes) -> Iterable[Sheet]:
    if data.startswith(_OLD_OFFICE):
        return read_xls(data)
    archive = Archive(data)
    if xlsx.WORKBOOK in archive:
        return xlsx.read_xlsx(archive)
    if ods.CONTENT in archive:
        return ods.read_ods(archive)
    raise InputError("this archive is no XLSX or ODS workbook; save as XLSX or CSV")
