import json
from dataclasses import replace

from rich.cells import cell_len

from engine.dispatch.snapshot.types import Activity, Snapshot
from engine.model.plan import Plan
from engine.model.problem import Problem
from engine.model.travel import PlaneTravel
from tui.console.base_app import ConsoleApp
from tui.console.dialogs.dialog import Notice
from tui.console.dialogs.help import HelpScreen
from tui.console.panels.alert_bar import AlertBar
from tui.console.panels.status_bar import StatusBar
from tui.console.widgets.key_bar import KeyBar

NOTHING = Problem("nothing", (), (), PlaneTravel())


async def test_a_dropped_file_changes_the_plan_and_a_bad_one_is_explained(console):
    async with console() as seat:
        overview = seat.app.view
        assert "4 open" in seat.app.status.text
        assert "1 unplanned" in seat.app.status.text
        (seat.day.inbox / "more.csv").write_text("id,name,x,y,demand\nn1,Corner Shop,12,1,1\n")
        await seat.until(lambda: "n1" in overview.events.text and "5 open" in seat.app.status.text)
        plan = seat.day.folder / "plan.json"
        await seat.until(lambda: '"n1"' in plan.read_text())
        routes = json.loads(plan.read_text())["routes"]
        assert "n1" in [stop["id"] for route in routes for stop in route["stops"]]

        (seat.day.inbox / "bad.csv").write_text("id,x,y,demand\nn2,1,1,heavy\n")
        await seat.press("4", "tab")
        await seat.until(lambda: "✗" in seat.app.view.inbox.text)
        await seat.press("home", "enter")
        report = (await seat.dialog(Notice)).text
        assert "row 2" in report.lower()
        assert "demand" in report


async def test_the_views_share_the_selected_vehicle(console):
    async with console(size=(150, 40)) as seat:
        app = seat.app
        await seat.press("down")
        second = [view for view in seat.day.vehicles if view.routes][1]
        await seat.until(lambda: app.view.stops.order == second.next_stop.id)
        assert "20–60" in app.view.stops.text
        assert "best" in app.view.convergence.text

        await seat.press("2")
        route_map = app.view.map
        await seat.until(lambda: "⌂" in route_map.text)
        assert app.view.vehicles.selected == second.vehicle.id
        assert [route_map.text.count(sign) for sign in "●•✗"] == [2, 2, 1]
        whole = route_map.text
        await seat.press("plus", "right")
        await seat.until(lambda: route_map.text != whole)
        assert route_map.viewpoint.zoom > 1
        assert route_map.viewpoint.east > 0
        await seat.press("0")
        await seat.until(lambda: route_map.text == whole)

        await seat.press("k", "3", "plus")
        await seat.until(lambda: app.view.period == (0, 200))
        assert app.view.table.selected == app.selected_vehicle != second.vehicle.id
        assert all(sign in app.view.table.text for sign in "━▇·│")


async def test_orders_show_trouble_first_and_names_as_they_are(console):
    async with console(size=(120, 30)) as seat:
        await seat.press("4")
        view = seat.app.view
        await seat.until(lambda: "Piano" in view.detail.text)
        assert view.table.keys[0] == "big"
        assert seat.day.orders["big"].reason in view.detail.text
        rows = view.table.text.splitlines()[2:6]
        assert "[bold]x[/\ufffd[31m" in rows[2]
        assert len({cell_len(row[: row.index("○")]) for row in rows}) == 1

        await seat.press("slash", *"пек")
        await seat.until(lambda: view.table.keys == ["e2"])
        await seat.press("escape")
        await seat.until(lambda: len(view.table.keys) == 5)
        assert view.table.selected == "e2"


async def test_help_footer_and_palette_follow_the_bindings(console):
    async with console() as seat:
        await seat.press("2")
        footer = seat.app.query_one(KeyBar)
        await seat.until(lambda: "Zoom in" in footer.text)
        assert footer.text.endswith("? Help  q Quit ")
        commands = {command.title for command in seat.app.get_system_commands(seat.app.screen)}
        assert {"Zoom in", "Add an order", "More workers", "Export the plan"} <= commands

        await seat.press("question_mark")
        page = (await seat.dialog(HelpScreen)).page
        await seat.until(lambda: all(title in page.text for title in commands))
        assert "Zoom to the selected route" in page.text
        await seat.press("escape", "t")
        assert not seat.app.current_theme.dark

        await seat.press("ctrl+p", *"timel")
        await seat.until(lambda: seat.app.screen.query_one("CommandList").option_count)
        await seat.press("enter")
        await seat.until(lambda: seat.app.view.HELP_TITLE == "Timeline")
        await seat.press("q")
    assert seat.app.return_code == 0


async def test_every_view_survives_an_empty_day_and_any_size(console):
    async with console(NOTHING) as seat:
        for size in ((200, 60), (12, 6), (80, 24)):
            await seat.pilot.resize_terminal(*size)
            await seat.press(*"23451")
        assert "0 open" in seat.app.status.text
        assert "No vehicles" in seat.app.view.vehicles.text


async def test_compiling_and_alerts_are_told_without_colour(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    status, alerts = StatusBar(), AlertBar()

    class Host(ConsoleApp):
        def compose(self):
            yield from (status, alerts)

    snapshot = Snapshot(NOTHING, Plan("nothing"), activity=Activity.COMPILING)
    async with Host().run_test() as pilot:
        status.show(snapshot)
        alerts.show(replace(snapshot, alerts=("The disk is full",)))
        await pilot.pause()
        assert "compiling" in status.text
        assert "The disk is full" in alerts.text
        assert "Compiling the search" in alerts.text
        styles = [part.style for strip in status.render_lines(status.region) for part in strip]
        assert all(style.color.is_default and style.bgcolor.is_default for style in styles)
