"""A canvas of braille dots: two across and four down in each cell, so dots are about square."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from rich.cells import cell_len

from tui.console.text import Line, Span, plain

Floats = NDArray[np.float64]
Inks = NDArray[np.intp]

_BLANK = 0x2800
_DOT_BITS = np.array([[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]], dtype=np.uint32)
_DOTTED_STEP = 3
_PATCH_ROWS, _PATCH_COLUMNS = 4, 8
_COVERED = "\0"


class Canvas:
    """Positions are in dots from the top left. What is drawn later hides whole cells."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._glyphs = np.full((height, width), ord(" "), dtype="<u4")
        self._inks = np.zeros((height, width), dtype=np.intp)
        self._tones = {"": 0}

    def tone_number(self, tone: str) -> int:
        return self._tones.setdefault(tone, len(self._tones))

    def lines(self, ends: Floats, inks: Inks, *, dotted: bool = False) -> None:
        """One layer of lines: `ends` has a row (x, y, x, y) and `inks` an entry for each."""
        start, step = ends[:, :2], ends[:, 2:] - ends[:, :2]
        limit = np.array([2 * self.width - 1, 4 * self.height - 1])
        # Clip first: far zoomed in, a line may be millions of dots long.
        divisor = np.where(step == 0, 1e-12, step)
        at_low, at_high = (-0.49 - start) / divisor, (limit + 0.49 - start) / divisor
        enter = np.minimum(at_low, at_high).max(axis=1, initial=0.0)
        leave = np.maximum(at_low, at_high).min(axis=1, initial=1.0)
        seen = enter <= leave
        start = start[seen] + step[seen] * enter[seen, None]
        step = step[seen] * (leave - enter)[seen, None]
        counts = np.ceil(np.abs(step).max(axis=1, initial=0.0)).astype(np.intp) + 1
        line = np.repeat(np.arange(len(counts)), counts)
        along = np.arange(len(line)) - (np.cumsum(counts) - counts)[line]
        if dotted:
            line, along = line[along % _DOTTED_STEP == 0], along[along % _DOTTED_STEP == 0]
        share = along / np.maximum(counts - 1, 1)[line]
        x, y = np.rint(start[line] + step[line] * share[:, None]).astype(np.intp).clip(0, limit).T
        dots = np.zeros((4 * self.height, 2 * self.width), dtype=np.uint32)
        dots[y, x] = _DOT_BITS[y % 4, x % 2]
        bits = dots.reshape(self.height, 4, self.width, 2).sum(axis=(1, 3))
        self._glyphs[bits > 0] = _BLANK + bits[bits > 0]
        self._inks[y // 4, x // 2] = inks[seen][line]

    def signs(self, points: Floats, sign: str, inks: Inks | int) -> None:
        """The same one-cell sign at each row (x, y) of `points`."""
        column, row = (np.rint(points) // (2, 4)).clip(-1, 1e6).astype(np.intp).T
        seen = (column >= 0) & (column < self.width) & (row >= 0) & (row < self.height)
        self._glyphs[row[seen], column[seen]] = ord(sign)
        self._inks[row[seen], column[seen]] = np.broadcast_to(inks, seen.shape)[seen]

    def label(self, point: Sequence[float], text: str, tone: str) -> None:
        """Text beside a point; left out if it would cover a sign wherever it stood."""
        column, row = round(point[0]) // 2, round(point[1]) // 4
        if not (0 <= column < self.width and 0 <= row < self.height):
            return
        cells = "".join(
            letter + _COVERED * (cell_len(letter) - 1) for letter in plain(text) if cell_len(letter)
        )
        size = len(cells)
        for across, down in ((1, 0), (-size, 0), (0, -1), (0, 1), (1 - size, -1), (1 - size, 1)):
            x, y = column + across, row + down
            if not (0 <= y < self.height and 0 <= x <= self.width - size):
                continue
            under = self._glyphs[y, x : x + size]
            if ((under == ord(" ")) | (under >> 8 == _BLANK >> 8)).all():
                under[:] = [ord(letter) for letter in cells]
                self._inks[y, x : x + size] = self.tone_number(tone)
                return

    def crowding(self) -> float:
        """The share of cells that are taken, in those patches that have any."""
        rows, columns = np.nonzero(self._glyphs != ord(" "))
        patches = np.unique(rows // _PATCH_ROWS * self.width + columns // _PATCH_COLUMNS)
        return len(rows) / max(len(patches) * _PATCH_ROWS * _PATCH_COLUMNS, 1)

    def finish(self) -> list[Line]:
        # An empty cell takes the tone on its left: fewer spans are quicker to put on screen.
        source = np.where(self._inks > 0, np.arange(self.width), 0)
        inks = np.take_along_axis(self._inks, np.maximum.accumulate(source, axis=1), axis=1)
        tones = list(self._tones)
        shows_on_blanks = np.array(["reverse" in tone for tone in tones])
        inks = np.where(shows_on_blanks[inks], self._inks, inks)
        lines: list[Line] = []
        for glyphs, row in zip(self._glyphs, inks, strict=True):
            text = glyphs.tobytes().decode("utf-32-le")
            starts = [0, *(np.flatnonzero(row[1:] != row[:-1]) + 1).tolist()]
            spans: list[Span] = [
                (text[start:end].replace(_COVERED, ""), tones[tone_number])
                for start, end, tone_number in zip(
                    starts, [*starts[1:], None], row[starts].tolist(), strict=True
                )
            ]
            lines.append(spans)
        return lines
