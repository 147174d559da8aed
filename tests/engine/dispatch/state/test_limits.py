import pytest

from engine.dispatch.snapshot.build import vehicle_views
from engine.model.problem import Kind


def two_stops(line, kind, *others, **rules):
    """A finishes a at 15 and b at 30, and is home at 50."""
    orders = [line.order(n, x, kind=kind, service=5, due=x * 9) for n, x in (("a", 10), ("b", 20))]
    day = line.day(orders, [line.van("A", **rules), *others], idle="home")
    day.day.assign({"A": (("a", "b"),)})
    return day


def test_limits_count_what_is_already_driven(line):
    limits = {"max_duration": 200, "max_driving": 100, "max_distance": 70, "max_stops": 3}
    day = two_stops(line, Kind.PICKUP, speed_factor=0.5, **limits)
    left = day.at(22).day.vehicle_from_now("A")
    assert (left.worked, left.max_duration) == (25, 200)
    assert (left.max_driving, left.max_distance, left.max_stops) == (80, 60, 2)


@pytest.mark.parametrize(("limit", "value"), [("max_stops", 2), ("max_distance", 50)])
def test_an_order_beyond_what_is_left_names_the_limit(line, limit, value):
    day = two_stops(line, Kind.PICKUP, **{limit: value}).at(20)
    assert limit in day.ask("add", id="c", x=30, y=0).text


@pytest.mark.parametrize("limit", ["max_duration", "max_driving"])
def test_a_delay_past_a_limit_is_told_and_loses_no_goods(line, limit):
    day = two_stops(line, Kind.DELIVERY, **{limit: 50 if limit == "max_duration" else 40}).at(5)
    answer = day.ask("delay", vehicle="A", minutes=30)
    assert f"it is 30 over its {limit}" in answer.text and answer.is_warning
    assert vehicle_views(day.day, day.plan.routes)[0].over_limits == ((limit, 30),)
    assert day.at(500).states == "a~ b~"


def test_stops_past_a_limit_go_to_another_vehicle(line):
    day = two_stops(line, Kind.PICKUP, line.van("B", fixed_cost=99), max_duration=55).at(5)
    answer = day.ask("delay", vehicle="A", minutes=20)
    assert (day.carriers["b"], "over its" in answer.text) == ("B", False)


def test_a_waiting_vehicle_is_home_within_its_hours(line):
    day = line.day([line.order("a", 10)], [line.van("A", max_duration=100)], idle="wait")
    assert day.at(900).plan.routes[0].end == 100


def test_an_early_report_does_not_shorten_the_driving_that_counts(line):
    day = two_stops(line, Kind.PICKUP, max_driving=55).at(6)
    day.ask("done", id="a", time=5)
    assert sum(route.driving for route in day.plan.routes) == 40
    assert "max_driving" in day.ask("add", id="c", x=30, y=0).text
