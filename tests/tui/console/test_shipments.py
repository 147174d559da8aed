"""Both stops of a shipment, in every view and under every key."""

from dataclasses import replace

from engine.dispatch.snapshot.types import (
    ClockView,
    OrderState,
    OrderView,
    Snapshot,
    VehicleState,
    VehicleView,
)
from engine.model.order import Kind, Order, Origin, Part
from engine.model.plan import FailedVisit, Plan, Route, Stop, StopState, Unplanned
from engine.model.problem import Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from tui.console.app import DayConsole
from tui.console.dialogs.form import Form
from tui.console.dialogs.menu import Menu
from tui.console.itinerary import Itineraries, Phase
from tui.console.panels.map_projection import depots

DEPOT = Place(0, 0)
VAN = Vehicle("van", DEPOT, DEPOT, (10,), 0, 400)
MILL = Origin(Place(10, 0), ((5, 30),), 2, name="Mill")
FLOUR = Order("s", Place(20, 0), (4,), Kind.DELIVERY, 40, 90, 3, name="Bakery", origin=MILL)
BOOKS = Order("t", Place(20, 20), (5,), Kind.DELIVERY, name="Shop", origin=Origin(Place(10, 20)))
PIANO = replace(BOOKS, id="u", name="Hall", demand=(99,), origin=Origin(Place(-10, 10), ((1, 2),)))


def stop(name, part, start, load, state=StopState.PLANNED):
    return Stop(name, 0, start - 10, start, start, start + 2, state, load=(load,), part=part)


def shown_day():
    """The flour is collected, by report. Its delivery and both stops of the books are to come."""
    collected = replace(stop("s", Part.PICKUP, 10, 4, StopState.SERVED), reported=True)
    flour = stop("s", Part.DELIVERY, 40, 0, StopState.COMMITTED)
    pickup, books = stop("t", Part.PICKUP, 70, 5), stop("t", Part.DELIVERY, 90, 0)
    route = Route("van", 1, 80, 120, (collected, flour, pickup, books))
    loaded = {"on_board": True, "carrier": "van", "pickup": collected}
    views = (
        OrderView(FLOUR, OrderState.COMMITTED, "van", flour, **loaded),
        OrderView(BOOKS, OrderState.PLANNED, "van", books, pickup=pickup),
        OrderView(PIANO, OrderState.UNPLANNED, reason="too large"),
    )
    van = VehicleView(VAN, VehicleState.DRIVING, Place(14, 0), (route,), flour, (4,), 1, 4)
    return Snapshot(
        Problem("courier", (FLOUR, BOOKS, PIANO), (VAN,), PlaneTravel()),
        Plan("courier", (route,), (Unplanned("u", "too large"),)),
        now=33,
        revision=1000,
        clock=ClockView(0, 130, 1),
        vehicles=(van,),
        orders={view.order.id: view for view in views},
    )


def rows(widget):
    lines = (" ".join(line.lstrip("▸").split()) for line in widget.text.splitlines())
    return [line for line in lines if line]


async def test_every_view_shows_each_stop_with_its_own_place_window_and_state(console, monkeypatch):
    async with console(size=(160, 48)) as seat:
        app = seat.app
        monkeypatch.setattr(DayConsole, "snapshot", shown_day())
        await seat.until(lambda: "Mill" in app.view.stops.text)
        assert rows(app.view.stops)[1:5] == [
            "✓ ▲ s Mill pickup 5–30 12 12 4",
            "→ ▼ s Bakery delivery 40–90 ~40 ~42 0 on board",
            "○ ▲ t for Shop pickup any time ~70 ~72 5",
            "○ ▼ t Shop delivery any time ~90 ~92 0",
        ]
        assert (app.selected_order, app.selected_part) == ("s", Part.DELIVERY)
        assert "▼ Bakery" in app.view.vehicles.text

        await seat.press("2")
        await seat.until(lambda: "▲ pickup  ▼ delivery" in app.view.legend.text)
        await seat.until(lambda: "▲" in app.view.map.text)
        assert "".join(sign for sign in app.view.map.text if sign in "▲▼✓") == "▲✓▼"
        await seat.press("3")
        await seat.until(lambda: "▲" in app.view.table.text)
        signs = [sign for sign in rows(app.view.table)[1] if sign in "▲▼✓"]
        assert "".join(a for a, b in zip(signs, [*signs[1:], ""], strict=True) if a != b) == "✓▼▲▼"

        await seat.press("4")
        await seat.until(lambda: "Mill" in app.view.table.text)
        assert rows(app.view.table)[1:5] == [
            "u ▲ pickup for Hall ✗ unplanned 1–2 99 too large",
            "u ▼ delivery Hall ✗ unplanned any time 99 too large",
            "s ▲ pickup Mill ✓ served van 5–30 12 4",
            "s ▼ delivery Bakery → committed van 40–90 ~40 4 on board",
        ]
        assert app.view.table.border_title == "Orders: 3"
        await seat.press("slash", *"mill", "enter")
        await seat.until(lambda: app.view.table.border_title == "Orders: 1 of 3")
        assert (app.selected_order, app.selected_part) == ("s", Part.PICKUP)
        detail = " ".join(rows(app.view.detail))
        assert "▲ pickup · ✓ served · van at 12 · window 5–30" in detail
        assert "Mill · pickup of 4 at 10.0, 0.0 · service 2 ▼ delivery" in detail
        assert "delivery of 4 at 20.0, 0.0 · service 3" in detail
        await seat.press("g")
        await seat.until(lambda: app.view.HELP_TITLE == "Overview")
        assert (app.selected_order, app.selected_part) == ("s", Part.PICKUP)


