"""A line chart, drawn by plotext."""

import math
import re
import time
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from typing import NamedTuple

import numpy as np

from tui.console.text import Line, Span, fit_line, joined
from tui.console.widgets.drawing import Drawing

_SECONDS_BETWEEN_PLOTS = 1.0
_CELLS_FOR_A_RULE = 8
"""Where marks stand closer than this, their vertical lines would hide the curves."""
_ESCAPE = re.compile(r"\x1b\[([\d;]*)m")
_FOREGROUND = "38;5;"


class Curve(NamedTuple):
    label: str
    x: Sequence[float]
    y: Sequence[float]
    tone: str = "accent"


class Mark(NamedTuple):
    """A vertical line, topped by a one-character sign that the legend explains."""

    x: float
    sign: str
    label: str
    tone: str = "warn"


class Chart(Drawing):
    """`plot` may be called at any rate: it draws new data only, and about once a second."""

    def __init__(self, title: str = "", *, unit: str = "") -> None:
        super().__init__(title)
        self._unit = unit
        self._wanted: tuple[Sequence[Curve], Sequence[Mark]] = ((), ())
        self._loaded = self._waiting = False
        self._plotted_at = -math.inf

    def on_mount(self) -> None:
        self.run_worker(self._load, thread=True)

    def _load(self) -> None:
        """Importing plotext takes long enough to be felt as a stutter."""
        import_module("plotext")
        self._loaded = True

    def plot(self, curves: Sequence[Curve], marks: Sequence[Mark] = ()) -> None:
        if (curves, marks) != self._wanted:
            self._wanted = (curves, marks)
            if not self._waiting:
                self._plot_when_due()

    def _plot_when_due(self) -> None:
        wait = self._plotted_at + _SECONDS_BETWEEN_PLOTS - time.monotonic()
        self._waiting = wait > 0 or not self._loaded
        if self._waiting:
            self.set_timer(max(wait, 0.05), self._plot_when_due)
        else:
            self._plotted_at = time.monotonic()
            self.draw(partial(chart_lines, *self._wanted, self._unit))


def chart_lines(
    curves: Sequence[Curve], marks: Sequence[Mark], unit: str, width: int, height: int
) -> list[Line]:
    """A legend above the plot. Later curves are drawn under earlier ones."""
    import plotext

    curves = [thinned for curve in curves if (thinned := _thinned(curve, width)).x]
    if not curves or width < 16 or height < 5:
        return [[("Nothing to plot yet", "dim")]]
    left, right = min(curve.x[0] for curve in curves), max(curve.x[-1] for curve in curves)
    low, high = min(min(curve.y) for curve in curves), max(max(curve.y) for curve in curves)
    right, margin = max(right, left + 1), (high - low) * 0.04 or 1
    low, high = low - margin, high + margin
    marks = [mark for mark in marks if left <= mark.x <= right]
    # plotext is given a tone's position as its colour number, so the theme stays ours.
    tones = list(
        dict.fromkeys(["faint", *(curve.tone for curve in curves), *(mark.tone for mark in marks)])
    )

    def pixel(tone: str) -> object:
        return plotext.pixel(foreground=16 + tones.index(tone))

    plotext.terminal.limit(False, False)
    figure = plotext.figure
    figure.clear()
    figure.theme("colorless")
    figure.plot_size(width, height - 1)
    figure.axes(pixel=pixel("faint"))
    figure.ruler("x").lim(left, right).ticks(*_ticks(left, right, width // 12, unit))
    figure.ruler("y").lim(low, high).ticks(*_ticks(low, high, max(3, height // 2 - 1), ""))
    by_column = {round((mark.x - left) / (right - left) * width / 2): mark for mark in marks}
    for mark in by_column.values() if len(by_column) * _CELLS_FOR_A_RULE <= width else ():
        figure.line(mark.x, orientation="vertical", pixel=pixel("faint"), style="dotted")
    for curve in reversed(curves):
        marker = plotext.marker("braille", pixel(curve.tone))
        figure.draw(figure.signal(curve.x, curve.y, marker=marker).lines())
    for mark in by_column.values():
        marker = plotext.marker(mark.sign, pixel(mark.tone))
        figure.draw(figure.signal([mark.x], [high], marker=marker))

    keys = [("━", curve.label, curve.tone) for curve in curves]
    keys += dict.fromkeys((mark.sign, mark.label, mark.tone) for mark in marks)
    legend = joined([(f"{sign} ", tone), (label, "dim")] for sign, label, tone in keys)
    rows = figure.build().string().splitlines()
    return [fit_line(legend, width, right=True), *(_spans(row, tones) for row in rows)]


def _thinned(curve: Curve, most: int) -> Curve:
    """Finite points only, and only those on either side of each of `most` even steps."""
    points = np.array([curve.x, curve.y], dtype=float)
    points = points[:, np.isfinite(points).all(axis=0)]
    if points.shape[1] > most:
        evenly = np.linspace(points[0, 0], points[0, -1], most)
        after = np.searchsorted(points[0], evenly)
        points = points[:, np.unique([after, np.maximum(after - 1, 0)])]
    return curve._replace(x=points[0].tolist(), y=points[1].tolist())


def _ticks(low: float, high: float, most: int, unit: str) -> tuple[list[float], list[str]]:
    step = round_step((high - low) / max(most, 1))
    ticks = [step * n for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    decimals = max(0, -math.floor(math.log10(step)))
    return ticks, [f"{tick:,.{decimals}f}{unit}" for tick in ticks]


def round_step(at_least: float) -> float:
    """The next of 1, 2, 5, 10, 20 and so on, fractions included."""
    decade = 10.0 ** math.floor(math.log10(at_least))
    return next(decade * factor for factor in (1, 2, 5, 10, 20) if decade * factor >= at_least)


def _spans(row: str, tones: Sequence[str]) -> list[Span]:
    """Rich's `Text.from_ansi` is many times slower, which would show in every plot."""
    spans, tone = [], "dim"
    for position, piece in enumerate(_ESCAPE.split(row)):
        if position % 2 == 0:
            if piece:
                spans.append((piece, tone))
        elif piece.startswith(_FOREGROUND):
            number = int(piece.removeprefix(_FOREGROUND)) - 16
            tone = tones[number] if 0 <= number < len(tones) else "dim"
        elif piece == "0":
            tone = "dim"
    return spans
