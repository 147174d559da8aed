import json
import tomllib
from pathlib import Path

from tui.console.dialogs.dialog import Confirm
from tui.console.dialogs.form import Form
from tui.console.dialogs.pin import PinDialog


async def test_direct_keys_change_the_search_and_the_clock(console):
    async with console() as seat:
        population = seat.day.progress.population
        await seat.press(*"PccmsW")
        await seat.until(lambda: seat.day.search_settings.workers == 2)
        settings = seat.day.search_settings
        assert settings.population > population
        assert (settings.crossover, settings.mutation) == (0.8, 0.95)
        assert settings.selection == "roulette"

        await seat.press("w", "z")
        await seat.until(lambda: seat.day.activity != "paused")
        pace = seat.day.clock.pace
        await seat.press("greater_than_sign", "space")
        await seat.until(lambda: seat.day.clock.pace > pace and not seat.day.clock.held)
        await seat.press("space")
        await seat.until(lambda: seat.day.clock.held and "held" in seat.app.status.text)


async def test_the_settings_panel_checks_marks_and_saves(console):
    async with console() as seat:
        await seat.press("5", "down", "enter")
        form = await seat.dialog(Form)
        await seat.fill(population=-3)
        await seat.until(lambda: "from 0 to 5000" in form.problem)
        await seat.fill(population=7)
        await seat.back()
        await seat.press("down", "right")
        await seat.until(lambda: seat.day.search_settings.selection == "roulette")
        await seat.until(lambda: "S setting" in seat.app.view.chart.text)

        await seat.press("S")
        await seat.dialog(Confirm)
        await seat.press("y")
        await seat.until(lambda: any("Saved" in event.text for event in seat.day.events))
        saved = tomllib.loads(Path("routedesk.toml").read_text())
        assert (saved["search"]["population"], saved["day"]["steadiness"]) == (7, 0)

        await seat.press("tab", "end", "enter")
        assert "No longer planned" in (await seat.dialog(Confirm)).question
        assert seat.day.plan.vehicles == 2
        await seat.press("y")
        await seat.until(lambda: seat.day.search_settings.max_vehicles == 1)
        await seat.until(lambda: seat.day.plan.vehicles == 1)


async def test_the_order_form_keeps_what_was_typed_until_it_is_right(console):
    async with console() as seat:
        await seat.press("a")
        form = await seat.dialog(Form)
        await seat.fill(name="[/")
        await seat.until(lambda: form.problem.startswith("X and Y: are empty"))
        await seat.until(lambda: seat.app.focused.name == "x")
        await seat.fill(x=5, y=5, demand="heavy")
        await seat.until(lambda: form.problem == 'Demand: "heavy" is not a number')
        await seat.until(lambda: seat.app.focused.name == "demand")
        await seat.fill(demand=1)
        assert not any("heavy" in event.text for event in seat.day.events)
        await seat.agree()
        await seat.find("new-1")
        assert seat.day.orders["new-1"].order.name == "[/"

        await seat.press("u")
        await seat.dialog(Form)
        await seat.fill(due=250)
        await seat.agree()
        await seat.until(lambda: seat.day.orders["new-1"].order.due == 250)


async def test_cancelling_and_marking_done_ask_first(console):
    async with console() as seat:
        await seat.find("e2")
        await seat.press("x")
        await seat.dialog(Confirm)
        await seat.press("n")
        await seat.back()
        assert seat.day.orders["e2"].state == "planned"
        await seat.press("x")
        await seat.dialog(Confirm)
        await seat.press("enter")
        await seat.until(lambda: seat.day.plan.cancelled == ("e2",))

        await seat.press("2", "d")
        which = await seat.dialog(Form)
        await seat.fill(id="e1")
        await seat.until(lambda: seat.app.screen is not which)
        await seat.dialog(Form)
        await seat.press("enter")
        await seat.agree()
        await seat.until(lambda: seat.day.orders["e1"].state == "served")


async def test_a_pin_shows_its_cost_first_and_can_be_freed(console):
    async with console() as seat:
        await seat.find("e2")
        await seat.press("v")
        dialog = await seat.dialog(PinDialog)
        await seat.until(lambda: len(dialog.answers) == 3)
        await seat.press("end")
        spare = dialog.table.selected
        # Alone: 2 x 20.6 for e2 and 20 for e1, against 10 + 11.2 + 20.6 together.
        assert "+19.4" in dialog.table.text
        assert seat.day.orders["e2"].order.vehicle is None
        await seat.press("enter")
        await seat.until(lambda: seat.day.orders["e2"].vehicle == spare)

        await seat.press("f")
        await seat.dialog(Confirm)
        await seat.press("y")
        await seat.until(lambda: seat.day.orders["e2"].order.vehicle is None)


async def test_a_delay_and_a_breakdown_reach_the_selected_vehicle(console):
    async with console() as seat:
        vehicle = seat.app.selected_vehicle

        def view():
            return next(each for each in seat.day.vehicles if each.vehicle.id == vehicle)

        await seat.press("l")
        await seat.dialog(Form)
        await seat.press("3", "0", "enter")
        await seat.agree()
        await seat.until(lambda: not view().next_stop or view().next_stop.arrive >= 40)
        await seat.press("b")
        await seat.dialog(Form)
        await seat.press("enter")
        await seat.agree()
        await seat.until(
            lambda: view().state == "broken" and "absent" in seat.app.view.vehicles.text
        )
        assert seat.day.counts.open == 4


async def test_export_asks_before_replacing_and_another_problem_opens(console):
    async with console() as seat:
        Path("out.json").write_text("mine")
        await seat.press("e")
        await seat.dialog(Form)
        await seat.fill(file="out.json")
        await seat.dialog(Confirm)
        assert Path("out.json").read_text() == "mine"
        await seat.press("y")
        await seat.back()
        assert json.loads(Path("out.json").read_text())["vehicles"] == 2

        Path("other.csv").write_text("id,x,y\no1,3,4\n")
        Path("fleet.csv").write_text("id,x,y\nSolo,0,0\n")
        await seat.press("o")
        form = await seat.dialog(Form)
        await seat.fill(file="missing.csv")
        await seat.until(lambda: "missing.csv" in form.problem)
        assert seat.day.problem.name == "small"
        await seat.fill(file="other.csv", fleet="fleet.csv")
        await seat.back()
        await seat.until(lambda: seat.app.view.stops.order == "o1")
        assert seat.app.selected_vehicle == "Solo"
