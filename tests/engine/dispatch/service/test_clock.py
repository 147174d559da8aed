from datetime import datetime, timedelta

from engine.dispatch.service.clock import Clock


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


def test_a_live_clock_runs_past_midnight_and_never_back():
    clock = Clock(60, midnight=datetime.now() - timedelta(hours=25))
    assert 25 * 3600 <= clock.read(0) < 26 * 3600
    assert clock.read(1e6) == 1e6
    clock.set_pace(10)
    assert not clock.live
