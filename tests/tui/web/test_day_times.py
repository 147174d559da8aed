import pytest

from engine.dispatch.snapshot.types import ClockView, Snapshot
from engine.model.plan import Plan
from tui.web.day_times import DayTimes
from tui.web.limits import RefusalError
from tui.web.taps import as_request


def test_a_kept_tap_gets_the_time_that_the_clock_showed_then(four_orders):
    real = [0.0]
    times = DayTimes(lambda: real[0])
    for real[0], now in ((0, 100), (10, 200), (20, 200), (30, 500)):
        times.note(snapshot := Snapshot(four_orders, Plan("four"), now))
    assert [times.ago(snapshot, age) for age in (0, 5, 15, 25, 999)] == [500, 200, 200, 100, 100]
    live = Snapshot(four_orders, Plan("four"), 500, clock=ClockView(live=True))

    def cells(**fields):
        return as_request(fields, live, "van", times).cells

    assert cells(action="done", id="A", age="90")["time"] == "410.0"
    assert cells(action="done", id="A", age="90", time="7")["time"] == "7"
    assert "time" not in cells(action="done", id="A", age="1")
    assert "time" not in cells(action="delay", minutes="5", age="90")
    with pytest.raises(RefusalError, match="before this day began"):
        cells(action="done", id="A", age="99999")
