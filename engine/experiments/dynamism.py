"""Plays days on the emulator, and sets each against a plan made with hindsight."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import NamedTuple

from engine.dispatch.emulator import Played, play
from engine.dispatch.scenario import Dynamism, Scenario
from engine.dispatch.state.settings import DaySettings
from engine.experiments.best_known import BestKnown
from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings
from engine.model.schedule import schedule
from engine.model.stated_plan import require_valid
from engine.routing.window_search import search_for

HINDSIGHT_SHARE = 0.2
"""Of a day's budget, where no best-known value can stand for hindsight."""


@dataclass(frozen=True)
class Trial:
    played: Played
    dynamism: Dynamism
    hindsight: float
    best_known: bool
    """`hindsight` is the record for all orders; else it is our own plan for those served."""

    @property
    def excess(self) -> float:
        """The distance above hindsight, as a share."""
        return self.played.plan.distance / self.hindsight - 1 if self.hindsight else 0.0


class Summary(NamedTuple):
    days: int
    degree: float
    effective_degree: float
    distance: float
    excess: float
    refused: int
    orders: int


def run_trial(
    scenario: Scenario,
    changes: Mapping[str, object],
    search: SearchSettings,
    budget: Budget,
    records: BestKnown,
    on_progress: Callable[[float], None] = lambda share: None,
) -> Trial:
    settings = DaySettings.for_problem(scenario.opening).changed(changes)
    record = None if scenario.cancellations else records.find(scenario.problem, search.objective)
    own_share = 1.0 if record else 1 - HINDSIGHT_SHARE
    played = play(scenario, settings, search, _part(budget, own_share), on_progress)
    require_valid(played.problem, played.plan)
    if record:
        return Trial(played, scenario.dynamism, record.distance, best_known=True)
    hindsight = _with_hindsight(played, search, _part(budget, HINDSIGHT_SHARE))
    return Trial(played, scenario.dynamism, hindsight, best_known=False)


def summarise(trials: Sequence[Trial]) -> Summary:
    plans = [trial.played.plan for trial in trials]
    return Summary(
        len(trials),
        fmean(trial.dynamism.degree for trial in trials),
        fmean(trial.dynamism.effective for trial in trials),
        fmean(plan.distance for plan in plans),
        fmean(trial.excess for trial in trials),
        sum(len(plan.unplanned) for plan in plans),
        sum(len(trial.played.problem.orders) for trial in trials),
    )


def _part(budget: Budget, share: float) -> Budget:
    seconds, generations = budget.seconds, budget.generations
    return Budget(seconds and seconds * share, generations and max(1, round(generations * share)))


def _with_hindsight(played: Played, settings: SearchSettings, budget: Budget) -> float:
    """It starts from what was driven, so it serves the same orders and costs no more."""
    served = {stop.id for route in played.plan.routes for stop in route.stops}
    problem = played.problem.with_hindsight()
    problem = replace(
        problem, orders=tuple(order for order in problem.orders if order.id in served)
    )
    search = search_for(problem, settings, [played.plan.assignment])
    search.run(budget)
    if not search.progress.generation:  # With no time left, the driven day would look perfect.
        search.run(Budget(generations=1))
    return schedule(problem, search.best()).distance
