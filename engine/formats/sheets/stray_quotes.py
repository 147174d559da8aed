"""Finds the rows that a stray quote, such as an inch or a ditto mark, has drawn into one cell."""

import csv
import re
from collections.abc import Sequence

_NUMBER = re.compile(r"[-+]?\d[\d.,:]*")


def split_alone(line: str, delimiter: str) -> list[str]:
    """The cells of one line, in which a quote that is not closed is just a character."""
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        mark = re.escape(delimiter)
        quoted = rf' *"(?:[^"]|"")*+" *(?={mark}|$)'
        found = re.findall(rf"{mark}(?:({quoted})|([^{mark}]*))", delimiter + line)
        cells = [inner.strip()[1:-1].replace('""', '"') or bare for inner, bare in found]
    return [cell.strip() for cell in cells]


def are_rows(lines: Sequence[list[str]], width: int) -> bool:
    """Each has the table's width, and some column holds a number in all of them."""
    filled = [cells for cells in lines if any(cells)]
    if len(filled) < 2 or any(len(cells) != width for cells in filled):
        return False
    return any(all(map(_NUMBER.fullmatch, column)) for column in zip(*filled, strict=True))
