"""Sets some cells of an XLSX workbook, and leaves every other byte of its parts as it is.

The libraries that rewrite a workbook lose the stored values of its formulas.
"""

import io
import re
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from xml.parsers import expat
from xml.sax.saxutils import escape

from engine.formats.sheets.archive import Archive, Attributes, local_name
from engine.formats.sheets.write import Cell
from engine.formats.sheets.xlsx import worksheet_parts
from engine.formats.sheets.xlsx_cells import column_index
from engine.model.errors import InputError
from engine.model.text import one_line

Changes = Mapping[int, Mapping[int, Cell]]
"""By row number and column index."""

_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")
_SPANS = re.compile(rb'\sspans="[^"]*"')
_DIMENSION = re.compile(rb'(<(?:\w+:)?dimension ref="[A-Z]+\d+:)([A-Z]{1,3})(?=\d)')


@dataclass
class _Row:
    """Offsets into the part."""

    number: int
    prefix: str
    start: int
    end: int = 0
    """Where its last cell ends."""
    cells: dict[int, tuple[int, int]] = field(default_factory=dict)


def edited_xlsx(data: bytes, changes: Mapping[str, Changes]) -> bytes:
    """`changes` are by sheet name, and only to rows that hold something."""
    parts = worksheet_parts(Archive(data))
    by_part = {parts[name].lower(): cells for name, cells in changes.items()}
    result = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for member in source.infolist():
            with source.open(member) as part:
                content = part.read(member.file_size)
            if cells := by_part.get(member.filename.replace("\\", "/").lower()):
                content = _edited_sheet(content, cells)
            target.writestr(member.filename, content)
    return result.getvalue()


def _edited_sheet(part: bytes, changes: Changes) -> bytes:
    if b"\0" in part[:100]:
        raise InputError("the workbook is stored in UTF-16; save it again, or write a .csv")
    pieces, done = [], 0
    for row in _rows(part):
        if row.cells and (new := changes.get(row.number)):
            cells = {index: part[start:end] for index, (start, end) in row.cells.items()}
            cells |= {index: _cell(row, index, value) for index, value in new.items()}
            tag = _SPANS.sub(b"", part[row.start : _tag_end(part, row.start)])
            pieces += [part[done : row.start], tag, *(cells[index] for index in sorted(cells))]
            done = row.end
    last = max((index for cells in changes.values() for index in cells), default=0)

    def widened(found: re.Match[bytes]) -> bytes:
        return found[1] + _letters(max(last, column_index(found[2].decode()))).encode()

    return _DIMENSION.sub(widened, b"".join([*pieces, part[done:]]), count=1)


def _rows(part: bytes) -> list[_Row]:
    parser, rows = expat.ParserCreate(), list[_Row]()
    column = opened = 0

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal column, opened
        if local_name(tag) == "row":
            number = int(attributes.get("r") or (rows[-1].number if rows else 0) + 1)
            rows.append(_Row(number, tag.removesuffix("row"), parser.CurrentByteIndex))
            column = -1
        elif local_name(tag) == "c":
            letters = attributes.get("r", "").rstrip("0123456789")
            column = column_index(letters) if letters else column + 1
            opened = parser.CurrentByteIndex

    def end(tag: str) -> None:
        if local_name(tag) == "c" and rows:
            row = rows[-1]
            row.end = _tag_end(part, opened)
            if not part.endswith(b"/>", 0, row.end):
                row.end = _tag_end(part, parser.CurrentByteIndex)
            row.cells[column] = opened, row.end

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.Parse(part, True)
    return rows


def _tag_end(part: bytes, start: int) -> int:
    tag = _TAG.match(part, start)
    assert tag  # The parser has found one there.
    return tag.end()


def _cell(row: _Row, index: int, value: Cell) -> bytes:
    p, name = row.prefix, f"{_letters(index)}{row.number}"
    if value is None or value == "":
        xml = f'<{p}c r="{name}"/>'
    elif isinstance(value, str):
        text = f"<{p}is><{p}t>{escape(one_line(value))}</{p}t></{p}is>"
        xml = f'<{p}c r="{name}" t="inlineStr">{text}</{p}c>'
    else:
        xml = f'<{p}c r="{name}"><{p}v>{value!r}</{p}v></{p}c>'
    return xml.encode("ascii", "xmlcharrefreplace")


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
