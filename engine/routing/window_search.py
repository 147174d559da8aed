"""The search under the policy's `margin` and `late`, of which the kernels know nothing.

It first plans with every window cut by the margin. Only for orders that stay out does it widen
windows, step by step. Then each window is cut back to what the plan needs, so that further search
gives up no margin, and makes nobody later, to save a little cost.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from threading import Event

from engine.genetic.budget import Budget, Timer
from engine.genetic.progress import Listener, Progress
from engine.genetic.settings import SearchSettings
from engine.model.leg_table import LegTable
from engine.model.margins import concessions, is_within, with_lateness, with_margin
from engine.model.plan import Assignment, Stop
from engine.model.problem import Order, Part, Problem, Window
from engine.model.vehicle_schedule import allowing, schedule_vehicle
from engine.routing.search import Search

_SHARE_OF_A_STEP = 0.2
"""Of the budget that is left. With four steps at most, two fifths remain for the last search."""
_GENERATIONS_OF_A_STEP = 4
"""Where there is no budget."""
_SHARES_LATE = (0.125, 0.25, 0.5, 1.0)
"""Of the lateness allowed. An order goes in at the first that has a place for it."""

_Windows = dict[tuple[str, Part | None], Sequence[Window]]
"""By a stop's id and part."""
_Run = Callable[[Search], None]


