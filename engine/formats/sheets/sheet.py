"""A table's raw cells, and the limits that every kind of table file is held to."""

from dataclasses import dataclass
from typing import NamedTuple

from engine.formats.files.decode import MEGABYTE
from engine.formats.files.location import Location
from engine.model.errors import InputError
from engine.model.text import quote

MAX_TABLE_BYTES = 20 * MEGABYTE
MAX_ROWS = 50_000
MAX_CELLS = 5_000_000


class Line(NamedTuple):
    number: int
    """The row that a spreadsheet or editor shows; in a JSON list, the object's position."""
    cells: list[str]


class Area(NamedTuple):
    """Row numbers and column indexes, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Sheet:
    """Trimmed text, without empty rows. Rows may differ in length."""

    name: str
    """The name of the worksheet or JSON list; empty where the file is one table."""
    rows: list[Line]
    delimiter: str = ""
    """What separated the cells in a text file, which hints at its decimal mark."""
    keyed: bool = False
    """The sheet came from JSON: its first row, numbered 0, holds the keys."""
    hidden: frozenset[int] = frozenset()
    """The numbers of the rows that a spreadsheet does not show."""
    hidden_columns: frozenset[int] = frozenset()
    merged: tuple[Area, ...] = ()
    """The merged ranges whose value has been given to each of their cells."""
    captions: tuple[Area, ...] = ()
    """The merged ranges that are alone in their row, and whose value stands only once."""
    struck: frozenset[int] = frozenset()
    """The numbers of the rows whose filled cells are all struck through."""
    partly_struck: frozenset[int] = frozenset()
    unended: int = 0
    """The number of a text file's last row, if no line break follows it."""
    noun: str = "sheet"
    """What a message calls it."""

    def location(self, file: str) -> Location:
        return Location(file, f"{self.noun} {quote(self.name)}" if self.name else "")


def refuse_many_cells(rows: int, cells: int) -> None:
    for count, limit, noun in ((rows, MAX_ROWS, "rows"), (cells, MAX_CELLS, "cells")):
        if count > limit:
            raise InputError(f"the table has more than the limit of {limit:,} {noun}; split it")
