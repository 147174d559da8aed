import pytest
from textual import events

from tui.console.dialogs.form import Form


def burst(app, text):
    for letter in text:
        app.simulate_key({"\t": "tab", "/": "slash"}.get(letter, letter))


def paste(app, text):
    app.post_message(events.Paste(text))


@pytest.mark.parametrize("send", [burst, paste])
async def test_keys_that_come_at_once_land_in_their_fields(console, send):
    async with console() as seat:
        send(seat.app, "a\tBob\t52.48")
        form = await seat.dialog(Form)
        await seat.until(lambda: seat.app.key_queue.is_idle)
        typed = {entry.name: entry.value for entry in form.query("Input")}
        assert (typed["id"], typed["name"], typed["x"]) == ("new-1", "Bob", "52.48")

        await seat.press("escape")
        send(seat.app, "/bakery")
        await seat.until(lambda: seat.app.selected_order == "e1" and seat.app.key_queue.is_idle)
        assert seat.app.focused.value == "bakery"


async def test_other_pasted_text_does_not_run_as_commands(console):
    async with console() as seat:
        paste(seat.app, "x\ty\nq")
        await seat.press("4")
        assert seat.app.is_running and len(seat.app.screen_stack) == 1
        assert seat.day.counts.cancelled == 0
