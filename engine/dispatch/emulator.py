"""Plays a whole day on a virtual clock, which waits while the search works."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from engine.dispatch.planning.apply import apply_requests
from engine.dispatch.planning.replan import AnchoredSearch, ReplanOptions, replan
from engine.dispatch.scenario import Scenario
from engine.dispatch.state.day import Day
from engine.dispatch.state.driving import advance
from engine.dispatch.state.plan import day_plan, day_problem
from engine.dispatch.state.settings import DaySettings
from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings
from engine.model.plan import TOLERANCE, Effort, Plan
from engine.model.problem import Problem
from engine.routing.objective import with_own_objective

_FIRST_PLAN_WEIGHT = 8
"""The first plan starts from nothing, so an order in it gets this many times a later share."""


@dataclass(frozen=True)
class Played:
    problem: Problem
    """Every order, with the time at which it became known."""
    plan: Plan


def play(
    scenario: Scenario,
    settings: DaySettings,
    search: SearchSettings,
    budget: Budget,
    on_progress: Callable[[float], None] = lambda share: None,
) -> Played:
    """`budget` is for the whole day. In generations alone, a day repeats exactly."""
    search = with_own_objective(search, scenario.problem)
    splitter = _BudgetSplitter(scenario, budget, search)
    day = Day(scenario.opening, settings, scenario.start)
    anchored = replan(day, day.copy(), splitter.options(0))
    for number, event in enumerate(scenario.events, start=1):
        on_progress(number / (len(scenario.events) + 1))
        advance(day, event.time)
        options = replace(
            splitter.options(number), starts=anchored.starts(day), legs=anchored.search.legs
        )
        outcome = apply_requests(day, event.requests, options)
        if outcome.error:
            raise RuntimeError(f"the search has failed: {outcome.error}")
        day = outcome.day
        if outcome.search is not None:
            splitter.count(anchored)
            anchored = outcome.search
    splitter.count(anchored)
    advance(day, day.end + TOLERANCE)
    plan = replace(day_plan(day), search=splitter.effort)
    return Played(day_problem(day), plan)


class _BudgetSplitter:
    """Shares out what is left of the budget by the orders that each re-plan can still move."""

    def __init__(self, scenario: Scenario, budget: Budget, settings: SearchSettings) -> None:
        self._budget, self._settings, self._began = budget, settings, time.perf_counter()
        self._generations = self._steps = 0
        orders = scenario.problem.orders
        self._weights = [1.0 + _FIRST_PLAN_WEIGHT * len(scenario.opening.orders)]
        self._weights += [
            1.0 + sum(order.known <= event.time < order.due for order in orders)
            for event in scenario.events
        ]

    @property
    def effort(self) -> Effort:
        seconds, settings = time.perf_counter() - self._began, self._settings
        return Effort(seconds, self._generations, self._steps, settings.threads, settings.seed)

    def options(self, number: int) -> ReplanOptions:
        left = self._budget.less(time.perf_counter() - self._began)
        seconds = left.seconds and left.seconds * self._weights[number] / sum(
            self._weights[number:]
        )
        share = self._weights[number] / sum(self._weights)
        generations = left.generations and max(1, round(left.generations * share))
        budget = Budget(seconds, generations)
        return ReplanOptions(self._settings, polish=budget, rescue=budget)

    def count(self, anchored: AnchoredSearch) -> None:
        progress = anchored.search.progress
        self._generations += progress.generation
        self._steps += progress.steps
