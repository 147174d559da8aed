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
