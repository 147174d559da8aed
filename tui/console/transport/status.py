"""The two lines on top, and the curve: how the search stands against the optimum."""

import math

from engine.genetic.background import SearchState
from engine.model.transport.method import Method
from engine.model.transport.plan import Solution
from engine.model.transport.table import TransportTable
from engine.model.transport.units import show_amount, show_bound, show_gap, show_seconds
from engine.transport.live import Status
from tui.console.text import Line, Span, fit, fit_line, joined
from tui.console.widgets.chart import Curve, Mark
from tui.console.widgets.search_health import SEARCH_STATES

LEAST_GENERATIONS = 10
"""A shorter axis would be marked in fractions of a generation."""


def status_lines(
    table: TransportTable, status: Status, shown: Solution, width: int, height: int
) -> list[Line]:
    """The first line is about the search, the second about the plan on screen."""
    search = status.solution.search
    parts: list[Line] = [
        [_state(status), (f" gen {status.progress.generation:,}", "dim")],
        [(show_seconds(status.solution.seconds), "")],
    ]
    if search and search.generation_seconds is not None:
        parts.append([(show_seconds(search.generation_seconds), ""), (" a gen", "dim")])
    name = fit(table.name, max(14, width // 5)).rstrip()
    parts.append([(name, "bold"), ("" if table.size in name else f" {table.size}", "dim")])
    if status.error:
        parts[1:] = [[(status.error, "bad")]]
    figures = joined(_figures(table, shown), " │ " if width >= 96 else "  ")
    return [fit_line(joined(parts, " │ "), width), fit_line(figures, width)]


def curves(table: TransportTable, status: Status) -> tuple[list[Curve], list[Mark]]:
    generations, best, mean = zip(*status.curve, strict=True)
    ends, bound = (0, max(LEAST_GENERATIONS, generations[-1])), status.solution.bound
    lines = [
        Curve("best", generations, best),
        Curve("mean", generations, mean, "dim"),
        Curve(_bound_name(table), ends, (bound, bound), "good"),
    ]
    return lines, [Mark(generation, "S", "setting") for generation in status.changes]


def _state(status: Status) -> Span:
    if status.state == SearchState.RESTING and not status.solution.gap:
        return "✓ optimal", "bold good"
    return SEARCH_STATES[status.state]


def _bound_name(table: TransportTable) -> str:
    return "optimum" if table.charges is None else "lower bound"


def _figures(table: TransportTable, shown: Solution) -> list[Line]:
    def figure(label: str, value: str, tone: str = "bold") -> Line:
        return [(f"{label} ", "dim"), (value, tone)]

    plan = shown.plan
    if shown.method == Method.EXACT:
        figures = [
            [(" exact plan ", "bold reverse accent")],
            figure("cost", show_amount(plan.cost)),
        ]
    else:
        bound = show_amount(shown.bound) if table.charges is None else show_bound(shown.bound)
        figures = [
            figure("cost", show_amount(plan.cost)),
            figure(_bound_name(table), bound),
            figure("gap", show_gap(shown.gap), "bold" if shown.gap else "bold good"),
        ]
    for label, rest in (("unshipped", plan.unshipped), ("unmet", plan.unmet)):
        if rest:
            figures.append(figure(label, show_amount(math.fsum(rest.values())), "bold warn"))
    return [*figures, figure("lanes", f"{len(plan.flows):,}")]
