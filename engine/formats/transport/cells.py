"""The cells of a transport table, whatever its layout, and their reading as numbers."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from engine.formats.files.location import Location
from engine.formats.transport.faults import CellFaults, Position
from engine.formats.values.numbers import decimal_marks, parse_number, resolve_mark
from engine.model.errors import InputError
from engine.model.text import quote
from engine.model.transport.table import CLOSED, MAX_NUMBER, Numbers

_DASHES = {"", "-", "'-", "–", "—", "−"}
_SIMPLE = re.compile(r"[0-9.eE+-]*")


FILLER = "0"
"""Takes the place of a cell that a short row lacks, which has been reported already."""


class Run(NamedTuple):
    """Cells that belong together, such as one source's costs."""

    texts: Sequence[str]
    place: Callable[[int], Position]
    """Where in the file the cell with this index is."""
    unit: str = ""
    """What follows the word in their heading, such as the t of "Supply (t)"."""


@dataclass(frozen=True)
class Layout:
    """A table taken apart, still as text. A table of charges may lack supplies and demands."""

    where: Location
    faults: CellFaults
    """Those of its shape and names; reading the numbers adds more."""
    sources: tuple[str, ...]
    destinations: tuple[str, ...]
    lanes: Sequence[Run]
    supplies: Run | None
    demands: Run | None
    named: bool
    semicolons: bool = False

    def lane(self, row: int, column: int) -> str:
        source, destination = self.sources[row], self.destinations[column]
        if self.named:
            return f"{source} to {destination}"
        return f"source {source} to destination {destination}"


class CellReader:
    """Reads all cells of a layout with one decimal mark, and gathers the faults."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        runs = [run.texts for run in (*layout.lanes, layout.supplies, layout.demands) if run]
        self._doubtful = layout.semicolons or any("," in "".join(texts) for texts in runs)
        self._marks = decimal_marks(chain.from_iterable(runs)) if self._doubtful else set()

    def amounts(self, run: Run, noun: str, names: Sequence[str], kind: str) -> Numbers:
        prefix = "" if self._layout.named else f"{kind} "
        return self._read(run, noun, lambda index: f"{noun} of {prefix}{names[index]}", 0)

    def lanes(self, noun: str, low: float) -> Numbers:
        """An empty cell or a dash gives CLOSED."""
        layout = self._layout
        return np.array(
            [
                self._read(run, noun, partial(layout.lane, row), low, blank=CLOSED)
                for row, run in enumerate(layout.lanes)
            ]
        )

    def _read(
        self, run: Run, noun: str, name: Callable[[int], str], low: float, blank: float = np.nan
    ) -> Numbers:
        if not self._doubtful and _SIMPLE.fullmatch("".join(run.texts)):
            with suppress(ValueError):
                numbers = np.array(
                    [blank if text in _DASHES else float(text) for text in run.texts]
                )
                fitting = np.count_nonzero((numbers >= low) & (numbers <= MAX_NUMBER))
                blanks = run.texts.count("") + run.texts.count("-") if blank == CLOSED else 0
                if fitting + blanks == len(numbers):
                    return numbers
        numbers = np.zeros(len(run.texts))
        for index, text in enumerate(run.texts):
            try:
                is_blank = text in _DASHES and blank == CLOSED
                numbers[index] = blank if is_blank else self._number(text, noun, low)
            except InputError as error:
                self._layout.faults.add(run.place(index), str(error), name(index))
        return numbers

    def _number(self, text: str, noun: str, low: float) -> float:
        if text in _DASHES:
            raise InputError(f"the {noun} is missing; write 0 if there is none")
        text = resolve_mark(text, self._marks, semicolons=self._layout.semicolons)
        number = parse_number(text)
        if abs(number) > MAX_NUMBER:
            raise InputError(f"{quote(text)} is too large; the limit is {MAX_NUMBER:.0e}")
        if number < low:
            raise InputError(f"{quote(text)} is negative; a {noun} is 0 or more")
        return number
