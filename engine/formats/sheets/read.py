"""Tells a workbook, JSON and other text apart by their content, and gives any of them as sheets."""

from functools import cached_property
from pathlib import Path

from engine.formats.files.decode import decode, read_bytes
from engine.formats.files.location import Location, errors_at
from engine.formats.sheets.delimited import read_delimited
from engine.formats.sheets.json_rows import Documents, is_json, json_sheets, load_json
from engine.formats.sheets.sheet import MAX_TABLE_BYTES, Sheet
from engine.formats.sheets.workbook import is_workbook, read_workbook
from engine.model.text import Warn, ignore


class FileContent:
    """A file that is read and decoded once. A workbook's `text` is empty."""

    def __init__(self, path: Path, limit: int = MAX_TABLE_BYTES) -> None:
        self.file, self.data = path.name, read_bytes(path, limit)
        self.warnings: list[str] = []
        self._is_workbook = is_workbook(self.data)
        self.text = "" if self._is_workbook else decode(self.data, self.file, self.warnings.append)

    @cached_property
    def json(self) -> Documents:
        """Empty unless the file is JSON or JSON Lines."""
        with errors_at(Location(self.file)):
            return load_json(self.text, self.file) if is_json(self.text) else []

    def tell(self, warn: Warn) -> None:
        """Says, once, how the text was decoded."""
        while self.warnings:
            warn(self.warnings.pop(0))

    def sheets(self, warn: Warn = ignore) -> list[Sheet]:
        self.tell(warn)
        with errors_at(Location(self.file)):
            if self._is_workbook:
                return read_workbook(self.data)
            if self.json:
                return json_sheets(self.json, self.file)
            return [read_delimited(self.text, self.file, warn)]


def read_sheets(path: Path, warn: Warn = ignore) -> list[Sheet]:
    """CSV, TSV, a workbook, JSON or JSON Lines."""
    return FileContent(path).sheets(warn)
