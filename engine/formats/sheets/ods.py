"""OpenDocument workbooks. A row or cell may stand for any number of equal ones."""

import re

from engine.formats.sheets.archive import (
    Archive,
    Attributes,
    local_name,
    parse_xml,
    without_prefixes,
)
from engine.formats.sheets.cell_types import NO_VALUE, BadCell
from engine.formats.sheets.number_formats import iso_moment, labelled_number, write_elapsed
from engine.formats.sheets.sheet import Area, Sheet, refuse_many_cells
from engine.formats.sheets.worksheet import DAMAGED, LAST_COLUMN, Expansion, Worksheet
from engine.model.errors import InputError

CONTENT = "content.xml"

_CELLS = ("table-cell", "covered-table-cell")
_DRAWINGS = ("annotation", "frame", "custom-shape", "shapes")
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")


def read_ods(archive: Archive) -> list[Sheet]:
    part, parser = archive.read(CONTENT), _Parser()
    # Counting tags is far quicker than parsing up to a limit. The parser makes the exact check.
    refuse_many_cells(0, part.count(b"<table:table-cell"))
    for table in part.split(b"</table:table>", 50)[:-1]:
        last_value = max(table.rfind(b":value-type="), 0)
        refuse_many_cells(table.count(b"</table:table-row>", 0, last_value), 0)
    parse_xml(part, parser.start, parser.end, parser.text)
    return parser.sheets


class _Parser:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._expansion = Expansion()
        self._worksheet = Worksheet("", self._expansion)
        self._style, self._hidden_styles = "", set[str]()
        self._struck_styles = set[str]()
        self._row, self._repeats, self._column = 1, 1, 0
        self._cells: dict[int, str] = {}
        self._struck = 0
        self._cell: Attributes = {}
        self._shown: list[str] = []
        self._paragraphs = self._skipped = 0
        """How deep the parser is in paragraphs, and in what is not read."""

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local_name(tag)
        if self._skipped or tag in _DRAWINGS:
            self._skipped += 1
        elif tag == "p":
            self._paragraphs += 1
            self._shown.append("\n")
        elif tag in _CELLS:
            self._cell, self._shown = without_prefixes(attributes), []
        elif tag in _SPACES:
            self._shown.append(_SPACES[tag])
        else:
            self._start_layout(tag, without_prefixes(attributes))

    def _start_layout(self, tag: str, found: Attributes) -> None:
        is_hidden = found.get("visibility", "visible") != "visible"
        if tag == "table-row":
            self._repeats, self._column = _count(found, "number-rows-repeated"), 0
            if is_hidden:
                self._worksheet.hidden_rows.append(range(self._row, self._row + self._repeats))
        elif tag == "table-column":
            first = self._column
            self._column += _count(found, "number-columns-repeated")
            if is_hidden:
                self._worksheet.hidden_columns.append(range(first, self._column))
        elif tag == "table" and found.get("style-name") in self._hidden_styles:
            self._skipped = 1
        elif tag == "table":
            self._worksheet = Worksheet(found.get("name", ""), self._expansion)
            self._row, self._column = 1, 0
        elif tag == "style":
            self._style = found.get("name", "")
        elif tag == "table-properties" and found.get("display") == "false":
            self._hidden_styles.add(self._style)
        elif tag == "text-properties" and found.get("text-line-through-style", "none") != "none":
            self._struck_styles.add(self._style)

    def text(self, text: str) -> None:
        if self._paragraphs and not self._skipped:
            self._shown.append(text)

    def end(self, tag: str) -> None:
        tag = local_name(tag)
        if self._skipped:
            self._skipped -= 1
        elif tag == "p":
            self._paragraphs -= 1
        elif tag in _CELLS:
            self._end_cell()
        elif tag == "table-row":
            self._worksheet.add_row(self._row, self._cells, self._repeats)
            for row in range(self._row, self._row + self._repeats) if self._struck else ():
                self._worksheet.struck[row] = self._struck
            self._row, self._cells, self._struck = self._row + self._repeats, {}, 0
        elif tag == "table":
            self.sheets.append(self._worksheet.sheet())

    def _end_cell(self) -> None:
        cell, first = self._cell, self._column
        self._column += _count(cell, "number-columns-repeated")
        text = _text(cell, "".join(self._shown).strip())
        # A formula whose result is empty text still has a paragraph, or the type of a string.
        if "formula" in cell and not (text or self._shown or cell.get("value-type") == "string"):
            text = NO_VALUE
        if not text:
            return
        if self._column > LAST_COLUMN:
            raise InputError(f"row {self._row:,} has more than the limit of {LAST_COLUMN:,} cells")
        for column in range(first, self._column):
            self._cells[column] = text
        if cell.get("style-name") in self._struck_styles:
            self._struck += self._column - first
        if "number-rows-spanned" in cell or "number-columns-spanned" in cell:
            bottom = self._row + _count(cell, "number-rows-spanned") - 1
            right = first + _count(cell, "number-columns-spanned") - 1
            self._worksheet.merged.append(Area(self._row, first, bottom, right))


def _count(attributes: Attributes, name: str) -> int:
    return max(int(attributes[name]), 1) if name in attributes else 1


def _text(cell: Attributes, shown: str) -> str:
    kind = cell.get("value-type")
    if kind == "error" or ("formula" in cell and _ERROR.fullmatch(shown)):
        return BadCell(shown or "#VALUE!")
    if kind in ("float", "percentage", "currency") and cell.get("value"):
        return labelled_number(float(cell["value"]), shown)
    if kind == "date" and (moment := cell.get("date-value")):
        return iso_moment(moment, has_time=":" in (shown or moment))
    if kind == "time" and (duration := cell.get("time-value")):
        if not (found := _DURATION.fullmatch(duration.removeprefix("-"))):
            raise InputError(DAMAGED)
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups())
        elapsed = write_elapsed(((days * 24 + hours) * 60 + minutes) * 60 + seconds)
        return "-" * duration.startswith("-") + elapsed
    if kind == "boolean":
        return str(cell.get("boolean-value") == "true")
    return cell.get("string-value", "").strip() or shown
