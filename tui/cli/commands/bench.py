"""`routedesk bench`: solve many files, and report gaps to the best-known values."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from enum import StrEnum
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from engine.formats.settings_file import read_settings
from engine.genetic.settings import SearchSettings
from engine.model.errors import InputError
from engine.model.settings import Rule
from engine.model.transport.method import Method
from tui.cli.options.bench import GridFlags, list_flag, parse_list
from tui.cli.options.problem import Round
from tui.cli.options.search import Json, SettingsPath
from tui.cli.printing.output import BAD_INPUT, INTERRUPTED, note, print_json, print_table, say, warn
from tui.cli.printing.progress import (
    ctrl_c_interrupts,
    load_routing_kernels,
    load_transport_kernels,
    progress_bar,
)

if TYPE_CHECKING:
    from engine.experiments.bench.jobs import Job
    from engine.experiments.bench.outcome import Result
    from engine.experiments.bench.report import Report
    from engine.experiments.bench.sweep import Runner


class Peer(StrEnum):
    PYVRP = "pyvrp"
    VROOM = "vroom"


_EXTRAS = {Peer.PYVRP: "peer", Peer.VROOM: "vroom"}


def bench(
    paths: Annotated[
        list[Path],
        typer.Argument(metavar="PATH...", help="Problems, transport tables, or folders of them."),
    ],
    grid: GridFlags,
    method: Annotated[str, list_flag("method", "For transport tables (ga or exact)", "ga")] = "ga",
    rounding: Round = None,
    peer: Annotated[
        Peer | None, typer.Option(help="Also run this solver, on the same clock and cores.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    best_known: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table of further best-known values.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Write each run to a .csv file, or the tables to a .md file, as results come. "
            "The same command then resumes.",
        ),
    ] = None,
    json: Json = False,
    settings: SettingsPath = None,
) -> None:
    """Solve many files, with many seeds and settings, and report gaps to best-known values."""
    from engine.experiments.bench.instances import find_instances
    from engine.experiments.bench.jobs import Grid, Solver
    from engine.experiments.bench.report import Report
    from engine.experiments.best_known import read_best_known

    plan = Grid(
        read_settings(settings).apply("search", SearchSettings()),
        grid.values(),
        grid.budgets(),
        [Solver(chosen) for chosen in parse_list("method", method, Rule("", Method))],
        [Solver.GENETIC, Solver(peer)] if peer else [Solver.GENETIC],
        rounding,
    )
    if peer:
        _need_extra(peer, _EXTRAS[peer], "--peer")
        if any(budget.generations is not None for budget in plan.budgets):
            raise InputError("--peer compares on the same clock; give --seconds, not --generations")
    if scheduler:
        _need_extra("distributed", "cluster", "--scheduler")
    records, as_vroom = read_best_known(best_known), peer == Peer.VROOM
    jobs = plan.jobs(find_instances(paths, rounding, records, warn, vroom_costs=as_vroom))
    _warn_of_other_roundings(jobs)
    report = Report(jobs, out)
    if report.file and report.results:
        note(f"Resuming: {report.file.path} holds {len(report.results)} of {len(jobs)} runs.")
    exit_code = _run(report, len(jobs), scheduler) if report.pending else 0
    report.write_page()
    _print(report.results, json)
    raise typer.Exit(exit_code)


def _need_extra(module: str, extra: str, flag: str) -> None:
    if find_spec(module) is None:
        raise InputError(f"{flag} needs the extra '{extra}': install routedesk[{extra}]")


def _warn_of_other_roundings(jobs: Sequence["Job"]) -> None:
    needs = {
        (job.settings.objective, rounding)
        for job in jobs
        if (rounding := job.instance.record_needs.get(job.settings.objective))
    }
    for objective, rounding in sorted(needs):
        warn(f"the best-known values for {objective} hold for --round {rounding}; add it for gaps")


def _runner(jobs: Sequence["Job"], scheduler: str | None) -> AbstractContextManager["Runner"]:
    if scheduler:
        from engine.experiments.bench.cluster import cluster_runner

        return cluster_runner(scheduler, warn)
    from engine.experiments.bench.sweep import local_runner

    if not all(job.instance.is_table for job in jobs):
        load_routing_kernels()
    if any(job.instance.is_table for job in jobs):
        load_transport_kernels()
    return local_runner()


def _run(report: "Report", total: int, scheduler: str | None) -> int:
    """Returns the exit code."""
    from engine.experiments.bench.sweep import Failure, sweep

    pending, failed = report.pending, 0
    done = total - len(pending)
    with (
        _runner(pending, scheduler) as runner,
        progress_bar("bench") as show,
        ctrl_c_interrupts() as interrupt,
    ):
        show(done / total, f"{done} of {total} runs")
        for ending in sweep(pending, runner, interrupt):
            done += 1
            job = ending.job
            if isinstance(ending, Failure):
                failed += 1
                note(f"error: {job.instance.name}, {job.solver}: {ending.cause}")
                continue
            report.add(ending)
            if ending.outcome.fault:
                warn(f"{job.instance.name}: {job.solver} {ending.outcome.fault}")
            gap = "" if ending.gap is None else f", gap {ending.gap:z.2f}%"
            show(done / total, f"{done} of {total} runs; last {job.instance.name}{gap}")
    if interrupt.is_set() or failed:
        resume = "the same command runs the rest" if report.file else "--out would let it resume"
        note(f"{done - failed} of {total} runs are done; {resume}.")
    return INTERRUPTED if interrupt.is_set() else BAD_INPUT if failed else 0


def _print(results: Sequence["Result"], json: bool) -> None:
    from engine.experiments.bench.results_file import as_row
    from engine.experiments.bench.summary import summarise

    if json:
        print_json({"format": 1, "runs": [as_row(result) for result in results]})
        return
    for index, (title, rows, labels) in enumerate(summarise(results)):
        say(f"\n{title}" if index else title)
        print_table(rows, right=range(labels, len(rows[0])), indent=2)
