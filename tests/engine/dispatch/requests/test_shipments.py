"""A collects s at 10 from 10 to 15, and delivers it at 40 from 45 to 50. B waits at 100."""

import pytest

from engine.dispatch.snapshot.build import order_views, vehicle_views
from engine.dispatch.state.plan import day_problem
from engine.model.problem import Kind, Origin
from engine.model.stated_plan import check_stated_plan
from engine.model.travel import Place


@pytest.fixture
def courier(line):
    def make(**settings):
        origin = Origin(Place(10, 0), service=5)
        order = line.order("s", 40, 7, kind=Kind.DELIVERY, service=5, origin=origin)
        return line.day([order], [line.van("A"), line.van("B", at=100)], idle="home", **settings)

    return make


@pytest.fixture
def day(courier):
    return courier()


def calls(day):
    """Each stop's vehicle, part and load, marked as by `Worked.states`."""
    signs = {"served": "~", "committed": ">", "planned": ""}
    assert check_stated_plan(day_problem(day.day), day.plan).violations == ()
    return ", ".join(
        f"{route.vehicle} {stop.part}{'!' if stop.reported else signs[stop.state]} {stop.load[0]:g}"
        for route in day.plan.routes
        for stop in route.stops
    )


@pytest.mark.parametrize(
    ("time", "stops", "state", "carrier", "load"),
    [
        (0, "A pickup 7, A delivery 0", "planned", None, 0),
        (5, "A pickup> 7, A delivery 0", "committed", "A", 0),
        (20, "A pickup~ 7, A delivery> 0", "committed", "A", 7),
        (60, "A pickup~ 7, A delivery~ 0", "served", None, 0),
    ],
)
def test_the_clock_takes_it_through_both_stops(day, time, stops, state, carrier, load):
    assert calls(day.at(time)) == stops
    view = order_views(day.day, day.plan)["s"]
    assert (view.state, view.carrier, view.on_board) == (state, carrier, bool(load))
    assert (view.pickup.start, view.stop.start) == (10, 45)
    assert vehicle_views(day.day, day.plan.routes)[0].load == (load,)


def test_one_that_is_added_is_answered_with_both_times(day):
    answer = day.at(5).ask("add", id="t", from_x=20, from_y=0, x=30, y=0, demand=3)
    assert answer.text == "added order t: A collects at 25 and delivers at 35, +0.0"
    assert calls(day) == "A pickup> 7, A pickup 10, A delivery 7, A delivery 0"


def test_it_is_changed_or_cancelled_until_its_pickup_is_committed(day):
    assert day.ask("update", id="s", from_x=90, from_y=0, x=80, y=0).vehicle == "B"
    assert day.ask("cancel", id="s").accepted
    assert (calls(day), day.plan.cancelled) == ("", ("s",))


@pytest.mark.parametrize(
    ("action", "cells"),
    [("cancel", {}), ("update", {"vehicle": "B"}), ("update", {"from_x": 3, "from_y": 0})],
)
def test_from_then_on_it_is_tied_to_the_vehicle(day, action, cells):
    answer = day.at(5).ask(action, id="s", **cells)
    assert not answer.accepted and "A has set off to collect it" in answer.text
    assert day.ask("update", id="s", x=99, y=0).vehicle == "A"


def test_done_names_the_stops_in_turn(courier):
    day = courier(progress="reported")
    assert "served the pickup of order s at 30" in day.at(30).ask("done", id="s").text
    assert "served the delivery of order s at 70" in day.at(70).ask("done", id="s").text
    assert calls(day) == "A pickup! 7, A delivery! 0"


@pytest.mark.parametrize(("time", "part"), [(18, "pickup"), (44, "delivery")])
def test_after_an_assumed_pickup_the_nearer_stop_is_meant_and_the_answer_says_so(day, time, part):
    answer = day.at(time).ask("done", id="s")
    assert f"served the {part}" in answer.text and "give the part" in answer.text
    assert answer.is_warning


def test_a_delivery_shows_that_the_pickup_was_made_and_its_time_may_follow(courier):
    day = courier(progress="reported")
    day.at(55).ask("done", id="s", part="delivery")
    assert calls(day) == "A pickup~ 7, A delivery! 0"
    assert "give an earlier time" in day.ask("done", id="s", part="pickup").text
    assert "so it was collected" in day.ask("fail", id="s", part="pickup", time=17).text
    day.ask("done", id="s", part="pickup", time=17)
    assert calls(day) == "A pickup! 7, A delivery! 0"


