from datetime import UTC, datetime

from engine.dispatch.service.wall_clock import WallClock
from engine.model.problem import Order, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from tui.console.dialogs.menu import Menu

HOUR = 3600


async def test_a_live_clock_that_would_jump_asks_and_can_be_asked_again(console):
    orders = tuple(Order(str(number), Place(60 * number, 0)) for number in range(1, 13))
    van = Vehicle("A", Place(0, 0), shift_start=8 * HOUR, shift_end=17 * HOUR)
    problem = Problem("live", orders, (van,), PlaneTravel(), clock_times=True)
    instant = datetime(2026, 3, 2, 7, tzinfo=UTC).timestamp()
    wall = WallClock(lambda: instant, UTC)
    async with console(problem, pace=None, live=True, wall=wall) as seat:
        await seat.press("greater_than_sign")
        assert seat.day.clock.live
        instant += 5 * HOUR
        assert "12 stops" in (await seat.dialog(Menu)).text
        await seat.press("enter")
        await seat.back()
        assert seat.day.clock.question and seat.day.counts.served == 0

        await seat.press("T", "down", "down", "enter")
        await seat.until(lambda: seat.day.now == 12 * HOUR)
        assert (seat.day.day_settings.progress, seat.day.counts.served) == ("reported", 0)
