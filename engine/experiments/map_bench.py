"""Measures what a map costs: preparing generated cities, and planning on them afterwards."""

import argparse
import multiprocessing
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple, TypeVar

from platformdirs import user_cache_path

from engine.experiments.bench.memory import PeakMemory
from engine.experiments.city_map import write_city
from engine.formats.sheets.write import write_csv
from engine.maps.extract import Extract

_Result = TypeVar("_Result")

_SIZES = ("37500:62500", "75000:125000", "150000:250000", "300000:500000")
_BUDGET_SECONDS = 1
_ORDERS_A_VEHICLE = 20
_CACHE = "ROUTEDESK_CACHE"
_SHIFT = "06:00-22:00"
_PAUSE_SECONDS, _POLL_SECONDS, _TIMEOUT_SECONDS = 0.2, 0.002, 60
_COMMAND_LINE = (sys.executable, "-c", "from tui.cli.main import main; main()")


class Size(NamedTuple):
    roads: int
    addresses: int


class Figure(NamedTuple):
    step: str
    seconds: float
    megabytes: float


def measure(size: Size, orders: Sequence[int], adds: int, folder: Path) -> Iterator[Figure]:
    city = folder / "city.osm.pbf"
    depot, *addresses = _apart(_write, city, size, 1 + max(orders) + adds)[0]
    for step in _PREPARATIONS:
        yield Figure(step, *_apart(_prepare, step, city))
    # The first search on a machine compiles the kernels, which has nothing to do with a map.
    _apart(_solve, city, depot, addresses[:1])
    for count in orders:
        step = f"{count:,} addresses to a plan, beyond the budget"
        yield Figure(step, *_apart(_solve, city, depot, addresses[:count]))
    if adds:
        times, megabytes = _apart(_add, city, depot, addresses[:-adds], addresses[-adds:])
        step = f"An order added to {max(orders):,}"
        yield Figure(f"{step}, median of {adds}", statistics.median(times), megabytes)
        yield Figure(f"{step}, slowest of {adds}", max(times), megabytes)


