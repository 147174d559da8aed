from threading import Event

import pytest

from engine.dispatch.requests import addresses
from engine.model.problem import Geometry, Order, Problem, Vehicle
from engine.model.travel import EarthTravel, Place
from tui.console.dialogs import order_form
from tui.console.dialogs.address_input import AddressInput
from tui.console.dialogs.form import Field, Form

DEPOT = Place(11.0, 48.001)
TOWNS = Problem(
    "towns",
    (Order("a", Place(11.003, 48.001), (1,), extra=(("Adresse", "3 Mill Lane, Ashby"),)),),
    (Vehicle("A", DEPOT, DEPOT, (9,), 600, 36000),),
    EarthTravel(),
    Geometry.EARTH,
    True,
)


@pytest.fixture(autouse=True)
def with_a_map(two_towns, monkeypatch):
    for module in (addresses, order_form):
        monkeypatch.setattr(module, "map_of", lambda _: two_towns)


async def test_a_suggestion_is_taken_and_places_the_order(console):
    async with console(TOWNS) as seat:
        await seat.press("a")
        entry = (await seat.dialog(Form)).query(AddressInput).first()
        await seat.press("down", "down", "5", "space", *"orch")
        await seat.until(lambda: "Orchard" in "".join(entry.addresses[:1]))
        await seat.press("down", "enter", "enter")
        await seat.agree()
        order = seat.day.orders["new-1"].order
        assert order.place[:2] == (11.005, 48.002)
        assert "Orchard Road" in dict(order.extra)["Adresse"]


async def test_a_spare_vehicle_starts_at_the_address_that_is_typed(console):
    async with console(TOWNS) as seat:
        await seat.press("N")
        await seat.dialog(Form)
        await seat.fill(address="2 Orchard Road")
        await seat.agree()
        assert seat.day.problem.vehicle_by_id["Spare 1"].start[:2] == (11.002, 48.002)


async def test_typing_goes_on_while_the_map_is_slow(console):
    indexed = Event()

    def suggest(text):
        indexed.wait()
        return [f"[bold]{text}"]

    async with console(TOWNS) as seat:
        seat.app.push_screen(Form("", [Field("address", "", addresses=suggest)], print, "Add"))
        entry = (await seat.dialog(Form)).query_one(AddressInput)
        await seat.press(*"mill")
        assert (seat.app.focused.value, entry.addresses) == ("mill", [])
        indexed.set()
        await seat.until(lambda: entry.addresses == ["[bold]mill"])
