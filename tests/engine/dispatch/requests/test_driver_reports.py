import pytest

from engine.dispatch.snapshot.build import vehicle_views
from engine.dispatch.state.driving import position
from engine.model.problem import Kind


def tight(line):
    return [line.order("a", 10, due=10), line.order("b", 20, due=25)]


def test_after_a_delay_the_rest_is_shown_as_late(line):
    day = line.day(tight(line)).at(1)
    answer = day.ask("delay", vehicle="A", minutes=20)
    assert answer.text == "A runs 20 later; late: a by 20, b by 15"
    day.ask("add", id="c", x=30, y=0)
    assert {name: stop.late for name, stop in day.at(2000).stops.items()} == {
        "a": 20,
        "b": 15,
        "c": 0,
    }


def test_after_a_delay_what_can_be_moved_is_moved(line):
    day = line.day(tight(line), [line.van("A"), line.van("B", at=-1)]).at(1)
    assert "moved to others: b" in day.ask("delay", vehicle="A", minutes=20).text
    assert (day.carriers, day.stops["b"].late) == ({"a": "A", "b": "B"}, 0)


def test_a_delay_past_the_shift_keeps_the_goods_going(line):
    orders = [line.order(name, x, kind=Kind.DELIVERY, due=x) for name, x in (("a", 10), ("b", 20))]
    day = line.day(orders, [line.van("A", shift_end=50)]).at(1)
    assert "it ends 90 after its shift" in day.ask("delay", vehicle="A", minutes=100).text
    assert day.at(2000).stops["b"].state == "served"


def test_after_a_breakdown_pickups_move_and_deliveries_are_stranded(line):
    orders = [
        line.order("first", 10, due=10),
        line.order("goods", 20, kind=Kind.DELIVERY),
        line.order("pickup", 30),
    ]
    day = line.day(orders, [line.van("A"), line.van("B", at=-5)]).at(11)
    day.ask("breakdown", vehicle="A")
    assert day.carriers == {"first": "A", "pickup": "B"}
    assert day.reasons["goods"].startswith("stranded on A")
    day.ask("add", id="goods", x=20, y=0, demand=1, kind="delivery")
    assert (day.carriers["goods"], day.reasons) == ("B", {})


def test_done_sets_the_vehicles_times(line):
    day = line.day([line.order("a", 10, due=10, service=30), line.order("b", 20)]).at(15)
    assert day.ask("done", id="a").text == "A served order a at 15"
    assert (day.stops["a"].state, day.stops["b"].arrive) == ("served", 25)
    assert "already reported" in day.ask("done", id="a").text


def test_done_later_than_the_clock_thought_holds_up_the_next_stop(line):
    day = line.day([line.order("a", 10, due=10), line.order("b", 50)]).at(30)
    day.ask("done", id="a", time=28)
    assert (day.stops["a"].finish, day.stops["b"].arrive) == (28, 68)


def test_a_stop_served_out_of_turn_comes_before_the_one_that_was_next(line):
    day = line.day([line.order("a", 50, due=50), line.order("b", 10, ready=200)]).at(12)
    assert day.ask("done", id="b").accepted
    assert [(stop.id, stop.state) for stop in day.stops.values()] == [
        ("b", "served"),
        ("a", "committed"),
    ]


def test_done_from_a_driver_two_stops_behind_reopens_what_was_assumed(line):
    day = line.five().at(50)
    assert day.states == "a~ b~ c~ d> e"
    assert "no longer taken as served: b, c" in day.ask("done", id="a", time=50).text
    assert (day.states, day.stops["b"].arrive) == ("a! b c d e", 60)


def test_a_past_time_moves_the_next_set_off_back(line):
    day = line.five().at(44)
    day.ask("done", id="a", time=20)
    assert (day.states, day.stops["b"].set_off, day.stops["c"].finish) == ("a! b~ c> d e", 20, 50)


def test_a_future_time_is_refused_and_a_wrong_one_is_corrected(line):
    day = line.five().at(40)
    assert "900 is in the future: it is now 40" in day.ask("done", id="a", time=900).text
    day.ask("done", id="a", time=39)
    assert "replaces A's report done at 39" in day.ask("done", id="a", time=16).text
    assert (day.states, day.stops["a"].finish, day.stops["b"].finish) == ("a! b~ c> d e", 16, 31)


def test_reports_that_come_in_the_wrong_order_keep_their_times(line):
    day = line.five(progress="reported").at(60)
    day.ask_all(("done", {"id": "c", "time": 55}), ("done", {"id": "a", "time": 18}))
    assert day.states == "a! c! b> d e"
    day.ask("done", id="b", time=36)
    assert [stop.finish for stop in day.stops.values()][:3] == [18, 36, 55]
    assert day.plan.distance == 100


def test_a_delay_outlives_a_late_report_of_an_earlier_stop(line):
    day = line.five().at(20)
    day.ask("delay", vehicle="A", minutes=30)
    day.ask("done", id="a", time=14)
    assert day.stops["b"].arrive == 54


def test_a_late_breakdown_strands_what_was_assumed_after_it(line):
    day = line.five(line.van("B", at=-5)).at(50)
    assert (
        "stranded on it until added again: b, c, d, e"
        in day.ask("breakdown", vehicle="a", time=18).text
    )
    assert (day.states, day.plan.distance, position(day.day, "A").x) == ("a~", 13, 13)
    day.ask("add", id="c")
    assert (day.carriers["c"], day.stops["c"].finish - day.stops["c"].start) == ("B", 5)
    day.ask("done", id="a", time=12)
    assert list(day.reasons) == ["b", "d", "e"]


