"""The bad cells of a transport table, told all at once and in the order of the file."""

from typing import NamedTuple

from engine.formats.files.location import Location
from engine.formats.files.row_errors import Faults
from engine.model.errors import InputError


class Position(NamedTuple):
    """Of a cell, counted from 1."""

    row: int
    column: int
    lettered: bool = True
    """A spreadsheet shows the column by its letters."""

    def __str__(self) -> str:
        letters, rest = "", self.column
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        cell = f" (cell {letters}{self.row})" if self.lettered else ""
        return f"row {self.row}, column {self.column}{cell}"


class CellFaults:
    def __init__(self, where: Location) -> None:
        self._where = where
        self._found: list[tuple[Position, str, str]] = []

    def add(self, position: Position, cause: str, subject: str = "") -> None:
        self._found.append((position, subject, cause))

    def refuse(self, remedy: str = "") -> None:
        faults = Faults()
        for position, subject, cause in sorted(self._found):
            where = self._where.at(str(position))
            faults.add(str(where.at(subject) if subject else where), cause)
        try:
            faults.refuse(remedy)
        except InputError as error:
            error.file = self._where.file
            raise
