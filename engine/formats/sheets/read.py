"""Any table file as sheets of raw cells. The format is told from the content."""

from pathlib import Path

from engine.formats.files.decode import decode, read_bytes
from engine.formats.sheets.delimited import read_delimited
from engine.formats.sheets.json_rows import is_json, json_sheets, load_json
from engine.formats.sheets.sheet import MAX_TABLE_BYTES, Line, Sheet
from engine.formats.sheets.workbook import is_workbook, read_workbook
from engine.model.text import Warn, ignore

__all__ = ["Line", "Sheet", "parse_sheets", "read_sheets"]


def read_sheets(path: Path, warn: Warn = ignore) -> list[Sheet]:
    """CSV, TSV, XLSX, JSON or JSON Lines."""
    return parse_sheets(read_bytes(path, MAX_TABLE_BYTES), path.name, warn)


def parse_sheets(data: bytes, file: str, warn: Warn = ignore) -> list[Sheet]:
    if is_workbook(data):
        return read_workbook(data, file)
    text = decode(data, file, warn)
    if is_json(text):
        return json_sheets(load_json(text, file), file)
    return [read_delimited(text, file)]
