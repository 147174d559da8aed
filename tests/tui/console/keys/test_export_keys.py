from pathlib import Path

from tui.console.dialogs.dialog import Notice
from tui.console.dialogs.form import Form


async def test_a_sheet_is_handed_out_and_the_report_and_leftovers_are_written(console):
    async with console() as seat:

        async def export(key, file):
            await seat.press(key)
            await seat.dialog(Form)
            await seat.fill(file=file)
            if key == "O":
                assert "tomorrow's orders" in (await seat.dialog(Notice)).text
                await seat.press("escape")
            await seat.back()
            return Path(file).read_text(encoding="utf-8-sig")

        await seat.find("e1")
        assert "Piano" in await export("Z", "report.txt")
        assert len((await export("O", "left.csv")).splitlines()) == 1 + 5
        assert not seat.day.steady
        sheet = await export("E", "sheet.txt")
        assert "East Bakery" in sheet and "東京商店" not in sheet
        await seat.until(lambda: seat.day.steady)
