"""The lines that stay on top: the clock, the search and the headline figures."""

import os
from datetime import date
from functools import partial

from engine.dispatch.snapshot.types import Activity, FileStatus, Snapshot
from engine.dispatch.state.settings import Tracking
from engine.model.units import show_number, show_time
from tui.console.labels import ASSUMED, REPORTED
from tui.console.text import Line, fit, fit_end, fit_line, joined, line_width, plain
from tui.console.widgets.drawing import Drawing
from tui.console.widgets.search_health import SEARCH_STATES

_MODES = {
    Tracking.ASSUMED: (f"{ASSUMED} by clock", ""),
    Tracking.REPORTED: (f"{REPORTED} by report", "good"),
}
_WIDE = 110
_LEAST_FOR_THE_INBOX = 16


class StatusBar(Drawing):
    DEFAULT_CSS = "StatusBar { height: 2; background: $surface; padding: 0 1; }"

    def show(self, snapshot: Snapshot) -> None:
        self.draw(partial(_status, snapshot))


def next_step(snapshot: Snapshot, orders_key: str | None) -> Line:
    """What needs attention, and the key for it. There is no key to the view in sight."""
    trouble = snapshot.counts.unplanned + snapshot.counts.failed + snapshot.counts.late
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
    if snapshot.progress.generation and width >= _WIDE:
        search.append((f" gen {snapshot.progress.generation:,}", "dim"))
    name = fit(snapshot.problem.name, max(10, width // 6)).rstrip()
    mode = [_MODES[snapshot.day_settings.progress]]
    first = joined([_clock(snapshot), mode, search, [(name, "bold")]], " │ ")
    room = width - line_width(first)
    path = snapshot.inbox
    folder = str(path) if path.is_absolute() else f"{os.curdir}{os.sep}{path}"
    inbox = [("inbox ", "dim"), (fit_end(folder, max(room - 8, 0)), "")]
    if room < _LEAST_FOR_THE_INBOX:
        inbox = []
    figures, gap = _figures(snapshot, wide=width >= _WIDE), " │ " if width >= _WIDE else "  "
    # The totals go first, so that no count of orders in trouble is ever cut.
    choices = (joined(kept, gap) for kept in (figures, [figures[0], *figures[2:]]))
    second = next((line for line in choices if line_width(line) <= width), joined(figures[2:], gap))
    travel = [(plain(snapshot.problem.travel.label), "dim")]
    spare = width - line_width(second)
    if spare > line_width(travel) + 2:
        second += fit_line(travel, spare, right=True)
    return [
        fit_line([*first, *fit_line(inbox, max(room, 0), right=True)], width),
        fit_line(second, width),
    ]


def _clock(snapshot: Snapshot) -> Line:
    clock = snapshot.clock
    pace = show_number(clock.pace) + ("×" if snapshot.problem.clock_times else "/s")
    if clock.question:
        state = ("? behind", "bold warn")
    elif clock.held:
        state = ("‖ held", "bold warn")
    elif clock.warming:
        state = ("◌ planning", "dim")
    else:
        state = ("▶ live" if clock.live else f"▶ {pace}", "good")
    day = date.fromisoformat(clock.date) if clock.date else None
    time = f"{show_time(snapshot.problem, snapshot.now):>5} ", "bold accent"
    return [(f"{day:%a} {day.day} {day:%b} " if day else "", "bold"), time, state]


def _figures(snapshot: Snapshot, *, wide: bool) -> list[Line]:
    counts, plan = snapshot.counts, snapshot.plan
    unit = "km" if snapshot.problem.counts_km else "dist."

    def figure(value: object, label: str, alarm: str = "") -> Line:
        if alarm and value:
            return [(f" {value} {label} ", f"bold reverse {alarm}")]
        return [(str(value), "bold"), (f" {label}", "dim")]

    reported, assumed = (
        f"{REPORTED}{counts.reported}",
        f"{ASSUMED}{counts.served - counts.reported}",
    )
    served = [figure(reported, "reported"), figure(assumed, "assumed")]
    return [
        figure(f"{plan.distance:,.1f}", unit),
        figure(f"{plan.vehicles}/{len(snapshot.problem.vehicles)}", "vehicles"),
        *(served if wide else [figure(f"{reported} {assumed}", "served")]),
        figure(counts.open, "open"),
        figure(counts.late + counts.served_late, "late", "warn"),
        figure(counts.unplanned, "unplanned", "bad"),
        figure(counts.failed, "failed", "bad") if counts.failed else [],
    ]
