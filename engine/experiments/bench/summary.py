"""A sweep's results as tables: by instance, by class, and what each variant cost to run."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from engine.experiments.bench.columns import (
    BY_CLASS,
    BY_INSTANCE,
    EFFORT,
    Columns,
    Runs,
    instance_name,
    split,
)
from engine.experiments.bench.jobs import Job, Solver
from engine.model.text import one_line

_ALL = "All"


class Table(NamedTuple):
    title: str
    rows: list[list[str]]
    """The header first."""
    labels: int
    """So many columns hold words; the rest hold numbers."""


def summarise(results: Runs) -> list[Table]:
    """Over several seeds, an instance counts with the mean of its runs."""
    tables = []
    for is_table, kind in ((False, "Routing"), (True, "Transport")):
        if runs := [result for result in results if result.job.instance.is_table == is_table]:
            variants = split(runs, _variant_namer([result.job for result in runs]))
            instances = _cross(runs, variants, instance_name)
            totals: dict[tuple[str, ...], Runs] = {(name,): own for name, own in variants.items()}
            tables += [
                _table(f"{kind}, by instance", ["Instance"], instances, BY_INSTANCE),
                _by_class(f"{kind}, by class", runs, variants),
                _table(f"{kind}, effort", [], totals, EFFORT),
            ]
    return tables


def markdown(tables: Iterable[Table]) -> str:
    blocks = []
    for title, (header, *rows), labels in tables:
        rule = ["---" if column < labels else "---:" for column in range(len(header))]
        lines = [header, rule, *([_escaped(cell) for cell in row] for row in rows)]
        blocks.append(f"## {title}\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in lines))
    return "\n".join(blocks)


def _escaped(cell: str) -> str:
    return "".join(f"\\{sign}" if sign in "\\`*[]<>|&~" else sign for sign in one_line(cell))


def _variant_namer(jobs: Sequence[Job]) -> Callable[[Job], str]:
    """A variant is named by its solver, and by the choices that vary on one instance."""
    varied: dict[Solver, list[str]] = {}
    for solver in {job.solver for job in jobs}:
        own = [(job.instance.files, job.choices) for job in jobs if job.solver == solver]
        files = {file for file, _ in own}
        names = (name for name in own[0][1] if name != "seed")
        varied[solver] = [
            name for name in names if len({(file, one[name]) for file, one in own}) > len(files)
        ]

    def name_of(job: Job) -> str:
        ours = job.solver == Solver.GENETIC and not job.instance.is_table
        choices = job.choices
        chosen = (f"{name}={choices[name]}".removesuffix(".0") for name in varied[job.solver])
        return " ".join(["routedesk" if ours else job.solver, *chosen])

    return name_of


def _by_class(title: str, runs: Runs, variants: dict[str, Runs]) -> Table:
    groups = _cross(runs, variants, lambda job: job.instance.group)
    if len({group for group, _ in groups}) > 1:
        groups |= {(_ALL, name): own for name, own in variants.items()}
    return _table(title, ["Class"], groups, BY_CLASS)


def _cross(
    runs: Runs, variants: dict[str, Runs], key: Callable[[Job], str]
) -> dict[tuple[str, ...], Runs]:
    parts = {name: split(own, key) for name, own in variants.items()}
    pairs = ((group, name) for group in split(runs, key) for name in variants)
    return {(group, name): parts[name][group] for group, name in pairs if group in parts[name]}


def _table(
    title: str, heads: list[str], groups: dict[tuple[str, ...], Runs], columns: Columns
) -> Table:
    """A column with nothing to say is left out."""
    cells = {head: [fill(runs) for runs in groups.values()] for head, fill in columns.items()}
    cells = {head: column for head, column in cells.items() if any(column)}
    rows = [
        [*labels, *(column[index] or "-" for column in cells.values())]
        for index, labels in enumerate(groups)
    ]
    return Table(title, [[*heads, "Solver", *cells], *rows], len(heads) + 1)
