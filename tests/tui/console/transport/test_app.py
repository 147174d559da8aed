import contextlib
import json
from dataclasses import replace

import pytest

from engine.experiments.transport_tables import generate_table
from engine.genetic.background import SearchState
from engine.genetic.settings import SearchSettings
from engine.model.transport.table import CLOSED
from engine.transport.live import LiveSearch
from engine.transport.warm_up import warm_up
from tests.engine.transport.tables import table_of
from tui.console.dialogs.dialog import Confirm
from tui.console.dialogs.form import Form
from tui.console.measure.running import until
from tui.console.transport.app import TransportConsole

SMALL = replace(
    table_of([5, 4], [6, 7], [[1.5, CLOSED], [2, 3]]), sources=("[bold]x[/\x1b", "東京商店")
)


@pytest.fixture
def console(tmp_path, monkeypatch):
    warm_up()
    monkeypatch.chdir(tmp_path)

    @contextlib.asynccontextmanager
    async def sit(table=SMALL, size=(80, 24), **settings):
        live = LiveSearch(table, SearchSettings(workers=1, **settings))
        app = TransportConsole(live)
        try:
            async with app.run_test(size=size) as pilot:
                await until(lambda: app.shown.state != SearchState.PAUSED and app.grid.has_focus)
                yield app, pilot
        finally:
            live.pause()

    return sit


def words(widget):
    return [" ".join(line.replace("│", " ").split()) for line in widget.text.splitlines()]


async def test_the_overview_shows_amounts_and_lanes_and_a_key_shows_costs(console):
    async with console() as (app, pilot):
        await until(lambda: "optimal" in app.status.text)
        assert words(app.status)[1] == "cost 18.5 optimum 18.5 gap 0% unmet 4 lanes 3"
        assert words(app.grid)[:5] == [
            "D1 D2 supply",
            "[bold]x[/\ufffd 5 - 5",
            "東京商店 1 3 4",
            "demand 6 7",
            "unmet 4",
        ]
        assert words(app.lanes)[3:5] == ["東京商店 D2 3 3 9", "unmet D2 4"]
        assert "\x1b" not in app.grid.text + app.lanes.text
        assert not app.chart.size.area
        await pilot.press("v")
        assert words(app.grid)[2] == "東京商店 •2 •3 4"
        await pilot.press("4")
        await until(lambda: "optimum" in app.chart.text)


async def test_a_large_table_scrolls_under_its_margins(console):
    table = generate_table(100, 100)
    async with console(table) as (app, pilot):
        await pilot.press("2", "end")
        await until(lambda: len(words(app.grid)) > 15)
        heading, *_, last, demands, _ = words(app.grid)
        assert heading.endswith("D100 supply")
        assert last.startswith("S100") and last.endswith(f" {table.supplies[-1]:.0f}")
        assert demands.endswith(f" {table.demands[-1]:.0f}")
        await pilot.press("home", "pagedown", "L")
        row, column = app.grid.cursor
        assert row > 10 and column > 4
        assert words(app.grid)[0].startswith(f"D{column + 1} ")
        assert words(app.grid)[1].startswith(f"S{row + 1} ")
        await pilot.click(app.grid, offset=(12, 4))
        assert app.grid.cursor == (row + 2, column)


async def test_table_and_lanes_follow_each_other(console):
    async with console() as (app, pilot):
        await until(lambda: "optimal" in app.status.text)
        await pilot.press("n", "n")
        assert app.lanes.lane == app.grid.cursor == (1, 1)
        assert words(app.grid)[-1] == "東京商店 → D2 3 × 3 a unit = 9"
        await pilot.press("3")
        await until(lambda: app.lanes.has_focus)
        await pilot.press("end", "enter", "home", "enter")
        await until(lambda: app.grid.has_focus)
        assert app.grid.cursor == (0, 0)


async def test_the_settings_panel_and_keys_steer_the_search(console):
    async with console(generate_table(30, 30), size=(200, 60)) as (app, pilot):
        await until(lambda: "optimal" in app.status.text)
        await pilot.press("4")
        await until(lambda: app.settings.table.has_focus)
        await pilot.press("right")
        await until(lambda: app.shown.progress.population == 200)
        await pilot.press("c", "z")
        assert (app.live.settings.preset, app.live.settings.crossover) == ("classic", 0.85)
        assert "paused" in app.status.text and app.solution.gap > 0
        await pilot.press("x")
        assert "exact plan" in app.status.text and app.solution.gap == 0


async def test_a_restart_that_would_lose_the_plan_asks_first(console):
    async with console(generate_table(16, 16, charges=True), preset="classic") as (app, pilot):
        await until(lambda: app.shown.progress.generation)
        await pilot.press("z", "x", "r")
        await until(lambda: isinstance(app.screen, Confirm))
        await pilot.press("n")
        assert app.live.status.state == SearchState.PAUSED and "lower bound" in app.status.text
        assert app.solution.method == "ga"


async def test_export_writes_the_plan_on_screen(console, tmp_path):
    async with console() as (app, pilot):
        await until(lambda: "optimal" in app.status.text)
        await pilot.press("e")
        await until(lambda: isinstance(app.screen, Form) and app.focused)
        app.focused.value = "plan.json"
        await pilot.press("enter")
        await until(lambda: len(app.screen_stack) == 1)
        assert json.loads((tmp_path / "plan.json").read_text())["cost"] == 18.5


async def test_a_tiny_terminal_does_no_harm(console):
    async with console(generate_table(20, 20), size=(18, 9)) as (app, pilot):
        await pilot.press("end", "3", "4", "2")
        await pilot.resize_terminal(80, 24)
        await until(lambda: "S20 → D20" in app.grid.text)
