from datetime import UTC, datetime

from engine.dispatch.service.clock import Clock
from engine.dispatch.service.wall_clock import DayTime, WallClock


def test_a_simulated_clock_keeps_its_pace_and_makes_up_no_hold():
    real = [0]
    clock = Clock(60, timer=lambda: real[0])
    assert clock.read(100) == 100
    real[0] = 2
    assert clock.read(100) == 220
    clock.hold(True)
    real[0] = 50
    assert clock.read(220) == 220
    clock.hold(False)
    clock.set_pace(1)
    assert clock.read(220) == 220
    real[0] = 53
    assert clock.read(220) == 223


def test_a_live_clock_runs_past_midnight_and_never_back_or_at_another_pace():
    wall = WallClock(datetime(2026, 3, 3, 1, tzinfo=UTC).timestamp, UTC)
    clock = Clock(60, real=DayTime(wall, "2026-03-02"))
    assert clock.read(0) == 25 * 3600
    assert clock.read(1e6) == 1e6
    clock.set_pace(10)
    assert (clock.live, clock.pace, clock.read(0)) == (True, 1, 25 * 3600)