def test_a_breakdown_on_the_way_home_ends_the_route_there(line):
    day = line.five(idle="home").at(85)
    day.ask("breakdown", vehicle="A")
    assert (day.at(500).plan.distance, day.plan.routes[0].end) == (60, 85)


def test_reports_that_contradict_a_breakdown_are_refused(line):
    day = line.five().at(50)
    day.ask("done", id="b", time=30)
    assert "correct that report first" in day.ask("breakdown", vehicle="A", time=18).text
    day.ask("breakdown", vehicle="A", time=33)
    assert "is out of service from 33" in day.ask("done", id="d").text


def test_goods_on_board_stay_there_when_a_report_overloads_the_vehicle(line):
    day = line.five(line.van("B", at=-1)).at(5)
    day.ask_all(
        ("add", {"id": "p", "x": 2, "y": 0, "demand": 29}), ("done", {"id": "p", "vehicle": "A"})
    )
    assert set(day.carriers.values()) == {"A"} and not day.reasons
    day.ask("add", id="q", x=11, y=0, demand=2, vehicle="A")
    assert list(day.reasons) == ["q"]


def test_a_pickup_on_the_way_home_is_part_of_that_trip(line):
    day = line.day([line.order("a", 100, kind=Kind.DELIVERY)], [line.van("A", reload=15)]).at(110)
    day.ask("add", id="later", x=5, y=0, kind="delivery")
    day.ask("add", id="p", x=80, y=0)
    day.at(120).ask("done", id="p")
    assert day.plan.assignment == {"A": (("a", "p"), ("later",))}
    assert (day.stops["p"].finish, day.stops["later"].set_off) == (120, 215)
    assert day.day.orders["later"].carrier is None


@pytest.mark.parametrize("kind", Kind)
def test_done_is_credited_to_the_vehicle_that_it_names(line, kind):
    day = line.five(line.van("B", at=-1), kind=kind).at(12)
    assert "there is no vehicle nobody" in day.ask("done", id="a", vehicle="nobody").text
    day.ask("done", id="a", vehicle="B")
    assert (day.carriers["a"], day.carriers["b"], day.stops["b"].set_off) == ("B", "A", 0)


def test_a_delivery_of_the_next_trip_shows_that_the_vehicle_has_been_to_the_depot(line):
    orders = [line.order(name, 10, 20, kind=Kind.DELIVERY) for name in "ab"]
    day = line.day(orders, [line.van("A", reload=15)], progress="reported").at(4)
    (first,), (second,) = day.plan.assignment["A"]
    day.at(10).ask("done", id=first)
    assert "has not loaded it" in day.ask("done", id=second).text
    day.at(25).ask("done", id=second)
    assert (day.states, len(day.plan.routes)) == (f"{first}! {second}!", 2)


def test_a_delay_moves_no_vehicle_on_the_map(line):
    day = line.five(idle="home").at(100)
    day.ask("delay", vehicle="A", minutes=50)
    assert [position(day.at(time).day, "A").x for time in (100, 175)] == [25, 0]


def test_a_batch_does_what_its_rows_do_one_by_one(line):
    day = line.five(line.van("B", at=-1), kind=Kind.PICKUP).at(5)
    answers = day.ask_all(("breakdown", {"vehicle": "A"}), ("done", {"id": "c"}))
    assert answers[1].text.startswith("B served order c")


def test_negative_minutes_correct_a_delay(line):
    day = line.five().at(5)
    day.ask("delay", vehicle="A", minutes=200)
    assert "180 earlier" in day.at(55).ask("delay", vehicle="A", minutes=-180).text
    assert (day.states, day.stops["a"].arrive) == ("a~ b~ c> d e", 30)


def test_a_failed_delivery_stays_on_board_with_its_reason(line):
    day = line.five(line.van("B", at=-1)).at(35)
    day.ask("fail", id="a", reason="nobody home", time=14)
    assert day.reasons == {"a": "failed: nobody home; its goods are on A"}
    assert [(visit.id, visit.finish) for visit in day.plan.routes[0].failed] == [("a", 14)]
    assert (day.stops["b"].finish, day.stops["e"].load, day.plan.distance) == (29, (1,), 100)
    assert "already reported failed" in day.ask("fail", id="a").text
    day.ask("add", id="a")
    assert (day.carriers["a"], day.reasons) == ("A", {})


def test_a_failed_delivery_with_a_window_is_tried_again(line):
    day = line.five().at(14)
    assert "another try: A at 200" in day.ask("fail", id="a", window="200-300").text
    assert "already reported failed" in day.ask("fail", id="a", window="200-300").text
    assert (day.at(2000).states, len(day.plan.routes[0].failed)) == ("b~ c~ d~ e~ a~", 1)


def test_goods_on_their_way_back_leave_again_only_from_the_depot(line):
    day = line.five(line.van("B", at=-1), idle="home").at(75)
    day.ask("fail", id="e")
    assert "at the depot from 125" in day.at(80).ask("add", id="e").text


def test_a_position_corrects_what_was_assumed(line):
    day = line.five().at(47)
    day.ask("position", vehicle="A", x=17, y=0)
    assert (day.states, day.stops["c"].arrive, position(day.day, "A").x) == ("a~ b~ c d e", 60, 17)


def test_only_a_report_serves_a_stop_and_a_silent_vehicle_slides(line):
    day = line.five(progress="reported").at(115)
    assert (day.states, day.stops["a"].finish, day.stops["b"].arrive) == ("a> b c d e", 115, 125)
    view = vehicle_views(day.day, day.plan.routes)[0]
    assert (view.state, view.overdue, view.position.x) == ("silent", 100, 10)
    day.ask("done", id="a", time=15)
    assert day.states == "a! b> c d e"
