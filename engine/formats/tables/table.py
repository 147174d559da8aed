"""The one reader of orders, fleets and requests: rows by our column names, spelled plainly."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from engine.formats.files.location import Location
from engine.formats.files.row_errors import Faults
from engine.formats.tables.header import Header
from engine.formats.tables.layout import tell_layout
from engine.formats.tables.row_cells import CellReader
from engine.formats.values.words import word_key
from engine.model.errors import InputError
from engine.model.text import Warn, quote

Item = TypeVar("Item")


class Row(NamedTuple):
    number: int
    where: str
    """The file, sheet and row, as a message names them."""
    cells: dict[str, str]
    """The filled cells: by our name for the column, or else by the user's own header."""
    error: InputError | None = None
    """Why the row cannot be used, whatever it is meant to be."""

    @property
    def fault(self) -> str:
        return str(self.error or "")


@dataclass(frozen=True)
class Table:
    header: Header
    rows: list[Row]

    @property
    def where(self) -> Location:
        return self.header.where

    def parse(
        self, read: Callable[[dict[str, str]], Item], faults: Faults, warn: Warn | None = None
    ) -> Iterator[tuple[Row, Item]]:
        """Each good row with what it holds. With `warn`, a row may repeat an earlier one."""
        seen: dict[str, tuple[int, Item]] = {}
        for row in self.rows:
            try:
                if row.error:
                    raise row.error
                item = read(row.cells)
            except InputError as error:
                faults.add(row.where, self.with_title(error))
                continue
            first, earlier = seen.setdefault(row.cells["id"], (row.number, item))
            if earlier is item:
                yield row, item
            elif earlier == item and warn:
                warn(f"{row.where}: repeats row {first}, and is read once")
            else:
                cause = f"column id: {quote(row.cells['id'])} is also in row {first}; rename one"
                if self._are_lines_of_one(row, first):
                    cause += ", or if they are lines of one order, add them up into one row"
                faults.add(row.where, cause)

    def _are_lines_of_one(self, row: Row, number: int) -> bool:
        other = self._by_number[number].cells
        is_same = all(row.cells.get(name) == other.get(name) for name in ("lat", "lon", "x", "y"))
        return is_same and not self.header.recogniser.vocabulary.is_fleet

    @cached_property
    def _by_number(self) -> dict[int, Row]:
        return {row.number: row for row in self.rows}

    def with_title(self, error: InputError) -> str:
        """The message, with the file's own header beside our name for the column."""
        column = self.header.read.get(error.column)
        if column and word_key(column.title.text) != word_key(error.column):
            return f"column {error.column} ({quote(column.title.text)}): {error.cause}"
        return str(error)


def read_rows(header: Header, clock_times: bool, warn: Warn) -> Table:
    """Without a column of ids, the rows of orders and of a fleet are numbered from 1."""
    reader, rows, lines = CellReader(header, clock_times, warn), [], header.lines
    needs_ids = not header.has("id") and not header.recogniser.vocabulary.knows("action")
    where = str(header.where)
    for count, line in enumerate(lines, start=1):
        cells, error = reader.cells(line)
        if needs_ids:
            cells["id"] = str(count)
        rows.append(Row(line.number, f"{where}, row {line.number}", cells, error))
    tell_layout(header, warn)
    return Table(header, rows)
