"""The one reader of orders, fleets and requests: rows by our column names, spelled plainly.

What takes the whole table to tell is decided here: the header and the decimal mark.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from engine.formats.files.location import Location
from engine.formats.files.row_errors import Faults
from engine.formats.sheets.sheet import Line, Sheet
from engine.formats.tables.columns import Vocabulary, check_mapping, word_key
from engine.formats.tables.data_lines import data_lines
from engine.formats.tables.header import Header, HeaderReader
from engine.formats.values.cells import NOTHING
from engine.formats.values.numbers import decimal_marks, resolve_mark
from engine.formats.values.times import MINUTE, UNITS, split_range
from engine.model.errors import InputError
from engine.model.text import Warn, clean_text, quote

Item = TypeVar("Item")

_RANGES = {"window": ("ready", "due"), "shift": ("shift_start", "shift_end")}
_DEGREES = ("lat", "lon", "end_lat", "end_lon")
_DURATIONS = ("service", "reload", "minutes")
_NUMBERS = re.compile(
    r"(demand|capacity).*|(end_)?[xy]|ready|due|known|time|shift_.*|fixed_cost|"
    + "|".join(_DURATIONS)
)
# How spreadsheets are made to keep the zeros of 0017.
_FORCED_TEXT = re.compile(r"""=\"(.*)\"|'(\d+)""")
_LIST_OF_ONE = re.compile(r'\["?([^\[\],"]*)"?\]')


class MissingColumnError(InputError):
    """The table lacks a column that it needs, so it may be a file of another kind."""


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
    where: Location
    header: Header
    rows: list[Row]

    def has(self, *columns: str) -> bool:
        return all(column in self.header.ours for column in columns)

    def missing(self, what: str) -> InputError:
        titles = ", ".join(quote(title) for title in self.header.titles[:20] if title)
        cause = f"there is no column {what}. The header has {titles}"
        remedy = "Rename the columns, or map them under [columns] in the settings file"
        return self.where.error(f"{cause}. {remedy}", MissingColumnError)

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
                faults.add(row.where, self._with_title(error))
                continue
            first, earlier = seen.setdefault(row.cells["id"], (row.number, item))
            if earlier is item:
                yield row, item
            elif earlier == item and warn:
                warn(f"{row.where}: repeats row {first}, and is read once")
            else:
                name = quote(row.cells["id"])
                faults.add(row.where, f"column id: {name} is also in row {first}; rename one")

    def _with_title(self, error: InputError) -> str:
        """The message, with the file's own header beside our name for the column."""
        if (index := self.header.ours.get(error.column)) is not None:
            title = self.header.titles[index]
            if word_key(title) != word_key(error.column):
                return f"column {error.column} ({quote(title)}): {error.cause}"
        return str(error)


def read_table(
    sheet: Sheet, file: str, vocabulary: Vocabulary, mapping: Mapping[str, str], warn: Warn
) -> Table:
    where = sheet.location(file)
    if not sheet.rows:
        return Table(where, Header(0, [], {}, {}), [])
    check_mapping(mapping)
    header = HeaderReader(vocabulary, vocabulary.own_part(mapping)).read(sheet, where, warn)
    lines = data_lines(sheet, header, where, warn)
    reader = _RowReader(header, lines, sheet.delimiter, vocabulary)
    return Table(where, header, [reader.row(line, f"{where}, row {line.number}") for line in lines])


class _RowReader:
    """Gives a line's cells by column, with ids, ranges, numbers and units in one spelling."""

    def __init__(
        self, header: Header, lines: list[Line], delimiter: str, vocabulary: Vocabulary
    ) -> None:
        self._delimiter, self._width = delimiter, len(header.titles)
        self._keys = [*header.ours.items(), *_own_columns(header, vocabulary)]
        self._numbers = [name for name in header.ours if _NUMBERS.fullmatch(name)]
        self._units = {
            name: unit
            for name, unit in header.units.items()
            if name in _DURATIONS and UNITS.get(unit, MINUTE) != MINUTE
        }
        self._ranges = [name for name in _RANGES if name in header.ours]

        def texts(names: list[str] | tuple[str, ...]) -> set[str]:
            indexes = [header.ours[name] for name in names if name in header.ours]
            return {cells[i] for _, cells in lines for i in indexes if i < len(cells)}

        self._marks = decimal_marks(texts(self._numbers))
        self._marks |= {mark for text in texts(_DEGREES) for mark in ".," if mark in text}

    def row(self, line: Line, where: str) -> Row:
        texts, size = line.cells, len(line.cells)
        cells = {key: texts[index] for key, index in self._keys if index < size and texts[index]}
        try:
            if any(texts[self._width :]):
                hint = "; put a cell that holds a comma in quotes" * (self._delimiter == ",")
                raise InputError(f"has {size} cells, and the header has {self._width}{hint}")
            self._normalise(cells)
        except InputError as error:
            return Row(line.number, where, cells, error.with_traceback(None))
        return Row(line.number, where, cells)

    def _normalise(self, cells: dict[str, str]) -> None:
        for name in ("id", "vehicle"):
            if name in cells:
                cells[name] = plain_id(cells[name])
        split_ranges(cells, self._ranges)
        try:
            for name in self._numbers:
                if (text := cells.get(name, "")) and not text.isdigit():
                    cells[name] = self._number(text)
        except InputError as error:
            raise InputError(error, column=name) from None
        for name, unit in self._units.items():
            with suppress(KeyError, ValueError):
                float(cells[name].replace(",", "."))
                cells[name] += f" {unit}"

    def _number(self, text: str) -> str:
        if listed := _LIST_OF_ONE.fullmatch(text):
            return listed[1]
        # A workbook or JSON holds true numbers, which always come with a decimal point.
        if "." in text and not self._delimiter:
            return text
        return resolve_mark(text, self._marks, semicolons=self._delimiter == ";")


def split_ranges(cells: dict[str, str], names: Iterable[str]) -> None:
    """Replaces each of the columns `window` and `shift` that is named by its two ends."""
    for name in names:
        if (text := cells.pop(name, "")) and text.lower() not in NOTHING:
            try:
                for end, value in zip(_RANGES[name], split_range(text), strict=True):
                    if value and cells.setdefault(end, value) != value:
                        raise InputError(f"differs from the column {end}; keep one of them")
            except InputError as error:
                raise InputError(error, column=name) from None


def plain_id(text: str) -> str:
    if forced := _FORCED_TEXT.fullmatch(text):
        text = forced[1] or forced[2] or ""
    if text.isascii() and text.isprintable():
        return text
    return unicodedata.normalize("NFC", clean_text(text.replace("\u200b", "")))


def _own_columns(header: Header, vocabulary: Vocabulary) -> Iterator[tuple[str, int]]:
    """The user's own columns, under headers that clash with no other."""
    taken, ours = {*vocabulary.aliases, *header.ours}, set(header.ours.values())
    for index, title in enumerate(header.titles):
        if index not in ours and (title or index):
            key = title or f"column {index + 1}"
            while key in taken or key.partition("_")[0] == vocabulary.amount:
                key = f"{key.capitalize()} ({index + 1})"
            taken.add(key)
            yield key, index
