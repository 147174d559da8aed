"""The plain layout: `m n`, the supplies, the demands, then m rows of costs."""

import re
from bisect import bisect_right
from itertools import accumulate

from engine.formats.files.location import Location, errors_at
from engine.formats.sheets.sheet import Line
from engine.formats.transport.cells import FILLER, Layout, Run
from engine.formats.transport.faults import CellFaults, Position
from engine.model.transport.table import check_size

_START = re.compile(r"\s*(?:#.*\n\s*)*(\d{1,9})[^\S\n]+(\d{1,9})[^\S\n]*(?:#.*)?(?:\n|$)")


def is_plain(text: str) -> bool:
    return _START.match(text[:10_000]) is not None


def plain_layout(text: str, file: str, needs_amounts: bool) -> Layout:
    """Long rows may run over several lines, and # starts a comment."""
    split = (line.partition("#")[0].split() for line in text.split("\n"))
    size, *lines = (Line(number, cells) for number, cells in enumerate(split, 1) if cells)
    rows, columns = map(int, size.cells)
    where = Location(file)
    faults = CellFaults(where)
    with errors_at(where):
        check_size(f"row {size.number}", rows, columns)
    count = sum(len(line.cells) for line in lines)

    has_amounts = needs_amounts or not (count == rows * columns or len(lines) == rows)
    parts = [("the supplies", rows), ("the demands", columns)] if has_amounts else []
    parts += [(f"source {number}", columns) for number in range(1, rows + 1)]
    starts = [0, *accumulate(length for _, length in parts)]
    if count != starts[-1] or len(lines) == len(parts):
        lines = _fitted(lines, parts, where, f"a table of {rows} x {columns}", faults)
    cells = [cell for line in lines for cell in line.cells]
    line_starts = [0, *accumulate(len(line.cells) for line in lines)]

    def run(start: int, length: int) -> Run:
        def place(index: int) -> Position:
            line = bisect_right(line_starts, start + index) - 1
            return Position(lines[line].number, start + index - line_starts[line] + 1, False)

        return Run(cells[start : start + length], place)

    runs = [run(start, length) for start, (_, length) in zip(starts, parts, strict=False)]
    supplies, demands = runs[:2] if needs_amounts else (None, None)
    names = _numbered(rows), _numbered(columns)
    return Layout(where, faults, *names, runs[-rows:], supplies, demands, False)


def _fitted(
    lines: list[Line], parts: list[tuple[str, int]], where: Location, table: str, faults: CellFaults
) -> list[Line]:
    """A line of the right length for each part. Each that had another length is a fault."""
    fitted = []
    for line, (part, length) in zip(lines, parts, strict=False):
        if (count := len(line.cells)) != length:
            faults.add(
                Position(line.number, min(count, length) + 1, False),
                f"the row has {count} number{'s' * (count != 1)}, and {table} needs {length} "
                f"for {part}; a closed lane is written -",
            )
            if len(lines) != len(parts):
                faults.refuse()  # There is no telling which parts the later lines hold.
        fitted.append(Line(line.number, (line.cells + [FILLER] * length)[:length]))
    if len(lines) > len(parts):
        raise where.at(f"row {lines[len(parts)].number}").error(f"{table} has ended before this")
    if len(lines) < len(parts):
        raise where.error(f"the file ends before the row for {parts[len(lines)][0]} of {table}")
    return fitted


def _numbered(count: int) -> tuple[str, ...]:
    return tuple(str(number) for number in range(1, count + 1))
