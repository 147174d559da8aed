"""Applies a batch of requests, plans once for all of them, and answers each."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from engine.dispatch.planning.replan import AnchoredSearch, ReplanOptions, try_replan
from engine.dispatch.requests import driver_reports, orders
from engine.dispatch.requests.answers import Effects
from engine.dispatch.requests.types import Action, Answer, Request
from engine.dispatch.state.day import Day
from engine.dispatch.state.progress import Status
from engine.model.errors import InputError, describe

_HANDLERS: Mapping[Action, Callable[[Day, Request], str]] = {
    Action.ADD: orders.add,
    Action.CANCEL: orders.cancel,
    Action.UPDATE: orders.update,
    Action.DONE: driver_reports.done,
    Action.DELAY: driver_reports.delay,
    Action.BREAKDOWN: driver_reports.breakdown,
}


@dataclass(frozen=True)
class Outcome:
    day: Day
    before: Day
    search: AnchoredSearch | None = None
    """None where nothing changed, or the search failed."""
    error: str = ""
    requests: Sequence[Request] = ()
    answers: Sequence[Answer] = ()


def apply_requests(before: Day, requests: Sequence[Request], options: ReplanOptions) -> Outcome:
    """Leaves `before` as it is. Rows stand alone: the good ones apply, in order."""
    day = before.copy()
    answers = []
    for request in requests:
        try:
            day, text = _apply(day, before, request, options)
        except InputError as error:
            answers.append(Answer(False, str(error), error=error.with_traceback(None)))
        except Exception as error:  # A fault of ours in one row must not stop the others.
            answers.append(Answer(False, f"internal error, nothing changed: {describe(error)}"))
        else:
            answers.append(Answer(True, text))
    search, fault = None, ""
    if (day.orders, day.progress) != (before.orders, before.progress):
        day.begun = True
        day, search, fault = try_replan(day, before, options)
    effects = Effects(day, before, sum(answer.accepted for answer in answers), fault)
    answers = [effects.complete(*pair) for pair in zip(requests, answers, strict=True)]
    return Outcome(day, before, search, fault, requests, answers)


def _apply(day: Day, before: Day, request: Request, options: ReplanOptions) -> tuple[Day, str]:
    """On a copy, since a request can be refused halfway."""
    draft = day.copy()
    if request.action == Action.DONE:
        order_id = request.need("id")
        record = day.record(order_id)
        is_new = record.status == Status.OPEN and record is not before.orders.get(order_id)
        if is_new and order_id not in day.holders():  # Added by an earlier row of this batch.
            draft, _, _ = try_replan(draft, before, options)
    return draft, _HANDLERS[request.action](draft, request)
