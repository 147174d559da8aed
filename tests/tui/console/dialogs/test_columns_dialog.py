from dataclasses import replace
from pathlib import Path

import pytest

from engine.dispatch.service.first_reading import UnsettledColumnsError
from engine.dispatch.service.open import open_day
from engine.dispatch.service.options import DayOptions
from engine.formats.read_options import ReadOptions
from engine.formats.settings_file import read_settings
from tui.console.dialogs.columns import ColumnsDialog
from tui.console.dialogs.form import Form
from tui.console.dialogs.pick import Pick

DOUBTFUL = "id,lat,lon,Zzz [b]\nA,52.1,5.1,10:00\nB,52.11,5.12,11:30\n"


async def open_table(seat, text):
    Path("o.csv").write_text(text)
    Path("f.csv").write_text("id,lat,lon,shift\nV,52.09,5.11,08:00-17:00\n")
    await seat.press("o")
    await seat.dialog(Form)
    await seat.fill(file="o.csv", fleet="f.csv")
    return await seat.dialog(ColumnsDialog)


async def pick(seat, name):
    await seat.press("enter")
    (await seat.dialog(Pick)).table.select(name)
    await seat.press("enter")
    dialog = await seat.dialog(ColumnsDialog)
    await seat.until(lambda: not dialog.is_reading)


async def go_on(seat, order):
    await seat.press("g")
    await seat.until(lambda: order in seat.day.orders)
    await seat.back()


async def test_a_doubtful_column_is_assigned_and_saved(console):
    async with console(ask_about_columns=True) as seat:
        dialog = await open_table(seat, DOUBTFUL)
        await seat.until(lambda: "Zzz [b]" in dialog.table.text)
        await pick(seat, "due")
        await go_on(seat, "A")
        assert seat.day.orders["A"].order.due == 10 * 3600
        assert read_settings().columns == {"due": ["Zzz [b]"]}
        assert any('"Zzz [b]" as due' in event.text for event in seat.day.events)


async def test_the_date_is_asked_and_a_failed_save_stops_nothing(console):
    async with console(ask_about_columns=True) as seat:
        seat.app.settings_path = Path("no folder/routedesk.toml")
        rows = "A,52.1,5.1,2031-03-03,10:00\nB,52.1,5.1,2031-03-04,11:00\n"
        dialog = await open_table(seat, f"id,lat,lon,Delivery date,Zzz\n{rows}")
        await seat.press("g")
        assert seat.app.screen is dialog
        await pick(seat, "2031-03-04")
        await pick(seat, "notes")
        await go_on(seat, "B")
        assert "A" not in seat.day.orders
        await seat.until(lambda: any("could not be saved" in e.text for e in seat.day.events))


async def test_a_failed_request_file_is_settled_and_sent_again(console):
    async with console() as seat:
        Path("inbox/new.csv").write_text("Zzz,x,y\nN1,3,4\n")
        report = Path("inbox/failed/new.csv.report.txt")
        await seat.until(Path("inbox/failed/new.csv").exists)
        assert "routedesk columns new.csv" in report.read_text()
        await seat.press("4")
        await seat.until(lambda: seat.app.view.inbox.selected and seat.app.shown.files[-1].summary)
        seat.app.view.inbox.action_choose()
        (await seat.dialog(ColumnsDialog)).table.select("0 0")
        await pick(seat, "id")
        await go_on(seat, "N1")
        assert read_settings().columns == {"id": ["Zzz"]}
        assert not report.exists()


def test_only_a_new_day_with_a_doubt_and_an_operator_asks(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path, read = Path("o.csv"), ReadOptions(depot="52.1,5.1", vehicles=1)
    path.write_text(DOUBTFUL)
    asking = DayOptions(read=read, ask_about_columns=True)
    with pytest.raises(UnsettledColumnsError):
        open_day(path, asking)
    assert list(Path().iterdir()) == [path]
    settled = replace(asking, new=True, read=replace(read, columns={"notes": ["Zzz [b]"]}))
    for options in (DayOptions(read=read), asking, settled):  # Unattended, resumed, settled.
        open_day(path, options).stop(None)
