"""Keys for the clock, and the question of a live clock that would jump."""

from typing import ClassVar

from textual import work
from textual.binding import BindingType
from textual.widgets import Input

from engine.dispatch.service.dispatcher import Dispatcher
from engine.dispatch.snapshot.types import CatchUp, ClockQuestion
from tui.console.day_app import DayApp
from tui.console.dialogs.menu import Choice, Menu
from tui.console.keys.binding import CLOCK, key

_PACES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800, 3600)


class ClockKeys(DayApp):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("space", "hold", "Hold", "Hold or run the clock", CLOCK),
        key("greater_than_sign,full_stop", "pace(1)", "Faster", "Speed up the clock", CLOCK),
        key("less_than_sign,comma", "pace(-1)", "Slower", "Slow down the clock", CLOCK),
        key("T", "catch_up", "Catch up", "Catch up with the wall clock", CLOCK),
    ]
    _asked_about: Dispatcher | None = None
    """The day whose present question has been shown."""

    def action_hold(self) -> None:
        self.controls.hold(not self.snapshot.clock.held)
        self.redraw()

    def action_pace(self, direction: int) -> None:
        clock = self.snapshot.clock
        beyond = [pace for pace in _PACES[::direction] if (pace - clock.pace) * direction > 0]
        if clock.live:
            self.tell("A live day follows the wall clock, at no other pace. Space holds it.")
        elif beyond:
            self.controls.set_pace(beyond[0])
            self.redraw()

    def ask_about_the_clock(self) -> None:
        """Opens each question once, when it interrupts no dialog and no typing."""
        is_typing = isinstance(self.focused, Input) or not self.key_queue.is_idle
        is_new = self._asked_about is not self.dispatcher
        if self.snapshot.clock.question is None:
            self._asked_about = None
        elif is_new and len(self.screen_stack) == 1 and not is_typing:
            self.action_catch_up()

    @work
    async def action_catch_up(self) -> None:
        if (question := self.snapshot.clock.question) is None:
            return
        self._asked_about = self.dispatcher
        text = f"{question.text[:1].upper()}{question.text[1:]}.\nRequests wait for your answer."
        choice = await self.push_screen_wait(Menu("The clock is behind", text, _choices(question)))
        if choice in list(CatchUp):
            self.dispatcher.catch_up(CatchUp(choice))
        elif choice == "open":
            await self.run_action("open")


def _choices(question: ClockQuestion) -> list[Choice]:
    """The first changes nothing, and none has a key, so that a stray press serves no stop."""
    served = "Catch up: drivers kept to the plan, so the stops are served"
    return [
        Choice("later", "Decide later; T asks again"),
        Choice(CatchUp.SERVED, served if question.stops else "Catch up"),
        *[Choice(CatchUp.REPORTED, "Catch up, but from now on only a report serves a stop")]
        * bool(question.stops),
        *[Choice("open", "Leave this day as it is, and open another")] * question.day_over,
    ]
