"""Moves a day along with its clock, and stops it where a live clock would jump too far."""

from dataclasses import replace

from engine.dispatch.service import clock_jump
from engine.dispatch.service.clock import Clock
from engine.dispatch.service.session import DaySession
from engine.dispatch.snapshot.event_log import Topic
from engine.dispatch.snapshot.types import CatchUp, Level
from engine.dispatch.state.settings import Tracking
from engine.formats.values.times import MINUTE
from engine.model.errors import InputError
from engine.model.plan import TOLERANCE
from engine.model.units import show_time


class Timekeeper:
    """Belongs to the day's thread."""

    def __init__(self, session: DaySession, clock: Clock, *, unattended: bool = False) -> None:
        self.clock, self._session, self._unattended = clock, session, unattended
        self.takes_files = True
        self.warming = session.day.calendar.warming
        self._wall = self._agreed = session.day.now
        """The wall clock when it was last read, and how far the day may follow without asking."""
        self._weighed: tuple[float, Tracking] | None = None
        self._over = False

    def look(self, *, alert: bool = True) -> None:
        """Reads a live clock, and asks or withdraws the question. The day does not change."""
        session, clock, day = self._session, self.clock, self._session.day
        if clock.real is None:
            return
        self._wall, asked = clock.real.read(), clock.question
        progress = session.day_settings.progress
        if clock.held or self._wall - self._agreed <= clock_jump.LONGEST_JUMP:
            clock.question = None
        elif asked is None or self._weighed != (self._wall // MINUTE, progress):
            self._weighed = (self._wall // MINUTE, progress)
            clock.question = clock_jump.question_about(day, self._wall, clock.real.change, progress)
        long_over = clock_jump.is_long_over(day, self._wall)
        self.takes_files = clock.question is None and not long_over
        is_told = asked and clock.question and Topic.CLOCK in session.event_log.alerts
        if alert and not is_told:  # The question's text changes each minute.
            session.alert(Topic.CLOCK, self._alert(long_over))

    def begin(self, *, catch_up: bool) -> None:
        """The first look. Flags may answer its question; where nobody else can, it is an error."""
        session = self._session
        self.look(alert=False)
        if catch_up:
            self.catch_up(CatchUp.SERVED)
            self._agreed = self._wall
        elif session.day_settings.progress == Tracking.REPORTED != session.day.settings.progress:
            self.catch_up(CatchUp.REPORTED)
        if self._unattended and (question := self.clock.question):
            flags = clock_jump.remedies(session.day_settings.progress)
            raise InputError(f"{question.text}.\nRun it with {flags}.")
        self.look()

    @property
    def is_behind(self) -> bool:
        """A live day is on its way to the wall clock, so a request would get a false time."""
        is_running = self.clock.live and not (self.clock.held or self.clock.question)
        return is_running and self._wall - self._session.day.now > MINUTE

    def follow_stored_plan(self) -> None:
        """Catches up as agreed before any search, since drivers followed the plan as it was."""
        session = self._session
        if self.warming:
            return
        if session.planned and session.day_settings.progress == session.day.settings.progress:
            while session.day.now < self._agreed and self.move():
                pass

    def catch_up(self, answer: CatchUp) -> None:
        session, question = self._session, self.clock.question
        if question is None:
            return
        if answer == CatchUp.REPORTED:
            session.configure_day(replace(session.day_settings, progress=Tracking.REPORTED))
        self._agreed, self.clock.question = question.until, None
        is_assumed = session.day_settings.progress == Tracking.ASSUMED
        stops = f"stops counted as served: {question.stops:,}"
        effect = stops if is_assumed else "only a report serves a stop"
        session.log(f"the clock catches up to {self._show(question.until)}; {effect}")

    def set_pace(self, pace: float) -> None:
        if pace and self.clock.live:
            text = "a live day follows the wall clock; it can be held, but has no other pace"
            self._session.log(text, Level.WARNING)
        self.clock.set_pace(pace)

    def move(self) -> bool:
        """One step towards the clock's time; true if the day is still behind it."""
        session, clock = self._session, self.clock
        if clock.held or clock.question:
            return False
        now, event = session.day.now, session.next_event
        # Just past the end, since a stop is committed only once its time has gone by.
        end = max(session.day.end, event.time if event else 0.0) + TOLERANCE
        over = event is None and now >= end
        wanted = self._wall if clock.live else clock.read(now)
        if wanted > end and not clock.live:
            wanted = end
            clock.stall()
        self._step(wanted)
        if over and not self._over and session.day.begun:
            session.log("the day is over: every shift and trip has ended")
        self._over = over
        return session.day.now < wanted

    def advance(self, time: float) -> None:
        """Moves a held clock by hand."""
        session = self._session
        if self.clock.live or not self.clock.held:
            raise InputError("only a held clock can be moved, and not that of a live day")
        if time < session.day.now:
            raise InputError(f"the clock cannot go back from {self._show(session.day.now)}")
        session.advance(time)
        while session.day.now < time or (session.next_event and session.next_event.time <= time):
            session.advance(time)

    def remember(self) -> None:
        """Writes to the journal what a resumed day needs to go on as it does now."""
        session, clock, old = self._session, self.clock, self._session.day.calendar
        limit = session.search.settings.max_vehicles
        is_real = clock.live and self._wall >= 0 and not (clock.question or self.warming)
        new = replace(
            old,
            warming=self.warming,
            held=clock.held,
            pace=old.pace if clock.live else clock.pace,
            was_live=old.was_live or is_real,
            max_vehicles=None if limit == old.max_vehicles_given else limit,
        )
        if new != old and session.searching:
            draft = session.day.copy()
            draft.calendar = new
            session.save(draft)

    def _step(self, wanted: float) -> None:
        session, before = self._session, self._session.day.now
        change = self.clock.real.change if self.clock.real else None
        skipped = clock_jump.skipped_between(change, before, wanted)
        if skipped and before == skipped.at:
            draft = session.day.copy()
            clock_jump.skip_hour(draft, skipped)
            session.save(draft)
            session.log(
                f"the clocks have gone forward from {self._show(skipped.at)}; "
                f"vehicles at work are {skipped.by / MINUTE:g} minutes later by the clock",
                Level.WARNING,
            )
            session.replan()
            return
        session.advance(skipped.at if skipped else wanted)
        if change and change.by < 0 and before < change.at == session.day.now:
            session.log(
                f"the clocks have gone back to {self._show(change.at + change.by)}; "
                f"the day stands at {self._show(change.at)} until they show that again",
                Level.WARNING,
            )

    def _alert(self, long_over: bool) -> str:
        session, question = self._session, self.clock.question
        if question and self._unattended:
            flags = clock_jump.remedies(session.day_settings.progress)
            return f"{question.text}. Requests wait. Stop, and run it again with {flags}"
        if question:
            return "the clock is far behind the wall clock, and requests wait for your answer"
        if long_over:
            return (
                f"the day of {session.day.calendar.date} is over, so files wait in the inbox; "
                "start the next day with --new"
            )
        if session.day.now > max(self._wall, 0.0) + clock_jump.LONGEST_JUMP:
            return f"the day is ahead of the wall clock, and waits at {self._show(session.day.now)}"
        return ""

    def _show(self, time: float) -> str:
        return show_time(self._session.day.base_problem, time)
