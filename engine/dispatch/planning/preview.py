"""What a request or a setting would do to a day, told before it is done."""

from collections.abc import Sequence
from dataclasses import replace

from engine.dispatch.planning.apply import Outcome, apply_requests
from engine.dispatch.planning.replan import ReplanOptions, try_replan
from engine.dispatch.requests.answers import changed_vehicles, foreseen_harm, signed_distance
from engine.dispatch.requests.types import Answer, Request
from engine.dispatch.state.day import Day
from engine.dispatch.state.driving import restart_silent
from engine.dispatch.state.settings import DaySettings
from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings


def preview_options(settings: SearchSettings) -> ReplanOptions:
    """Not by the clock, so that the same question gets the same answer."""
    return ReplanOptions(settings, rescue=Budget(generations=1))


def apply_as_previewed(
    day: Day, requests: Sequence[Request], options: ReplanOptions, previewed: Outcome | None
) -> Outcome:
    """A confirmed request gets the plan that was shown, or starts from it if the day has moved."""
    asked = [(request.cells, request.order) for request in requests]
    if previewed and previewed.search and asked == [(r.cells, r.order) for r in previewed.requests]:
        if previewed.before is day:
            return replace(previewed, requests=requests)
        options = replace(options, starts=[previewed.search.rebased(day, previewed.day.assignment)])
    return apply_requests(day, requests, options)


def with_side_effects(outcome: Outcome) -> Outcome:
    """The log tells of harm to other orders afterwards; a preview has only its answer."""
    harm = foreseen_harm(outcome.day, outcome.before)

    def completed(answer: Answer) -> Answer:
        if outcome.search is None and not outcome.error:  # Nothing changes, and the text says why.
            return replace(answer, effects=(answer.text,), vehicle=None, start=None)
        is_warning = answer.is_warning or bool(harm)
        effects = tuple(dict.fromkeys((*answer.effects, *harm)))
        return replace(answer, effects=effects, is_warning=is_warning)

    answers = [completed(answer) if answer.accepted else answer for answer in outcome.answers]
    return replace(outcome, answers=answers)


def preview_settings(before: Day, settings: DaySettings, search: SearchSettings) -> Answer:
    """The first plan under other settings. The search may go on to improve it."""
    day = before.copy()
    if settings != day.settings:
        restart_silent(day, settings)
        day.configure(settings)
    day, _, error = try_replan(day, before, preview_options(search))
    if error:
        return Answer(False, error)
    harm, added = foreseen_harm(day, before), day.distance - before.distance
    effects = (*harm, f"{signed_distance(day, added)} in all")
    changed = changed_vehicles(day, before)
    return Answer(True, "; ".join(effects), added, bool(harm), effects, changed_vehicles=changed)
