"""A collects s at 10 from 10 to 15, and breaks down at 20. B waits at 100."""

import pytest

from engine.dispatch.state.plan import day_problem
from engine.dispatch.storage.records import dump_order, load_order
from engine.model.checker import check_assignment
from engine.model.problem import Kind, Origin
from engine.model.stated_plan import check_stated_plan
from engine.model.travel import Place

SENDER = Origin(Place(10, 0), ((0, 500),), service=5, name="Mill")
NOTES = (("address", "2 High St"), ("from_address", "1 Mill Lane"))


@pytest.fixture
def courier(line):
    def make(origin=SENDER):
        order = line.order("s", 40, 7, kind=Kind.DELIVERY, origin=origin, extra=NOTES)
        return line.day([order], [line.van("A"), line.van("B", at=100)], idle="home")

    return make


@pytest.fixture
def day(courier):
    day = courier()
    day.at(25).ask("breakdown", vehicle="A")
    day.ask("add", id="s")
    return day


def shipment(day):
    assert check_stated_plan(day_problem(day.day), day.plan).violations == ()
    return day.day.orders["s"].order


def test_the_new_pickup_has_no_address_and_the_first_keeps_its_sender(day):
    assert (shipment(day).origin.place, shipment(day).extra) == (Place(20, 0), NOTES[:1])
    [visit] = [visit for route in day.plan.routes for visit in route.failed]
    assert visit.reason.startswith("assumed collected at Mill,")
    first = day_problem(day.day).order_at(visit)
    assert (first.place, first.origin.name) == (SENDER.place, "")
    assert load_order(dump_order(day.day.orders["s"])) == day.day.orders["s"]


def test_a_breakdown_before_the_pickup_puts_it_back_at_the_sender(day):
    answer = day.ask("breakdown", vehicle="A", time=5)
    assert "at the sender again: s" in answer.text
    assert (shipment(day).origin, shipment(day).extra) == (SENDER, NOTES)
    assert day.day.holders() == {"s": "B"}
    day.ask("undo")
    assert shipment(day).origin.place == Place(20, 0)


def test_the_pickup_moves_with_the_broken_vehicles_position(day):
    assert "now collected where" in day.ask("position", vehicle="A", x=17, y=0).text
    assert shipment(day).origin.place == Place(17, 0)


def test_a_breakdown_that_is_still_after_the_pickup_leaves_it_with_a_warning(day):
    assert "stays where it was" in day.ask("breakdown", vehicle="A", time=22).text
    assert shipment(day).origin.place == Place(20, 0)


def test_goods_that_a_driver_has_set_off_for_earn_a_warning(day):
    assert "may be elsewhere" in day.at(30).ask("breakdown", vehicle="A", time=5).text


def test_cancelling_tells_where_the_goods_stay(day):
    assert "nobody now fetches its goods (goods of A)" in day.ask("cancel", id="s").text


def test_a_broken_pin_is_one_fault(line):
    order = line.order("s", 40, 7, kind=Kind.DELIVERY, origin=SENDER, vehicle="B")
    problem = line.problem([order], [line.van("A"), line.van("B")])
    assert len(check_assignment(problem, {"A": (("s", "s"),)}).violations) == 1


def test_an_update_changes_the_part_that_it_names(courier):
    day = courier()
    day.ask("update", id="s", part="pickup", window="30-60", x=12, y=0)
    day.ask("update", id="s", part="delivery", window="70-90")
    order = shipment(day)
    assert (order.origin.place, order.origin.windows) == (Place(12, 0), ((30, 60),))
    assert (order.place, order.ready, order.due, order.extra) == (Place(40, 0), 70, 90, NOTES)


@pytest.mark.parametrize(("time", "is_doubted"), [(50, True), (130, False)])
def test_a_delivery_before_its_pickup_can_have_been_is_doubted(courier, time, is_doubted):
    day = courier(Origin(Place(10, 0), ((100, 500),))).at(200)
    answer = day.ask("done", id="s", part="delivery", time=time)
    assert ("can hardly have collected" in answer.text) == is_doubted
