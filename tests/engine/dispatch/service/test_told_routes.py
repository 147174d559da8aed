from engine.dispatch.handouts.sheets import sheet_text
from engine.dispatch.requests.types import Request


def test_a_driver_is_marked_until_he_knows_his_route(running, line, until):
    orders = [line.order(name, x, vehicle=name[0].upper()) for name, x in (("a1", 10), ("b1", -10))]
    day = running(line.problem(orders, [line.van("A"), line.van("B")]))
    day.advance(1).result()

    def marked_after(action, **cells):
        assert day.submit(Request.of(action, **cells)).result().accepted
        return day.snapshot.changed_vehicles

    assert marked_after("add", id="a2", x=20, y=0, vehicle="A") == ("A",)
    assert marked_after("add", id="b2", x=-20, y=0, vehicle="B") == ("A", "B")
    assert marked_after("cancel", id="b2") == ("A",)
    sheet_text(day.snapshot.folder, "A")
    until(lambda: not day.snapshot.changed_vehicles)
    assert marked_after("cancel", id="a2") == ("A",)
    day.mark_told(day.snapshot.vehicles[0])
    until(lambda: not day.snapshot.changed_vehicles)
    assert marked_after("fail", id="a1") == ()
    assert marked_after("breakdown", vehicle="B", time=0) == ("A",)
    assert day.snapshot.vehicles[1].is_absent
