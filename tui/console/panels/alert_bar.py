"""The bar for lasting faults, and for vehicles whose reports are overdue."""

from collections.abc import Sequence
from functools import partial

from engine.dispatch.snapshot.types import Activity, Snapshot, VehicleState, VehicleView
from engine.dispatch.state.labels import vehicle_label
from engine.model.problem import Problem
from engine.model.units import show_duration, show_time
from tui.console import labels
from tui.console.text import Line, Span, fit, wrap
from tui.console.widgets.drawing import Drawing

_COMPILING = "Compiling the search. This happens once, and takes about a minute at most."
_MOST_ALERT_LINES = 4
_MOST_SILENCE_LINES = 2
_MOST_SILENT_NAMED = 24


class AlertBar(Drawing):
    """Takes room only while there is something to say."""

    DEFAULT_CSS = "AlertBar { height: 1; display: none; }"

    def show(self, snapshot: Snapshot) -> None:
        notices = [(f"! {alert}", "bold reverse bad") for alert in snapshot.alerts]
        if snapshot.activity == Activity.COMPILING:
            notices.append((_COMPILING, "reverse warn"))
        silent = [view for view in snapshot.vehicles if view.state == VehicleState.SILENT]
        silent.sort(key=lambda view: -view.overdue)
        self.display = bool(notices or silent)
        self.draw(partial(self._notices, notices, snapshot.problem, silent))

    def _notices(
        self,
        notices: list[Span],
        problem: Problem,
        silent: Sequence[VehicleView],
        width: int,
        height: int,
    ) -> list[Line]:
        rows = [(line, tone) for text, tone in notices for line in wrap(text, width - 2)]
        del rows[_MOST_ALERT_LINES:]
        if silent:
            rows += [(line, "reverse warn") for line in _silence(problem, silent, width - 2)]
        self.styles.height = max(1, len(rows))
        return [[(fit(f" {line}", width), tone)] for line, tone in rows]


def _silence(problem: Problem, silent: Sequence[VehicleView], width: int) -> list[str]:
    """As much as fits: first the times of the last reports go, then the least overdue vehicles."""
    start, named = f"{labels.SILENT} Report overdue: ", silent[:_MOST_SILENT_NAMED]
    brief = [f"{vehicle_label(v.vehicle.id)} {show_duration(problem, v.overdue)}" for v in named]
    full = [f"{text} ({_heard(problem, view)})" for text, view in zip(brief, named, strict=True)]
    lines = wrap(start + ", ".join(full), width)
    if len(lines) == 1 and len(named) == len(silent):
        return lines
    for count in range(len(brief), 0, -1):
        rest = f"; {len(silent) - count} more are marked silent" * (count < len(silent))
        lines = wrap(start + ", ".join(brief[:count]) + rest, width)
        if len(lines) <= _MOST_SILENCE_LINES:
            break
    return lines[:_MOST_SILENCE_LINES]


def _heard(problem: Problem, view: VehicleView) -> str:
    heard = view.last_heard
    return "not heard today" if heard is None else f"last heard {show_time(problem, heard)}"
