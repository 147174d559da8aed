"""A small day that can be worked by hand, and a way to sit at its console."""

import asyncio
import contextlib
import time
from dataclasses import replace

import pytest

from engine.dispatch.inbox.file_stability import QuietPeriods
from engine.dispatch.service.open import open_day, start_day
from engine.dispatch.service.options import DayOptions
from engine.formats.read_options import ReadOptions
from engine.genetic.settings import SearchSettings
from engine.model.problem import Order, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from engine.routing.warm_up import warm_up
from tui.console.app import DayConsole
from tui.console.dialogs.dialog import Confirm

DEPOT = Place(0, 0)


def small_day():
    """Two orders east and two west; a vehicle holds two, and `big` fits in none."""
    orders = (
        Order("e1", Place(10, 0), (5,), ready=20, due=60, service=5, name="East Bakery"),
        Order("e2", Place(20, 5), (5,), ready=100, due=300, service=5, name="Пекарня"),
        Order("w1", Place(-10, 0), (5,), ready=20, due=60, service=5, name="[bold]x[/\x1b[31m"),
        Order("w2", Place(-20, -5), (5,), ready=100, due=300, service=5, name="東京商店"),
        Order("big", Place(0, 10), (60,), name="Piano"),
    )
    fleet = tuple(Vehicle(name, DEPOT, DEPOT, (12,), 0, 400) for name in ("A", "B", "[/C"))
    return Problem("small", orders, fleet, PlaneTravel())


async def _drained(node):
    reached = asyncio.Event()
    node.call_later(reached.set)
    while node.is_running and not reached.is_set():
        await asyncio.sleep(0)


class Seat:
    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    async def press(self, *keys):
        """`Pilot.press` waits for an idle process after each key, which a search never allows."""
        for key in keys:
            self.app.simulate_key(key)
            await _drained(self.app)
            await self.until(lambda: self.app.key_queue.is_idle)
            await self.pilot.pause(0)

    @property
    def day(self):
        """The engine's own state, not the console's view of it."""
        return self.app.dispatcher.snapshot

    async def until(self, condition):
        deadline = time.monotonic() + 12
        while not condition():
            assert time.monotonic() < deadline, f"gave up; last events: {self.day.events[-3:]}"
            await asyncio.sleep(0.005)

    async def dialog(self, kind):
        await self.until(lambda: isinstance(self.app.screen, kind) and self.app.focused)
        return self.app.screen

    async def back(self):
        await self.until(lambda: len(self.app.screen_stack) == 1)

    async def fill(self, **values):
        """Sets fields of the open form; a key press for each letter would be slow."""
        for entry in self.app.screen.query("Input"):
            entry.value = str(values.get(entry.name, entry.value))
        await self.press("enter")

    async def agree(self):
        """Says yes to the question that shows an effect, and returns its text."""
        question = (await self.dialog(Confirm)).question
        await self.press("y")
        await self.back()
        return question

    async def find(self, order_id):
        await self.press("slash", *order_id, "enter")
        await self.until(lambda: self.app.selected_order == order_id)


@pytest.fixture
def console(tmp_path, monkeypatch):
    warm_up()
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("NO_COLOR", raising=False)

    @contextlib.asynccontextmanager
    async def sit(problem=None, size=(80, 24), **changes):
        problem = problem or small_day()
        quiet_periods = QuietPeriods(whole=0.05, unended=0.05)
        options = DayOptions(search=SearchSettings(workers=1), pace=0, quiet_periods=quiet_periods)
        options = replace(options, **changes)

        def reopen(path, fleet, running, settled=None):
            asks = options.ask_about_columns and not settled
            read = settled or ReadOptions(fleet=fleet)
            return open_day(path, replace(options, read=read, ask_about_columns=asks), running)

        app = DayConsole(start_day(problem, options), reopen)
        try:
            async with app.run_test(size=size, notifications=True) as pilot:
                seat = Seat(app, pilot)
                await seat.until(lambda: app.shown and app.shown.history)
                app.dispatcher.pause_search(True)
                await seat.until(lambda: app.shown.activity == "paused")
                yield seat
        finally:
            app.dispatcher.stop()

    return sit
