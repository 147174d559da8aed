"""The plain layout: `m n`, the supplies, the demands, then m rows of costs."""

import re
from bisect import bisect_right
from itertools import accumulate

from engine.formats.sheets.sheet import Line
from engine.formats.transport.cells import Layout, Run
from engine.model.errors import InputError
from engine.model.transport.table import check_size

_START = re.compile(r"\s*(?:#.*\n\s*)*(\d{1,9})[^\S\n]+(\d{1,9})[^\S\n]*(?:#.*)?(?:\n|$)")


def is_plain(text: str) -> bool:
    return _START.match(text[:10_000]) is not None


def plain_layout(text: str, file: str, needs_amounts: bool) -> Layout:
    """Long rows may run over several lines, and # starts a comment."""
    split = (line.partition("#")[0].split() for line in text.split("\n"))
    size, *lines = (Line(number, cells) for number, cells in enumerate(split, 1) if cells)
    rows, columns = map(int, size.cells)
    check_size(f"{file}, row {size.number}", rows, columns)
    cells = [cell for line in lines for cell in line.cells]
    line_starts = [0, *accumulate(len(line.cells) for line in lines)]

    has_amounts = needs_amounts or not (len(cells) == rows * columns or len(lines) == rows)
    parts = [("the supplies", rows), ("the demands", columns)] if has_amounts else []
    parts += [(f"source {number}", columns) for number in range(1, rows + 1)]
    starts = [0, *accumulate(length for _, length in parts)]
    if len(cells) != starts[-1] or len(lines) == len(parts):
        _check_lines(lines, parts, file, f"a table of {rows} x {columns}")

    def run(start: int, length: int) -> Run:
        def place(index: int) -> str:
            line = bisect_right(line_starts, start + index) - 1
            return f"row {lines[line].number}, column {start + index - line_starts[line] + 1}"

        return Run(cells[start : start + length], place)

    runs = [run(start, length) for start, (_, length) in zip(starts, parts, strict=False)]
    supplies, demands = runs[:2] if needs_amounts else (None, None)
    return Layout(file, _numbered(rows), _numbered(columns), runs[-rows:], supplies, demands, False)


def _check_lines(lines: list[Line], parts: list[tuple[str, int]], file: str, table: str) -> None:
    for line, (part, length) in zip(lines, parts, strict=False):
        if (count := len(line.cells)) != length:
            raise InputError(
                f"{file}, row {line.number}, column {min(count, length) + 1}: the row has {count} "
                f"number{'s' * (count != 1)}, and {table} needs {length} for {part}; "
                "a closed lane is written -"
            )
    if len(lines) > len(parts):
        raise InputError(f"{file}, row {lines[len(parts)].number}: {table} has ended before this")
    if len(lines) < len(parts):
        raise InputError(
            f"{file}: the file ends before the row for {parts[len(lines)][0]} of {table}"
        )


def _numbered(count: int) -> tuple[str, ...]:
    return tuple(str(number) for number in range(1, count + 1))
