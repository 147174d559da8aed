"""`routedesk bench-day`: how soon a running day answers, and what memory it needs."""

import time
from enum import StrEnum
from statistics import median
from typing import Annotated

import typer

from tui.cli.printing.output import say
from tui.cli.printing.progress import load_routing_kernels


class Part(StrEnum):
    ADD = "add"
    DROP = "drop"
    FLOOD = "flood"
    MEMORY = "memory"
    REST = "rest"
    KILLS = "kills"


def bench_day(
    parts: Annotated[list[Part], typer.Argument(help="What to measure, each on a new day.")],
    orders: Annotated[int, typer.Option(min=1, max=10_000, help="Orders in the day.")] = 1000,
    repeats: Annotated[int, typer.Option(min=1, max=1000, help="Orders to add or drop.")] = 20,
    files: Annotated[int, typer.Option(min=1, max=2000, help="Files in the flood.")] = 500,
    requests: Annotated[int, typer.Option(min=1, help="Requests in the long day.")] = 3000,
    kills: Annotated[int, typer.Option(min=1, help="Times to kill the day.")] = 1000,
) -> None:
    """Measure a running day: times to answer, a flood of files, memory, rest, and kills."""
    from engine.experiments import day_bench

    load_routing_kernels()
    if Part.KILLS in parts:  # First, because it forks, and the other parts start threads.
        _kill_days(kills)
    if parts := [part for part in parts if part != Part.KILLS]:
        say(f"A generated day of {orders:,} orders, with the clock and the search running")
    for part in parts:
        with day_bench.running_day(orders) as day:
            if part == Part.ADD:
                say(f"New order to a recorded plan: {_timing(day_bench.add_times(day, repeats))}")
            elif part == Part.DROP:
                say(f"Dropped file to plan.json: {_timing(day_bench.drop_times(day, repeats))}")
            elif part == Part.FLOOD:
                applied, filed = day_bench.flood_times(day, files)
                say(f"{files:,} files: applied in {applied:.1f} s, in done/ by {filed:.1f} s")
            elif part == Part.MEMORY:
                start, peak, end = day_bench.memory_use(day, requests)
                say(
                    f"Memory over {requests:,} requests: {start:.0f} MB at the start, {end:.0f} MB "
                    f"at the end; peak {peak:.0f} MB, {peak / start:.2f} times the start"
                )
            else:
                say(f"Clock held: the search rests in {day_bench.seconds_to_rest(day):.0f} s")


def _kill_days(kills: int) -> None:
    from engine.experiments.kill_bench import Phase, kill_days

    began, report = time.monotonic(), kill_days(kills)
    seconds = time.monotonic() - began
    say(f"{report.phases.total():,} kills in {seconds:.0f} s, as {report.files:,} files arrived")
    say("Killed while " + ", ".join(f"{phase} {report.phases[phase]:,}" for phase in Phase))
    for fault in report.faults:
        say(f"Fault in {fault}")
    if report.faults:
        raise typer.Exit(1)
    say("Every file was applied once, in order, and is in done/")


def _timing(times: list[float]) -> str:
    return (
        f"median {1000 * median(times):.0f} ms, slowest of {len(times)} {1000 * max(times):.0f} ms"
    )
