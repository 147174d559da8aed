"""What the console shows of a fleet's rules and costs."""

from dataclasses import replace

from engine.dispatch.requests.types import Request
from engine.model.problem import Break, Kind, Order, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from tui.console.dialogs.dialog import Notice
from tui.console.dialogs.form import Form
from tui.console.panels.timeline_bars import RESTING

DEPOT = Place(0, 0)


def ruled_day():
    """The van serves a at 10, rests from 12 to 32, serves b at 100, and is back at 120."""
    orders = (
        Order("a", Place(10, 0), (3,), Kind.DELIVERY, due=10, service=2, collect=(1,)),
        Order("b", Place(20, 0), (2,), Kind.DELIVERY).with_windows([(1, 5), (100, 100)]),
        Order("far", Place(-90, 0), (1,), prize=7, setup=4, release=3),
    )
    van = Vehicle("van", DEPOT, DEPOT, (10,), 0, 400, cost_per_km=2, max_stops=4)
    van = replace(van, max_distance=200, breaks=(Break(20, 12, 12),))
    return Problem("rules", orders, (van,), PlaneTravel(), default_kind=Kind.DELIVERY)


def rows(widget):
    return [" ".join(line.lstrip("▸").split()) for line in widget.text.splitlines()]


async def test_a_small_terminal_shows_breaks_hours_costs_and_limits(console):
    async with console(ruled_day()) as seat:
        app = seat.app
        await seat.until(lambda: "Break" in app.view.stops.text)
        assert [row.split()[1] for row in rows(app.view.stops)[1:4]] == ["a", "Break", "b"]
        assert app.view.vehicles.border_subtitle == "120.0, wait 58.0, cost 87"
        assert "0 unplanned" in app.status.text
        await seat.press("right")
        assert rows(app.view.vehicles)[1].startswith("■ van 120 58 80 50% stops")
        await seat.press("i")
        text = " ".join((await seat.dialog(Notice)).text.split())
        assert "Breaks 12-32 Limit on distance 40.0 of 200.0, 20%" in text
        await seat.press("escape", "3")
        await seat.until(lambda: RESTING in app.view.table.text)


async def test_the_hour_s_cost_changes_by_key_and_the_chart_names_the_objective(console):
    problem = ruled_day()
    problem = replace(problem, vehicles=(replace(problem.vehicles[0], cost_per_km=1),))
    async with console(problem) as seat:
        await seat.press("5")
        view = seat.app.view
        await seat.until(lambda: view.chart.border_title == "Distance")
        view.settings.table.select("hour_cost")
        await seat.press("right")
        await seat.until(lambda: seat.day.plan.cost == 40 + 120 + 7)
        await seat.until(lambda: view.chart.border_title == "Cost")
        assert (seat.day.history[0].best, seat.day.history[-1].best) == (40, 167)


async def test_the_chart_ends_at_the_cost_in_the_table_though_its_history_lags(console):
    async with console(ruled_day(), size=(160, 48)) as seat:
        view, day = seat.app.view, seat.day
        assert view.vehicles.border_subtitle.endswith("cost 87.00")
        stale = replace(day.history[-1], best=95.0, mean=96.5)
        view.convergence.show(replace(day, history=(stale,)))
        figures = [row.split()[:2] for row in rows(view.convergence) if row[:1].isalpha()]
        assert view.convergence.border_title == "Cost"
        assert figures == [["best", "87.00"], ["mean", "88.50"]]


async def test_the_history_counts_the_prize_of_an_order_that_has_failed(console):
    problem = ruled_day()
    near = Order("near", Place(5, 0), (1,), Kind.DELIVERY, prize=500)
    async with console(replace(problem, orders=(near,))) as seat:
        seat.app.dispatcher.submit(Request.of("fail", id="near"))
        await seat.until(lambda: seat.day.counts.failed)
        assert seat.day.progress.best == seat.day.plan.cost == 2 * 10 + 500


async def test_forms_keep_the_rules_and_a_tall_one_offers_the_others(console):
    async with console(ruled_day(), size=(120, 40)) as seat:
        before = seat.day.problem
        await seat.press("N")
        await seat.dialog(Form)
        await seat.fill(id="spare", speed_factor=0.5)
        await seat.agree()
        await seat.until(lambda: len(seat.day.problem.vehicles) == 2)
        spare = replace(before.vehicles[0], id="spare", speed_factor=0.5)
        assert seat.day.problem.vehicles[1] == spare
        await seat.find("far")
        await seat.press("u")
        await seat.dialog(Form)
        await seat.fill(due=95, ready2=200, due2=250)
        await seat.agree()
        changed = before.order_by_id["far"].with_windows([(0, 95), (200, 250)])
        await seat.until(lambda: seat.day.problem.order_by_id["far"] == changed)