def _apart(work: Callable[..., _Result], *arguments: object) -> tuple[_Result, float]:
    """Its result and peak megabytes, in a new process: no step inherits memory or a router."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_watched, work, *arguments).result()


def _watched(work: Callable[..., _Result], *arguments: object) -> tuple[_Result, float]:
    # The command line is a child, and the process that waits for it is no part of its cost.
    with PeakMemory(itself=work is not _solve, children=True) as memory:
        result = work(*arguments)
    return result, memory.megabytes


def _write(city: Path, size: Size, wanted: int) -> list[str]:
    return [text for text, _, _ in Random(1).sample(write_city(city, *size, seed=1), wanted)]


def _roads(city: Path) -> object:
    from engine.maps.roads import router_for

    return router_for(city, "car").url


def _addresses(city: Path) -> object:
    from engine.maps.addresses import open_addresses

    return open_addresses(city)


def _streets(city: Path) -> object:
    from engine.maps.streets import open_streets

    return open_streets(city)


_PREPARATIONS: dict[str, Callable[[Path], object]] = {
    "Check the file": Extract.open,
    "Prepare roads": _roads,
    "Prepare addresses": _addresses,
    "Prepare streets": _streets,
}


def _prepare(step: str, city: Path) -> float:
    began = time.perf_counter()
    _PREPARATIONS[step](city)
    return time.perf_counter() - began


def _day(city: Path, depot: str, addresses: Sequence[str]) -> tuple[Path, dict[str, object]]:
    """An orders table, and the options to read it with. The fleet has room to spare."""
    table = city.with_name("orders.csv")
    rows = [(str(number), address, 1, 3) for number, address in enumerate(addresses, 1)]
    write_csv(table, [("id", "address", "demand", "service"), *rows])
    fleet = {"vehicles": len(addresses) // _ORDERS_A_VEHICLE + 5, "capacity": _ORDERS_A_VEHICLE}
    return table, {"map": city, "depot": depot, "shift": _SHIFT, **fleet}


def _solve(city: Path, depot: str, addresses: Sequence[str]) -> float:
    table, options = _day(city, depot, addresses)
    flags = [f"--{name}={value}" for name, value in options.items()]
    command = [*_COMMAND_LINE, "solve", str(table), f"--seconds={_BUDGET_SECONDS}", *flags]
    began = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"solve ended with status {done.returncode}: {done.stderr}")
    return time.perf_counter() - began - _BUDGET_SECONDS


def _add(city: Path, depot: str, addresses: Sequence[str], later: Sequence[str]) -> list[float]:
    """Seconds from each request until its order is in a route, with measured legs."""
    from engine.dispatch.service.open import open_day
    from engine.dispatch.service.options import DayOptions
    from engine.dispatch.service.running_day import RunningDay
    from engine.formats.arguments import read_options
    from engine.travel.measured import MeasuredTravel

    def is_on_roads(name: str) -> bool:
        problem, routes = day.problem, day.plan.routes
        return (
            any(stop.id == name for route in routes for stop in route.stops)
            and isinstance(problem.travel, MeasuredTravel)
            and not problem.travel.unmeasured([problem.order_by_id[name].place])
        )

    (table, reading), times = _day(city, depot, addresses), []
    inbox, folder = city.with_name("inbox"), city.with_name("day")
    options = DayOptions(read=read_options(reading), inbox=inbox, folder=folder, pace=0)
    with RunningDay(open_day(table, options)) as day:
        for number, address in enumerate(later):
            time.sleep(_PAUSE_SECONDS)
            name, began = f"added-{number}", time.perf_counter()
            answer = day.send("add", id=name, address=address, demand=1, service=3)
            while not is_on_roads(name):
                if not answer.accepted or time.perf_counter() - began > _TIMEOUT_SECONDS:
                    raise RuntimeError(f"{address} was not planned on roads: {answer.text}")
                time.sleep(_POLL_SECONDS)
            times.append(time.perf_counter() - began)
    return times


@contextmanager
def _empty_cache() -> Iterator[Path]:
    """A folder that is also the children's cache, with no map in it and the usual kernels."""
    usual = os.environ.get(_CACHE, "")
    kernels = Path(usual or user_cache_path("routedesk")).absolute() / "kernels"
    with TemporaryDirectory() as scratch:
        with suppress(OSError):  # They are then compiled again.
            kernels.mkdir(parents=True, exist_ok=True)
            Path(scratch, "kernels").symlink_to(kernels, target_is_directory=True)
        os.environ[_CACHE] = scratch
        try:
            yield Path(scratch)
        finally:
            os.environ[_CACHE] = usual


def _size(text: str) -> Size:
    roads, addresses = map(int, text.split(":"))
    return Size(roads, addresses)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m engine.experiments.map_bench", description=__doc__)
    sizes = list(map(_size, _SIZES))
    parser.add_argument("sizes", nargs="*", type=_size, default=sizes, metavar="ROADS:ADDRESSES")
    parser.add_argument("--orders", nargs="+", type=int, default=[200, 1000], metavar="N")
    parser.add_argument("--adds", type=int, default=10, metavar="N", help="orders added to a day")
    chosen = parser.parse_args(arguments)
    if min(chosen.orders) < 1 or chosen.adds < 0:
        parser.error("--orders must be 1 or more, and --adds 0 or more")
    needed = 1 + max(chosen.orders) + chosen.adds
    if any(size.addresses < needed or size.roads < 1 for size in chosen.sizes):
        parser.error(f"each city needs roads, and at least {needed:,} addresses")
    print("| Roads | Addresses | Step | Seconds | Peak MB |\n|---|---|---|---|---|")
    for size in chosen.sizes:
        with _empty_cache() as folder:
            for step, seconds, megabytes in measure(size, chosen.orders, chosen.adds, folder):
                city = f"{size.roads:,} | {size.addresses:,}"
                print(f"| {city} | {step} | {seconds:.2f} | {megabytes:,.0f} |", flush=True)


if __name__ == "__main__":
    main()
