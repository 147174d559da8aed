"""CSV and TSV, with the separator told from the content."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from engine.formats.files.location import Location
from engine.formats.sheets.sheet import Line, Sheet, refuse_many_cells
from engine.formats.sheets.stray_quotes import are_rows, split_alone
from engine.formats.sheets.write import unguarded
from engine.model.text import Warn

# A tie goes to the earlier: commas in a file with semicolons are decimal marks.
_DELIMITERS = "\t;|,"
_DECLARED = re.compile(r'\n*"?sep=(.)"?[^\w\n]*(?=\n|$)', re.IGNORECASE)
_SAMPLE_CHARACTERS = 100_000
_SAMPLE_ROWS = 30
_REMARKS = 10


def read_delimited(text: str, file: str, warn: Warn) -> Sheet:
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
    spans: dict[int, range] = {}
    number, has_guards, line = 0, "'" in text, 0
    try:
        for number, cells in enumerate(reader, 1):
            if reader.line_num > line + 1:
                spans[number] = range(line, reader.line_num)
            line = reader.line_num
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
    if spans:
        rows = _with_swallowed_rows(rows, spans, text.split("\n"), delimiter, file, warn)
    is_unended = rows and text.rpartition("\n")[2].strip(f" {delimiter}")
    return Sheet("", rows, delimiter, unended=rows[-1].number if is_unended else 0)


def _with_swallowed_rows(
    rows: list[Line],
    spans: dict[int, range],
    lines: list[str],
    delimiter: str,
    file: str,
    warn: Warn,
) -> list[Line]:
    """`spans` gives the lines of each row that has several."""
    widths = Counter(len(row.cells) for row in rows if row.number not in spans)
    width = max(widths, key=lambda width: (width > 2, widths[width]), default=0)
    mended, added, remarks = list[Line](), 0, list[str]()
    for row in rows:
        number = row.number + added
        alone = [split_alone(lines[index], delimiter) for index in spans.get(row.number, ())]
        if alone and are_rows(alone, width):
            mended += [Line(at, cells) for at, cells in enumerate(alone, number) if any(cells)]
            added += len(alone) - 1
            refuse_many_cells(len(mended), 0)
            remarks.append(
                f'{file}, row {number}: a stray quote (") would draw the lines up to row '
                f"{row.number + added} into one cell; they are read as rows of their own"
            )
            continue
        mended.append(Line(number, row.cells))
        if width > 2 and any(len(cells) == width for cells in alone[1:]):
            remarks.append(
                f"{file}, row {number}: a quoted cell holds a line that looks like a row; if it "
                'is one, remove the stray quote (")'
            )
    for remark in remarks[:_REMARKS]:
        warn(remark)
    if len(remarks) > _REMARKS:
        warn(f"{file}: {len(remarks) - _REMARKS:,} more rows may have stray quotes")
    return mended


def _fit(sample: str, delimiter: str) -> tuple[int, int]:
    """How many of the first rows the delimiter splits into equally many cells, then how many."""
    reader = csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True)
    try:
        widths = [len(cells) for cells in islice(filter(None, reader), _SAMPLE_ROWS)]
    except csv.Error:
        return 0, 0
    split = [width for width in widths if width > 1]
    return len(split), max(Counter(split).values(), default=0)
