"""What the console costs while a day runs: lag, search speed, idle CPU, time to show a file."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
from textual.drivers.headless_driver import HeadlessDriver
from textual.pilot import Pilot

from engine.dispatch.service.dispatcher import Dispatcher
from engine.dispatch.snapshot.types import Activity
from engine.model.problem import Geometry
from tui.console.app import DayConsole

Result = TypeVar("Result")

_PROBE_SECONDS = 0.02
_SETTLING_SECONDS = 1.0
_TIMEOUT_SECONDS = 180


class Load(NamedTuple):
    steps_per_second: float
    lag_p99: float
    lag_most: float


class DiscardingDriver(HeadlessDriver):
    """Has every frame turned into escape codes, as for a terminal, and then drops it."""

    @property
    def is_headless(self) -> bool:
        return False


def with_console(
    dispatcher: Dispatcher,
    size: tuple[int, int],
    measure: Callable[[DayConsole], Awaitable[Result]],
) -> Result:
    console, results = DayConsole(dispatcher), []
    console.driver_class = DiscardingDriver

    async def drive(pilot: Pilot[object]) -> None:
        results.append(await measure(console))
        console.exit()

    try:
        console.run(size=size, auto_pilot=drive)
    finally:
        dispatcher.stop()
    if not results:
        raise SystemExit(console.return_code or 1)
    return results[0]


async def until(condition: Callable[[], object]) -> None:
    async with asyncio.timeout(_TIMEOUT_SECONDS):
        while not condition():
            await asyncio.sleep(_PROBE_SECONDS)


async def load(dispatcher: Dispatcher, seconds: float) -> Load:
    """Lag is how much later than asked a sleeping task is woken."""
    await until(lambda: dispatcher.snapshot.progress.steps)
    await asyncio.sleep(_SETTLING_SECONDS)
    lags: list[float] = []
    first_seen_at: dict[int, float] = {}
    end = time.perf_counter() + seconds
    while (before := time.perf_counter()) < end:
        first_seen_at.setdefault(dispatcher.snapshot.progress.steps, before)
        await asyncio.sleep(_PROBE_SECONDS)
        lags.append(max(0.0, time.perf_counter() - before - _PROBE_SECONDS))
    # Steps are reported in batches, and the first count was reached before we looked.
    counts = list(first_seen_at.items())[1:]
    speed = 0.0
    if len(counts) > 1:
        speed = (counts[-1][0] - counts[0][0]) / (counts[-1][1] - counts[0][1])
    return Load(speed, float(np.percentile(lags, 99)), max(lags))


async def load_in_view(number: int, seconds: float, console: DayConsole) -> Load:
    console.action_view(number)
    return await load(console.dispatcher, seconds)


async def idle_share(seconds: float, console: DayConsole) -> float:
    """The share of one core that the process takes with the clock held and no search."""
    await until(lambda: console.snapshot.progress.steps)
    console.controls.hold(True)
    console.dispatcher.pause_search(True)
    await until(lambda: console.snapshot.activity == Activity.PAUSED)
    await asyncio.sleep(2 * _SETTLING_SECONDS)
    before = time.process_time()
    await asyncio.sleep(seconds)
    return (time.process_time() - before) / seconds


async def drop_delays(count: int, console: DayConsole) -> list[tuple[float, float]]:
    """For each of some files: seconds from its drop to the screen, and to plan.json."""
    await until(lambda: console.snapshot.progress.steps)
    return [await _drop(console, f"dropped-{number}") for number in range(count)]


async def _drop(console: DayConsole, name: str) -> tuple[float, float]:
    snapshot = console.snapshot
    place = snapshot.problem.orders[0].place
    columns = "lon,lat" if snapshot.problem.geometry == Geometry.EARTH else "x,y"
    plan: Path = snapshot.folder / "plan.json"
    await asyncio.sleep(_SETTLING_SECONDS * 0.6)
    dropped = time.perf_counter()
    (snapshot.inbox / f"{name}.csv").write_text(f"id,{columns}\n{name},{place.x},{place.y}\n")

    async def seconds_until(condition: Callable[[], bool]) -> float:
        await until(condition)
        return time.perf_counter() - dropped

    on_screen, in_file = await asyncio.gather(
        seconds_until(lambda: console.shown is not None and name in console.shown.orders),
        seconds_until(lambda: plan.exists() and f'"{name}"'.encode() in plan.read_bytes()),
    )
    return on_screen, in_file
