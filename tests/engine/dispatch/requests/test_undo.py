import pytest

from engine.model.problem import Kind


@pytest.mark.parametrize(
    ("action", "cells"),
    [
        ("add", {"id": "z", "x": -5, "y": 0}),
        ("cancel", {"id": "d"}),
        ("update", {"id": "d", "ready": 120}),
        ("next", {"id": "e"}),
        ("hold", {"id": "e"}),
        ("done", {"id": "a"}),
        ("done", {"id": "b", "vehicle": "B"}),
        ("fail", {"id": "a", "ready": 300}),
        ("delay", {"vehicle": "A", "minutes": 200}),
        ("position", {"vehicle": "A", "x": 0, "y": 9}),
        ("breakdown", {"vehicle": "A", "time": 3}),
        ("vehicle", {"id": "C", "capacity": 5, "x": 50, "y": 0}),
    ],
)
@pytest.mark.parametrize("kind", Kind)
def test_any_request_can_be_taken_back(line, action, cells, kind):
    day = line.five(line.van("B", at=-1), kind=kind, steadiness=1).at(20)
    before = day.plan, day.day.orders, day.day.fleet
    assert day.ask(action, **cells).accepted
    assert day.ask("undo").text.startswith("took back: ")
    assert (day.plan, day.day.orders, day.day.fleet) == before


def test_undo_again_takes_back_the_request_before_and_passes_over_refusals(line):
    day = line.five()
    day.ask_all(("cancel", {"id": "a"}), ("cancel", {"id": "b"}), ("cancel", {"id": "nothing"}))
    day.ask("undo")
    assert day.plan.cancelled == ("a",)
    day.ask("undo")
    assert (day.plan.cancelled, day.ask("undo").accepted) == ((), False)


def test_time_that_has_passed_stays_passed(line):
    day = line.five().at(5)
    day.ask("delay", vehicle="A", minutes=200)
    day.at(40).ask("undo")
    assert (day.states, day.stops["c"].finish) == ("a~ b~ c> d e", 45)


def test_what_a_vehicle_has_acted_on_cannot_be_taken_back(line):
    day = line.day([])
    day.ask("add", id="a", x=10, y=0)
    answer = day.at(1).ask("undo")
    assert answer.is_warning and answer.text.startswith(
        "cannot take back: added order a; A has set"
    )
    assert day.states == "a>"


def test_an_order_that_another_vehicle_has_set_off_for_stays_with_it(line):
    day = line.five(line.van("B", at=-1), kind=Kind.PICKUP).at(5)
    day.ask("breakdown", vehicle="A")
    first = next(iter(day.stops))
    assert f"{first} stays with B" in day.at(6).ask("undo").text
    assert [name for name, van in day.carriers.items() if van == "B"] == [first]
