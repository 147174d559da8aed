"""Nothing that a key acts on, or that a caller asks for, is out of sight at 80x24."""

from engine.dispatch.requests.types import Request
from engine.model.problem import Order, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from tui.console.dialogs.help import HelpScreen

VAN = Vehicle("A", Place(0, 0), Place(0, 0), (99,), skills=frozenset({"chilled"}))


async def test_the_selected_order_is_in_sight(console):
    orders = tuple(Order(f"o{n}", Place(n, 0), (1,)) for n in range(40))
    async with console(Problem("long", orders, (VAN,), PlaneTravel())) as seat:
        await seat.press("4", "pagedown", "pagedown", "pagedown")
        table = seat.app.view.table
        await seat.press("1")
        seat.app.dispatcher.submit(Request.of("add", id="big", x=1, y=1, demand=500)).result(10)
        await seat.press("4")
        await seat.until(lambda: "▸big" in table.text)
        table.on_mouse_scroll_down()
        table.scroll_to(y=20, animate=False, immediate=True)
        assert f"▸{table.selected}" in table.text and table.selected != "big"


async def test_the_details_have_the_phone_and_the_notes(console):
    extra = (("Address", "12 Long Acre Lane"), ("Phone", "0121 496 0000"), ("Notes", "Ring twice"))
    order = Order("a", Place(1, 0), (1,), skills=VAN.skills, vehicle="A", extra=extra)
    async with console(Problem("one", (order,), (VAN,), PlaneTravel())) as seat:
        await seat.press("4")
        await seat.until(lambda: "chilled" in seat.app.view.detail.text)
        assert all(text in " ".join(seat.app.view.detail.text.split()) for _, text in extra)


async def test_help_lists_no_order_keys_without_an_order(console):
    async with console(Problem("none", (), (VAN,), PlaneTravel())) as seat:
        await seat.press("question_mark")
        page = (await seat.dialog(HelpScreen)).page
        await seat.until(lambda: "Add an order" in page.text)
        assert "Cancel the order" not in page.text
