"""The search's figures in money, for a day that is planned by its rates."""

from dataclasses import replace

from engine.dispatch.snapshot.kept_routes import KeptRoutes
from engine.dispatch.state.day import Day
from engine.dispatch.state.plan import priced_problem
from engine.dispatch.state.unplanned import left_out_records
from engine.genetic.progress import Progress
from engine.genetic.settings import SearchSettings
from engine.model.costs import vehicle_figures
from engine.routing.objective import Prices


class DayCost:
    """Prices a day again only when it has changed."""

    def __init__(self) -> None:
        self._routes = KeptRoutes()
        self._day: Day | None = None
        self._cost = 0.0

    def priced(self, progress: Progress, day: Day, settings: SearchSettings) -> Progress:
        """`progress` has the day's distance as its best."""
        problem = day.base_problem
        if not (progress.best and Prices(problem, settings).uses_rates):
            return progress
        if day is not self._day:
            self._day, problem = day, priced_problem(day)
            self._cost = sum(
                vehicle_figures(problem, day.vehicle(name), self._routes.of(day, name)).cost
                for name in day.progress
            )
            self._cost += sum(record.order.prize or 0.0 for record in left_out_records(day))
        return replace(progress, best=self._cost, mean=self._cost + progress.mean - progress.best)
