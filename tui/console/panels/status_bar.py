"""The lines that stay on top: clock, search, headline figures, the views, and alerts."""

import os
from functools import partial

from engine.dispatch.snapshot.types import Activity, FileStatus, Snapshot
from engine.model.problem import Geometry
from engine.model.units import show_number, show_time
from tui.console.text import Line, Span, fit, fit_end, fit_line, joined, line_width, plain, wrap
from tui.console.widgets.drawing import Drawing
from tui.console.widgets.search_health import SEARCH_STATES

_COMPILING = "Compiling the search. This happens once, and takes about a minute at most."
_MOST_ALERT_LINES = 4


class StatusBar(Drawing):
    DEFAULT_CSS = "StatusBar { height: 2; background: $surface; padding: 0 1; }"

    def show(self, snapshot: Snapshot) -> None:
        self.draw(partial(_status, snapshot))


class AlertBar(Drawing):
    """Takes room only while there is something to say."""

    DEFAULT_CSS = "AlertBar { height: 1; display: none; }"

    def show(self, snapshot: Snapshot) -> None:
        notices = [(f"! {alert}", "bold reverse bad") for alert in snapshot.alerts]
        if snapshot.activity == Activity.COMPILING:
            notices.append((_COMPILING, "reverse warn"))
        self.display = bool(notices)
        self.draw(partial(self._notices, notices))

    def _notices(self, notices: list[Span], width: int, height: int) -> list[Line]:
        lines: list[Line] = [
            [(fit(f" {line}", width), tone)]
            for text, tone in notices
            for line in wrap(text, width - 2)
        ]
        self.styles.height = max(1, min(len(lines), _MOST_ALERT_LINES))
        return lines


def next_step(snapshot: Snapshot, orders_key: str | None) -> Line:
    """What needs attention, and the key for it. There is no key to the view in sight."""
    trouble = snapshot.counts.unplanned + snapshot.counts.late
    if snapshot.activity == Activity.FAILED:
        text, key = "to search again:", "z"
    elif orders_key and trouble:
        text, key = f"! {trouble} in trouble: see", orders_key
    elif orders_key and snapshot.files and snapshot.files[-1].status == FileStatus.FAILED:
        text, key = "! file refused: see", orders_key
    elif snapshot.clock.held:
        text, key = "run the clock:", "space"
    elif snapshot.activity == Activity.PAUSED:
        text, key = "search on:", "z"
    else:
        return ()
    return [(f"{text} ", "warn"), (key, "bold accent")]


def _status(snapshot: Snapshot, width: int, height: int) -> list[Line]:
    search = [SEARCH_STATES[snapshot.activity]]
    if snapshot.progress.generation:
        search.append((f" gen {snapshot.progress.generation:,}", "dim"))
    name = fit(snapshot.problem.name, max(10, width // 6)).rstrip()
    first = joined([_clock(snapshot), search, [(name, "bold")]], " │ ")
    room = width - line_width(first)
    path = snapshot.inbox
    folder = str(path) if path.is_absolute() else f"{os.curdir}{os.sep}{path}"
    inbox = [("inbox ", "dim"), (fit_end(folder, max(room - 8, 0)), "")]
    second = joined(_figures(snapshot), " │ " if width >= 96 else "  ")
    travel = [(plain(snapshot.problem.travel.label), "dim")]
    spare = width - line_width(second)
    if spare > line_width(travel) + 2:
        second += fit_line(travel, spare, right=True)
    return [[*first, *fit_line(inbox, room, right=True)], fit_line(second, width)]


def _clock(snapshot: Snapshot) -> Line:
    clock = snapshot.clock
    pace = show_number(clock.pace) + ("×" if snapshot.problem.clock_times else "/s")
    if clock.held:
        state = ("‖ held", "bold warn")
    elif clock.warming:
        state = ("◌ planning", "dim")
    else:
        state = ("▶ live" if clock.live else f"▶ {pace}", "good")
    return [(f"{show_time(snapshot.problem, snapshot.now):>5} ", "bold accent"), state]


def _figures(snapshot: Snapshot) -> list[Line]:
    counts, plan = snapshot.counts, snapshot.plan
    unit = "km" if snapshot.problem.geometry == Geometry.EARTH else "dist."

    def figure(value: object, label: str, alarm: str = "") -> Line:
        if alarm and value:
            return [(f" {value} {label} ", f"bold reverse {alarm}")]
        return [(str(value), "bold"), (f" {label}", "dim")]

    return [
        figure(f"{plan.distance:,.1f}", unit),
        figure(f"{plan.vehicles}/{len(snapshot.problem.vehicles)}", "vehicles"),
        figure(counts.served, "served"),
        figure(counts.open, "open"),
        figure(counts.late, "late", "warn"),
        figure(counts.unplanned, "unplanned", "bad"),
    ]
