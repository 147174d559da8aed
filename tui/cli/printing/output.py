"""Exit codes and printing. Results go to stdout, the rest to stderr, and text stays text."""

import json
import sys
from collections.abc import Collection, Sequence

from engine.model.text import one_line, printable

BROKEN_RULE = 1
BAD_INPUT = 2
INTERRUPTED = 130


def say(text: str = "") -> None:
    print(printable(text))


def note(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


def warn(text: str) -> None:
    note(f"warning: {text}")


def print_json(content: object) -> None:
    print(json.dumps(content))


def print_table(
    rows: Sequence[Sequence[str]], right: Collection[int] = (), indent: int = 0
) -> None:
    """Aligns the columns, those numbered in `right` to the right. Nothing is cut or wrapped."""
    from rich.cells import cell_len

    cells = [[one_line(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = []
        for column, cell in enumerate(row):
            gap = " " * (widths[column] - cell_len(cell))
            padded.append(gap + cell if column in right else cell + gap)
        print(" " * indent + "  ".join(padded).rstrip())
