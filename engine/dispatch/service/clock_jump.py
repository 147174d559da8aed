"""What a jump of a live clock would do to a day, and the question that comes before it."""

from dataclasses import replace
from math import inf

from engine.dispatch.service.wall_clock import ClockChange
from engine.dispatch.snapshot.types import ClockQuestion
from engine.dispatch.state.day import Day, shift_span
from engine.dispatch.state.driving import advance, restart_silent
from engine.dispatch.state.estimate import add_report
from engine.dispatch.state.progress import EntryKind, Report, ReportKind
from engine.dispatch.state.settings import Tracking
from engine.formats.values.times import DAY, HOUR, MINUTE
from engine.model.units import show_time

LONGEST_JUMP = 15 * MINUTE
_STOPS_IN_BULK = 2
_TIME_FOR_LATE_REPORTS = 6 * HOUR


def day_end(day: Day) -> float:
    """Where a shift has no end, the day lasts at least to the next midnight."""
    if day.fleet and shift_span(day.base_problem)[1] < inf:
        return day.end
    return max(day.end, (day.now // DAY + 1) * DAY)


def is_long_over(day: Day, time: float) -> bool:
    """Files that come at this time are meant for another day."""
    return time > day_end(day) + _TIME_FOR_LATE_REPORTS


def skipped_between(change: ClockChange | None, since: float, until: float) -> ClockChange | None:
    """The change, if it puts the clocks forward between these times."""
    return change if change and change.by > 0 and since <= change.at < until else None


def skip_hour(day: Day, change: ClockChange) -> None:
    """Takes the day across the time that does not exist. No vehicle gets on in it."""
    advance(day, change.at)
    for name, progress in list(day.progress.items()):
        has_started = day.vehicle(name).shift_start < change.at + change.by
        has_work = progress.ahead or progress.underway or day.free(name) > change.at
        if has_started and has_work and not progress.broken:
            add_report(day, name, Report(ReportKind.DELAY, change.at, delay=change.by))
    advance(day, change.at + change.by)


def question_about(
    day: Day, until: float, change: ClockChange | None, progress: Tracking
) -> ClockQuestion | None:
    """None where the clock may go on to `until` without asking."""
    skipped = skipped_between(change, day.now, until)
    if until - day.now - (skipped.by if skipped else 0.0) <= LONGEST_JUMP:
        return None
    stops = _stops_assumed(day, until, skipped) if progress == Tracking.ASSUMED else 0
    end = day_end(day)
    if stops < _STOPS_IN_BULK and not (day.now <= end < until or is_long_over(day, until)):
        return None
    problem, days_later = day.base_problem, int(until // DAY - day.now // DAY)
    text = (
        f"the day of {day.calendar.date} stands at {show_time(problem, day.now)}, "
        f"and it is now {show_time(problem, until % DAY)}"
    )
    if days_later:
        text += " on the next day" if days_later == 1 else f", {days_later} days later"
    if until > end:
        text += ", so the day is over"
    if stops:
        text += f"; catching up would count {stops:,} stop{'s' * (stops > 1)} as served"
    return ClockQuestion(day.now, until, stops, until > end, text)


def remedies(progress: Tracking) -> str:
    """The flags that answer the question where nobody can be asked."""
    go_on = (
        "--catch-up if the drivers kept to the plan, --progress reported to serve only the stops "
        "that are reported"
        if progress == Tracking.ASSUMED
        else "--catch-up to go on"
    )
    return f"{go_on}, --pace 0 to hold the clock, or the problem file and --new to start a new day"


def _stops_assumed(day: Day, until: float, skipped: ClockChange | None) -> int:
    draft, settings = day.copy(), replace(day.settings, progress=Tracking.ASSUMED)
    if settings != day.settings:
        restart_silent(draft, settings)
        draft.configure(settings)
    if skipped:
        skip_hour(draft, skipped)
    advance(draft, until)
    return sum(
        entry.kind == EntryKind.STOP and not entry.reported and day.now < entry.finish <= until
        for progress in draft.progress.values()
        for entry in progress.log
    )