def test_a_failed_pickup_takes_back_the_delivery_that_was_assumed(day):
    day.at(60).ask("fail", id="s", part="pickup", time=14, reason="closed")
    assert (calls(day), day.reasons) == ("", {"s": "failed: closed; it was not collected"})
    assert not day.ask("done", id="s", part="delivery").accepted
    day.ask("undo")
    assert calls(day) == "A pickup~ 7, A delivery~ 0"


def test_another_try_of_a_pickup_has_the_window(day):
    day.at(12).ask("fail", id="s", ready=100, due=120)
    order = day.day.orders["s"].order
    assert (order.origin.windows, order.ready) == (((100, 120),), 0)
    assert [stop.start for route in day.plan.routes for stop in route.stops] == [100, 135]


def test_a_failed_delivery_stays_on_board_and_can_be_tried_again(day):
    day.at(46).ask("fail", id="s")
    assert calls(day) == "A pickup~ 7" and day.reasons["s"].endswith("its goods are on A")
    assert day.ask("add", id="s").vehicle == "A"
    assert calls(day) == "A pickup~ 7, A delivery 0"


@pytest.mark.parametrize(("now", "stops"), [(50, "A pickup~ 7, A delivery 0"), (90, "A pickup~ 7")])
def test_a_late_fail_gets_another_try_until_the_goods_are_unloaded(day, now, stops):
    answer = day.at(now).ask("fail", id="s", time=46, ready=200)
    assert (calls(day), "add it again" in answer.text) == (stops, now == 90)


def test_goods_that_were_brought_back_are_collected_there(day):
    day.at(46).ask("fail", id="s")
    assert day.at(90).reasons["s"].endswith("where A ends that trip, from 86")
    assert "collected where A unloads them" in day.ask("add", id="s").text
    assert day.day.orders["s"].order.origin.place == Place(0, 0)
    assert calls(day) == "B pickup 7, B delivery 0"


def test_a_breakdown_before_the_pickup_frees_it_even_if_told_late(day):
    day.at(60).ask("breakdown", vehicle="A", time=5)
    assert calls(day) == "B pickup 7, B delivery 0"


def test_stranded_goods_go_on_after_a_repair_or_are_fetched_from_the_vehicle(day):
    assert "stranded on it" in day.at(25).ask("breakdown", vehicle="A").text
    assert calls(day) == "A pickup~ 7" and "stranded on A" in day.reasons["s"]
    day.ask("add", id="s")
    assert day.day.orders["s"].order.origin.place == Place(20, 0)
    assert calls(day) == "B pickup 7, B delivery 0"
    day.ask("undo")
    day.ask("vehicle", id="A")
    assert calls(day) == "A pickup~ 7, A delivery 0"


def test_next_brings_forward_only_the_pickup(day):
    day.at(5).ask("add", id="t", from_x=50, from_y=0, x=5, y=0, demand=3, vehicle="A")
    assert "put the pickup of order t next" in day.ask("next", id="t").text
    assert day.day.assignment["A"] == (("t", "s", "t"),)
    assert day.at(16).day.assignment["A"] == (("s", "t"),)


def test_an_add_cannot_be_undone_once_the_pickup_is_committed(day):
    day.ask("add", id="t", from_x=5, from_y=0, x=30, y=0)
    assert "A has set off to collect order t" in day.at(1).ask("undo").text


def test_a_part_must_be_one_that_the_order_has(day):
    assert "neither pickup nor delivery" in day.ask("done", id="s", part="both").text
    day.ask("add", id="p", x=1, y=0, kind="pickup")
    assert "has one stop" in day.ask("done", id="p", part="delivery").text


def test_a_stop_is_no_longer_next_once_a_report_has_taken_its_room(day):
    day.at(5).ask("add", id="p", x=12, y=0, demand=20, kind="pickup", vehicle="A")
    assert day.ask("next", id="p").accepted
    day.ask("add", id="q", x=5, y=0, demand=5, kind="pickup")
    day.ask("done", id="q", vehicle="A")
    assert not day.day.is_overloaded("A")


def test_a_vehicle_with_no_start_can_be_given_one(line):
    van = line.van("A", starts_anywhere=True)
    day = line.day([line.order("a", 10)], [van])
    day.ask("vehicle", id="A", x=4, y=0)
    assert (day.day.vehicle("A").first_place, day.day.vehicle("A").end) == (Place(4, 0), van.end)
