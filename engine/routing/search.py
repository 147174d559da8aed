"""The routing search: it can be run, interrupted, given new settings and run again."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from threading import Event

from engine.genetic.budget import Budget, Timer
from engine.genetic.progress import Listener, Progress
from engine.genetic.settings import Preset, SearchSettings
from engine.genetic.thread_pool import ThreadPool
from engine.model.plan import Assignment
from engine.model.problem import Problem
from engine.model.schedule import schedule_vehicle
from engine.routing.classic import ClassicOperators
from engine.routing.context import Context
from engine.routing.evolution import evolve
from engine.routing.fast import FastOperators
from engine.routing.horizon import Horizon
from engine.routing.packing import Packed

MOST_HANDED_ON = 8
"""Plans that outlive a change of problem or of objective."""
STEPS_TO_START_OVER = 300
"""With fewer steps an order than this, polishing earlier plans beats annealing afresh."""
LONGEST_ROUND = 180.0
GAINLESS_ROUNDS = 2


class Search:
    """Has a valid plan from the start: the first of `starts`, repaired to fit the problem."""

    def __init__(
        self, problem: Problem, settings: SearchSettings, starts: Sequence[Assignment] = ()
    ) -> None:
        self._seconds = 0.0
        self._best: Assignment = {}
        self._best_as_of = 0
        self._rounds: Iterator[None] | None = None
        self._warm = any(any(trips) for start in starts[:1] for trips in start.values())
        self._other_starts = list(starts[1:MOST_HANDED_ON])
        self._idle_distance = sum(
            route.distance
            for vehicle in problem.vehicles
            for route in schedule_vehicle(problem, vehicle, ())
        )
        self._context: Context | None = None
        if problem.orders and problem.vehicles:
            packed = Packed(problem, settings.vehicle_cost)
            self._context = Context(packed, settings, packed.genes_of(starts[0] if starts else {}))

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
        context, idle = self._context, self._idle_distance
        if context is None:
            return Progress(best=idle, mean=idle)
        best = idle + float(context.best.scores[0]["cost"])
        return Progress(
            best=best,
            mean=idle + float(context.displayed.scores["cost"].mean()),
            generation=context.generation,
            steps=context.steps,
            seconds=self._clock()[0],
            stall=context.stall,
            diversity=context.displayed.diversity,
            population=len(context.displayed),
            improvements=context.improvements,
            operators=dict(context.tallies),
            tradeoff={
                used + context.underway: idle + distance
                for used, distance in sorted(context.least_distance.items())
            },
        )

    def configure(self, settings: SearchSettings) -> None:
        context = self._context
        if context is None:
            return
        old, context.settings = context.settings, settings
        # The loop reads these afresh for each generation.
        live = ("population", "selection", "crossover", "mutation", "stagnation", "workers")
        if replace(old, **{name: getattr(settings, name) for name in live}) != settings:
            context.reseed()
            context.packed.set_vehicle_cost(settings.vehicle_cost)
            context.restart([context.best.fittest])
            self._rounds, self._warm = None, False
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
                self._growing_rounds(context) if budget.unlimited else self._round(context, budget)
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
            self._seconds += timer.elapsed
            context.thread_pool = None
            self._warm |= context.generation > 0
            if not budget.unlimited:
                self._rounds = None

    def _next_generation(self, context: Context, rounds: Iterator[None]) -> None:
        improvements, self._rounds = context.improvements, None
        for _ in rounds:
            self._rounds = rounds  # Left at None if they have ended or failed.
            context.generation += 1
            context.stall = 0 if context.improvements > improvements else context.stall + 1
            break

    def _clock(self) -> tuple[float, int]:
        """Stands still between two runs."""
        context = self._context
        assert context is not None
        running = context.timer.elapsed if context.thread_pool else 0.0
        return self._seconds + running, context.generation

    def _round(self, context: Context, budget: Budget, *, polish: bool = False) -> Iterator[None]:
        horizon = Horizon(budget, self._clock, self._clock())
        if budget.seconds is not None and not context.timer.budget.unlimited:
            horizon = replace(horizon, began=(self._seconds, context.generation))
        if context.settings.preset == Preset.CLASSIC:
            yield from evolve(context, ClassicOperators(context), horizon)
            # With seconds alone there is no generation limit to stop at, so it starts again.
            while budget.generations is None and horizon.spent < 1:
                yield from evolve(context, ClassicOperators(context), horizon)
            return
        steps = horizon.expected_steps(context.settings.threads) / context.instance.order_count
        polish |= self._warm and steps < STEPS_TO_START_OVER
        yield from evolve(context, FastOperators(context, polish_only=polish), horizon)

    def _growing_rounds(self, context: Context) -> Iterator[None]:
        seconds = min(max(context.instance.order_count / 100, 0.05), 2.0)
        if self._warm:
            yield from self._round(context, Budget(seconds), polish=True)
        gainless = 0
        while gainless < GAINLESS_ROUNDS:
            improvements = context.improvements
            yield from self._round(context, Budget(seconds))
            context.fill_gaps()
            # A short round on a large problem proves nothing.
            fair = seconds >= min(context.instance.order_count / 50, LONGEST_ROUND)
            gainless = gainless + fair if context.improvements == improvements else 0
            seconds = min(3 * seconds, LONGEST_ROUND)
