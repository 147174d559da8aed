import pytest

from engine.dispatch.planning.replan import improved
from engine.genetic.settings import SearchSettings


@pytest.mark.parametrize(("objective", "is_taken"), [("auto", True), ("distance", False)])
def test_a_longer_plan_is_better_where_it_costs_less(line, objective, is_taken):
    day = line.day([line.order("a", 10)], [line.van("A", cost_per_km=5), line.van("B", at=-5)]).day
    day.assign({"A": (("a",),)})
    offer = improved(day, {"B": (("a",),)}, SearchSettings(objective=objective))
    assert (offer is not None) == is_taken


@pytest.mark.parametrize(("prize", "is_dropped"), [(15, True), (25, False), (None, False)])
def test_an_optional_order_is_weighed_by_its_prize(line, prize, is_dropped):
    day = line.day([line.order("a", 10, prize=prize)]).day
    day.assign({"A": (("a",),)})
    assert (improved(day, {}, SearchSettings()) is not None) == is_dropped


def test_a_vehicle_that_is_home_is_paid_for_its_wait_if_it_leaves_again(line):
    fleet = [line.van("A", reload=0), line.van("B", fixed_cost=50)]
    day = line.day([line.order("a", 10)], fleet, hour_cost=1).at(200)
    day.ask("add", id="b", x=10, y=0)
    assert (day.carriers, day.plan.cost) == ({"a": "A", "b": "B"}, 40 + 90)
