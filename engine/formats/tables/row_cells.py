"""Gives a line's cells by column, with ids, pairs, numbers and units in one spelling.

What takes the whole table to tell is decided here: the decimal mark, and what bare times mean.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress

from engine.formats.columns.address_titles import address_field
from engine.formats.columns.column import Column
from engine.formats.columns.companions import MULTIPLIER_OF, UNIT_OF, unit_in_cell
from engine.formats.columns.lexicon import Word
from engine.formats.columns.rule_columns import is_rule
from engine.formats.columns.vocabulary import FROM_FIELDS, NOTE_MARK
from engine.formats.sheets.cell_types import BadCell, Number
from engine.formats.sheets.sheet import Line
from engine.formats.tables.amount_cells import multiplied, with_row_unit
from engine.formats.tables.header import Header
from engine.formats.tables.lines import at
from engine.formats.tables.range_cells import RANGES, split_ranges
from engine.formats.values.amounts import split_unit
from engine.formats.values.bare_times import bare_times
from engine.formats.values.cells import FROM_PLACES, MOMENTS, NOTHING
from engine.formats.values.durations import UNITS
from engine.formats.values.money import is_money
from engine.formats.values.numbers import decimal_marks, parse_amount, resolve_mark
from engine.formats.values.places import split_place
from engine.formats.values.ranges import split_range
from engine.formats.values.several import split_several
from engine.formats.values.times import parse_clock, write_clock
from engine.model.errors import InputError
from engine.model.text import Warn, clean_text, quote

_DEGREES = ("lat", "lon", "end_lat", "end_lon", "from_lat", "from_lon")
_DURATIONS: tuple[str, ...] = (
    "service",
    "reload",
    "minutes",
    "setup",
    "max_duration",
    "max_driving",
    "break",
)
_DURATIONS += ("from_service", "from_setup")
_NUMBERS = re.compile(
    r"(demand|capacity|collect|cost_per|max_).*|(end_|from_)?[xy]|fixed_cost|prize|speed_factor"
)
_BEFORE_A_UNIT = re.compile(r"([\d.,]+)( ?[^\W\d]+)")
_HOURS = re.compile(r"[1-9]\d?(?:[.,](?:0|25|5|75))?")
_POINT_AND_THREE = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_LABELS = ("name", "from_name", "from_address")
_ALSO_CARRIED = ("date", "status", "from_address", UNIT_OF, MULTIPLIER_OF)
# How spreadsheets are made to keep the zeros of 0017.
_FORCED_TEXT = re.compile(r"""=\"(.*)\"|'(\d+)""")
_LIST_OF_ONE = re.compile(r'\["?([^\[\],"]*)"?\]')


