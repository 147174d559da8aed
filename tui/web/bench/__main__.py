"""Runs one day alone, then the same day with its drivers, and prints the difference."""

import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import numpy as np
import typer

from engine.dispatch.service.dispatcher import Dispatcher
from engine.dispatch.service.open import start_day
from engine.dispatch.service.options import DayOptions
from engine.dispatch.storage.journal import Journal
from engine.experiments.routing_instances import Windows, generate_problem
from tui.web.bench.phones import Exchange, drive
from tui.web.server import DriverServer
from tui.web.taps import journal_key

_SHIFT_SECONDS = 8 * 3600


def main(
    drivers: Annotated[int, typer.Option(min=1, max=500)] = 200,
    orders: Annotated[int, typer.Option(min=1, max=10_000)] = 1000,
    seconds: Annotated[float, typer.Option(min=1, help="Length of each of the two runs")] = 60,
    every: Annotated[float, typer.Option(min=1, help="Mean seconds between a driver's taps")] = 300,
) -> None:
    with TemporaryDirectory() as scratch, ProcessPoolExecutor(1, get_context("spawn")) as other:
        other.submit(time.sleep, 0).result()  # Its start is no part of either run.
        with _day(drivers, orders, Path(scratch, "alone")) as day:
            start = _once_under_way(day)
            time.sleep(seconds)
            alone = _speed_since(start, day)
        with _day(drivers, orders, Path(scratch, "served")) as day, DriverServer("0") as server:
            server.serve(day)
            fleet = [vehicle.id for vehicle in day.snapshot.problem.vehicles]
            links = [day.links.link(name) for name in fleet]
            start = _once_under_way(day)
            exchanges = other.submit(drive, links, seconds, every).result()
            served = _speed_since(start, day)
        taps = [exchange for exchange in exchanges if exchange.key]
        with closing(Journal(day.snapshot.folder)) as journal:
            lost = sum(
                journal.answer_to(journal_key(fleet[int(tap.key.split("-")[0])], tap.key)) is None
                for tap in taps
                if tap.status != 403
            )
    print(f"{drivers} drivers, {orders:,} orders, {seconds:g} s, a tap each {every:g} s a driver")
    print(f"Polls: {_figures([exchange for exchange in exchanges if not exchange.key])}")
    print(f"Taps: {_figures(taps)}")
    print(f"Taps lost: {lost}")
    share = f" ({served / alone:.0%})" if alone else ""
    print(f"Search: {served:,.0f} steps a second, and {alone:,.0f} alone{share}")


def _day(drivers: int, orders: int, folder: Path) -> Dispatcher:
    """A limit on stops spreads the work over most of the fleet."""
    problem = generate_problem(orders, windows=Windows.WIDE)
    van = replace(problem.vehicles[0], max_stops=orders // drivers + 1)
    fleet = tuple(replace(van, id=str(number + 1)) for number in range(drivers))
    options = DayOptions(
        inbox=folder / "inbox",
        folder=folder / "day",
        pace=van.shift_end / _SHIFT_SECONDS,
        day={"progress": "reported"},
    )
    return start_day(replace(problem, vehicles=fleet), options)


def _once_under_way(day: Dispatcher) -> tuple[float, int]:
    day.ready.wait()
    while day.snapshot.now <= 0:
        if day.snapshot.alerts:
            raise SystemExit(day.snapshot.alerts[0])
        time.sleep(0.05)
    return time.perf_counter(), day.snapshot.progress.steps


def _speed_since(start: tuple[float, int], day: Dispatcher) -> float:
    return (day.snapshot.progress.steps - start[1]) / (time.perf_counter() - start[0])


def _figures(exchanges: list[Exchange]) -> str:
    if not exchanges:
        return "none"
    middle, high = np.percentile([1000 * exchange.seconds for exchange in exchanges], [50, 99])
    statuses = sorted(Counter(exchange.status for exchange in exchanges).items())
    counts = ", ".join(f"{count:,} x {status or 'no answer'}" for status, count in statuses)
    return f"50% within {middle:,.0f} ms, 99% within {high:,.0f} ms ({counts})"


if __name__ == "__main__":
    typer.run(main)
