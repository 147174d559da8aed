"""The cells of one XLSX worksheet."""

import re
from collections.abc import Container, Mapping, Sequence
from functools import lru_cache

from engine.formats.files.decode import MEGABYTE
from engine.formats.sheets.archive import Attributes, local_name, parse_xml
from engine.formats.sheets.cell_types import NO_VALUE, BadCell
from engine.formats.sheets.number_formats import NumberFormat, iso_moment, plain_number
from engine.formats.sheets.sheet import Area, refuse_many_cells
from engine.formats.sheets.worksheet import LAST_COLUMN, Worksheet

TRUE = ("1", "true")

_DIGITS = "0123456789"
_PREFIX = re.compile(rb"<(\w+:|)worksheet\b")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_PLAIN_VALUE = re.compile(rb'"><v>([\d.-]{1,30})</v></c>')
_LARGEST_REWRITTEN = 10 * MEGABYTE
_SOME_DAY = 40_000.0


class TextParser:
    """Joins the runs of a string, without the guides to its pronunciation."""

    def __init__(self) -> None:
        self.pending: list[str] = []
        self._runs: list[str] = []
        self._is_phonetic = False

    def start(self, tag: str) -> None:
        self.pending.clear()
        self._is_phonetic |= tag == "rPh"

    def end(self, tag: str) -> None:
        if tag == "t" and not self._is_phonetic:
            self._runs += self.pending
        elif tag == "rPh":
            self._is_phonetic = False

    def take(self) -> str:
        text, self._runs = "".join(self._runs), []
        if "_x" in text:
            text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
        return text.strip()


class CellParser:
    def __init__(
        self,
        worksheet: Worksheet,
        strings: Sequence[str],
        formats: Mapping[str, NumberFormat],
        struck_styles: Container[str],
        is_stale: bool,
    ) -> None:
        """`is_stale`: the workbook asks to be calculated when it is opened."""
        self._worksheet, self._strings, self._formats = worksheet, strings, formats
        self._struck_styles = struck_styles
        self._texts = TextParser()
        self._pending = self._texts.pending
        self._row, self._column = 0, -1
        self._cells: dict[int, str] = {}
        self._cell: Attributes = {}
        self._value: str | None = None
        self._has_formula = False
        # Some libraries store 0 for every formula. One other result shows that they were worked.
        self._zeros: list[tuple[int, int]] | None = [] if is_stale else None

    def read(self, part: bytes) -> None:
        _refuse_by_tags(part)
        parse_xml(_with_values_inline(part), self._start, self._end, self._pending.append)
        for row, column in self._zeros or ():
            self._worksheet.add_row(row, {column: NO_VALUE})

    def _start(self, tag: str, attributes: Attributes) -> None:
        if tag == "v":
            self._pending.clear()
        elif tag == "c":
            self._cell, self._value, self._has_formula = attributes, attributes.get("v"), False
            name = attributes.get("r")
            self._column = column_index(name.rstrip(_DIGITS)) if name else self._column + 1
            if name and not self._cells:  # The row need not give its own number.
                self._row = _row(name)
        elif tag == "f":
            self._has_formula = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), -1
            if attributes.get("hidden") in TRUE:
                self._worksheet.hidden_rows.append(range(self._row, self._row + 1))
        elif tag == "col" and attributes.get("hidden") in TRUE:
            columns = range(int(attributes["min"]) - 1, int(attributes["max"]))
            self._worksheet.hidden_columns.append(columns)
        elif tag == "mergeCell":
            self._worksheet.merged.append(_area(attributes["ref"]))
        elif ":" in tag:
            self._start(local_name(tag), attributes)
        else:
            self._texts.start(tag)

    def _end(self, tag: str) -> None:
        if tag == "v":
            self._value = "".join(self._pending).strip()
        elif tag == "c":
            if text := self._text():
                self._cells[self._column] = text
                if self._struck_styles and self._cell.get("s") in self._struck_styles:
                    self._worksheet.struck[self._row] += 1
        elif tag == "row":
            self._worksheet.add_row(self._row, self._cells)
            self._cells = {}
        elif tag == "is":
            self._value = self._texts.take()
            if self._cell.get("t") != "e":
                self._cell["t"] = "inlineStr"
        elif ":" in tag:
            self._end(local_name(tag))
        else:
            self._texts.end(tag)

    def _text(self) -> str:
        kind, value = self._cell.get("t", "n"), self._value
        if kind == "e":
            return BadCell(value or "#VALUE!")
        if self._has_formula:
            if value is None or (not value and kind not in ("str", "inlineStr")):
                return NO_VALUE
            if value != "0":
                self._zeros = None
            elif self._zeros is not None:
                self._zeros.append((self._row, self._column))
        if not value:
            return ""
        if kind == "s":
            return self._strings[int(value)]
        write = self._formats.get(self._cell.get("s", "0"), plain_number)
        if kind == "n":
            return _written(value, write)
        if kind == "d":
            return iso_moment(value, has_time=":" in write(_SOME_DAY))
        return str(value in TRUE) if kind == "b" else value


@lru_cache(maxsize=4096)
def _written(value: str, write: NumberFormat) -> str:
    try:
        return write(float(value))
    except (ValueError, OverflowError):
        return value


def _with_values_inline(part: bytes) -> bytes:
    """Moves each plain value into an attribute of its cell, which halves the parser's calls."""
    if len(part) > _LARGEST_REWRITTEN or b"<![CDATA[" in part:
        return part
    pieces = _PLAIN_VALUE.split(part)
    pieces[1::2] = [b'" v="%b"/>' % value for value in pieces[1::2]]
    return b"".join(pieces)


def _refuse_by_tags(part: bytes) -> None:
    """Counting tags is far quicker than parsing up to a limit. The parser makes the exact check."""
    prefix = found[1] if (found := _PREFIX.search(part, 0, 2000)) else b""
    last_value = max(part.rfind(b"</%b%b>" % (prefix, tag)) for tag in (b"v", b"is"))
    rows = part.count(b"</%brow>" % prefix, 0, max(last_value, 0))
    refuse_many_cells(rows, 0)
    refuse_many_cells(0, part.count(b"<%bc" % prefix))


@lru_cache(maxsize=LAST_COLUMN)
def column_index(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise ValueError(letters)
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def _row(name: str) -> int:
    return int(name[len(name.rstrip(_DIGITS)) :])


def _area(reference: str) -> Area:
    first, _, last = reference.replace("$", "").partition(":")
    top_left, bottom_right = (
        (_row(name), column_index(name.rstrip(_DIGITS))) for name in (first, last or first)
    )
    return Area(*top_left, *bottom_right)
