"""Applies a batch of requests, plans once for all of them, and answers each."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from engine.dispatch.planning.replan import AnchoredSearch, ReplanOptions, try_replan
from engine.dispatch.requests import driver_reports, fleet, orders, own_undo, undo
from engine.dispatch.requests.addresses import placed, with_remarks
from engine.dispatch.requests.answers import Effects
from engine.dispatch.requests.handing_on import follow_goods
from engine.dispatch.requests.lookup import with_plain_cells
from engine.dispatch.requests.types import Action, Answer, Applied, Request
from engine.dispatch.state.day import Day
from engine.dispatch.state.order_record import Status
from engine.dispatch.state.undo_record import UNDO_DEPTH
from engine.model.errors import InputError, describe

_HANDLERS: Mapping[Action, Callable[[Day, Request], Applied]] = {
    Action.ADD: orders.add,
    Action.CANCEL: orders.cancel,
    Action.UPDATE: orders.update,
    Action.NEXT: orders.serve_next,
    Action.HOLD: orders.hold,
    Action.DONE: driver_reports.done,
    Action.FAIL: driver_reports.fail,
    Action.DELAY: driver_reports.delay,
    Action.POSITION: driver_reports.position,
    Action.BREAKDOWN: driver_reports.breakdown,
    Action.VEHICLE: fleet.set_vehicle,
    Action.UNDO: undo.undo,
}
_NEED_A_PLAN = (Action.DONE, Action.FAIL, Action.NEXT, Action.HOLD)
_ROUTINE = (Action.DONE, Action.POSITION, Action.DELAY)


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
    day, results = _apply_rows(before, requests, options)
    search, fault = None, ""
    if _differs(day, before):
        day.begun, unplanned = True, day
        day, search, fault = try_replan(day, before, options)
        if day.undo and all(day.undo[-1] is not record for record in before.undo):
            undo.remember_replan(day, unplanned)
    answers = _answers(day, before, requests, results, fault)
    return Outcome(day, before, search, fault, requests, answers)


def apply_routine(before: Day, requests: Sequence[Request]) -> Outcome | None:
    """Drivers' reports under which the plan stands, as it does when time passes.

    None if they call for a new plan at once.
    """
    if not all(r.is_from_driver and r.cells.get("action") in _ROUTINE for r in requests):
        return None
    day, results = _apply_rows(before, requests, None)
    holders = day.holders()
    for name, record in day.orders.items():
        was = before.orders[name]
        if record is not was and record.status == Status.OPEN and name not in holders:
            return None
    if any(day.orders[name].status == Status.OPEN for name in before.holders().keys() - holders):
        return None
    for request, result in zip(requests, results, strict=True):
        if isinstance(result, Applied) and result.vehicle:
            is_late = request.action == Action.DELAY and day.lateness(result.vehicle)
            if is_late or day.is_overloaded(result.vehicle):
                return None
    day.begun |= _differs(day, before)
    return Outcome(day, before, None, "", requests, _answers(day, before, requests, results, ""))


def _apply_rows(
    before: Day, requests: Sequence[Request], options: ReplanOptions | None
) -> tuple[Day, list[Applied | Answer]]:
    day = planned = before.copy()
    results: list[Applied | Answer] = []
    for number, request in enumerate(requests):
        try:
            if options and _lacks_a_plan(day, planned, request):
                day = planned = try_replan(day, planned, options)[0]
            day, applied = _apply_row(day, request, len(requests) - number <= UNDO_DEPTH)
        except InputError as error:
            results.append(Answer.refusal(error))
        except Exception as error:  # A fault of ours in one row must not stop the others.
            results.append(Answer(False, f"internal error, nothing changed: {describe(error)}"))
        else:
            results.append(applied)
    return day, results


def _apply_row(day: Day, request: Request, within_undo: bool) -> tuple[Day, Applied]:
    """On a copy, since a request can be refused halfway."""
    draft, remarks = day.copy(), list[str]()
    plain = placed(day, with_plain_cells(request, day.base_problem), remarks.append)
    handler, subject = _HANDLERS[request.action], request.order_id
    if request.action == Action.UNDO and request.cells.get("vehicle"):
        handler, subject = own_undo.take_back, own_undo.last_tap(day, plain).order
    applied = with_remarks(handler(draft, plain), remarks)
    if handler is undo.undo:
        return draft, applied
    if request.is_from_driver and request.action != Action.UNDO:
        own_undo.number_taps(draft, day, plain)
    applied = follow_goods(draft, day, applied)
    if not request.is_emulated:
        if within_undo:
            undo.remember(draft, day, subject, applied.text)
        else:  # Saves time: no undo reaches so far.
            draft.undo = ()
    return draft, applied


def _answers(
    day: Day,
    before: Day,
    requests: Sequence[Request],
    results: Sequence[Applied | Answer],
    fault: str,
) -> list[Answer]:
    effects = Effects(day, before, sum(isinstance(result, Applied) for result in results), fault)
    return [
        effects.answer(request, result) if isinstance(result, Applied) else result
        for request, result in zip(requests, results, strict=True)
    ]


def _lacks_a_plan(day: Day, planned: Day, request: Request) -> bool:
    """The request is about an order to which earlier rows of its batch have left no vehicle."""
    if day is planned or request.action not in _NEED_A_PLAN:
        return False
    record = day.orders.get(request.order_id)
    is_open = record is not None and (record.status, record.carrier) == (Status.OPEN, None)
    return is_open and request.order_id not in day.holders() and _differs(day, planned)


def _differs(day: Day, other: Day) -> bool:
    return (day.orders, day.progress, day.fleet) != (other.orders, other.progress, other.fleet)
