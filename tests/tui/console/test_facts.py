"""What the views say about reports, estimates and a fleet that changes."""

from dataclasses import replace

import pytest

from engine.dispatch.requests.types import Request
from engine.dispatch.snapshot.types import (
    ClockView,
    Counts,
    OrderState,
    OrderView,
    Snapshot,
    VehicleState,
    VehicleView,
)
from engine.dispatch.state.settings import DaySettings, Tracking
from engine.model.plan import FailedVisit, Plan, Route, Stop, StopState, Unplanned
from engine.model.problem import Order, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from tui.console.app import DayConsole
from tui.console.panels.map_projection import Projection, Viewpoint
from tui.console.panels.order_filter import OrderFilter

DEPOT = Place(0, 0)


def troubled_day():
    """Van 1 has reported a, failed b, passed c and is silent at d. Van 2 is broken, with e."""
    places = [(10, 0), (10, 10), (0, 10), (-10, 10), (-10, -10), (5, -10), (900, 0)]
    orders = {
        name: Order(name, Place(*at), (3,)) for name, at in zip("abcdefg", places, strict=True)
    }
    fleet = [Vehicle(f"Van {n}", DEPOT, DEPOT, (12,), 0, 200) for n in range(1, 11)]
    a = Stop("a", 0, 0, 10, 10, 20, StopState.SERVED, reported=True)
    c = Stop("c", 0, 40, 50, 50, 60, StopState.SERVED)
    d = Stop("d", 0, 60, 90, 90, 100, StopState.COMMITTED)
    f = Stop("f", 0, 100, 130, 130, 140)
    route = Route("Van 1", 1, 80, 150, (a, c, d, f), (FailedVisit("b", 30, 40, "nobody home"),))
    views = [
        OrderView(orders["a"], OrderState.SERVED, "Van 1", a),
        OrderView(orders["b"], OrderState.FAILED, carrier="Van 1", failure="nobody home"),
        OrderView(orders["c"], OrderState.SERVED, "Van 1", c),
        OrderView(orders["d"], OrderState.COMMITTED, "Van 1", d),
        OrderView(orders["e"], OrderState.STRANDED, carrier="Van 2"),
        OrderView(orders["f"], OrderState.PLANNED, "Van 1", f, own_window=(0, 180)),
        OrderView(orders["g"], OrderState.UNPLANNED),
    ]
    silent = VehicleView(fleet[0], VehicleState.SILENT, Place(-10, 10), (route,), d, (6,), 2, 4)
    vehicles = (
        replace(silent, last_heard=40, overdue=20),
        VehicleView(fleet[1], VehicleState.BROKEN, Place(-6, -6), load=(3,), broke_down=45),
        *(VehicleView(vehicle, VehicleState.IDLE, DEPOT) for vehicle in fleet[2:]),
    )
    return Snapshot(
        Problem("troubled", tuple(orders.values()), tuple(fleet), PlaneTravel()),
        Plan("troubled", (route,), tuple(Unplanned(name, "") for name in "beg")),
        now=100,
        revision=1000,
        clock=ClockView(0, 200, 1, date="2031-03-04"),
        counts=Counts(served=2, reported=1, open=2, unplanned=2, failed=1),
        vehicles=vehicles,
        orders={view.order.id: view for view in views},
        change="re-planned " + "many vehicles, " * 9,
        changed_vehicles=("Van 1", "Van 10"),
        day_settings=DaySettings(progress=Tracking.REPORTED),
    )


def rows(widget):
    return [" ".join(line.lstrip("▸").split()) for line in widget.text.splitlines()]