def legs(vehicle, route):
    problem = Problem("courier", (FLOUR,), (vehicle,), PlaneTravel())
    view = VehicleView(vehicle, VehicleState.WAITING, DEPOT, (route,))
    drives = (one for one in Itineraries().of(problem, view) if one.phase == Phase.DRIVING)
    return [(one.origin.x, one.destination.x) for one in drives], depots(problem)


def test_legs_go_by_the_pickup_and_a_vehicle_with_no_start_has_no_first_one():
    both = stop("s", Part.PICKUP, 10, 4), stop("s", Part.DELIVERY, 40, 0)
    route = Route("van", 1, 40, 62, both)
    assert legs(VAN, route) == ([(0, 10), (10, 20), (20, 0)], {DEPOT})
    assert legs(replace(VAN, starts_anywhere=True, end=None), route) == ([(10, 20)], set())
    failed = replace(route, stops=(), failed=(FailedVisit("s", 10, 12, part=Part.PICKUP),))
    assert legs(VAN, failed)[0] == [(0, 10), (10, 0)]


def courier_day():
    return Problem("courier", (FLOUR,), (VAN,), PlaneTravel())


async def test_keys_act_on_the_selected_stop(console):
    async with console(courier_day()) as seat:
        await seat.find("s")
        await seat.press("enter")
        offered = (await seat.dialog(Menu)).choices
        assert "serve_next" in offered and "hold_time" not in offered
        await seat.press("n")
        await seat.agree()
        await seat.until(lambda: "pickup Mill » next" in rows(seat.app.view.table)[1])
        assert "○ planned" in rows(seat.app.view.table)[2]

        await seat.press("d")
        await seat.dialog(Form)
        await seat.fill()
        await seat.agree()
        await seat.until(lambda: seat.day.orders["s"].on_board)
        assert [one.reported for one in seat.day.orders["s"].stops] == [True, False]

        await seat.press("down", "F")
        await seat.dialog(Form)
        await seat.fill(reason="shut")
        await seat.agree()
        await seat.until(lambda: seat.day.counts.failed)
        assert [visit.part for visit in seat.day.plan.routes[0].failed] == [Part.DELIVERY]
        await seat.press("1")
        await seat.until(lambda: "shut" in seat.app.view.stops.text)
        assert [row[:5] for row in rows(seat.app.view.stops)[1:]] == [
            "✓ ▲ s",
            "✗ ▼ s",
            "⌂ End",
            "✗ ▼ s",
        ]


async def test_a_typed_id_is_followed_by_a_question_about_the_stop(console):
    async with console(courier_day()) as seat:
        await seat.press("2", "F")
        await seat.dialog(Form)
        await seat.fill(id="s")
        await seat.dialog(Menu)
        await seat.press("p")
        await seat.dialog(Form)
        await seat.fill(reason="not ready")
        await seat.agree()
        await seat.until(lambda: seat.day.counts.failed)
        assert [visit.part for visit in seat.day.plan.routes[0].failed] == [Part.PICKUP]


async def test_the_form_adds_changes_and_removes_a_pickup(console):
    async with console(courier_day()) as seat:

        async def send(key, **values):
            await seat.press(key)
            await seat.dialog(Form)
            await seat.fill(**values)
            return await seat.agree()

        pickup = {"from_x": "3, 4", "from_window": "100-150", "from_service": 2}
        assert "By the plan, van collects at 100" in await send("a", id="n", x="5, 5", **pickup)
        await seat.until(lambda: "n" in seat.day.orders and seat.day.orders["n"].pickup)
        origin = Origin(Place(3, 4), ((100, 150),), 2)
        assert seat.day.orders["n"].order.origin == origin
        await seat.find("n")
        await send("u", from_y=8, from_window="")
        moved = Origin(Place(3, 8), service=2)
        await seat.until(lambda: seat.day.orders["n"].order.origin == moved)
        assert "no pickup" in await send("u", from_x="", from_y="")
        await seat.until(lambda: seat.day.orders["n"].order.origin is None)
