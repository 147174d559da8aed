"""Sparklines of the best and the mean cost."""

from functools import partial
from math import isfinite

from engine.dispatch.snapshot.types import Snapshot
from tui.console.figures import chart_figure, chart_points, objective_name
from tui.console.text import Line, fit, short_number, sparkline
from tui.console.widgets.drawing import Drawing

_LABEL_WIDTH = 18
_LEAST_LINE = 30
"""With less room than this beside its label, a sparkline goes below it."""


class Convergence(Drawing):
    def __init__(self) -> None:
        super().__init__("Cost")

    def show(self, snapshot: Snapshot) -> None:
        if self.border_title != (title := objective_name(snapshot)):
            self.border_title = title
        self.draw(partial(_sparklines, snapshot))


def _sparklines(snapshot: Snapshot, width: int, height: int) -> list[Line]:
    if not (points := chart_points(snapshot)):
        return [[("No plan yet", "dim")]]
    lines: list[Line] = []
    for name, tone in (("best", "accent"), ("mean", "dim")):
        costs = [cost for point in points if isfinite(cost := getattr(point, name))]
        last = getattr(points[-1], name)
        figure = chart_figure(snapshot, last) if last < 1e7 else short_number(last)
        if width < _LABEL_WIDTH + _LEAST_LINE and height >= 4:
            lines.append([(name, "dim"), (fit(figure, width - len(name), right=True), "bold")])
            lines += [[(row, tone)] for row in sparkline(costs, width, height // 2 - 1)]
            continue
        *upper, bottom = sparkline(costs, width - _LABEL_WIDTH, max(1, height // 2))
        lines += [[(" " * _LABEL_WIDTH, ""), (row, tone)] for row in upper]
        label = [(name, "dim"), (fit(f"{figure} ", _LABEL_WIDTH - len(name), right=True), "bold")]
        lines.append([*label, (bottom, tone)])
    return lines
