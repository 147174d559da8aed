"""The one reader of orders, fleets and requests: rows by our column names, spelled plainly.

What takes the whole table to tell is settled here: the header, the decimal mark and the dates.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from engine.formats.files.row_errors import Faults
from engine.formats.sheets.sheet import Line, Sheet
from engine.formats.tables.columns import Vocabulary, check_mapping, word_key
from engine.formats.tables.data_lines import data_lines
from engine.formats.tables.header import Header, HeaderReader
from engine.formats.values.cells import NOTHING, split_range
from engine.formats.values.numbers import decimal_marks, reads_either_way, with_decimal_mark
from engine.formats.values.times import MINUTE, UNITS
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
    fault: str = ""
    """Why the row cannot be used, whatever it is meant to be."""


@dataclass(frozen=True)
class Table:
    name: str
    header: Header
    rows: list[Row]

    def has(self, *columns: str) -> bool:
        return all(column in self.header.ours for column in columns)

    def missing(self, what: str) -> InputError:
        titles = ", ".join(quote(title) for title in self.header.titles[:20] if title)
        return MissingColumnError(
            f"{self.name}: there is no column {what}. The header has {titles}. Rename the "
            "columns, or map them under [columns] in the settings file"
        )

    def parse(
        self, read: Callable[[dict[str, str]], Item], faults: Faults, warn: Warn | None = None
    ) -> Iterator[tuple[Row, Item]]:
        """Each good row with what it holds. With `warn`, a row may repeat an earlier one."""
        seen: dict[str, tuple[int, Item]] = {}
        for row in self.rows:
            try:
                if row.fault:
                    raise InputError(row.fault)
                item = read(row.cells)
            except InputError as error:
                faults.add(row.where, self._with_title(str(error)))
                continue
            first, earlier = seen.setdefault(row.cells["id"], (row.number, item))
            if earlier is item:
                yield row, item
            elif earlier == item and warn:
                warn(f"{row.where}: repeats row {first}, and is read once")
            else:
                name = quote(row.cells["id"])
                faults.add(row.where, f"column id: {name} is also in row {first}; rename one")

    def _with_title(self, message: str) -> str:
        """Adds the file's own header to a message that names a column by our name."""
        column, colon, cause = message.partition(":")
        name = column.removeprefix("column ")
        if name not in self.header.ours:
            return message
        title = self.header.titles[self.header.ours[name]]
        own = "" if word_key(title) == word_key(name) else f" ({quote(title)})"
        return f"{column}{own}{colon}{cause}"


def read_table(
    sheet: Sheet, file: str, vocabulary: Vocabulary, mapping: Mapping[str, str], warn: Warn
) -> Table:
    name = f"{file}, sheet {quote(sheet.name)}" if sheet.name else file
    if not sheet.rows:
        return Table(name, Header(0, [], {}, {}), [])
    check_mapping(mapping)
    header = HeaderReader(vocabulary, vocabulary.own_part(mapping)).read(sheet, name, warn)
    lines = data_lines(sheet, header, name, warn)
    speller = _Speller(header, lines, sheet.delimiter, vocabulary)
    return Table(name, header, [speller.row(line, f"{name}, row {line.number}") for line in lines])


class _Speller:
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
        self._ranges = {name: ends for name, ends in _RANGES.items() if name in header.ours}

        def texts(names: list[str] | tuple[str, ...]) -> set[str]:
            indexes = [header.ours[name] for name in names if name in header.ours]
            return {cells[i] for _, cells in lines for i in indexes if i < len(cells)}

        marks = decimal_marks(texts(self._numbers))
        marks |= {mark for text in texts(_DEGREES) for mark in ".," if mark in text}
        self._mark = marks.pop() if len(marks) == 1 else ""

    def row(self, line: Line, where: str) -> Row:
        texts, size = line.cells, len(line.cells)
        cells = {key: texts[index] for key, index in self._keys if index < size and texts[index]}
        try:
            if any(texts[self._width :]):
                hint = "; put a cell that holds a comma in quotes" * (self._delimiter == ",")
                raise InputError(f"has {size} cells, and the header has {self._width}{hint}")
            self._respell(cells)
        except InputError as error:
            return Row(line.number, where, cells, str(error))
        return Row(line.number, where, cells)

    def _respell(self, cells: dict[str, str]) -> None:
        for name in ("id", "vehicle"):
            if name in cells:
                cells[name] = plain_id(cells[name])
        for name, ends in self._ranges.items():
            if (text := cells.pop(name, "")) and text.lower() not in NOTHING:
                try:
                    for end, value in zip(ends, split_range(text), strict=True):
                        if value and cells.setdefault(end, value) != value:
                            raise InputError(f"differs from the column {end}; keep one of them")
                except InputError as error:
                    raise InputError(f"column {name}: {error}") from None
        for name in self._numbers:
            if (text := cells.get(name, "")) and not text.isdigit():
                cells[name] = self._number(name, text)
        for name, unit in self._units.items():
            with suppress(KeyError, ValueError):
                float(cells[name].replace(",", "."))
                cells[name] += f" {unit}"

    def _number(self, name: str, text: str) -> str:
        if listed := _LIST_OF_ONE.fullmatch(text):
            return listed[1]
        # A workbook or JSON holds true numbers, which always come with a decimal point.
        if not reads_either_way(text) or ("." in text and not self._delimiter):
            return text
        if self._mark:
            return with_decimal_mark(text, self._mark)
        if self._delimiter == ";" and "." in text:
            raise InputError(
                f"column {name}: {quote(text)} may be a decimal or mean "
                f"{with_decimal_mark(text, ',')}; write that, or {text}0"
            )
        return text


def plain_id(text: str) -> str:
    if forced := _FORCED_TEXT.fullmatch(text):
        text = forced[1] or forced[2] or ""
    return text if text.isascii() and text.isprintable() else _plain_letters(text)


def _plain_letters(text: str) -> str:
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
