"""How a key sends a request: a preview, a question, and then the inbox's own queue."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from typing import NamedTuple

from engine.dispatch.requests.types import CLEAR, Action, Answer, Request
from engine.dispatch.snapshot.types import OrderState
from engine.formats.values.typed import typed_cells
from engine.model.errors import InputError
from tui.console.day_app import DayApp
from tui.console.dialogs.effects import effects_question
from tui.console.dialogs.form import DeclinedError, Field, Form
from tui.console.labels import is_assumed
from tui.console.stops import stop_views

_ROWS_FOR_EVERY_RULE = 30
_SECONDS_UNTOLD = 0.5
"""A longer wait for an answer is announced."""


class Proposal(NamedTuple):
    request: Request
    intent: str
    """What it will do, in a sentence."""


class RequestApp(DayApp):
    @property
    def has_room_for_rules(self) -> bool:
        """Otherwise a form offers only the rules that the day already uses."""
        return self.size.height >= _ROWS_FOR_EVERY_RULE

    def open_form(
        self,
        title: str,
        verb: str,
        fields: Sequence[Field],
        propose: Callable[[Mapping[str, str]], Proposal],
        advice: str = "",
        *,
        only_changes: bool = False,
    ) -> None:
        """With `only_changes`, `propose` gets just the fields that were edited."""

        async def accept(values: Mapping[str, str]) -> None:
            if only_changes and not (values := _edited(fields, values)):
                return
            proposal = propose(typed_cells(self.snapshot.problem, values))
            shown = await self._preview_and_ask(f"{title}?", verb, proposal)
            await self.send(proposal.request, shown)

        self.push_screen(Form(title, fields, accept, verb, advice))

    async def ask_and_send(
        self, title: str, verb: str, proposal: Proposal, check: Callable[[], None] | None = None
    ) -> None:
        """For a request with no form. `check` may refuse it at the last moment."""
        try:
            shown = await self._preview_and_ask(title, verb, proposal)
            if check:
                check()
            await self.send(proposal.request, shown)
        except DeclinedError:
            pass
        except InputError as error:
            self.tell(str(error), "warning")

    async def send(self, request: Request, shown: Answer) -> None:
        """The day moves on while a question is open, so the answer may differ from `shown`."""
        answer = await self.accepted(self.dispatcher.submit(request))
        self.clear_notifications()
        if _promise(answer) != _promise(shown):
            self.tell(f"Not quite as shown: {answer.text}", "warning")
        self.redraw()

    async def accepted(self, pending: Future[Answer]) -> Answer:
        """Raises InputError for a refusal."""
        awaited = asyncio.wrap_future(pending)
        with self.key_queue.held():
            if not (await asyncio.wait([awaited], timeout=_SECONDS_UNTOLD))[0]:
                self.tell("Working out the new plan…")
                await asyncio.shield(awaited)
                self.clear_notifications()
        answer = awaited.result()
        if not answer.accepted:
            raise answer.error or InputError(answer.text)
        return answer

    async def _preview_and_ask(self, title: str, verb: str, proposal: Proposal) -> Answer:
        if self.snapshot.problem.orders and not self.snapshot.orders:
            raise InputError("there is no plan yet; try again in a moment")
        if self.snapshot.clock.question:
            raise InputError("requests wait until you answer the clock's question, with T")
        try:
            answer = await self.accepted(self.dispatcher.preview(proposal.request))
        except InputError as error:
            if error.column or not self._is_past_changing(proposal.request):
                raise
            raise InputError(f"{error}. The key for a failed visit is F") from None
        if not await self.push_screen_wait(effects_question(title, proposal.intent, answer, verb)):
            raise DeclinedError
        return answer

    def _is_past_changing(self, request: Request) -> bool:
        view = self.snapshot.orders.get(request.order_id)
        if view is None or request.action in (Action.ADD, Action.DONE, Action.FAIL):
            return False
        stops = stop_views([view])
        return any(stop.state == OrderState.COMMITTED or is_assumed(stop) for stop in stops)


def _edited(fields: Sequence[Field], values: Mapping[str, str]) -> dict[str, str]:
    edited = (field.name for field in fields if values[field.name] != field.initial)
    return {name: values[name] or CLEAR for name in edited}


def _promise(answer: Answer) -> tuple[str | None, float]:
    return answer.vehicle, round(answer.start or 0)
