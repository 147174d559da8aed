"""What the console says and offers where only the clock has moved the day."""

from engine.dispatch.requests.types import Request
from tui.console.dialogs.form import Form
from tui.console.dialogs.menu import Menu


async def move_to(seat, time):
    seat.app.dispatcher.advance(time).result(10)
    await seat.until(lambda: seat.app.shown.now == time)


async def test_an_assumed_stop_stays_an_estimate_and_stays_late(console):
    async with console() as seat:
        app, name = seat.app, seat.day.orders["e1"].vehicle
        await move_to(seat, 15)
        app.dispatcher.submit(Request.delay(name, 60)).result(10)
        await move_to(seat, 95)
        stop = seat.day.orders["e1"].stop
        assert stop.late and stop.state == "served"
        await seat.press("2")
        await seat.until(lambda: "!" in app.view.map.text)
        await seat.find("e1")
        assert "≈! late" in app.view.table.text and " 1 late" in app.status.text
        await seat.press("enter")
        assert f"at ~{stop.start:g}" in (await seat.dialog(Menu)).text
        await seat.press("escape", "V")
        assert "0 reported done, 1 assumed" in (await seat.dialog(Menu)).text

        await seat.press("escape", "x")
        await seat.until(lambda: any("is F" in note.message for note in app._notifications))
        await seat.press("F")
        form = await seat.dialog(Form)
        assert not app._notifications
        assert f"from ~{stop.start:g}" in str(form.query_one(".note").content)
        await seat.press("enter")
        await seat.agree()
        failed = [visit for route in seat.day.plan.routes for visit in route.failed]
        assert [visit.finish for visit in failed] == [stop.finish]
        assert not app._notifications


async def test_a_van_that_has_reported_nothing_never_left(console):
    async with console() as seat:
        await move_to(seat, 15)
        await seat.press("B")
        await seat.dialog(Form)
        assert (seat.app.focused.name, seat.app.focused.value) == ("time", "0")
        await seat.press("enter")
        await seat.agree()
        await seat.until(lambda: "absent" in seat.app.view.vehicles.text)
        assert "Broke" not in seat.app.view.stops.text
        assert all(view.state != "stranded" for view in seat.day.orders.values())

        (seat.app.selected_vehicle,) = seat.day.changed_vehicles
        await seat.press("K")
        await seat.until(lambda: not seat.day.changed_vehicles)
