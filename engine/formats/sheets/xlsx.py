"""XLSX workbooks: their list of sheets, their shared strings and their number formats.

The quick libraries drop errors, formats or hidden rows, and expand a file before it can be
measured. The complete ones are too slow for a day's orders.
"""

import posixpath
from collections.abc import Iterator
from functools import cache

from engine.formats.sheets.archive import (
    Archive,
    Attributes,
    local_name,
    parse_xml,
    without_prefixes,
)
from engine.formats.sheets.number_formats import BUILT_IN, NumberFormat, number_format
from engine.formats.sheets.sheet import Sheet, refuse_many_cells
from engine.formats.sheets.worksheet import Expansion, Worksheet
from engine.formats.sheets.xlsx_cells import TRUE, CellParser, TextParser

WORKBOOK = "xl/workbook.xml"


def read_xlsx(archive: Archive) -> Iterator[Sheet]:
    book = _elements(archive, WORKBOOK, "sheet", "workbookPr", "calcPr")
    options = {key: value for tag, found in book if tag != "sheet" for key, value in found.items()}
    links = _links(archive)
    parts = dict(links.values())
    strings = _shared_strings(archive, parts.get("sharedStrings", "xl/sharedStrings.xml"))
    from_1904 = options.get("date1904") in TRUE
    styles = parts.get("styles", "xl/styles.xml")
    formats, struck = _formats(archive, styles, from_1904), _struck_styles(archive, styles)
    is_stale, expansion = options.get("fullCalcOnLoad") in TRUE, Expansion()
    for tag, entry in book:
        if tag == "sheet" and entry.get("state", "visible") == "visible":
            kind, path = links.get(entry.get("id", ""), ("", ""))
            if kind == "worksheet":
                worksheet = Worksheet(entry["name"], expansion)
                CellParser(worksheet, strings, formats, struck, is_stale).read(archive.read(path))
                yield worksheet.sheet()


def worksheet_parts(archive: Archive) -> dict[str, str]:
    """Where each sheet is stored, by its name."""
    links, sheets = _links(archive), _elements(archive, WORKBOOK, "sheet")
    return {entry["name"]: links[entry["id"]][1] for _, entry in sheets if entry.get("id") in links}


def _links(archive: Archive) -> dict[str, tuple[str, str]]:
    return {
        link["Id"]: (link["Type"].rpartition("/")[2], _path(link["Target"]))
        for _, link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    }


def _path(target: str) -> str:
    if target.startswith("xl/"):
        return target
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _elements(archive: Archive, name: str, *tags: str) -> list[tuple[str, Attributes]]:
    found = []

    def start(tag: str, attributes: Attributes) -> None:
        if local_name(tag) in tags:
            found.append((local_name(tag), without_prefixes(attributes)))
            refuse_many_cells(0, 20 * len(found))  # Each takes the room of many cells.

    parse_xml(archive.read(name), start)
    return found


def _shared_strings(archive: Archive, name: str) -> list[str]:
    strings, texts = [], TextParser()

    def end(tag: str) -> None:
        if (tag := local_name(tag)) == "si":
            strings.append(texts.take())
        else:
            texts.end(tag)

    if name in archive:
        part = archive.read(name)
        refuse_many_cells(0, part.count(b"si>") // 2 + part.count(b"si/>"))
        parse_xml(part, lambda tag, _: texts.start(local_name(tag)), end, texts.pending.append)
    return strings


def _struck_styles(archive: Archive, name: str) -> set[str]:
    """The numbers of the styles whose font is struck through."""
    tags = ("fonts", "font", "strike", "cellStyleXfs", "cellXfs", "xf", "dxfs")
    fonts, styles, section = list[bool](), [], ""
    for tag, found in _elements(archive, name, *tags) if name in archive else ():
        if tag.endswith("s"):
            section = tag
        elif (section, tag) == ("fonts", "font"):
            fonts.append(False)
        elif (section, tag) == ("fonts", "strike") and fonts:
            fonts[-1] = found.get("val", "1") in TRUE
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append(int(found.get("fontId", 0)))
    return {str(style) for style, font in enumerate(styles) if any(fonts[font : font + 1])}


def _formats(archive: Archive, name: str, from_1904: bool) -> dict[str, NumberFormat]:
    """By the number of a cell's style."""
    tags = ("numFmts", "numFmt", "cellStyleXfs", "cellXfs", "xf", "dxfs")
    codes, styles, section = dict(BUILT_IN), [], ""
    for tag, found in _elements(archive, name, *tags) if name in archive else ():
        if tag.endswith("s"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[int(found["numFmtId"])] = found.get("formatCode", "")
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append(int(found.get("numFmtId", 0)))
    by_id = cache(lambda key: number_format(codes.get(key, ""), from_1904))
    return {str(style): by_id(key) for style, key in enumerate(styles)}
