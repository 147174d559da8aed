import pytest

from engine.model.problem import Kind

DELIVERY = {"kind": Kind.DELIVERY}


def test_the_same_order_again_changes_nothing_and_another_points_to_update(line):
    day = line.day([])
    day.ask("add", id="a", x=10, y=0, ready=500)
    assert "already in the day" in day.at(5).ask("add", id="a", x=10, y=0, ready=500).text
    refused = day.ask("add", id="a", x=11, y=0)
    assert not refused.accepted and "update" in refused.text
    assert day.plan.distance == 20


def test_no_vehicle_sets_off_for_an_order_before_it_came(line):
    day = line.day([]).at(70)
    day.ask("add", id="a", x=10, y=0)
    assert (day.stops["a"].known, day.stops["a"].set_off) == (70, 70)


@pytest.mark.parametrize("action", ["cancel", "update"])
@pytest.mark.parametrize(("time", "why"), [(1, "A has set off for it"), (50, "A has served it")])
def test_a_commitment_cannot_be_changed(line, action, time, why):
    day = line.day([line.order("a", 10)]).at(time)
    answer = day.ask(action, id="a", due=900)
    assert not answer.accepted and why in answer.text


def test_an_update_changes_only_the_fields_given(line):
    day = line.day([line.order("a", 10, 7, service=3)])
    assert day.ask("update", id="a", ready=100).text.startswith("updated order a: A at 100")
    assert (day.stops["a"].finish, day.stops["a"].load) == (103, (7,))


def test_a_pin_moves_an_order_and_a_dash_frees_it(line):
    day = line.day([line.order("a", 10)], [line.van("A"), line.van("B", at=-50)])
    assert day.ask("update", id="a", vehicle="B").added_distance == 100
    assert day.ask("update", id="a", vehicle="-").added_distance == -100


def test_a_delivery_stays_on_the_vehicle_that_left_with_it(line):
    orders = [line.order("a", 10, due=10, **DELIVERY), line.order("b", 20, **DELIVERY)]
    day = line.day(orders, [line.van("A"), line.van("B", at=-5)]).at(1)
    assert "on board A" in day.ask("update", id="b", vehicle="B").text
    day.ask("add", id="c", x=25, y=0, vehicle="B")
    assert day.carriers["b"] == "A"


def test_a_cancelled_delivery_takes_up_its_room_until_the_vehicle_is_back(line):
    orders = [line.order("a", 10, due=10, **DELIVERY), line.order("b", 20, 25, **DELIVERY)]
    day = line.day(orders, [line.van("A", reload=15)]).at(1)
    assert "its goods stay on A" in day.ask("cancel", id="b").text
    day.ask("add", id="c", x=11, y=0, demand=10, kind="pickup")
    assert day.plan.assignment == {"A": (("a",), ("c",))}


@pytest.mark.parametrize(("trips", "planned"), [("many", (("a",), ("b",))), ("one", (("a",),))])
def test_a_delivery_ordered_during_the_day_needs_a_trip_that_has_not_left(line, trips, planned):
    day = line.day([line.order("a", 10, **DELIVERY)], [line.van("A", reload=15)], trips=trips).at(1)
    answer = day.ask("add", id="b", x=12, y=0, kind="delivery")
    assert day.plan.assignment == {"A": planned}
    assert ("A at 47" if trips == "many" else "must be loaded at the depot") in answer.text


