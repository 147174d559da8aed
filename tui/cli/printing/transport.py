"""A transport plan as printed text."""

from collections.abc import Iterator, Mapping

from engine.model.transport.method import Method
from engine.model.transport.plan import Solution, TransportPlan
from engine.model.transport.table import TransportTable
from engine.model.transport.units import show_amount, show_bound, show_gap, show_seconds
from tui.cli.printing.output import print_table, say


def print_solution(table: TransportTable, solution: Solution) -> None:
    """The summary comes last, where a long plan leaves it in sight."""
    plan = solution.plan
    if plan.flows:
        rows = list(_flow_rows(plan, charged=table.charges is not None))
        print_table(rows, right=range(2, len(rows[0])))
        say()
    _print_rest("Unshipped", plan.unshipped)
    _print_rest("Unmet", plan.unmet)
    print_table(list(_summary(table, solution)))


def _flow_rows(plan: TransportPlan, charged: bool) -> Iterator[list[str]]:
    yield ["From", "To", "Amount", "Unit cost", *["Charge"] * charged, "Cost"]
    for flow in plan.flows:
        numbers = [flow.amount, flow.unit_cost, *[flow.charge] * charged, flow.cost]
        yield [flow.source, flow.destination, *map(show_amount, numbers)]


def _print_rest(title: str, amounts: Mapping[str, float]) -> None:
    if amounts:
        say(title)
        rows = [[name, show_amount(amount)] for name, amount in amounts.items()]
        print_table(rows, right=[1], indent=2)
        say()


def _summary(table: TransportTable, solution: Solution) -> Iterator[list[str]]:
    plan = solution.plan
    yield ["Table", f"{table.name}, {table.size}"]
    yield ["Cost", show_amount(plan.cost) + ("" if solution.gap else " (optimal)")]
    if table.charges is not None:
        yield ["Of which charges", show_amount(plan.charges)]
        yield [
            "Lower bound",
            show_bound(solution.bound) if solution.gap else show_amount(plan.cost),
        ]
        yield ["Gap to the bound", show_gap(solution.gap)]
    elif solution.method == Method.GENETIC:
        yield ["Optimum", show_amount(solution.bound)]
        yield ["Gap", show_gap(solution.gap)]
    yield ["Lanes in use", f"{len(plan.flows):,}"]
    yield ["Method", solution.method]
    yield ["Run time", show_seconds(solution.seconds)]
    if search := solution.search:
        yield ["Generations", f"{search.generations:,}, population {search.population:,}"]
        if search.generation_seconds is not None:
            yield ["Time a generation", show_seconds(search.generation_seconds)]
