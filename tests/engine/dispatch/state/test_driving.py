from dataclasses import fields, replace

import pytest

from engine.dispatch.snapshot.build import vehicle_views
from engine.dispatch.state.driving import position
from engine.model.problem import Break, Kind
from engine.model.travel import Place


def test_a_vehicle_sets_off_just_in_time_and_is_committed_only_after_that(line):
    day = line.day([line.order("a", 10, ready=50, service=5)])
    states = [day.at(time).stops["a"].state for time in (40, 40.1, 54.9, 55)]
    assert states == ["planned", "committed", "committed", "served"]


def test_a_vehicle_is_shown_on_its_way(line):
    day = line.day([line.order("a", 10, service=5)], idle="home")
    seen = [
        (position(day.at(time).day, "A").x, vehicle_views(day.day, day.plan.routes)[0].state)
        for time in (4, 12, 18, 30)
    ]
    assert seen == [(4, "driving"), (10, "serving"), (7, "returning"), (0, "finished")]


@pytest.mark.parametrize(("idle", "place"), [("wait", 10), ("home", 0)])
def test_an_idle_vehicle_waits_or_goes_home(line, idle, place):
    day = line.day([line.order("a", 10)], idle=idle)
    assert position(day.at(500).day, "A").x == place
    assert position(day.at(1000).day, "A").x == 0


def test_a_morning_with_more_goods_than_one_trip_holds(line):
    orders = [line.order(name, 10, 20, kind=Kind.DELIVERY) for name in "ab"]
    day = line.day(orders, [line.van("A", reload=15)]).at(2000)
    trips = [(route.trip, route.stops[0].set_off, route.end) for route in day.plan.routes]
    assert trips == [(1, 0, 20), (2, 35, 55)]


def test_switching_further_trips_off_unplans_them_and_not_the_first(line):
    orders = [line.order(name, 10, 20, kind=Kind.DELIVERY) for name in "ab"]
    day = line.day(orders, [line.van("A", reload=15)])
    first = day.plan.routes[0]
    day.day.configure(day.day.settings.changed({"trips": "one"}))
    assert day.plan.routes == (first,)


def test_a_vehicle_that_has_not_left_keeps_every_trait(line):
    depot, skills = Place(3, 0), frozenset({"ice"})
    van = line.van("A", 7, 2, 900, fixed_cost=4, skills=skills, reload=5, depot=depot)
    van = replace(van, shift_start=10, cost_per_km=2, cost_per_hour=3, speed_factor=0.5, worked=6)
    van = replace(van, max_duration=90, max_driving=80, max_distance=70, max_stops=6)
    van = replace(van, breaks=(Break(5, 20, 30),), profile="bike", type="small")
    van = replace(van, starts_anywhere=True, set_up_at_start=True, takes_every_break=True)
    van = replace(van, cost_per_driving_hour=1, cost_per_service_hour=2)
    van = replace(van, addresses=((depot, "1 Mill Lane"),))
    at_default = {field.name for field in fields(van) if getattr(van, field.name) == field.default}
    assert at_default == {"underway", "load"}
    assert line.day([], [van]).day.vehicle_from_now("A") == van


def test_a_vehicle_whose_hours_cost_leaves_late_and_comes_straight_home(line):
    orders = [line.order("a", 10, due=300), line.order("b", 20, ready=200, due=200)]
    day = line.day(orders, hour_cost=2)
    day.day.assign({"A": (("a", "b"),)})
    assert not day.at(170).day.progress["A"].has_left
    plan = day.at(900).plan
    assert (plan.routes[0].leaves, plan.routes[0].end, plan.cost) == (180, 220, 40 + 2 * 40)


def test_a_trip_waits_for_the_release_of_all_its_goods(line):
    orders = [line.order("a", 10, due=99), line.order("b", 20, kind=Kind.DELIVERY, release=60)]
    day = line.day(orders)
    day.day.assign({"A": (("a", "b"),)})
    assert "not at the depot yet" in day.ask("next", id="b").text
    assert day.at(500).stops["a"].set_off == 60


def test_setup_is_spent_once_at_a_place_also_when_reported(line):
    orders = [line.order(name, 10, service=2, setup=5) for name in "ab"]
    day = line.day(orders, [line.van("A", speed_factor=0.5)])
    day.day.assign({"A": (("a", "b"),)})
    assert [(s.start, s.finish) for s in day.at(40).stops.values()] == [(20, 27), (27, 29)]
    day.ask_all(("done", {"id": "a", "time": 30}), ("done", {"id": "b", "time": 35}))
    assert [stop.start for stop in day.stops.values()] == [23, 33]


def test_what_is_collected_takes_up_room_until_the_depot(line):
    day = line.day([line.order("a", 10, 5, kind=Kind.DELIVERY, collect=(28,))]).at(20)
    assert day.stops["a"].load == day.day.vehicle_from_now("A").load == (28,)
    assert "unplanned" in day.ask("add", id="b", x=10, y=0, demand=3).text
