from engine.dispatch.requests.types import Request
from engine.model.problem import Order, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from tui.console.dialogs.dialog import Confirm
from tui.console.dialogs.form import Form
from tui.console.dialogs.menu import Menu
from tui.console.dialogs.pin import PinDialog


async def test_an_order_s_menu_offers_what_applies_and_leads_to_its_vehicle(console):
    async with console() as seat:
        await seat.find("w2")
        await seat.press("enter")
        assert "add_again" not in (await seat.dialog(Menu)).choices
        await seat.press("h")
        assert "will be served by" in await seat.agree()
        assert seat.day.orders["w2"].own_window == (100, 300)
        await seat.press("h")
        await seat.agree()
        assert seat.day.orders["w2"].own_window is None

        await seat.press("x")
        await seat.agree()
        await seat.press("enter")
        assert list((await seat.dialog(Menu)).choices) == ["add_again"]
        await seat.press("enter")
        await seat.agree()
        assert seat.day.orders["w2"].state == "planned"

        await seat.press("enter", "g")
        assert seat.app.selected_vehicle == seat.day.orders["w2"].vehicle
        assert seat.app.focused.selected == "w2"
        await seat.press("n")
        await seat.agree()
        assert seat.day.orders["w2"].is_next


async def test_a_failed_visit_is_reported_and_taken_back(console):
    async with console() as seat:
        await seat.find("e1")
        await seat.press("F")
        form = await seat.dialog(Form)
        await seat.fill(reason="nobody home")
        await seat.dialog(Confirm)
        await seat.press("n")
        assert seat.app.screen is form and seat.day.orders["e1"].state == "planned"
        await seat.press("enter")
        await seat.agree()
        assert seat.day.orders["e1"].failure == "nobody home"

        await seat.press("U")
        assert "nobody home" in await seat.agree()
        assert seat.day.orders["e1"].state == "planned"


async def test_undo_leaves_alone_a_request_that_came_after_the_question(console):
    async with console() as seat:
        seat.app.dispatcher.submit(Request.cancel("e1")).result(10)
        await seat.press("U")
        await seat.dialog(Confirm)
        seat.app.dispatcher.submit(Request.cancel("w1")).result(10)
        await seat.agree()
        assert seat.day.counts.cancelled == 2


async def test_a_sick_driver_a_spare_and_a_return_to_work(console):
    async with console() as seat:
        name = seat.app.selected_vehicle

        def view(vehicle):
            return next(each for each in seat.day.vehicles if each.vehicle.id == vehicle)

        await seat.press("V")
        assert "sick" in (await seat.dialog(Menu)).choices["absent"].words
        await seat.press("B", "enter")
        await seat.agree()
        assert view(name).state == "broken"
        await seat.press("R")
        await seat.agree()
        assert view(name).state != "broken"

        await seat.press("N")
        form = await seat.dialog(Form)
        await seat.fill(id="a", capacity=60)
        assert form.problem == "Name: the fleet has a vehicle of this name"
        await seat.fill(id="Lorry")
        await seat.agree()
        assert view("Lorry").vehicle.capacity == (60,)
        assert seat.day.orders["big"].vehicle == "Lorry"


async def test_the_question_warns_of_an_order_that_would_be_pushed_out(console):
    van = Vehicle("A", Place(0, 0), capacity=(5,))
    full = Problem("full", (Order("old", Place(1, 0), (5,)),), (van,), PlaneTravel())
    async with console(full) as seat:
        await seat.press("a")
        await seat.dialog(Form)
        await seat.fill(x="2, 0", demand=5, priority=1)
        question = await seat.dialog(Confirm)
        assert "No longer planned: old" in question.question and question.has_class("warning")
        assert list(seat.day.orders) == ["old"] and not seat.day.undo


async def test_a_pin_that_leaves_the_order_unplanned_shows_no_saving(console):
    async with console() as seat:
        small = Request.of("vehicle", id="Bike", capacity=1)
        assert seat.app.dispatcher.submit(small).result(10).accepted
        await seat.find("e2")
        await seat.press("v")
        dialog = await seat.dialog(PinDialog)
        await seat.until(lambda: len(dialog.answers) == 4)
        rows = dialog.table.text.splitlines()
        assert "✗ unplanned" in next(row for row in rows if "Bike" in row)
        assert " 100 " in next(row for row in rows if "has it now" in row)