class CellReader:
    def __init__(self, header: Header, clock_times: bool, warn: Warn) -> None:
        read = {name: c for name, c in header.read.items() if not name.startswith(_ALSO_CARRIED)}
        addresses = header.addresses
        read = {name: column for name, column in read.items() if name not in addresses}
        self._read, self._clock_times = read, clock_times
        self._delimiter, self._width = header.sheet.delimiter, len(header.columns)
        self._keys = [(name, column.index) for name, column in read.items()]
        self._needed = [(name, c.index) for name, c in header.read.items() if name not in _LABELS]
        self._address = None if "from_address" in addresses else header.read.get("from_address")
        self._keys += _own_columns(header, set(read.values()))
        self._numbers = [
            name for name in read if _NUMBERS.fullmatch(name) or name in (*_DURATIONS, *MOMENTS)
        ]
        self._ranges = [name for name in RANGES if name in read]
        self._spans = [name for name in (*RANGES, "break_window") if name in read]
        self._has_break_length = any(column.field == "break" for column in header.columns)
        self._places = [name for name in read if name.endswith("coordinates")]
        numbers = [text for name in self._numbers for text in read[name].cells]
        numbers += [text for c in read.values() if c.multiplier for text in c.multiplier.cells]
        self._in_one_unit = {
            name
            for name, column in read.items()
            if column.units and len(set(map(unit_in_cell, set(column.units.cells)))) == 1
        }
        texts = {split_unit(text)[0] for text in _typed(numbers)}
        self._marks = decimal_marks(texts)
        degrees = [text for name in _DEGREES if name in read for text in read[name].cells[:200]]
        of_places = {mark for text in _typed(degrees) for mark in ".," if mark in text}
        if self._delimiter == ";" and of_places == {"."} and not self._marks:
            # Coordinates are often pasted from a map, so their points prove little.
            for text in sorted(filter(_POINT_AND_THREE.fullmatch, texts))[:1]:
                warn(_read_as_decimal(header, text))
        self._marks |= of_places
        unitless = [name for name in MOMENTS if name in read and not self._counts_time(name)]
        self._moments = unitless if clock_times else []
        self._bare = bare_times(text for name in self._moments for text in read[name].cells)
        if self._bare and not any(text.startswith("0") for text in self._bare):
            text, time = max(self._bare.items())
            warn(f"{header.where}: bare numbers are read as clock times, so {text} is {time}")
        if not (self._marks or self._delimiter):
            # Stored numbers say little of how the text among them was typed.
            self._marks = decimal_marks([*numbers, *degrees]) or set(".") & set("".join(degrees))
            for text in sorted(filter(_POINT_AND_THREE.fullmatch, texts))[:1]:
                warn(_read_as_decimal(header, text))

    def cells(self, line: Line) -> tuple[dict[str, str], InputError | None]:
        texts, size = line.cells, len(line.cells)
        cells = {key: texts[index] for key, index in self._keys if index < size and texts[index]}
        if "break_window" in cells and self._has_break_length:
            cells.setdefault("break", "n/a")  # Else the window would be read as the break.
        try:
            if any(texts[self._width :]):
                hint = "; put a cell that holds a comma in quotes" * (self._delimiter == ",")
                raise InputError(f"has {size} cells, and the header has {self._width}{hint}")
            for name, index in self._needed:
                if index < size and isinstance(text := texts[index], BadCell):
                    raise InputError(text.cause, column=name)
            self._normalise(cells, line)
            self._refuse_bare_address(cells, line)
        except InputError as error:
            return cells, error.with_traceback(None)
        return cells, None

    def _refuse_bare_address(self, cells: dict[str, str], line: Line) -> None:
        """The order would otherwise be loaded at the depot."""
        if not self._address or (at(line, self._address.index) or "-").lower() in NOTHING:
            return
        if all(cells.get(name, "-").lower() in NOTHING for name in FROM_PLACES):
            cause = (
                "an address cannot be looked up without --map; give the pickup's coordinates too"
            )
            raise InputError(cause, column="from_address")

    def _normalise(self, cells: dict[str, str], line: Line) -> None:
        for name in ("id", "vehicle"):
            if name in cells:
                cells[name] = plain_id(cells[name])
        try:
            for name in self._numbers:
                if (text := cells.get(name)) and name in self._moments:
                    cells[name] = self._clock_time(text, self._read[name])
                elif text and name == "break":
                    parts = (
                        self._with_unit(part, self._read[name]) for part in split_several(text)
                    )
                    cells[name] = "; ".join(parts) or text
                elif text and name == "max_distance" and (found := _BEFORE_A_UNIT.fullmatch(text)):
                    cells[name] = self._number(found[1]) + found[2]
                elif text:
                    text = text if text.isdigit() else self._number(text)
                    cells[name] = self._with_unit(
                        self._completed(text, name, line), self._read[name]
                    )
            for name in self._places:
                if (text := cells.pop(name, "")) and text.lower() not in NOTHING:
                    prefix = name.removesuffix("coordinates")
                    ends = split_place(text, _names_longitude_first(self._read[name]))
                    for axis, end in zip(("lat", "lon"), ends, strict=True):
                        cells.setdefault(prefix + axis, end)
            for name in self._spans:
                if self._counts_time(name) and _is_bare(spans := cells.get(name, "")):
                    size = UNITS[self._read[name].time_unit]
                    cells[name] = "; ".join(_on_clock(part, size) for part in split_several(spans))
        except InputError as error:
            raise InputError(error, column=name) from None
        split_ranges(cells, self._ranges, self._clock_times)

    def _completed(self, text: str, name: str, line: Line) -> str:
        column = self._read[name]
        if counts := column.multiplier:
            text = multiplied(text, self._number(at(line, counts.index)), counts)
        if units := column.units:
            text = with_row_unit(text, at(line, units.index), units, name in self._in_one_unit)
        return text

    def _counts_time(self, name: str) -> bool:
        """Its header gives the unit in which it counts from midnight."""
        return self._clock_times and self._read[name].time_unit not in ("", "h")

    def _clock_time(self, text: str, column: Column) -> str:
        text = self._bare.get(text, text)
        if column.time_unit == "h" and _HOURS.fullmatch(text):
            return write_clock(parse_amount(text) * UNITS["h"])
        if _is_bare(text):
            parse_clock(text)  # Refused here, or a request would take it as typed in a form.
        return text

    def _number(self, text: str) -> str:
        if listed := _LIST_OF_ONE.fullmatch(text):
            return listed[1]
        if isinstance(text, Number):
            return text
        number, unit = split_unit(text)
        number = resolve_mark(number, self._marks, semicolons=self._delimiter == ";")
        return f"{number} {unit.name}" if unit else number

    def _with_unit(self, text: str, column: Column) -> str:
        """A bare number is in the unit that the header names."""
        if column.field.startswith(("demand", "capacity", "collect")):
            return f"{text} {column.unit.name}" if column.unit and _is_bare(text) else text
        if column.field.startswith("cost_per"):
            unit = (column.other_unit or column.time_unit) if self._clock_times else ""
            return f"{text}/{unit}" if unit and (_is_bare(text) or is_money(text)) else text
        if column.other_unit and _is_bare(text) and (self._clock_times or column.other_unit == "%"):
            return f"{text} {column.other_unit}"
        if not (column.time_unit and self._clock_times and _is_bare(text)):
            return text
        if column.field in _DURATIONS:
            is_plain = column.time_unit == "min" and not column.field.startswith("max_")
            return text if is_plain else f"{text} {column.time_unit}"
        with suppress(InputError):
            if column.field in MOMENTS:
                return write_clock(parse_amount(text) * UNITS[column.time_unit])
        return text


