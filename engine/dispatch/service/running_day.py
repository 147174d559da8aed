"""A running day as a program sees it. Every call returns once it has had its effect."""

import datetime
from math import isfinite
from typing import TYPE_CHECKING, Self

from engine.dispatch.requests.types import Answer, Request
from engine.dispatch.snapshot.types import CatchUp
from engine.formats.values.cells import MOMENTS, parse_time_in_shift
from engine.formats.values.times import DAY, parse_clock, possible_dates, write_clock
from engine.model.errors import InputError
from engine.model.plan import Plan
from engine.model.problem import Problem
from engine.model.settings import Rule

if TYPE_CHECKING:  # It loads numba.
    from engine.dispatch.service.dispatcher import Dispatcher


class RunningDay:
    """Made by `engine.open_day`. It may be used from any thread."""

    def __init__(self, dispatcher: "Dispatcher") -> None:
        self._dispatcher = dispatcher
        try:
            dispatcher.start()
            dispatcher.ready.wait()
        except BaseException:
            dispatcher.stop()
            raise

    @property
    def plan(self) -> Plan:
        return self._dispatcher.snapshot.plan

    @property
    def problem(self) -> Problem:
        """The fleet, and every order known so far."""
        return self._dispatcher.snapshot.problem

    @property
    def now(self) -> float:
        return self._dispatcher.snapshot.now

    @property
    def log(self) -> tuple[str, ...]:
        """The latest few hundred lines, oldest first."""
        return tuple(event.text for event in self._dispatcher.snapshot.events)

    @property
    def alerts(self) -> tuple[str, ...]:
        return self._dispatcher.snapshot.alerts

    @property
    def question(self) -> str | None:
        """Why a live clock stands until `catch_up` is called."""
        question = self._dispatcher.snapshot.clock.question
        return question.text if question else None

    def send(self, action: str, /, **fields: object) -> Answer:
        """Applies a request, whose fields are the columns of a request file."""
        return self._dispatcher.submit(self._request(action, fields)).result()

    def preview(self, action: str, /, **fields: object) -> Answer:
        """The answer that the request would get. Nothing changes."""
        return self._dispatcher.preview(self._request(action, fields)).result()

    def advance(self, to: float | str) -> None:
        """Moves a held clock on to a time such as 37800 or "10:30"."""
        to = self._undated(to) if isinstance(to, str) else to
        time = parse_time_in_shift(to, self.problem) if isinstance(to, str) else to
        if not isfinite(time):
            raise InputError(f"the clock cannot be moved to {to}")
        self._dispatcher.advance(time).result()

    def catch_up(self, answer: str) -> None:
        """Answers `question` with "served" or "reported"."""
        chosen = CatchUp(str(Rule("", CatchUp).parse("the answer", answer)))
        self._dispatcher.catch_up(chosen).result()

    def stop(self) -> None:
        """Releases the day's folder and its inbox. The day can be opened again."""
        self._dispatcher.stop(None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def _request(self, action: str, fields: dict[str, object]) -> Request:
        """A time may be a number, as it is in the plan."""
        for name in MOMENTS if self.problem.clock_times else ():
            if isinstance(time := fields.get(name), int | float) and isfinite(time):
                fields[name] = write_clock(time)
            elif time is not None:
                fields[name] = self._undated(str(time))
        return Request(Request.of(action, **fields).cells, "program")

    def _undated(self, text: str) -> str:
        """A time with a date, counted from the day's date."""
        try:
            time, date = parse_clock(text), self.problem.date
        except InputError:  # The answer will tell of it.
            return text
        if not (time.date and date):
            return text
        day = datetime.date.fromisoformat(date)
        for offset in ((stated - day).days for stated in possible_dates(time.date)):
            if offset in (0, 1):
                return write_clock(time.seconds + offset * DAY)
        raise InputError(f"{text} is not on the day, {date}")
