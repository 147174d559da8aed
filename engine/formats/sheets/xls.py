"""Workbooks of Excel 97 to 2003."""

import io
from collections.abc import Iterator, Mapping
from typing import Any

from engine.formats.sheets.cell_types import BadCell
from engine.formats.sheets.number_formats import BUILT_IN, NumberFormat, number_format
from engine.formats.sheets.sheet import Area, Sheet
from engine.formats.sheets.worksheet import DAMAGED, Expansion, Worksheet
from engine.model.errors import InputError

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def read_xls(data: bytes) -> Iterator[Sheet]:
    import xlrd

    if _ENCRYPTED in data:
        raise InputError("the workbook has a password; save it without one")
    try:
        book = xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
        codes = {key: found.format_str or "" for key, found in book.format_map.items()} | BUILT_IN
        formats = {
            style.xf_index: number_format(codes.get(style.format_key, ""), bool(book.datemode))
            for style in book.xf_list
        }
        fonts = {index for index, font in enumerate(book.font_list) if font.struck_out}
        struck = {style.xf_index for style in book.xf_list if style.font_index in fonts}
        expansion = Expansion()
        for index in range(book.nsheets):
            if not (source := book.sheet_by_index(index)).visibility:
                yield _sheet(source, formats, struck, expansion)
            book.unload_sheet(index)
    except InputError:
        raise
    except Exception as error:  # The library meets damage with errors of every kind.
        raise InputError(f"{DAMAGED}, without a password") from error


def _sheet(
    source: Any, formats: Mapping[int, NumberFormat], struck: set[int], expansion: Expansion
) -> Sheet:
    import xlrd

    worksheet = Worksheet(source.name, expansion)
    # From the last row up, so that too long a table is refused at once.
    for row in reversed(range(source.nrows)):
        cells = dict[int, str]()
        values = zip(source.row_types(row), source.row_values(row), strict=True)
        for column, (kind, value) in enumerate(values):
            if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                cells[column] = formats[source.cell_xf_index(row, column)](value)
            elif kind == xlrd.XL_CELL_ERROR:
                cells[column] = BadCell(xlrd.error_text_from_code.get(value, "#VALUE!"))
            elif kind == xlrd.XL_CELL_BOOLEAN:
                cells[column] = str(bool(value))
            elif text := value.strip():
                cells[column] = text
        worksheet.add_row(row + 1, cells)
        if struck and (count := sum(source.cell_xf_index(row, at) in struck for at in cells)):
            worksheet.struck[row + 1] = count
    for top, below, left, beyond in source.merged_cells:
        worksheet.merged.append(Area(top + 1, left, below, beyond - 1))
    rows, columns = source.rowinfo_map.items(), source.colinfo_map.items()
    worksheet.hidden_rows += [range(row + 1, row + 2) for row, info in rows if info.hidden]
    worksheet.hidden_columns += [range(at, at + 1) for at, info in columns if info.hidden]
    return worksheet.sheet()
