"""JSON and JSON Lines, with errors that name the line."""

import json
import re
from typing import Any

from engine.formats.files.location import Location
from engine.formats.sheets.cell_types import Number
from engine.formats.sheets.json_size import refuse_large_json
from engine.formats.sheets.sheet import Line, Sheet, refuse_many_cells
from engine.model.errors import InputError
from engine.model.text import quote

_COMMENTS = re.compile(r"(?:\s*+//[^\n]*+)*+\s*+")
_START = re.compile(r'(\{\s*(["}\']|$)|\[\s*([\[\]{"\d]|$)|\{\s*\w+\s*:)')
_SPACE = re.compile(r"\s*")
_LISTED = ("skills", "skill")

Documents = list[tuple[int, Any]]
"""Each top-level value with the line on which it begins."""


def is_json(text: str) -> bool:
    return _START.match(text, _first_value(text)) is not None


def load_json(text: str, file: str) -> Documents:
    refuse_large_json(text[_first_value(text) :])
    decoder = json.JSONDecoder(object_pairs_hook=_object, strict=False)
    documents: Documents = []
    start, end, line = 0, _first_value(text), 1
    while (space := _SPACE.match(text, end)) and space.end() < len(text):
        line += text.count("\n", start, space.end())
        start = space.end()
        try:
            value, end = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            closes = text[error.pos :].lstrip(", \n")[:1] in ("]", "}")
            surplus = closes and text[: error.pos + 1].rstrip("]} \n").endswith(",")
            cause = "a comma stands before a closing bracket" if surplus else error.msg
            where = Location(file, f"line {error.lineno}, column {error.colno}")
            raise where.error(f"not valid JSON: {cause}") from None
        except InputError:
            raise
        except ValueError:
            raise Location(file, f"line {line}").error("a number has too many digits") from None
        documents.append((line, value))
        refuse_many_cells(len(documents), 0)
    return documents


def json_sheets(documents: Documents, file: str) -> list[Sheet]:
    """An object is a row, a list of objects a sheet, and an object of such lists a workbook."""
    if len(documents) > 1:
        return [_sheet("", documents, file)]
    value = documents[0][1]
    if isinstance(value, list):
        refuse_many_cells(len(value), 0)
        return [_sheet("", list(enumerate(value, 1)), file)]
    lists = {
        key: rows
        for key, rows in value.items()
        if isinstance(rows, list) and all(isinstance(row, dict) for row in rows)
    }
    if not lists or any(key.strip().lower() in ("id", "action") for key in value):
        return [_sheet("", [(1, value)], file)]
    return [_sheet(key, list(enumerate(rows, 1)), file) for key, rows in lists.items()]


def _first_value(text: str) -> int:
    """Some exports begin with // comments."""
    comments = _COMMENTS.match(text)
    return comments.end() if comments else 0


def _sheet(name: str, records: Documents, file: str) -> Sheet:
    refuse_many_cells(len(records), 0)
    if records and all(isinstance(record, list) for _, record in records):
        refuse_many_cells(0, sum(len(record) for _, record in records))
        lines = [Line(number, [_cell("", cell) for cell in row]) for number, row in records]
        return Sheet(name, [line for line in lines if any(line.cells)], noun="list")
    for number, record in records:
        if not isinstance(record, dict):
            raise Location(file, f"row {number}").error('must be an object, such as {"id": "17"}')
    keys = list(dict.fromkeys(key for _, record in records for key in record))
    refuse_many_cells(0, len(keys) * len(records))
    lines = [Line(number, [_cell(key, row.get(key)) for key in keys]) for number, row in records]
    head = Line(0, [_cell("", key) for key in keys])
    return Sheet(
        name, [head, *(line for line in lines if any(line.cells))], keyed=True, noun="list"
    )


def _cell(key: str, value: object) -> str:
    if value is None or value == [] or value != value:
        return ""
    if isinstance(value, list) and key.strip().lower() in _LISTED:
        value = ";".join(map(str, value))
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        value = int(value)
    if isinstance(value, float):
        return Number(json.dumps(value))
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    # JSON can spell half of a surrogate pair, which no file or terminal can take.
    return text.encode(errors="replace").decode().strip()


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        for key, value in pairs:
            if value != record[key]:
                raise InputError(f"the key {quote(key)} appears twice in one object; keep one")
    return record
