"""Solves a table by either method, and tells how good the plan is."""

from threading import Event

from engine.genetic.budget import Budget, Timer
from engine.genetic.progress import Listener
from engine.genetic.settings import SearchSettings
from engine.model.transport.method import Method
from engine.model.transport.plan import Solution, TransportPlan, gap, tidy
from engine.model.transport.table import TransportTable
from engine.transport.exact import optimum
from engine.transport.first_plan import first_plan
from engine.transport.mixed_integer import branch_and_bound
from engine.transport.network import Balanced, Shipments, balance, cost_of, make_plan, relax

DEFAULT_BUDGET = Budget(seconds=5)


def solve_transport(
    table: TransportTable,
    method: Method | None = None,
    settings: SearchSettings | None = None,
    budget: Budget = DEFAULT_BUDGET,
    listener: Listener | None = None,
    interrupt: Event | None = None,
) -> Solution:
    """Raises InputError if the table cannot be met. The linear optimum takes no budget."""
    timer = Timer(budget, interrupt)
    method = method or default_method(table)
    balanced = balance(table)
    start = first_plan(balanced)
    if method == Method.EXACT:
        plan, bound = _solve_exactly(balanced, start, timer)
        return Solution(plan, method, bound, timer.elapsed)

    # The exact method needs no numba.
    from engine.transport.bound import lower_bound
    from engine.transport.search import TransportSearch

    settings = settings or SearchSettings()
    if table.charges is None:
        bound = _solve_exactly(balanced, start, timer)[1]
        search = TransportSearch(balanced, start, settings)
    else:
        bound = lower_bound(balanced.network, start, timer)
        search = TransportSearch(balanced, start, settings, bound)
    search.run(budget.less(timer.elapsed), listener, timer.interrupt)
    return Solution(search.best(), method, bound, timer.elapsed, search.summary(search.progress))


def default_method(table: TransportTable) -> Method:
    return Method.EXACT if table.charges is None else Method.GENETIC


def _solve_exactly(
    balanced: Balanced, start: Shipments, timer: Timer
) -> tuple[TransportPlan, float]:
    network = balanced.network
    if not network.charges.any():
        plan = make_plan(balanced, optimum(network, start))
        return plan, plan.cost
    relaxed = optimum(relax(network), start)
    found, bound = branch_and_bound(balanced, timer)
    best = min(found or relaxed, relaxed, key=lambda shipments: cost_of(network, shipments))
    plan, bound = make_plan(balanced, best), max(bound, cost_of(relax(network), relaxed))
    # HiGHS closes the gap only to within its tolerance.
    return plan, plan.cost if gap(plan.cost, bound) < 1e-9 else tidy(bound)