def _on_clock(numbers: str, unit: float) -> str:
    ends = (parse_amount(end or "0") for end in split_range(numbers, False))
    return "-".join(write_clock(end * unit) for end in ends)


def plain_id(text: str) -> str:
    if forced := _FORCED_TEXT.fullmatch(text):
        text = forced[1] or forced[2] or ""
    if text.isascii() and text.isprintable():
        return text
    return unicodedata.normalize("NFC", clean_text(text.replace("\u200b", "")))


def _typed(texts: Iterable[str]) -> set[str]:
    return {text for text in texts if not isinstance(text, Number)}


def _read_as_decimal(header: Header, text: str) -> str:
    whole = text.replace(".", "")
    return f"{header.where}: {quote(text)} is read as a decimal; if it means {whole}, write that"


def _is_bare(text: str) -> bool:
    if text.isdigit():
        return True
    return text[-1:].isdigit() and not any(letter.isalpha() or letter == ":" for letter in text)


def _names_longitude_first(column: Column) -> bool:
    title = column.title.text.lower()
    has_both = column.title.has(Word.LAT) and column.title.has(Word.LON)
    return has_both and bool(re.search(r"(lon|lng|län|долг).*(lat|breit|шир)", title))


def _own_columns(header: Header, ours: set[Column]) -> Iterator[tuple[str, int]]:
    """The user's own columns, under headers that clash with no other.

    A column that is looked up is a note too, under a header that tells which part it is.
    """
    vocabulary = header.recogniser.vocabulary
    addresses = {
        column: title
        if address_field(title := column.title.text, vocabulary.is_fleet) == name
        else name
        for name, column in header.addresses.items()
    }
    taken = {*vocabulary.cell_names, *(column.field for column in ours), *addresses.values()}
    taken |= {key + NOTE_MARK for key in addresses.values()}
    for column in header.columns:
        if column in addresses:
            yield addresses[column], column.index
        elif column not in ours and (column.title.text or column.index):
            key = column.title.text or f"column {column.index + 1}"
            is_address = vocabulary.has_map and bool(address_field(key, vocabulary.is_fleet))
            key += NOTE_MARK * (is_rule(key) or key in FROM_FIELDS or is_address)
            while key in taken or key.partition("_")[0] == vocabulary.amount:
                key = f"{key.capitalize()} ({column.index + 1})"
            taken.add(key)
            yield key, column.index
