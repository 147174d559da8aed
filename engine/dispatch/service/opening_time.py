"""The date, time and clock with which a day is opened."""

from dataclasses import replace
from datetime import timedelta
from math import inf

from engine.dispatch.scenario import Scenario
from engine.dispatch.service.clock import Clock, default_pace
from engine.dispatch.service.clock_jump import LONGEST_JUMP
from engine.dispatch.service.options import DayOptions
from engine.dispatch.service.wall_clock import DayTime
from engine.dispatch.snapshot.types import Level
from engine.dispatch.state.day import Day, shift_span
from engine.dispatch.state.estimate import restart
from engine.dispatch.state.progress import ReportKind
from engine.dispatch.state.settings import DaySettings
from engine.formats.values.times import DAY, HOUR, MINUTE
from engine.model.errors import InputError
from engine.model.units import show_time

_PREPARING = 3 * HOUR
"""So shortly before its first shift, a day is today's even if yesterday's would still run."""
_FROM_THE_ROAD = (ReportKind.DONE, ReportKind.FAIL, ReportKind.POSITION)


class OpeningTime:
    """Raises InputError where the options do not fit the day. Nothing is written."""

    def __init__(self, saved: Day | None, scenario: Scenario, options: DayOptions) -> None:
        self._scenario, self._options, self._is_new = scenario, options, saved is None
        opening = scenario.opening
        self.day = (
            saved.copy()
            if saved
            else Day(opening, DaySettings.for_problem(opening), scenario.start)
        )
        self.notes: list[tuple[str, Level]] = []
        """For the log."""
        day, kept = self.day, self.day.calendar
        self._check()
        day.calendar = replace(
            kept, date=kept.date or options.read.date, warming=kept.warming or self._is_new
        )
        real = self._go_live() if options.live or kept.live else None
        pace = options.pace or kept.pace or default_pace(opening, day.end - scenario.start)
        held = kept.held and not (options.live or options.catch_up)
        self.clock = Clock(pace, held=held if options.pace is None else not options.pace, real=real)
        if self.clock.held and options.pace is None:
            self._note(f"the clock is held, as it was; {'--live' if real else '--pace N'} runs it")
        self.search, given = options.search, options.search.max_vehicles
        if kept.max_vehicles is not None and given == kept.max_vehicles_given:
            self.search = replace(options.search, max_vehicles=kept.max_vehicles)
            self._note(f"max_vehicles is {kept.max_vehicles}, as it was picked")
        day.calendar = replace(day.calendar, held=self.clock.held, max_vehicles_given=given)

    def _check(self) -> None:
        options, kept, problem = self._options, self.day.calendar, self.day.base_problem
        if options.live and not problem.clock_times:
            raise InputError(f"--live needs clock times, and {problem.name} has plain numbers")
        if options.catch_up and not (options.live or kept.live):
            raise InputError("--catch-up is for a day that follows the wall clock; add --live")
        if kept.live and options.pace:
            raise InputError(
                f"the day of {kept.date} is live, and --pace {options.pace:g} would count stops as "
                "served before their time.\nLeave --pace out to go on, hold the clock with "
                "--pace 0, or try the problem file in another folder with --day."
            )
        if kept.date and options.read.date not in (None, kept.date):
            raise InputError(
                f"this is the day of {kept.date}, and --date says {options.read.date}.\n"
                "Leave --date out to go on, or start that day with the problem file and --new."
            )

    def _go_live(self) -> DayTime:
        day, problem = self.day, self.day.base_problem
        date = day.calendar.date or self._choose_date()
        real = DayTime(self._options.wall, date, problem.epoch)
        now, (start, end) = real.read(), shift_span(problem)
        if not day.calendar.was_live:
            self._begin(date, now)
        day.calendar = replace(day.calendar, date=date, live=True)
        if now < 0:
            self._note(f"the day of {date} has not begun; the clock waits for it", Level.WARNING)
        if problem.epoch is not None:
            self._note("the input's times are instants, and the clock is in their time zone")
        if (change := real.change) and max(start, now) <= change.at < min(end, start + DAY):
            effect = (
                "the plan counts on that time until then, so later stops may be late"
                if change.by > 0
                else "the day will stand still for as long"
            )
            self._note(
                f"the clocks go {'forward' if change.by > 0 else 'back'} by "
                f"{abs(change.by) / MINUTE:g} minutes at {self._show(change.at)}; {effect}",
                Level.WARNING,
            )
        return real

    def _choose_date(self) -> str:
        wall, (start, end) = self._options.wall, shift_span(self.day.base_problem)
        today = wall.today()
        now = DayTime(wall, str(today)).read()
        if now + DAY < end < inf and now < start - _PREPARING:
            date, reason = today - timedelta(days=1), "a shift that began yesterday is running"
        elif now >= end and not self._options.catch_up and not self._has_reports():
            date, reason = today + timedelta(days=1), "today's shifts have ended"
        else:
            return str(today)
        text = f"{reason}, so this is the day of {date}; --new with --date sets another"
        self._note(text, Level.WARNING)
        return str(date)

    def _begin(self, date: str, now: float) -> None:
        """What a simulated clock assumed has not happened, so it is forgotten if it can be."""
        day, scenario = self.day, self._scenario
        if self._has_reports():
            if day.now > max(now, 0.0) + LONGEST_JUMP:
                raise InputError(
                    f"the day has drivers' reports and has been played to {self._show(day.now)}, "
                    "which is ahead of the wall clock.\nStart it afresh with the problem file and "
                    "--new, or go on without --live."
                )
            return
        if self._options.catch_up:
            now = min(now, scenario.start)
        elif now >= shift_span(day.base_problem)[1]:
            if self._options.pace == 0:
                return
            raise InputError(
                f"the shifts of {date} have ended, so that day cannot start now.\nUse --catch-up "
                "if the drivers kept to the plan, --pace 0 without --live to look at it, or --new "
                "with the problem file of another day."
            )
        now = max(now, 0.0)
        for name, record in day.orders.items():
            # An order that was added on the simulated clock is known now.
            if name not in scenario.problem.order_by_id and now < record.order.known <= day.now:
                day.orders[name] = replace(record, order=replace(record.order, known=now))
        restart(day, now)
        if now > scenario.start:  # The plan is out of date, and the next needs time to search.
            day.begun, day.calendar = False, replace(day.calendar, warming=True)
        if self._options.catch_up:
            self._note("the day goes live, and the drivers are taken to have left on plan")
        elif not self._is_new:
            self._note(
                f"the day goes live and starts afresh at {self._show(now)}: "
                "no stop is served, and it is planned again from here"
            )

    def _has_reports(self) -> bool:
        reports = (report for progress in self.day.progress.values() for report in progress.reports)
        return any(report.kind in _FROM_THE_ROAD for report in reports)

    def _note(self, text: str, level: Level = Level.INFO) -> None:
        self.notes.append((text, level))

    def _show(self, time: float) -> str:
        return show_time(self.day.base_problem, time)
