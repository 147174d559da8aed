"""Writes a file's tables again, with some cells set."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from engine.formats.files.atomic import explained_write, replace_file
from engine.formats.sheets.archive import Archive
from engine.formats.sheets.cell_types import Number, as_shown
from engine.formats.sheets.read import FileContent
from engine.formats.sheets.sheet import Sheet
from engine.formats.sheets.write import Cell, write_csv, write_xlsx
from engine.formats.sheets.xlsx import WORKBOOK
from engine.formats.sheets.xlsx_edit import Changes, edited_xlsx
from engine.model.text import Warn, quote

SUFFIXES = (".csv", ".tsv", ".xlsx")
# With semicolons, 1.250 is more than a thousand unless another cell has a decimal point.
_OF_DECIMAL_COMMAS = re.compile(r"-?\d+,\d+|[1-9]\d{0,2}\.\d{3}")
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d+)?")


def write_back(
    out: Path,
    content: FileContent,
    sheets: Sequence[Sheet],
    changes: Mapping[str, Changes],
    warn: Warn,
) -> None:
    """`changes` are by sheet name. A text file takes the first of those sheets."""
    suffix = out.suffix.lower()
    with explained_write(out):
        if suffix == ".xlsx" and content.data[:2] == b"PK" and WORKBOOK in Archive(content.data):
            replace_file(out, edited_xlsx(content.data, changes))
        elif suffix == ".xlsx":
            tables = [(s.name, list(_rows(s, changes.get(s.name, {}), content))) for s in sheets]
            write_xlsx(out, tables)
        else:
            sheet = next(sheet for sheet in sheets if sheet.name == next(iter(changes)))
            own = sheet.delimiter if sheet.delimiter in (";", "\t") else ","
            delimiter = "\t" if suffix == ".tsv" else own
            cells = changes[sheet.name]
            cells = _with_commas(cells) if _has_decimal_commas(sheet) else cells
            write_csv(out, list(_rows(sheet, cells, content)), delimiter)
            if others := [quote(other.name) for other in sheets if other is not sheet]:
                warn(f"{out.name} holds one table, and not {', '.join(others)}; an .xlsx holds all")


def _rows(sheet: Sheet, changes: Changes, content: FileContent) -> Iterator[list[Cell]]:
    """Each keeps its number, so that a message about the one file holds for the other."""
    if marked := {line.number for line in sheet.rows} & (sheet.hidden | sheet.struck):
        where = sheet.location(content.file).at(f"row {min(marked)}")
        raise where.error(
            "is hidden or struck through, and would be planned from the copy. Only an .xlsx that "
            "is written from an .xlsx keeps such marks"
        )
    previous = -1 if sheet.keyed else 0
    for number, texts in sheet.rows:
        yield from ([] for _ in range(0 if sheet.keyed else number - previous - 1))
        previous, new = number, changes.get(number, {})
        cells = [_value(as_shown(text)) for text in texts]
        cells += [None] * (max(new, default=-1) + 1 - len(cells))
        yield [new.get(index, cell) for index, cell in enumerate(cells)]


def _value(text: str) -> Cell:
    return float(text) if isinstance(text, Number) and _PLAIN_NUMBER.fullmatch(text) else text


def _has_decimal_commas(sheet: Sheet) -> bool:
    texts = (text for line in sheet.rows for text in line.cells)
    return sheet.delimiter == ";" and any(map(_OF_DECIMAL_COMMAS.fullmatch, texts))


def _with_commas(changes: Changes) -> Changes:
    def written(cell: Cell) -> Cell:
        return f"{cell:.7f}".replace(".", ",") if isinstance(cell, float) else cell

    return {row: {i: written(cell) for i, cell in cells.items()} for row, cells in changes.items()}
