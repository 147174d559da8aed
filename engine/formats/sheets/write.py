"""Writes rows as CSV or XLSX. Text stays text: no cell is ever a formula."""

import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any
from unicodedata import east_asian_width

from engine.formats.files.atomic import replace_file
from engine.model.text import one_line, printable

Cell = str | float | None
Rows = Iterable[Sequence[Cell]]

_STARTS_FORMULA = re.compile(r"'*\s*[=+\-@＝＋－＠]")
# A spreadsheet may be set to split at semicolons or tabs, and `x;=1+1` then holds a formula.
_NEEDS_QUOTES = re.compile(r'[,;\t"\r\n]')
_HARMLESS = re.compile(r"-[0-9.]*(,[0-9]+)?")
_SHEET_NAME_LENGTH = 31
_WIDEST_COLUMN = 50


def csv_text(rows: Rows, delimiter: str = ",") -> str:
    """The delimiter is a comma, a semicolon or a tab."""
    return "".join(
        delimiter.join(_quoted(_csv_cell(cell)) for cell in row) + "\r\n" for row in rows
    )


def write_csv(path: Path, rows: Rows, delimiter: str = ",") -> None:
    content = csv_text(rows, delimiter)
    # Without a byte-order mark, Excel reads anything but ASCII in the local code page.
    replace_file(path, content.encode("utf-8" if content.isascii() else "utf-8-sig"))


def write_xlsx(
    path: Path, sheets: Mapping[str, Rows] | Sequence[tuple[str, Rows]], footer: str = ""
) -> None:
    """The first row of each sheet is its header. Names are bent to what Excel accepts."""
    import xlsxwriter

    content = io.BytesIO()
    workbook = xlsxwriter.Workbook(content, {"in_memory": True})
    header = workbook.add_format({"bold": True, "bottom": 1, "bg_color": "#EEF1F5"})
    taken = {"history"}  # Excel keeps this name for itself.
    for name, rows in sheets.items() if isinstance(sheets, Mapping) else sheets:
        sheet = workbook.add_worksheet(_sheet_name(name, taken))
        _fill(sheet, rows, header)
        if footer:
            sheet.set_footer("&L" + footer.replace("&", "&&"))
    workbook.close()
    replace_file(path, content.getvalue())


def unguarded(text: str) -> str:
    """A CSV cell without the `'` that kept a spreadsheet from taking it for a formula."""
    return text[1:] if text.startswith("'") and _STARTS_FORMULA.match(text) else text


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _csv_cell(cell: Cell) -> str:
    if cell is None:
        return ""
    if not isinstance(cell, str):
        return f"{cell:.15g}" if math.isfinite(cell) else ""
    text = printable(cell)
    return f"'{text}" if _STARTS_FORMULA.match(text) and not _HARMLESS.fullmatch(text) else text


def _fill(sheet: Any, rows: Rows, header: Any) -> None:
    widths: dict[int, int] = {}
    for number, row in enumerate(rows):
        style = None if number else header
        for column, cell in enumerate(row):
            if isinstance(cell, str):
                if cell:
                    _write_text(sheet, number, column, printable(cell), style)
            elif cell is not None and math.isfinite(cell):
                sheet.write_number(number, column, cell, style)
            widths[column] = max(widths.get(column, 0), text_width(cell))
    for column, width in widths.items():
        sheet.set_column(column, column, min(width, _WIDEST_COLUMN) + 2)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.set_header("&L&A&R&P / &N")


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        text += " "  # XlsxWriter would copy it into the workbook as the XML of rich text.
    sheet.write_string(row, column, text, style)


def text_width(cell: Cell) -> int:
    """XlsxWriter's `autofit` takes East Asian letters for narrow ones, and would cut them off."""
    text = "" if cell is None else str(cell)
    if text.isascii():
        return len(text)
    return sum(2 if east_asian_width(letter) in "WF" else 1 for letter in text)


def _sheet_name(wish: str, taken: set[str]) -> str:
    allowed = re.sub(r"[\[\]:*?/\\]", "_", one_line(wish))
    stem = _cut(allowed, _SHEET_NAME_LENGTH).strip("' ") or "Sheet"
    name, copy = stem, 1
    while name.lower() in taken:
        copy += 1
        suffix = f" ({copy})"
        name = _cut(stem, _SHEET_NAME_LENGTH - len(suffix)) + suffix
    taken.add(name.lower())
    return name


def _cut(text: str, length: int) -> str:
    """Excel counts UTF-16 units, of which an emoji has two. Half of one is dropped."""
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", errors="ignore")
