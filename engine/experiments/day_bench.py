"""Measures a running day without a screen: times to answer, and memory over many requests."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import wait
from contextlib import contextmanager
from functools import partial
from itertools import count
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory, mkdtemp
from typing import NamedTuple

import psutil

from engine.dispatch.requests.types import Request
from engine.dispatch.service.dispatcher import Dispatcher
from engine.dispatch.service.open import start_day
from engine.dispatch.service.options import DayOptions
from engine.dispatch.snapshot.types import Activity, OrderState
from engine.dispatch.storage.day_folder import PLAN_FILE
from engine.experiments.routing_instances import generate_problem

_SEARCH_BETWEEN_SECONDS = 0.3
_REAL_SECONDS_A_DAY = 600
_TIMEOUT_SECONDS = 600
_SECONDS_BETWEEN_READINGS = 0.01
_POLL_SECONDS = 0.003


def generated_day(orders: int, scratch: Path) -> Dispatcher:
    """The same day every time, in a new folder and not yet started."""
    problem, folder = generate_problem(orders), Path(mkdtemp(dir=scratch))
    pace = problem.vehicles[0].shift_end / _REAL_SECONDS_A_DAY
    return start_day(problem, DayOptions(inbox=folder / "inbox", folder=folder / "day", pace=pace))


@contextmanager
def running_day(orders: int) -> Iterator[Dispatcher]:
    """A generated day whose clock runs, with the search at work."""
    with TemporaryDirectory() as scratch, generated_day(orders, Path(scratch)) as dispatcher:
        _seconds_until(lambda: dispatcher.snapshot.now > 0)
        yield dispatcher


def add_times(dispatcher: Dispatcher, repeats: int) -> list[float]:
    """Seconds from a request until a plan with its order is in the journal and the snapshot."""
    times, rows = [], _new_orders(dispatcher, "added")
    for _ in range(repeats):
        time.sleep(_SEARCH_BETWEEN_SECONDS)
        cells, began = next(rows), time.perf_counter()
        answer = dispatcher.submit(Request.add(cells))
        while (
            not wait([answer], _POLL_SECONDS).done and cells["id"] not in dispatcher.snapshot.orders
        ):
            pass
        times.append(time.perf_counter() - began)
        if dispatcher.snapshot.orders[cells["id"]].vehicle is None:
            raise RuntimeError(f"order {cells['id']} was not planned")
    return times


def drop_times(dispatcher: Dispatcher, repeats: int) -> list[float]:
    """Seconds from writing a file to its order standing in plan.json."""
    times, rows = [], _new_orders(dispatcher, "dropped")
    plan = dispatcher.snapshot.folder / PLAN_FILE
    for _ in range(repeats):
        time.sleep(_SEARCH_BETWEEN_SECONDS)
        name = f'"{_drop(dispatcher, next(rows))}"'.encode()
        times.append(_seconds_until(partial(_file_contains, plan, name)))
    return times


def flood_times(dispatcher: Dispatcher, files: int) -> tuple[float, float]:
    """Seconds from the first of many files until all are applied, and until all are put away."""
    rows, began = _new_orders(dispatcher, "flood"), time.perf_counter()
    names = {_drop(dispatcher, next(rows)) for _ in range(files)}
    _seconds_until(lambda: names <= dispatcher.snapshot.orders.keys())
    applied, done = time.perf_counter() - began, dispatcher.snapshot.inbox / "done"
    _seconds_until(lambda: len(list(done.glob("flood-*.csv"))) == files)
    return applied, time.perf_counter() - began


class MemoryUse(NamedTuple):
    """Resident megabytes."""

    start: float
    peak: float
    end: float


def memory_use(dispatcher: Dispatcher, requests: int) -> MemoryUse:
    """Also read while a request is at work, when the old search and the new one both exist."""
    process = psutil.Process()
    start = peak = process.memory_info().rss
    for request in _mixed_requests(dispatcher, requests):
        answer, done = dispatcher.submit(request), False
        while not done:
            done = bool(wait([answer], _SECONDS_BETWEEN_READINGS).done)
            peak = max(peak, end := process.memory_info().rss)
    return MemoryUse(start / 1e6, peak / 1e6, end / 1e6)


def _mixed_requests(dispatcher: Dispatcher, requests: int) -> Iterator[Request]:
    """Orders come and go, so the day itself does not grow."""
    chance = Random(1)
    rows = _new_orders(dispatcher, "again")
    extra = [next(rows) for _ in range(20)]
    for _ in range(requests):
        snapshot, cells = dispatcher.snapshot, chance.choice(extra)
        view = snapshot.orders.get(cells["id"])
        if view is None or view.state == OrderState.CANCELLED:
            request = Request.add(cells)
        elif view.state == OrderState.PLANNED and chance.random() < 0.5:
            request = Request.cancel(cells["id"])
        else:
            open_ids = [name for name, view in snapshot.orders.items() if view.state == "planned"]
            change = {"priority": str(chance.randrange(1000))}
            request = Request.update(chance.choice(open_ids or [cells["id"]]), change)
        yield request


def seconds_to_rest(dispatcher: Dispatcher) -> float:
    dispatcher.hold(True)
    return _seconds_until(lambda: dispatcher.snapshot.activity == Activity.RESTING)


def _new_orders(dispatcher: Dispatcher, prefix: str) -> Iterator[dict[str, str]]:
    chance, orders = Random(prefix), dispatcher.snapshot.problem.orders
    for number in count(1):
        x, y = chance.choice(orders).place.x, chance.choice(orders).place.y
        yield {"id": f"{prefix}-{number}", "x": str(x), "y": str(y), "demand": "1", "service": "1"}


def _drop(dispatcher: Dispatcher, cells: dict[str, str]) -> str:
    table = f"{','.join(cells)}\n{','.join(cells.values())}\n"
    (dispatcher.snapshot.inbox / f"{cells['id']}.csv").write_text(table, encoding="utf-8")
    return cells["id"]


def _file_contains(path: Path, text: bytes) -> bool:
    return text in path.read_bytes()


def _seconds_until(condition: Callable[[], bool]) -> float:
    began = time.perf_counter()
    while not condition():
        if time.perf_counter() - began > _TIMEOUT_SECONDS:
            raise RuntimeError(f"the day gave no answer in {_TIMEOUT_SECONDS} s")
        time.sleep(0.02)
    return time.perf_counter() - began
