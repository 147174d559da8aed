"""CSV and TSV, with the separator told from the content."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from engine.formats.files.location import Location
from engine.formats.sheets.sheet import Line, Sheet, refuse_many_cells
from engine.formats.sheets.write import unguarded

# A tie goes to the earlier: commas in a file with semicolons are decimal marks.
_DELIMITERS = "\t;|,"
_DECLARED = re.compile(r'\n*"?sep=(.)"?[^\w\n]*(?=\n|$)', re.IGNORECASE)
_SAMPLE_CHARACTERS = 100_000
_SAMPLE_ROWS = 30


def read_delimited(text: str, file: str) -> Sheet:
    if (declared := _DECLARED.match(text)) and declared[1] not in '" ':
        delimiter = declared[1]
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        sample = text.lstrip("\n")[:_SAMPLE_CHARACTERS]
        delimiter = max(_DELIMITERS, key=lambda delimiter: _fit(sample, delimiter))
    refuse_many_cells(0, text.count(delimiter))
    # The last line is a sentinel: a quote that is never closed swallows it.
    reader = csv.reader(io.StringIO(text + "\n\0"), delimiter=delimiter, skipinitialspace=True)
    rows: list[Line] = []
    number, has_guards = 0, "'" in text
    try:
        for number, cells in enumerate(reader, 1):
            if cells and any(cells := [cell.strip() for cell in cells]):
                rows.append(Line(number, list(map(unguarded, cells)) if has_guards else cells))
                refuse_many_cells(len(rows) - 1, 0)
    except csv.Error:
        raise Location(file, f"row {number + 1}").error(
            f"a cell is longer than {csv.field_size_limit():,} "
            "characters; is a closing quote missing?"
        ) from None
    if rows.pop().cells != ["\0"]:
        raise Location(file, f"row {number}").error('a cell opens a quote (") that is never closed')
    return Sheet("", rows, delimiter)


def _fit(sample: str, delimiter: str) -> tuple[int, int]:
    """How many of the first rows the delimiter splits into equally many cells, then how many."""
    reader = csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True)
    try:
        widths = [len(cells) for cells in islice(filter(None, reader), _SAMPLE_ROWS)]
    except csv.Error:
        return 0, 0
    split = [width for width in widths if width > 1]
    return len(split), max(Counter(split).values(), default=0)
