"""The routing search: it can be run, interrupted, given new settings and run again."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from threading import Event

from engine.genetic.budget import Budget, Timer
from engine.genetic.progress import Listener, Progress
from engine.genetic.settings import SearchSettings
from engine.genetic.thread_pool import ThreadPool
from engine.model.leg_table import LegTable
from engine.model.plan import Assignment
from engine.model.problem import Problem
from engine.model.vehicle_schedule import schedule_vehicle
from engine.routing.context import Context
from engine.routing.objective import Prices
from engine.routing.packing import Packed
from engine.routing.rounds import growing_rounds, one_round

MOST_HANDED_ON = 8
"""Plans that outlive a change of problem or of objective."""


class Search:
    """Has a valid plan from the start: the first of `starts`, repaired to fit the problem."""

    def __init__(
        self,
        problem: Problem,
        settings: SearchSettings,
        starts: Sequence[Assignment] = (),
        known: LegTable | None = None,
    ) -> None:
        """`known` is an earlier search's `legs`. It saves time and changes no result."""
        self._best: Assignment = {}
        self._best_as_of = 0
        self._rounds: Iterator[None] | None = None
        self._other_starts = list(starts[1:MOST_HANDED_ON])
        self._problem = problem
        self._ways_home = [
            (vehicle, schedule_vehicle(problem, vehicle, ()))
            for vehicle in problem.vehicles
            if vehicle.underway
        ]
        self._idle_distance = sum(routes[0].distance for _, routes in self._ways_home)
        self._idle_cost = self._cost_of_no_orders(settings)
        self._context: Context | None = None
        if problem.orders and problem.vehicles:
            packed = Packed(problem, settings, known)
            self._context = Context(packed, settings, packed.genes_of(starts[0] if starts else {}))
            self._context.warm = any(any(trips) for start in starts[:1] for trips in start.values())

    @property
    def legs(self) -> LegTable | None:
        return self._context.packed.legs if self._context else None

    def best(self) -> Assignment:
        context = self._context
        if context is not None and self._best_as_of != context.improvements:
            self._best = context.packed.assignment_of(context.best.fittest)
            self._best_as_of = context.improvements
        return self._best

    def assignments(self) -> list[Assignment]:
        """A few good plans, best first, from which a search of a changed problem can start."""
        context = self._context
        if context is None:
            return [{}]
        population = context.population
        others = [population.genes[row] for row in population.ranking[1:MOST_HANDED_ON]]
        return [self.best(), *map(context.packed.assignment_of, others), *self._other_starts]

    @property
    def progress(self) -> Progress:
        context, idle = self._context, self._idle_cost
        if context is None:
            return Progress(best=idle, mean=idle)
        best = idle + float(context.best.scores[0]["cost"])
        return Progress(
            best=best,
            mean=idle + float(context.displayed.scores["cost"].mean()),
            generation=context.generation,
            steps=context.steps,
            seconds=context.clock()[0],
            stall=context.stall,
            diversity=context.displayed.diversity,
            population=len(context.displayed),
            improvements=context.improvements,
            operators=dict(context.tallies),
            tradeoff={
                used + context.underway: self._idle_distance + distance
                for used, distance in sorted(context.least_distance.items())
            },
        )

    def configure(self, settings: SearchSettings) -> None:
        context, self._idle_cost = self._context, self._cost_of_no_orders(settings)
        if context is None:
            return
        old, context.settings = context.settings, settings
        # The loop reads these afresh for each generation.
        live = ("population", "selection", "crossover", "mutation", "stagnation", "workers")
        if replace(old, **{name: getattr(settings, name) for name in live}) != settings:
            context.reseed()
            context.packed.set_objective(settings)
            context.restart([context.best.fittest])
            self._rounds, context.warm = None, False
        elif settings.population != old.population:
            self._rounds = None

    def run(
        self, budget: Budget, listener: Listener | None = None, interrupt: Event | None = None
    ) -> None:
        """With no limit, it returns once more search seems to bring nothing."""
        context = self._context
        if context is None:
            return
        timer = context.timer = Timer(budget, interrupt)
        if self._rounds is None or not budget.unlimited:
            self._rounds = (
                growing_rounds(context) if budget.unlimited else one_round(context, budget)
            )
        first = context.generation
        try:
            with ThreadPool(context.settings.threads, timer.interrupt) as context.thread_pool:
                while self._other_starts and not timer.expired:
                    genes = context.packed.genes_of(self._other_starts.pop(0))
                    context.population.add(context.repaired(genes))
                while self._rounds and timer.allows(context.generation - first):
                    self._next_generation(context, self._rounds)
                    if listener:
                        listener(self.progress)
            context.fill_gaps()
        finally:
            context.seconds += timer.elapsed
            context.thread_pool = None
            context.warm |= context.generation > 0
            if not budget.unlimited:
                self._rounds = None

    def _cost_of_no_orders(self, settings: SearchSettings) -> float:
        """The kernels score a plan by what it adds to this."""
        prices = Prices(self._problem, settings)
        prizes = sum(map(prices.prize, self._problem.orders))
        return prizes + sum(prices.route_cost(*way_home) for way_home in self._ways_home)

    def _next_generation(self, context: Context, rounds: Iterator[None]) -> None:
        improvements, self._rounds = context.improvements, None
        for _ in rounds:
            self._rounds = rounds  # Left at None if they have ended or failed.
            context.generation += 1
            context.stall = 0 if context.improvements > improvements else context.stall + 1
            break
