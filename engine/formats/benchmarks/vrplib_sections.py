"""A VRPLIB file cut into its headers and sections, each line with its row number.

The `vrplib` package reads the same files, but it cannot name the row of a fault, and it lets
rules that we do not model pass unseen.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from engine.formats.benchmarks.common import numbered_lines
from engine.formats.files.location import Location, errors_at
from engine.formats.files.row_errors import Faults
from engine.formats.matrices.entries import matrix_row
from engine.formats.values.numbers import parse_whole
from engine.model.errors import InputError
from engine.model.leg_matrices import Matrix
from engine.model.text import Warn, quote

Value = TypeVar("Value")

_SECTION = re.compile(r"(\w+_SECTION)\s*:?", re.IGNORECASE)
_HEADER = re.compile(r"([A-Za-z][\w -]{0,60}?)\s*[:=]\s*(.*)|([A-Za-z_]{4,})\s+(.*)")
# Whether the entries fill the lower triangle row by row, and whether they include the diagonal.
_TRIANGLES = {
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), (True, False)),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), (True, True)),
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), (False, False)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), (False, True)),
}


@dataclass
class Parts:
    file: str
    size: int = 0
    """How many nodes there are, once that is known."""
    has_end: bool = False
    headers: dict[str, tuple[int, str]] = field(default_factory=dict)
    sections: dict[str, list[tuple[int, str]]] = field(default_factory=dict)

    def header(self, key: str, parse: Callable[[str], Value], default: Value) -> Value:
        if key not in self.headers:
            return default
        number, text = self.headers[key]
        with errors_at(Location(self.file, f"row {number}: {key}")):
            return parse(text)

    def by_node(self, key: str, width: int, parse: Callable[[str], Value]) -> list[list[Value]]:
        """A section's figures for each node in turn; none if the file has no such section."""
        return self._numbered(key, "node", "DIMENSION", self.size, width, parse)

    def by_vehicle(
        self, key: str, count: int, width: int | None, parse: Callable[[str], Value]
    ) -> list[list[Value]]:
        """Without a `width`, each row is a list of any length."""
        return self._numbered(key, "vehicle", "VEHICLES", count, width, parse)

    def width(self, key: str) -> int:
        """How many figures follow the number in a section's first row."""
        return max([1, *(len(line.split()) - 1 for _, line in self.sections.get(key, [])[:1])])

    def node_number(self, text: str) -> int:
        if not 1 <= (node := parse_whole(text)) <= self.size:
            raise InputError(f"node {node} is not from 1 to the DIMENSION, {self.size}")
        return node

    def _numbered(
        self,
        key: str,
        noun: str,
        header: str,
        count: int,
        width: int | None,
        parse: Callable[[str], Value],
    ) -> list[list[Value]]:
        if key not in self.sections:
            return []
        faults = Faults()
        found: dict[int, tuple[int, list[Value]]] = {}
        for number, line in self.sections[key]:
            with faults.at(f"{self.file}, row {number}: {key}"):
                first, *cells = line.split()
                if width is not None and len(cells) != width:
                    raise InputError(f"needs {width + 1} columns, and has {len(cells) + 1}")
                if not 1 <= (own := parse_whole(first)) <= count:
                    raise InputError(f"{noun} {own} is not from 1 to the {header}, {count}")
                if own in found:
                    raise InputError(f"{noun} {own} is also in row {found[own][0]}")
                found[own] = number, [parse(cell) for cell in cells]
        faults.refuse()
        if len(found) != count:
            absent = next(own for own in range(1, count + 1) if own not in found)
            cause = f"{key} has {len(found)} {noun}s, and {header} is {count}"
            raise InputError(f"{cause}; {noun} {absent} is missing", file=self.file)
        return [found[own][1] for own in range(1, count + 1)]

    def matrix(self) -> Matrix:
        size = self.size
        layout = self.header("EDGE_WEIGHT_FORMAT", str.upper, "FULL_MATRIX")
        if layout != "FULL_MATRIX" and layout not in _TRIANGLES:
            raise InputError(f"EDGE_WEIGHT_FORMAT {quote(layout)} is not supported", file=self.file)
        faults, rows = Faults(), [np.empty(0)]
        for number, line in self.sections.get("EDGE_WEIGHT_SECTION", []):
            with faults.at(f"{self.file}, row {number}: EDGE_WEIGHT_SECTION"):
                rows.append(matrix_row(line.split()))
        faults.refuse()
        entries = np.concatenate(rows)
        lower, diagonal = _TRIANGLES.get(layout, (False, False))
        full = layout == "FULL_MATRIX"
        expected = size * size if full else size * (size - 1) // 2 + size * diagonal
        if len(entries) != expected:
            cause = f"has {len(entries)} entries; a {layout} of {size} x {size} needs {expected}"
            raise InputError(f"EDGE_WEIGHT_SECTION {cause}", file=self.file)
        if full:
            matrix = entries.reshape(size, size)
        else:
            matrix, gap = np.zeros((size, size)), int(not diagonal)
            cells = np.tril_indices(size, -gap) if lower else np.triu_indices(size, gap)
            matrix[cells] = matrix.T[cells] = entries
        np.fill_diagonal(matrix, 0.0)
        return matrix


def split_parts(text: str, file: str, warn: Warn) -> Parts:
    parts = Parts(file)
    section: list[tuple[int, str]] | None = None
    for number, line in numbered_lines(text):
        if line.upper() == "EOF":
            parts.has_end = True
            break
        if title := _SECTION.fullmatch(line):
            section = parts.sections.setdefault(title[1].upper(), [])
        elif (header := _HEADER.fullmatch(line)) and (header[1] or section is None):
            key = re.sub(r"[ -]", "_", (header[1] or header[3]).upper())
            value = (header[2] or header[4] or "").strip('"')
            first, earlier = parts.headers.setdefault(key, (number, value))
            if earlier != value and key != "COMMENT":
                raise Location(file, f"row {number}").error(
                    f"{key} is also in row {first}; keep one"
                )
        elif section is not None:
            section.append((number, line))
        else:
            warn(f"{file}, row {number}: {quote(line)} is in no section, and is ignored")
    return parts
