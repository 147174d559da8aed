"""`routedesk bench-console`: what the screen costs, and how soon it answers."""

import tempfile
from collections.abc import Callable
from enum import StrEnum
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import TYPE_CHECKING, Annotated

import typer

from tui.cli.printing.output import note, print_table, say

if TYPE_CHECKING:
    from engine.dispatch.service.dispatcher import Dispatcher

_DROPS = 5


class Part(StrEnum):
    VIEWS = "views"
    IDLE = "idle"
    DROP = "drop"
    START = "start"
    FIRST_START = "first-start"


def bench_console(
    parts: Annotated[
        list[Part] | None, typer.Argument(help="What to measure; by default, everything")
    ] = None,
    orders: Annotated[int, typer.Option(min=1, max=10_000, help="Orders in the day")] = 1000,
    seconds: Annotated[float, typer.Option(min=1, max=600, help="Length of each run")] = 8,
    repeats: Annotated[int, typer.Option(min=1, max=100, help="Runs in each view")] = 1,
    width: Annotated[int, typer.Option(min=40, max=500, help="Columns of the screen")] = 200,
    height: Annotated[int, typer.Option(min=12, max=200, help="Rows of the screen")] = 60,
) -> None:
    """Measure the console: lag and search speed in each view, idle CPU, and times to answer."""
    from engine.experiments.day_bench import generated_day
    from engine.routing.warm_up import warm_up
    from tui.console.measure import running

    warm_up()
    size, chosen = (width, height), parts or list(Part)
    with tempfile.TemporaryDirectory() as scratch:
        new_day = partial(generated_day, orders, Path(scratch))
        if Part.VIEWS in chosen:
            say(f"{orders:,} orders at {width}x{height}, clock running, {repeats} x {seconds:g} s")
            _views(new_day, size, seconds, repeats)
        if Part.IDLE in chosen:
            share = running.with_console(new_day(), size, partial(running.idle_share, seconds))
            say(f"Clock held, search stopped: {share:.1%} of a core")
        if Part.DROP in chosen:
            delays = running.with_console(new_day(), size, partial(running.drop_delays, _DROPS))
            screen, file = map(max, zip(*delays, strict=True))
            say(f"Slowest of {_DROPS} drops: on screen {screen:.2f} s, in plan.json {file:.2f} s")
        if Part.START in chosen:
            _start("Later start", Path(scratch, "later"), None)
        if Part.FIRST_START in chosen:
            _start("First start", Path(scratch, "first"), Path(scratch, "empty-cache"))


def _views(
    new_day: Callable[[], "Dispatcher"], size: tuple[int, int], seconds: float, repeats: int
) -> None:
    import asyncio

    from tui.console.app import VIEWS
    from tui.console.measure import running

    loads: dict[str, list[running.Load]] = {}
    for repeat in range(repeats):
        note(f"Round {repeat + 1} of {repeats}")
        with new_day() as dispatcher:
            loads.setdefault("Headless", []).append(asyncio.run(running.load(dispatcher, seconds)))
        for number, view in enumerate(VIEWS, start=1):
            load = running.with_console(
                new_day(), size, partial(running.load_in_view, number, seconds)
            )
            loads.setdefault(view.HELP_TITLE, []).append(load)
    speeds = {name: fmean(run.steps_per_second for run in runs) for name, runs in loads.items()}
    rows = [["View", "Steps/s", "Of headless", "Lag p99", "Longest lag"]]
    rows += [
        [
            name,
            f"{speeds[name]:,.0f}",
            f"{speeds[name] / speeds['Headless']:.0%}" if speeds["Headless"] else "-",
            f"{1000 * max(run.lag_p99 for run in runs):.0f} ms",
            f"{1000 * max(run.lag_most for run in runs):.0f} ms",
        ]
        for name, runs in loads.items()
    ]
    print_table(rows, right=range(1, 5))


def _start(name: str, folder: Path, cache: Path | None) -> None:
    from tui.console.measure.starting import start_times

    if (start := start_times(folder, cache)) is None:
        say(f"{name}: not measured, as this system has no pseudo-terminals")
        return
    told = "" if start.compiling is None else f", says it is compiling at {start.compiling:.2f} s"
    say(f"{name} of the demo: screen at {start.screen:.2f} s{told}, plan at {start.plan:.2f} s")