class WindowSearch:
    """Has the methods of `Search`, and like it a valid plan from the start."""

    def __init__(
        self,
        problem: Problem,
        settings: SearchSettings,
        starts: Sequence[Assignment] = (),
        known: LegTable | None = None,
    ) -> None:
        self._problem, self._settings, self.legs = problem, settings, known
        self._spent, self._has_tried_margins = Progress(), False
        start = starts[0] if starts else {}
        search = self._search_with(self._needed(start), starts)
        self._search = self._cut_back(self._widened(search, lambda search: None))

    def best(self) -> Assignment:
        return self._search.best()

    def assignments(self) -> list[Assignment]:
        return self._search.assignments()

    @property
    def progress(self) -> Progress:
        return _with_effort(self._search.progress, self._spent)

    def configure(self, settings: SearchSettings) -> None:
        self._settings, self._has_tried_margins = settings, False
        self._search.configure(settings)

    def run(
        self, budget: Budget, listener: Listener | None = None, interrupt: Event | None = None
    ) -> None:
        timer = Timer(budget, interrupt)

        def run_step(search: Search) -> None:
            def tell(progress: Progress) -> None:
                if listener:  # The best plan is still the one from before these steps.
                    listener(_with_effort(self.progress, replace(progress, improvements=0)))

            search.run(_budget_of_a_step(timer), tell, timer.interrupt)
            self._spent = _with_effort(self._spent, replace(search.progress, improvements=0))

        is_due = not (self._has_tried_margins and budget.unlimited)
        if is_due and any(self._shortfall(self._search)):
            search = self._search_with(self._needed({}), [self.best()])
            run_step(search)
            search = self._widened(search, run_step)
            self._take_if_better(search)
            self._has_tried_margins = not timer.interrupt.is_set()
        tell = listener and (lambda progress: listener(_with_effort(progress, self._spent)))
        self._search.run(budget.less(timer.elapsed), tell, timer.interrupt)
        if not (budget.unlimited and timer.interrupt.is_set()):  # A request may be waiting.
            self._take_if_better(self._widened(self._search, lambda search: None))

    def _take_if_better(self, search: Search) -> None:
        if search is not self._search and self._rank(search) < self._rank(self._search):
            self._spent = replace(self.progress, improvements=self.progress.improvements + 1)
            self._search = self._cut_back(search)

    def _widened(self, search: Search, run: _Run) -> Search:
        """Takes each further step only if it serves more."""
        policy = self._problem.policy
        steps: list[tuple[Callable[[Assignment], Search], bool]] = []
        if policy.margin:
            steps += [(self._wider_for_some, True), (self._wider_for_all, True)]
        if policy.late:
            steps += [(partial(self._late_for_some, share), share == 1) for share in _SHARES_LATE]
        for widen, is_searched in steps:
            if not self._left_out(best := search.best()):
                break
            if self._left_out((wider := widen(best)).best()) and is_searched:
                run(wider)
            if self._shortfall(wider)[0] < self._shortfall(search)[0]:
                search = wider
        return search

    def _wider_for_some(self, best: Assignment) -> Search:
        windows = _windows_of(self._left_out(best), lambda stop: stop.time_windows)
        return self._search_with(self._needed(best) | windows, [best])

    def _wider_for_all(self, best: Assignment) -> Search:
        return self._search_with(self._without_margin(best), [best])

    def _late_for_some(self, share: float, best: Assignment) -> Search:
        left_out = self._left_out(best)
        windows = _windows_of(left_out, lambda stop: with_lateness(self._problem, stop, share))
        return self._search_with(self._without_margin(best) | windows, [best], last=left_out)

    def _without_margin(self, best: Assignment) -> _Windows:
        windows = _windows_of(self._problem.orders, lambda stop: stop.time_windows)
        for order, stop in self._stops(best):
            if stop.late:
                windows[stop.id, stop.part] = allowing(order.time_windows, stop.start)
        return windows

    def _cut_back(self, search: Search) -> Search:
        narrow = self._search_with(self._needed(search.best()), [search.best()])
        # With a limit on its hours, a vehicle may need more of a window than its times show.
        return narrow if self._shortfall(narrow)[0] <= self._shortfall(search)[0] else search

    def _needed(self, assignment: Assignment) -> _Windows:
        """Each order's windows less the margin, but for as much of it as this plan uses."""
        problem = self._problem
        windows = _windows_of(problem.orders, partial(with_margin, problem))
        for order, stop in self._stops(assignment):
            if is_within(with_lateness(problem, order), stop.start):
                windows[stop.id, stop.part] = allowing(windows[stop.id, stop.part], stop.start)
        return windows

    def _search_with(
        self, windows: _Windows, starts: Sequence[Assignment], last: Sequence[Order] = ()
    ) -> Search:
        """The `last` orders take the place of none of their own priority."""
        problem, behind = self._problem, {order.id for order in last}

        def changed(order: Order) -> Order:
            for stop in order.stops:
                order = order.with_windows(windows[stop.id, stop.part], stop.part)
            if problem.sums_priorities:
                return order
            return replace(order, priority=2 * order.priority - (order.id in behind))

        orders = tuple(map(changed, problem.orders))
        problem = replace(problem, orders=orders, policy=replace(problem.policy, margin=0, late=0))
        search = Search(problem, self._settings, starts, self.legs)
        self.legs = search.legs
        return search

    def _stops(self, assignment: Assignment) -> Iterator[tuple[Order, Stop]]:
        problem, orders = self._problem, self._problem.order_by_id
        for vehicle in problem.vehicles:
            trips = assignment.get(vehicle.id, ())
            known = [tuple(name for name in trip if name in orders) for trip in trips]
            for route in schedule_vehicle(problem, vehicle, known):
                yield from ((problem.order_at(stop), stop) for stop in route.stops)

    def _left_out(self, assignment: Assignment) -> list[Order]:
        served = {name for trips in assignment.values() for trip in trips for name in trip}
        return [order for order in self._problem.orders if order.id not in served]

    def _shortfall(self, search: Search) -> tuple[list[tuple[bool, int]], int, int]:
        """The orders left out, the weightiest first, and then the concessions."""
        best = search.best()
        ranks = [(order.prize is None, order.priority) for order in self._left_out(best)]
        return sorted(ranks, reverse=True), *concessions(self._problem, self._stops(best))

    def _rank(self, search: Search) -> tuple[object, ...]:
        return *self._shortfall(search), search.progress.best


def search_for(
    problem: Problem,
    settings: SearchSettings,
    starts: Sequence[Assignment] = (),
    known: LegTable | None = None,
) -> Search | WindowSearch:
    kind = WindowSearch if problem.policy.margin or problem.policy.late else Search
    return kind(problem, settings, starts, known)


def _windows_of(orders: Iterable[Order], windows: Callable[[Order], Sequence[Window]]) -> _Windows:
    return {(stop.id, stop.part): windows(stop) for order in orders for stop in order.stops}


def _budget_of_a_step(timer: Timer) -> Budget:
    seconds, generations = timer.budget.seconds, timer.budget.generations
    if timer.budget.unlimited:
        return Budget(generations=_GENERATIONS_OF_A_STEP)
    return Budget(
        seconds and _SHARE_OF_A_STEP * max(0.0, timer.seconds_left),
        generations and max(1, round(_SHARE_OF_A_STEP * generations)),
    )


def _with_effort(progress: Progress, other: Progress) -> Progress:
    counts = ("generation", "steps", "seconds", "improvements")
    return replace(
        progress, **{name: getattr(progress, name) + getattr(other, name) for name in counts}
    )
