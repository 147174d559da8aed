from engine.dispatch.drivers.contact import route_version
from tui.console.dialogs.dialog import Confirm
from tui.console.dialogs.link import LinkDialog, qr_lines


def test_two_rows_of_a_code_make_a_line():
    assert qr_lines([[1, 0, 1], [1, 1, 0], [0, 1, 0]]) == ["█▄▀", " ▀ "]


async def test_a_link_is_shown_and_revoked_and_the_table_tells_who_has_seen_the_route(console):
    async with console() as seat:
        day, name = seat.app.dispatcher, seat.app.selected_vehicle
        table = seat.app.view.vehicles

        def shows(text):
            return any(text in table.render_line(y).text for y in range(table.size.height))

        await seat.press("Q")
        assert len(seat.app.screen_stack) == 1
        assert not shows("Phone")
        day.links.base_url = "https://vans.example.com"
        day.contacts.heard(name)
        await seat.until(lambda: shows("Phone") and shows("? 0"))
        day.contacts.acknowledge(name, route_version(seat.day, name))
        await seat.until(lambda: shows("✓ 0"))
        await seat.press("Q")
        dialog, token = await seat.dialog(LinkDialog), day.links.token(name)
        assert (dialog.link, "has confirmed" in dialog.status) == (day.links.link(name), True)
        await seat.pilot.pause()
        code = dialog.query_one(".code")
        assert dialog.query_one(".dialog").content_region.contains_region(code.region)
        await seat.press("r")
        await seat.dialog(Confirm)
        await seat.press("y")
        assert token not in (await seat.dialog(LinkDialog)).link
        assert day.links.vehicle_of(token) is None
        await seat.until(lambda: "revoked" in seat.day.events[-1].text)
        assert "/d/" not in repr(seat.day.events)