@pytest.mark.parametrize(
    ("action", "cells", "cause"),
    [
        ("cancle", {"id": "a"}, "column action: cancle is unknown; try cancel"),
        ("cancel", {}, "column id: is empty"),
        ("cancel", {"id": "z"}, "there is no order z"),
        ("add", {"id": "z", "x": "east", "y": 0}, "column x"),
        ("add", {"id": "z", "x": 1, "y": 0, "vehicle": "Q"}, "there is no vehicle Q"),
        ("delay", {"vehicle": "A", "minutes": -5}, "column minutes"),
        ("done", {"id": "a", "time": "soon"}, "column time"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(line, action, cells, cause):
    day = line.day([line.order("a", 10)])
    before, answer = day.plan, day.ask(action, **cells)
    assert not answer.accepted and cause in answer.text
    assert day.plan == before


def test_a_cancelled_order_comes_back_by_its_id_with_its_goods_still_on_board(line):
    day = line.five(line.van("B", at=-1)).at(5)
    before = day.plan
    day.ask("cancel", id="c")
    assert day.ask("add", id="c").text.startswith("added order c again: A at")
    assert (day.plan.distance, day.stops["a"].load) == (before.distance, (4,))


@pytest.mark.parametrize(("action", "name"), [("add", "z"), ("update", "e")])
def test_no_order_is_pinned_to_a_broken_vehicle(line, action, name):
    day = line.five(line.van("B"))
    day.ask("breakdown", vehicle="B")
    assert "B is out of service" in day.ask(action, id=name, x=1, y=0, vehicle="b").text


def test_no_trip_leaves_with_goods_that_have_not_come(line):
    day = line.five(reload=0)
    assert "at the depot from 60" in day.ask("add", id="z", x=1, y=0, known=60, **DELIVERY).text
    day.at(60).ask("update", id="e", priority=1)
    assert day.plan.assignment["A"][1] == ("z",)


def test_next_comes_straight_after_the_committed_stop_and_stays_there(line):
    day = line.five().at(5)
    assert day.ask("next", id="e").text.startswith("put order e next: A at 55")
    day.ask("add", id="p", x=20, y=0)
    assert list(day.at(16).stops)[:2] == ["a", "e"]


def test_next_is_refused_without_the_goods_or_the_room(line):
    day = line.five(line.van("B", at=-1)).at(5)
    assert "it is on board A" in day.ask("next", id="c", vehicle="B").text
    day.ask("add", id="p", x=20, y=0, demand=29)
    assert "no room" in day.ask("next", id="p", vehicle="A").text


def test_a_held_time_stays_until_it_is_released(line):
    day = line.day([line.order("a", 10)])
    assert "between 5 and 15" in day.ask("hold", id="a", minutes=5).text
    assert "unplanned" in day.ask("add", id="b", x=-50, y=0, due=50).text
    day.ask("hold", id="a", minutes="-")
    assert (day.stops["a"].start, day.reasons) == (110, {})


def test_an_unknown_vehicle_gets_a_list_that_says_how_many_more_there_are(line):
    day = line.day([], [line.van(f"Van {number}") for number in range(10)])
    assert day.ask("delay", vehicle="van  1", minutes=5).accepted
    assert day.ask("delay", vehicle="Lorry", minutes=5).text.endswith("Van 7 and 2 more")


def two_windows(line):
    """It is planned at 100, in its second window."""
    return line.day([line.order("a", 50).with_windows([(10, 20), (100, 110)])])


def test_a_held_time_stays_in_its_window_and_lifting_it_restores_them_all(line):
    day = two_windows(line)
    day.ask("hold", id="a")
    assert day.day.orders["a"].order.time_windows == ((100, 110),)
    day.ask("hold", id="a", minutes="-")
    assert day.day.orders["a"].order.time_windows == ((10, 20), (100, 110))


def test_new_windows_replace_a_held_time(line):
    day = two_windows(line)
    day.ask("hold", id="a")
    day.ask("update", id="a", window="5-6; 200-210")
    assert (day.day.orders["a"].own_window, day.stops["a"].start) == (None, 200)


def test_another_try_has_only_the_windows_that_are_given(line):
    day = two_windows(line).at(100)
    day.ask("fail", id="a", ready=300)
    record = day.day.orders["a"]
    assert (record.order.windows, day.stops["a"].start) == ((), 300)
    assert record.windows_before_retry == ((10, 20), (100, 110))


def test_an_order_that_is_put_next_waits_for_its_next_window(line):
    day = two_windows(line)
    day.ask("add", id="b", x=5, y=0)
    day.ask("next", id="a")
    assert [(stop.id, stop.start) for stop in day.stops.values()] == [("a", 100), ("b", 145)]