async def test_every_view_keeps_reports_and_estimates_apart(console, monkeypatch):
    async with console() as seat:
        app = seat.app
        monkeypatch.setattr(DayConsole, "snapshot", troubled_day())
        await seat.until(
            lambda: "overdue" in app.alerts.text and "Van 1" in app.view.stops.border_title
        )
        await seat.until(lambda: "Van 10" in app.view.vehicles.text)
        assert "Tue 4 Mar" in app.status.text and "by report" in app.status.text
        assert "✓1 ≈1 served" in app.status.text and "1 failed" in app.status.text
        assert "Van 1 20 (last heard 40)" in app.alerts.text
        assert rows(app.view.vehicles)[1].startswith("↻ Van 1 silent ~90 1 1")
        assert rows(app.view.vehicles)[2].startswith("■ Van 2 broken 45")
        assert "tell Van 1, Van 10" in app.view.events.border_subtitle
        assert rows(app.view.stops)[1:8] == [
            "✓ a any time 20",
            "✗ b nobody home 40",
            "≈ c any time ~50",
            "→ d any time ~90",
            "= f any time ~130",
            "⌂ End of trip 1 ~150",
            "✗ b on board",
        ]
        await seat.press("down")
        assert rows(app.view.stops)[1:3] == ["⊗ Broke down load 3 45", "✗ e on board"]
        assert "-6.0, -6.0, near e" in app.view.stops.border_subtitle

        await seat.press("up", "2")
        await seat.until(lambda: all(sign in app.view.map.text for sign in "✓≈✗?⊗→"))
        assert app.view.map.border_subtitle == "far outside the map: g"
        await seat.press("3")
        await seat.until(lambda: "⊗" in app.view.table.text)
        signs = [sign for sign in rows(app.view.table)[1] if sign in "✓✗≈▇"]
        assert list(dict.fromkeys(signs)) == list("✓✗≈▇")


async def test_the_orders_view_opens_unfiltered_on_the_order_in_trouble(console):
    async with console() as seat:
        await seat.find("w2")
        await seat.press("1", "4")
        assert (len(seat.app.view.table.keys), seat.app.selected_order) == (5, "big")


async def test_views_outlive_a_vehicle_and_an_order_that_are_undone(console):
    async with console(size=(150, 40)) as seat:
        app = seat.app
        app.dispatcher.submit(Request.of("vehicle", id="D", x=0, y=0, capacity=99))
        app.dispatcher.submit(Request.of("add", id="n", x=3, y=3, demand=30))
        await seat.until(lambda: "n" in app.shown.orders)
        app.selected_vehicle = "D"
        await seat.press(*"2341")
        assert "n" in app.view.stops.keys
        for _ in range(2):
            app.dispatcher.submit(Request.of("undo"))
        await seat.until(lambda: "D" not in app.shown.problem.vehicle_by_id)
        assert "D" not in app.view.vehicles.keys
        assert app.view.stops.border_title == f"Stops of {app.view.vehicles.selected}"
        await seat.press("2", "r", "3", "4")
        assert "n" not in app.view.table.keys


async def test_an_order_put_next_is_marked_even_if_it_was_next_already(console):
    async with console() as seat:
        seat.app.dispatcher.submit(Request.of("next", id=seat.app.view.stops.order))
        await seat.until(lambda: "»" in seat.app.view.stops.text)


@pytest.mark.parametrize(
    ("query", "found"),
    [("Van 1", "ad"), ("van  1 CAFE", "a"), ("café", "ab"), ("lodz", "c"), ("van", "abcd")],
)
def test_the_finder_ignores_accents_and_takes_a_vehicle_whole(query, found):
    views = [
        OrderView(Order("a", DEPOT, name="Café"), OrderState.PLANNED, "Van 1"),
        OrderView(Order("b", DEPOT, name="Cafe 1"), OrderState.PLANNED, "Van 2"),
        OrderView(Order("c", DEPOT, name="Łódź"), OrderState.PLANNED, "Van 10"),
        OrderView(Order("d", DEPOT), OrderState.STRANDED, carrier="Van 1"),
    ]
    wanted = OrderFilter(query, ["Van 1", "Van 2", "Van 10"])
    assert "".join(view.order.id for view in views if wanted.matches(view)) == found


def test_a_second_town_stays_on_the_map():
    places = [Place(town + step, step) for town in (0, 500) for step in range(10)][:14]
    orders = tuple(Order(str(number), place) for number, place in enumerate(places))
    assert not Projection(Problem("two", orders, (), PlaneTravel()), Viewpoint(), 80, 20).far_off
